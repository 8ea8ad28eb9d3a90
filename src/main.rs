//! The `minclue` command line.

mod exit;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {}

fn main() -> ExitCode {
    exit::code(match Cli::parse().command {
        None => Err(exit::bad_input(anyhow::anyhow!("no subcommand was given"))),
    })
}
