//! Which runs write a certificate of their bound, and what its file is called.

use crate::Config;
pub use crate::results::end::is_unwritten;

/// The folder of a run directory that holds them.
pub const FOLDER: &str = "certificates";
/// The extension of their files.
pub const EXTENSION: &str = "cert";
/// How the message of a run begins that has its result, but could not write its certificate.
pub const UNWRITTEN: &str = "cannot write the certificate";

const OPTION: &str = "certify";
/// Leaves room for a checksum and the extension in a file name of 255 bytes.
const LONGEST_STEM: usize = 230;

impl Config {
    /// Asks its runs for certificates.
    pub fn certify(&mut self) {
        self.options.insert(OPTION.into(), true.to_string());
    }

    /// Undoes that.
    #[doc(hidden)]
    pub fn stop_certifying(&mut self) {
        self.options.remove(OPTION);
    }

    /// Whether its runs are asked for certificates.
    pub fn certifies(&self) -> bool {
        self.options.contains_key(OPTION)
    }
}

/// `ID.cert`.
pub fn name_of_instance(id: &str) -> String {
    file_name(escape(id, ""))
}

/// `ID_CONFIG_SEED.cert`. Only the id keeps its own `_`, so no two runs share a name.
pub fn name_of_run(id: &str, config: &str, seed: &str) -> String {
    let [config, seed] = [config, seed].map(|text| escape(text, "_"));
    file_name(format!("{}_{config}_{seed}", escape(id, "")))
}

/// Writes as `%XX` what would leave the folder, hide the file or pass for a flag.
fn escape(text: &str, reserved: &str) -> String {
    let escape = |(place, symbol): (usize, char)| {
        let is_special = "%/\\".contains(symbol) || reserved.contains(symbol);
        match is_special || symbol.is_ascii_control() || (place == 0 && ".-".contains(symbol)) {
            true => format!("%{:02X}", u32::from(symbol)),
            false => symbol.to_string(),
        }
    };
    text.char_indices().map(escape).collect()
}

fn file_name(stem: String) -> String {
    if stem.len() <= LONGEST_STEM {
        return format!("{stem}.{EXTENSION}");
    }
    let start = stem.char_indices().take_while(|it| it.0 < LONGEST_STEM);
    let start = String::from_iter(start.map(|it| it.1));
    format!(
        "{start}~{:08x}.{EXTENSION}",
        crc32fast::hash(stem.as_bytes())
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_in_the_folder_and_apart() {
        assert_eq!(name_of_instance("has17_1.b"), "has17_1.b.cert");
        assert_eq!(name_of_instance("../a\n%"), "%2E.%2Fa%0A%25.cert");
        assert_ne!(name_of_run("a_b", "c", "0"), name_of_run("a", "b_c", "0"));
        let [one, two] = ["1", "2"].map(|end| name_of_instance(&("é".repeat(200) + end)));
        assert!(one != two && one.len() <= 255);
    }
}
