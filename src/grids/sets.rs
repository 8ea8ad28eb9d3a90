//! `minclue sets`: the smallest minimal unavoidable sets of grids.

use std::{
    io::{self, Write},
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use anyhow::Context;
use minclue_instances::Instance;
use minclue_milp::sudoku::{Generator, SetLog};

use crate::common::exit::bad_input;

/// Sets are printed as they come, so a count up to this is a fair way to ask for a stream of them.
const GENEROUS_COUNT: usize = 5_000_000;

#[derive(clap::Args)]
pub struct Args {
    /// One grid, a file with a grid a line, a built-in set, or - for standard input
    #[arg(value_name = "GRID|FILE|-")]
    grids: String,
    /// How many sets to print for each grid
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: usize,
    /// search, or ilp for the paper's integer program
    #[arg(long, value_name = "NAME", default_value_t)]
    generator: Generator,
    /// Write the time that each set took to this CSV file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let instances = minclue_instances::load(&args.grids, Path::new("")).map_err(bad_input)?;
    let shapes = instances.iter().map(|it| it.grid.shape());
    let largest = shapes.max_by_key(|shape| shape.side());
    let largest = largest.filter(|_| args.count > GENEROUS_COUNT);
    if let Some(warning) = largest.and_then(|it| args.generator.warning(it, args.count as u64)) {
        writeln!(io::stderr(), "warning: {warning}")?;
    }
    let create = |path: &Path| {
        SetLog::create(path).with_context(|| format!("cannot write {}", path.display()))
    };
    let mut log = args
        .log
        .as_deref()
        .map(create)
        .transpose()
        .map_err(bad_input)?;
    let mut out = io::stdout().lock();
    for instance in &instances {
        if instances.len() > 1 {
            writeln!(out, "# {}", instance.id)?;
        }
        print_sets(instance, args, log.as_mut(), &mut out)?;
    }
    Ok(())
}

fn print_sets(
    Instance { id, grid }: &Instance,
    args: &Args,
    log: Option<&mut SetLog>,
    out: &mut impl Write,
) -> anyhow::Result<()> {
    let mut written = Ok(());
    let mut print = |set: Option<&[usize]>| {
        if let Some(cells) = set {
            let names = Vec::from_iter(cells.iter().map(|&cell| grid.shape().cell_name(cell)));
            written = writeln!(out, "{}", names.join(" "));
        }
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    };
    match log {
        Some(log) => (log.generate(id, args.generator, grid, args.count, &mut print))
            .context("the log is incomplete")?,
        None => args.generator.generate(grid, args.count, &mut print)?,
    }
    Ok(written?)
}
