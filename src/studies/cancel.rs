//! `minclue cancel`: stops a study, and keeps its results.

use std::path::PathBuf;

use minclue_slurm::Jobs;

use crate::{
    common::{note, runtime::block_on},
    studies::ending::run_dir_error,
};

#[derive(clap::Args)]
pub struct Args {
    /// The run directory
    dir: PathBuf,
}

pub fn run(Args { dir }: &Args) -> anyhow::Result<()> {
    let jobs = Jobs::of(dir).and_then(|jobs| jobs.cancel());
    let missing = block_on(async {
        minclue_coordinator::cancel(dir)
            .await
            .map_err(run_dir_error)
    })?;
    jobs?;
    match missing {
        0 => note("The study is finished."),
        _ => note(format_args!(
            "Cancelled. Finished runs are saved; runs still to make: {missing}."
        )),
    }
    Ok(())
}
