//! Problems other than the fewest clues of a grid.

mod bilevel;
mod companion;
mod deadline;
mod duality;
mod edge_matching;
mod fewest_clues;
mod sparse;
mod watchdog;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Solve any integer bilevel linear program
    Bilevel(bilevel::Args),
    /// Find the fewest variables that pin down a solution of any binary program
    FewestClues(fewest_clues::Args),
    /// Solve puzzles by L1 minimisation
    Sparse(sparse::Args),
    /// Find the fewest cells to leave empty, and the fewest clues to drop, in any puzzle
    Duality(duality::Args),
    /// Generate, solve and draw puzzles like Eternity II
    #[command(subcommand)]
    EdgeMatching(edge_matching::Command),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Bilevel(args) => bilevel::run(&args),
            Self::FewestClues(args) => fewest_clues::run(&args),
            Self::Sparse(args) => sparse::run(&args),
            Self::Duality(args) => duality::run(&args),
            Self::EdgeMatching(command) => edge_matching::run(&command),
        }
    }
}
