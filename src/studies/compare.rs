//! `minclue compare`: whether a new version is worse than an old one.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::ensure;
use minclue_analysis::{
    Options,
    internal::{compare, share},
};

use crate::{
    common::{exit::bad_input, note},
    studies::{ending::refresh, report::choices_of},
};

#[derive(clap::Args)]
#[command(mut_arg("baseline", |it| it.hide(true)))]
pub struct Args {
    /// The run directory or file of results to hold the new one to
    old: PathBuf,
    /// The same of the version under test
    new: PathBuf,
    /// Where to write the page
    #[arg(long, value_name = "DIR", default_value = "comparison")]
    out: PathBuf,
    /// A significant slowdown fails only beyond this share of the old mean [default: 5%; 0 for objective values]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    margin: Option<f64>,
    #[command(flatten)]
    options: Options,
}

/// Exit status 1 must mean "worse" and nothing else, so every other error is bad input.
pub fn run(args: &Args) -> anyhow::Result<()> {
    let inputs = [&*args.old, &*args.new];
    for input in inputs {
        refresh(input).map_err(bad_input)?;
    }
    let mut choices = choices_of(&args.new)?;
    // They name one study's configs, and the guard should watch them all.
    (choices.options.configs, choices.options.prefix) = Default::default();
    let options = choices.under(&args.options);
    let verdict = compare(inputs, &args.out, &options, args.margin).map_err(bad_input)?;
    // A reader such as `head` must not turn the verdict into a success.
    let _ = write!(io::stdout(), "{}", verdict.text);
    note(format_args!(
        "The comparison is {}",
        args.out.join("report.html").display()
    ));
    ensure!(
        !verdict.is_worse,
        "{} is worse than {}",
        args.new.display(),
        args.old.display()
    );
    Ok(())
}
