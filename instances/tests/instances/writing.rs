//! Writes grids in the forms that people keep them in.

use minclue_instances::read_from;

pub const A: &str = "1234341221434321";
pub const B: &str = "1234341223414123";
pub const NINE: &str =
    "793645281158792436642183795537418629961327548284956173375864912416239857829571364";
pub const PUZZLE: &str =
    "...64.2..1.8....3............7.18....6....5...........3......1.4..2......2.5.....";

/// What `instances list` prints for a file, or its error.
pub fn lines(content: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let set = read_from("grids.txt", content.as_ref()).map_err(|error| error.to_string())?;
    Ok(set.instances.iter().map(ToString::to_string).collect())
}

pub fn warnings(content: impl AsRef<[u8]>) -> Vec<String> {
    read_from("grids.txt", content.as_ref()).unwrap().warnings
}

pub fn rows(cells: &str, side: usize) -> Vec<&str> {
    (0..cells.len())
        .step_by(side)
        .map(|start| &cells[start..start + side])
        .collect()
}

pub fn each(cells: &str, delimiter: &str) -> String {
    rows(cells, 1).join(delimiter)
}

/// Spaced cells, with `|` and `-+-` between the boxes.
pub fn drawn(cells: &str, height: usize, width: usize) -> String {
    let row = |row: &&str| {
        let groups = Vec::from_iter(rows(row, width).iter().map(|group| each(group, " ")));
        groups.join(" | ") + "\n"
    };
    let rows = rows(cells, height * width);
    let bands = Vec::from_iter(
        rows.chunks(height)
            .map(|band| String::from_iter(band.iter().map(row))),
    );
    bands.join(&(vec!["-".repeat(2 * width - 1); height].join("-+-") + "\n"))
}

/// The digits of a 16x16 grid or puzzle in every alphabet and layout.
pub fn sixteen_forms(digits: &[u8]) -> Vec<String> {
    let mut forms = Vec::new();
    for alphabet in [
        ".123456789ABCDEF0",
        "_123456789abcdef0",
        ".123456789ABCDEFG",
        "0123456789ABCDEFG",
        "*ABCDEFGHIJKLMNOP",
        "0abcdefghijklmnop",
    ] {
        let cells = String::from_iter(
            digits
                .iter()
                .map(|&digit| rows(alphabet, 1)[usize::from(digit)]),
        );
        let ruled = drawn(&cells, 4, 4);
        forms.extend([
            rows(&cells, 16).join("\n"),
            each(&cells, ","),
            ruled.replace(' ', ""),
            ruled,
            cells,
        ]);
    }
    for width in [1, 2] {
        let numbers = Vec::from_iter(digits.iter().map(|digit| format!("{digit:0width$}")));
        let table = |delimiter| {
            Vec::from_iter(numbers.chunks(16).map(|row| row.join(delimiter))).join("\n")
        };
        forms.extend([
            numbers.join(" "),
            numbers.join(","),
            table(" "),
            table("\t"),
        ]);
    }
    forms
}
