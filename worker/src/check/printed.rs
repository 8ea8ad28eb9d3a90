//! Keeps a solution that a program prints, however much of its log is cut.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use minclue_answers::internal::Format;

use super::kept::create;

/// A flood of output must not fill the disk.
const MOST_BYTES: usize = 1 << 30;
/// So much of a line tells what it is.
const TELLING: usize = 16;

pub struct Printed {
    path: PathBuf,
    file: Option<BufWriter<File>>,
    length: usize,
    failure: Option<io::Error>,
    /// `None` if all is kept.
    sieve: Option<Sieve>,
}

/// Picks out the `v` lines.
struct Sieve {
    instance: PathBuf,
    is_formula: Option<bool>,
    /// The start of the present line, until that is known to be kept or not.
    start: Vec<u8>,
    keeps: Option<bool>,
    /// An `o` line has come, so the next `v` line begins a better solution.
    is_outdated: bool,
}

impl Printed {
    pub fn whole(path: PathBuf) -> Self {
        Self {
            path,
            file: None,
            length: 0,
            failure: None,
            sieve: None,
        }
    }

    pub fn value_lines(path: PathBuf, instance: &Path) -> Self {
        let sieve = Some(Sieve {
            instance: instance.into(),
            is_formula: None,
            start: Vec::new(),
            keeps: None,
            is_outdated: false,
        });
        Self {
            sieve,
            ..Self::whole(path)
        }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        let Some(mut sieve) = self.sieve.take() else {
            return self.write(bytes);
        };
        for mut piece in bytes.split_inclusive(|byte| b"\n\r".contains(byte)) {
            let ends_line = matches!(piece.last(), Some(b'\n' | b'\r'));
            if sieve.keeps.is_none() {
                let start;
                (start, piece) = piece.split_at(piece.len().min(TELLING - sieve.start.len()));
                sieve.start.extend(start);
                if ends_line || sieve.start.len() == TELLING {
                    self.begin_line(&mut sieve);
                }
            }
            if sieve.keeps == Some(true) {
                self.write(piece);
            }
            sieve.keeps = sieve.keeps.filter(|_| !ends_line);
        }
        self.sieve = Some(sieve);
    }

    fn begin_line(&mut self, sieve: &mut Sieve) {
        let is_formula = || {
            matches!(
                Format::of(&sieve.instance),
                Some(Format::Clauses | Format::Opb)
            )
        };
        let keeps = has_values(&sieve.start) && *sieve.is_formula.get_or_insert_with(is_formula);
        sieve.is_outdated |= sieve.start.starts_with(b"o ");
        if keeps && std::mem::take(&mut sieve.is_outdated) {
            (self.file, self.length) = (None, 0);
        }
        if keeps {
            self.write(&sieve.start);
        }
        sieve.start.clear();
        sieve.keeps = Some(keeps);
    }

    fn write(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = self.append(bytes).err();
        }
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.length += bytes.len();
        if self.length > MOST_BYTES {
            return Err(io::Error::other("it has more than 1 GiB"));
        }
        match &mut self.file {
            Some(file) => file,
            none => none.insert(BufWriter::new(create(&self.path)?)),
        }
        .write_all(bytes)
    }

    pub fn close(mut self) -> io::Result<()> {
        match self.sieve.take() {
            Some(mut sieve) => self.begin_line(&mut sieve),
            // No output is an output too.
            None => self.write(&[]),
        }
        let flush = || self.file.as_mut().map_or(Ok(()), Write::flush);
        (self.failure.map_or_else(flush, Err)).inspect_err(|_| _ = fs::remove_file(&self.path))
    }
}

/// Whether a line that starts so is a `v` line, and not one such as `v 1.2 of mysat`.
fn has_values(start: &[u8]) -> bool {
    let is_of_literal = |byte: &u8| byte.is_ascii_digit() || b"-~x".contains(byte);
    let [b'v', b' ' | b'\t', rest @ ..] = start else {
        return false;
    };
    let mut words = rest.trim_ascii_start().split(u8::is_ascii_whitespace);
    words
        .next()
        .is_some_and(|first| !first.is_empty() && first.iter().all(is_of_literal))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_solution_is_kept_wherever_the_pieces_end() {
        let output = "v 1.2 of mysat\nv 1 2 0\no 5\nvalid\nv -1 2 3 4 5 6 7 8 9\r\nc v 3\nv 10 0";
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("kept");
        for size in 1..output.len() {
            let mut printed = Printed::value_lines(path.clone(), Path::new("a.wcnf"));
            output
                .as_bytes()
                .chunks(size)
                .for_each(|it| printed.push(it));
            printed.close().unwrap();
            assert_eq!(
                fs::read_to_string(&path).unwrap(),
                "v -1 2 3 4 5 6 7 8 9\rv 10 0"
            );
        }
    }
}
