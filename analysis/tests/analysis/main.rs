//! Tests of the report, from its inputs to its files.

mod answer;
mod brackets;
mod browser;
mod cases;
mod compare;
mod disturbance;
mod files;
mod formats;
mod inputs;
mod mixing;
mod objectives;
mod page;
mod paper;
mod peers;
mod profile;
mod quality;
mod sections;
mod snapshots;
mod summary;
mod tables;
mod traces;
mod typeset;
mod warnings;
mod wrong;

use std::{fs, path::PathBuf};

use minclue_analysis::Options;
use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};
use tempfile::TempDir;

const HEADER: &str = "instance,config,status,runtime";

/// A report, with its inputs beside it.
#[derive(Debug)]
struct Report {
    dir: TempDir,
    /// What is printed.
    text: String,
}

impl Report {
    /// `inputs` are files with their contents.
    fn new(inputs: &[(&str, impl AsRef<[u8]>)], flags: &str) -> Result<Self, String> {
        let dir = tempfile::tempdir().unwrap();
        let mut files = Vec::new();
        for (name, content) in inputs {
            files.push(dir.path().join(name));
            fs::write(dir.path().join(name), content).unwrap();
        }
        Self::within(dir, &files, flags)
    }

    fn of_files(files: &[PathBuf], flags: &str) -> Result<Self, String> {
        Self::within(tempfile::tempdir().unwrap(), files, flags)
    }

    fn within(dir: TempDir, files: &[PathBuf], flags: &str) -> Result<Self, String> {
        let text = minclue_analysis::report(files, &dir.path().join("out"), &options(flags));
        let text = text.map_err(|error| error.to_string())?;
        Ok(Self { dir, text })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join("out").join(name)
    }

    #[track_caller]
    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// The rows of a CSV file, set apart by spaces.
    #[track_caller]
    fn rows(&self, name: &str) -> String {
        Vec::from_iter(self.file(name).lines().skip(1)).join(" ")
    }

    /// The figures in the rows that start with `key`, with NaN for an empty cell.
    #[track_caller]
    fn figures(&self, name: &str, key: &str) -> Vec<Vec<f64>> {
        let prefix = format!("{key},");
        let figure = |cell: &str| {
            if cell.is_empty() {
                f64::NAN
            } else {
                cell.parse().unwrap()
            }
        };
        (self.file(name).lines())
            .filter_map(|line| line.strip_prefix(&prefix))
            .map(|cells| cells.split(',').map(figure).collect())
            .collect()
    }

    /// The config's shifted mean over all instances.
    #[track_caller]
    fn mean(&self, config: &str) -> f64 {
        self.figures("tables/means.csv", config)[0][2]
    }

    fn opening(&self) -> Vec<&str> {
        self.text.lines().take_while(|it| !it.is_empty()).collect()
    }

    fn warnings(&self) -> Vec<&str> {
        let lines = self.text.lines();
        lines.filter(|it| it.starts_with("warning")).collect()
    }

    #[track_caller]
    fn assert_says(&self, words: &str) {
        assert!(self.text.contains(words), "no {words:?} in\n{}", self.text);
    }
}

/// Seeded whole numbers below a bound.
fn dice(seed: u64) -> impl FnMut(usize) -> usize {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    move |sides| random.next_u32() as usize % sides
}

fn options(flags: &str) -> Options {
    use clap::{Args, Command, FromArgMatches};
    let command = Options::augment_args(Command::new("report").no_binary_name(true));
    let matches = command.try_get_matches_from(flags.split_whitespace());
    Options::from_arg_matches(&matches.unwrap()).unwrap()
}

fn report(results: impl AsRef<[u8]>) -> Result<Report, String> {
    Report::new(&[("results.csv", results)], "")
}

/// A CSV file of rows that are set apart by spaces.
fn csv(header: &str, rows: &str) -> String {
    format!("{header}\n{}\n", rows.replace(' ', "\n"))
}

#[track_caller]
fn report_of(header: &str, rows: &str) -> Report {
    report_with("", header, rows)
}

#[track_caller]
fn report_with(flags: &str, header: &str, rows: &str) -> Report {
    Report::new(&[("results.csv", csv(header, rows))], flags).unwrap()
}

#[track_caller]
fn assert_refused(outcome: Result<Report, String>, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.contains(words), "no {words:?} in {error:?}");
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs();
    let are_close = found.len() == expected.len() && found.iter().zip(expected).all(is_close);
    assert!(are_close, "{found:?} is not {expected:?}");
}
