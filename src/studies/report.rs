//! `minclue report`: tables, figures and one page from results.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_analysis::{Error, Options};

use crate::{common::exit::bad_input, studies::ending::refresh};

#[derive(clap::Args)]
pub struct Args {
    /// Run directories, CSV files, logs of `minclue sets`, or results of BenchExec, GAMS, ASlib or perprof-py
    #[arg(required = true, value_name = "DIR|FILE")]
    inputs: Vec<PathBuf>,
    /// Where to write [default: the run directory if it is the only input, or else `report`]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let out = args.out.unwrap_or_else(|| match &args.inputs[..] {
        [dir] if dir.is_dir() => dir.clone(),
        _ => "report".into(),
    });
    for input in &args.inputs {
        refresh(input)?;
    }
    let summary = minclue_analysis::report(&args.inputs, &out, &args.options);
    let summary = summary.map_err(|error| match error {
        Error::Write { .. } => error.into(),
        _ => bad_input(error),
    })?;
    write!(io::stdout(), "{summary}")?;
    let page = out.join("report.html");
    let _ = writeln!(io::stderr(), "The report is {}", page.display());
    Ok(())
}
