//! `minclue report`: tables, figures and one page from results.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use minclue_analysis::{Error, Options, internal::Choices};

use crate::{
    common::{exit::bad_input, note},
    studies::ending::refresh,
};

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
    let (choices, out) = match &args.inputs[..] {
        [dir] if dir.is_dir() => {
            let choices = choices_of(dir)?;
            let out = choices.out(dir);
            (choices, out)
        }
        _ => (Choices::default(), "report".into()),
    };
    let out = args.out.unwrap_or(out);
    for input in &args.inputs {
        refresh(input)?;
    }
    let summary = minclue_analysis::report(&args.inputs, &out, &choices.under(&args.options));
    let summary = summary.map_err(|error| match error {
        Error::Write { .. } => error.into(),
        _ => bad_input(error),
    })?;
    write!(io::stdout(), "{summary}")?;
    note(format_args!(
        "The report is {}",
        out.join("report.html").display()
    ));
    Ok(())
}

/// Those of the study's `[report]`, which an error would otherwise blame on the command line.
pub fn choices_of(input: &Path) -> anyhow::Result<Choices> {
    let choices = Choices::kept_in(input).map_err(bad_input)?;
    if choices.is_some() {
        note(format_args!("Using the [report] of {}", input.display()));
    }
    Ok(choices.unwrap_or_default())
}
