//! `minclue export`: a grid's bilevel model, for another solver.

use std::{
    io::{self, Write},
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow};
use minclue_files::save_as;
use minclue_milp::sudoku::{BilevelModel, Formulation, Generator};
use minclue_study::near_ids;

use crate::common::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    /// One grid, or a file or built-in set that holds it, or - for standard input
    #[arg(value_name = "GRID|FILE|-")]
    grid: String,
    /// The id of the grid, where there are several
    #[arg(long, value_name = "ID")]
    only: Option<String>,
    /// How many of the smallest unavoidable sets to add
    #[arg(long, value_name = "N", default_value_t = 1000)]
    cuts: usize,
    /// standard or coupling-free
    #[arg(long, value_name = "NAME", default_value_t)]
    formulation: Formulation,
    /// What makes the sets: search or ilp
    #[arg(long, value_name = "NAME", default_value_t)]
    generator: Generator,
    /// Write the auxiliary file in the format by name of MibS 1.2, not by index
    #[arg(long)]
    by_name: bool,
    /// Writes PREFIX.mps and PREFIX.aux
    #[arg(long, value_name = "PREFIX")]
    out: PathBuf,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let instances = minclue_instances::load(&args.grid, Path::new("")).map_err(bad_input)?;
    let instance = match (&args.only, &instances[..]) {
        (None, [instance]) => Ok(instance),
        (None, _) => Err(anyhow!(
            "{} holds {} grids; pick one with --only ID",
            args.grid,
            instances.len()
        )),
        (Some(id), _) => instances.iter().find(|it| it.id == *id).ok_or_else(|| {
            let hint = near_ids(id, instances.iter().map(|it| &*it.id));
            anyhow!("{} has no instance {id:?}{hint}", args.grid)
        }),
    };
    let instance = instance.map_err(bad_input)?;
    if let Some(warning) = (args.generator).warning(instance.grid.shape(), args.cuts as u64) {
        writeln!(io::stderr(), "warning: {warning}")?;
    }
    let mut sets = Vec::new();
    args.generator
        .generate(&instance.grid, args.cuts, &mut |set| {
            sets.extend(set.map(<[usize]>::to_vec));
            ControlFlow::Continue(())
        })?;
    let model = BilevelModel::new(&instance.grid, &sets, args.formulation);
    let [mps, aux] = [".mps", ".aux"].map(|ending| {
        let mut path = args.out.clone();
        path.as_mut_os_string().push(ending);
        path
    });
    let auxiliary = match args.by_name {
        true => model.auxiliary_by_name(&mps.file_name().unwrap_or_default().to_string_lossy()),
        false => model.auxiliary_by_index(),
    };
    for (path, text) in [(mps, model.mps()), (aux, auxiliary)] {
        save_as(&path, text.as_bytes())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
