//! `minclue report`: tables and figures from results.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_analysis::Error;

use crate::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    /// Run directories
    #[arg(required = true, value_name = "DIR")]
    inputs: Vec<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    for dir in &args.inputs {
        let summary = minclue_analysis::write_report(dir).map_err(|error| match error {
            Error::Write { .. } => error.into(),
            _ => bad_input(error),
        })?;
        write!(io::stdout(), "{summary}")?;
    }
    Ok(())
}
