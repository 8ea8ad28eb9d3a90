//! The `minclue` command line.

mod bilevel;
mod cancel;
mod companion;
mod deadline;
mod duality;
mod edge_matching;
mod ending;
mod examples;
mod exit;
mod export;
mod fewest_clues;
mod flags;
mod instances;
mod manual;
mod report;
mod run;
mod runtime;
mod serve;
mod sets;
mod slurm;
mod solve;
mod sparse;
mod status;
mod verify;
mod worker;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a study on this machine, or finish one that was interrupted
    Run(run::Args),
    /// Run a study as SLURM jobs
    #[command(subcommand)]
    Slurm(slurm::Command),
    /// Coordinate a study for workers on any hosts
    Serve(serve::Args),
    /// Make runs for a coordinator
    Worker(worker::Args),
    /// Show how far a study is
    Status(status::Args),
    /// Stop a study and its jobs, and keep its results
    Cancel(cancel::Args),
    /// Find and prove the fewest clues of grids
    Solve(solve::Args),
    /// Print the smallest minimal unavoidable sets of grids
    Sets(sets::Args),
    /// Turn results into tables, figures and one page
    Report(report::Args),
    /// Write a grid's bilevel model as MPS and AUX files
    Export(export::Args),
    /// Solve any integer bilevel linear program
    Bilevel(bilevel::Args),
    /// Find the fewest variables that pin down a solution of any binary program
    FewestClues(fewest_clues::Args),
    /// Check a study's results with a separate, plain solver
    Verify(verify::Args),
    /// List, normalise or generate grids
    Instances(instances::Args),
    /// Solve puzzles by L1 minimisation
    Sparse(sparse::Args),
    /// Find the fewest cells to leave empty, and the fewest clues to drop, in any puzzle
    Duality(duality::Args),
    /// Generate, solve and draw puzzles like Eternity II
    #[command(subcommand)]
    EdgeMatching(edge_matching::Command),
    /// Print or write the man pages
    Man(manual::ManArgs),
    /// Print a shell's completion script
    Completions(manual::CompletionArgs),
    #[command(name = minclue_worker::WORKER_SUBCOMMAND, hide = true)]
    LocalWorker,
    #[command(name = minclue_worker::CHILD_SUBCOMMAND, hide = true)]
    Child,
}

fn command() -> clap::Command {
    examples::add(Cli::command())
}

fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    exit::code(match cli.command {
        Command::Run(args) => run::run(&args),
        Command::Slurm(command) => slurm::run(command),
        Command::Serve(args) => serve::run(&args),
        Command::Worker(args) => worker::run(&args),
        Command::Status(args) => status::run(&args),
        Command::Cancel(args) => cancel::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Sets(args) => sets::run(&args),
        Command::Report(args) => report::run(args),
        Command::Export(args) => export::run(&args),
        Command::Bilevel(args) => bilevel::run(&args),
        Command::FewestClues(args) => fewest_clues::run(&args),
        Command::Verify(args) => verify::run(args),
        Command::Instances(args) => instances::run(args),
        Command::Sparse(args) => sparse::run(&args),
        Command::Duality(args) => duality::run(&args),
        Command::EdgeMatching(command) => edge_matching::run(&command),
        Command::Man(args) => manual::man(args, command()),
        Command::Completions(args) => manual::completions(args, command()),
        Command::LocalWorker => worker::run_internal(),
        Command::Child => minclue_worker::child().map_err(Into::into),
    })
}
