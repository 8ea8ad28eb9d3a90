//! Working on Sudoku grids directly, with no run directory.

mod check;
mod export;
mod instances;
mod jobs;
mod sets;
mod solve;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find and prove the fewest clues of grids
    Solve(solve::Args),
    /// Check certificates of lower bounds, with no trust in the solver
    Check(check::Args),
    /// Print the smallest minimal unavoidable sets of grids
    Sets(sets::Args),
    /// List, normalise or generate grids
    Instances(instances::Args),
    /// Write a grid's bilevel model as MPS and AUX files
    Export(export::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Solve(args) => solve::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Sets(args) => sets::run(&args),
            Self::Instances(args) => instances::run(args),
            Self::Export(args) => export::run(&args),
        }
    }
}
