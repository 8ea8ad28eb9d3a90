//! The `minclue` command line.

mod exit;
mod instances;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check a study's results with a separate, plain solver
    Verify(verify::Args),
    /// List or generate grids
    Instances(instances::Args),
}

fn main() -> ExitCode {
    exit::code(match Cli::parse().command {
        Command::Verify(args) => verify::run(args),
        Command::Instances(args) => instances::run(args),
    })
}
