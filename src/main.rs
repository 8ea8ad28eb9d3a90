//! The `minclue` command line. Each folder is a group of `minclue --help`.

mod common;
mod grids;
mod help;
mod problems;
mod studies;

use std::{
    io::{self, Write},
    process::{self, ExitCode},
};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, error::ErrorKind};
use minclue_worker::internal::BUILD;

use crate::help::groups::Group;

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Studies(studies::Command),
    #[command(flatten)]
    Grids(grids::Command),
    #[command(flatten)]
    Problems(problems::Command),
    #[command(flatten)]
    Help(help::Command),
}

fn command() -> clap::Command {
    let groups = [
        Group::of::<studies::Command>("Studies"),
        Group::of::<grids::Command>("Grids"),
        Group::of::<problems::Command>("Other problems"),
        Group::of::<help::Command>("Manual"),
    ];
    help::groups::add(help::examples::add(Cli::command()), &groups)
}

fn main() -> ExitCode {
    // A child starts for every run, and has no flags that would repay building the parser.
    if std::env::args_os()
        .skip(1)
        .eq([minclue_worker::CHILD_SUBCOMMAND])
    {
        return common::exit::code(studies::Command::Child.run());
    }
    let matches = command().try_get_matches().unwrap_or_else(|error| {
        // The hash takes reading the whole binary, so clap is not given it beforehand.
        if error.kind() == ErrorKind::DisplayVersion {
            let version = format!("{}+{}\n", error.to_string().trim_end(), *BUILD);
            let _ = io::stdout().write_all(version.as_bytes());
            process::exit(0);
        }
        error.exit()
    });
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    common::exit::code(match cli.command {
        Command::Studies(command) => command.run(),
        Command::Grids(command) => command.run(),
        Command::Problems(command) => command.run(),
        Command::Help(help) => help.run(command()),
    })
}
