//! `minclue edge-matching`: puzzles like Eternity II.

mod draw;
mod solve;

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use minclue_edge_matching::{Puzzle, Sizes};
use serde_json::json;

use crate::problems::companion::{Selection, print_json, refused};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the piece lists of seeded puzzles
    Generate(Generate),
    /// Solve puzzles, and draw their boards
    Solve(solve::Args),
    /// Draw the boards of a study's runs
    Draw(draw::Args),
    /// Print the size of the model, before and after elimination
    Model(Model),
}

#[derive(clap::Args)]
pub struct Generate {
    /// The board has M x M cells
    #[arg(long, value_name = "M", default_value_t = 8)]
    size: usize,
    /// The colours besides grey
    #[arg(long, alias = "colors", value_name = "L", default_value_t = 22)]
    colours: u16,
    /// How many pieces to fix in their places
    #[arg(long, value_name = "N", default_value_t = 0)]
    fixed: usize,
    /// How many to print
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The seed of the first puzzle, which the others follow
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

#[derive(clap::Args)]
pub struct Puzzles {
    /// A piece list, a built-in set such as m8-l22, or - for standard input
    #[arg(value_name = "FILE|SET|-")]
    source: String,
    #[command(flatten)]
    selection: Selection,
}

impl Puzzles {
    fn load(&self) -> anyhow::Result<Vec<(String, Puzzle)>> {
        (self.selection).of(minclue_edge_matching::load(&self.source, Path::new("")))
    }
}

#[derive(clap::Args)]
pub struct Model {
    #[command(flatten)]
    puzzles: Puzzles,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
}

pub fn run(command: &Command) -> anyhow::Result<()> {
    match command {
        Command::Generate(args) => generate(args),
        Command::Solve(args) => solve::run(args),
        Command::Draw(args) => draw::run(args),
        Command::Model(args) => model(args),
    }
}

fn generate(args: &Generate) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for seed in (0..args.count).map(|step| args.seed.wrapping_add(step.into())) {
        let puzzle = Puzzle::generate_with_hints(args.size, args.colours, seed, args.fixed);
        writeln!(out, "puzzle {seed}\n{}", puzzle.map_err(refused)?)?;
    }
    Ok(out.flush()?)
}

fn model(args: &Model) -> anyhow::Result<()> {
    for (id, puzzle) in args.puzzles.load()? {
        let stages = Sizes::of_stages(&puzzle);
        for (stage, sizes) in stages {
            let (rows, columns, nonzeros) = (sizes.equalities, sizes.variables, sizes.nonzeros);
            let removed = stages[0].1.variables - columns;
            if args.json {
                print_json([
                    ("instance", json!(id)),
                    ("stage", json!(stage)),
                    ("equalities", json!(rows)),
                    ("variables", json!(columns)),
                    ("removed", json!(removed)),
                    ("nonzeros", json!(nonzeros)),
                ])?;
            } else {
                let counts = format!("{rows} equalities, {columns} variables ({removed} removed)");
                writeln!(io::stdout(), "{id} {stage}: {counts}, {nonzeros} nonzeros")?;
            }
        }
    }
    Ok(())
}
