//! `minclue instances`: lists, normalises and generates grids.

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::anyhow;
use clap::Subcommand;
use minclue_instances::{Instance, PuzzleWalk, Shape, read};

use crate::common::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Check grids and print a line each: id, space, grid
    List(Source),
    /// Print the minlex form of each grid, which equivalent grids share
    Canonical(Source),
    /// Print seeded random grids, or 9x9 puzzles with few clues
    Generate(Generate),
}

#[derive(clap::Args)]
struct Source {
    /// A built-in set (such as quick or benchmark), a file, one grid, or - for standard input
    #[arg(value_name = "SET|FILE")]
    source: String,
}

#[derive(clap::Args)]
struct Generate {
    /// How many to print
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The seed of the first grid, which the others follow, or of the walk between puzzles
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Rows in a grid: 4, 6, 9 or 16; or the rows and columns of a box, such as 3x2
    #[arg(long, default_value = "9", value_parser = shape)]
    size: Shape,
    /// Print minimal 9x9 puzzles with this many clues, from 17 to 30, each of a different grid
    #[arg(long, value_name = "K")]
    clues: Option<usize>,
    /// The puzzles or grids that the walk starts from [default: the paper's Figure 1]
    #[arg(long, value_name = "PUZZLE|FILE", requires = "clues")]
    from: Option<String>,
    /// Print only puzzles with at least D clues that each earlier one lacks
    #[arg(long, value_name = "D", default_value_t = 0, requires = "clues")]
    apart: usize,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let load =
        |Source { source }| minclue_instances::load(&source, Path::new("")).map_err(bad_input);
    let out = BufWriter::new(io::stdout().lock());
    match args.action {
        Action::List(source) => print(out, load(source)?),
        Action::Canonical(source) => {
            let minlex = |Instance { id, grid }| Instance {
                id,
                grid: grid.minlex(),
            };
            print(out, load(source)?.into_iter().map(minlex))
        }
        Action::Generate(args) => match args.clues {
            None => print(out, args.grids()?),
            // Each may take a while, so none waits in a buffer.
            Some(clues) => print(io::stdout(), args.puzzles(clues).map_err(bad_input)?),
        },
    }
}

impl Generate {
    fn grids(&self) -> anyhow::Result<impl Iterator<Item = Instance>> {
        let too_large = || bad_input(anyhow!("the last seed would exceed {}", u64::MAX));
        let last = (self.seed.checked_add(self.count - 1)).ok_or_else(too_large)?;
        Ok((self.seed..=last).map(|seed| Instance::random(self.size, seed)))
    }

    fn puzzles(&self, clues: usize) -> anyhow::Result<impl Iterator<Item = String>> {
        anyhow::ensure!(self.size == Shape::NINE, "--clues makes only 9x9 puzzles");
        let starts = read(self.from.as_deref().unwrap_or("figure-1"), Path::new(""))?;
        let walk = PuzzleWalk::new(&starts.warn().into_puzzles(), clues, self.seed)?;
        let line = move |(number, puzzle)| format!("c{clues}-{}-{number} {puzzle}", self.seed);
        Ok((1..=self.count).zip(walk.apart(self.apart)?).map(line))
    }
}

fn shape(text: &str) -> Result<Shape, &'static str> {
    let shape = text.parse().ok().and_then(Shape::with_side);
    (shape.or_else(|| Shape::with_boxes(text)))
        .ok_or("the size must be 4, 6, 9 or 16, or a box shape such as 3x2")
}

fn print(mut out: impl Write, lines: impl IntoIterator<Item = impl Display>) -> anyhow::Result<()> {
    for line in lines {
        writeln!(out, "{line}")?;
    }
    Ok(out.flush()?)
}
