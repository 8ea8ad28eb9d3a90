//! `minclue sets`: the smallest minimal unavoidable sets of grids.

use std::{
    io::{self, Write},
    ops::ControlFlow,
    path::Path,
};

use minclue_instances::Grid;

use crate::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    /// One grid, a file with a grid a line, a built-in set, or - for standard input
    #[arg(value_name = "GRID|FILE|-")]
    grids: String,
    /// How many sets to print for each grid
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: usize,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let instances = minclue_instances::load(&args.grids, Path::new("")).map_err(bad_input)?;
    let mut out = io::stdout().lock();
    for instance in &instances {
        if instances.len() > 1 {
            writeln!(out, "# {}", instance.id)?;
        }
        print_sets(&instance.grid, args.count, &mut out)?;
    }
    Ok(())
}

fn print_sets(grid: &Grid, count: usize, out: &mut impl Write) -> io::Result<()> {
    let mut written = Ok(());
    minclue_solver::smallest_sets(grid, count, &mut |cells| {
        let names = Vec::from_iter(cells.iter().map(|&cell| grid.shape().cell_name(cell)));
        written = writeln!(out, "{}", names.join(" "));
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    written
}
