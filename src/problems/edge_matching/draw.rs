//! `minclue edge-matching draw`, and the files of boards.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::Context;
use minclue_analysis::{FileNames, Sheet};
use minclue_edge_matching::{Board, Puzzle};
use minclue_files::save_as;

use crate::{common::exit::bad_input, problems::companion::refused, studies::ending::refresh};

#[derive(clap::Args)]
pub struct Args {
    /// A run directory, or its results.csv
    #[arg(value_name = "DIR")]
    results: PathBuf,
    /// Where to write [default: `boards` beside results.csv]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    refresh(&args.results)?;
    let results = match args.results.is_dir() {
        true => args.results.join("results.csv"),
        false => args.results.clone(),
    };
    let out = (args.out.clone()).unwrap_or(results.with_file_name("boards"));
    let sheet = Sheet::read(&results, &["instance", "config", "seed", "grid", "board"]);
    let (sheet, mut names) = (sheet.map_err(bad_input)?, FileNames::default());
    for row in sheet.rows().filter(|row| !row.text("board").is_empty()) {
        let located = |cause| {
            refused(format!(
                "{}, line {}: {cause}",
                results.display(),
                row.line()
            ))
        };
        let puzzle: Puzzle = row.text("grid").parse().map_err(located)?;
        let board = Board::parse(&puzzle, row.text("board")).map_err(located)?;
        let name = ["instance", "config", "seed"].map(|it| row.text(it));
        let file = out.join(names.of(&name.join("-")) + ".svg");
        save(&file, &board.to_svg(&puzzle))?;
        writeln!(io::stdout(), "{}", file.display())?;
    }
    Ok(())
}

pub fn save(file: &Path, svg: &str) -> anyhow::Result<()> {
    save_as(file, svg.as_bytes()).with_context(|| format!("cannot write {}", file.display()))
}

/// `board.svg` and the name `7` give `board-7.svg`.
pub fn with_name(file: &Path, name: &str) -> PathBuf {
    let mut stem = file.file_stem().unwrap_or_default().to_owned();
    stem.push(format!("-{name}.svg"));
    file.with_file_name(stem)
}
