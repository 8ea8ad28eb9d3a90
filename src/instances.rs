//! `minclue instances`: lists and generates grids.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::anyhow;
use clap::Subcommand;
use minclue_instances::{Instance, Shape, load};

use crate::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Check grids and print a line each: id, space, grid
    List {
        /// A built-in set (quick), a file, one grid, or - for standard input
        #[arg(value_name = "SET|FILE")]
        source: String,
    },
    /// Print seeded random grids, named random-SEED
    Generate {
        /// How many grids, one a seed
        #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        count: u64,
        /// The first grid's seed; the others follow it
        #[arg(long, default_value_t = 1)]
        seed: u64,
        /// Rows in a grid: 4, 6, 9 or 16
        #[arg(long, default_value = "9", value_parser = shape)]
        size: Shape,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match args.action {
        Action::List { source } => print(load(&source, Path::new("")).map_err(bad_input)?),
        Action::Generate { count, seed, size } => {
            let too_large = || bad_input(anyhow!("the last seed would exceed {}", u64::MAX));
            let last = seed.checked_add(count - 1).ok_or_else(too_large)?;
            print((seed..=last).map(|seed| Instance::random(size, seed)))
        }
    }
}

fn shape(text: &str) -> Result<Shape, &'static str> {
    let shape = text.parse().ok().and_then(Shape::with_side);
    shape.ok_or("the size must be 4, 6, 9 or 16")
}

fn print(instances: impl IntoIterator<Item = Instance>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for instance in instances {
        writeln!(out, "{instance}")?;
    }
    Ok(out.flush()?)
}
