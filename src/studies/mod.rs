//! Running a study, watching it, and reading its results.

mod cancel;
mod compare;
mod compat;
mod dry_run;
pub mod ending;
mod flags;
mod job;
mod report;
mod run;
mod serve;
mod shard;
mod show;
mod slurm;
mod status;
mod verify;
mod worker;

#[derive(clap::Subcommand)]
pub enum Command {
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
    /// Show one run's row, log and command
    Show(show::Args),
    /// Stop a study and its jobs, and keep its results
    Cancel(cancel::Args),
    /// Turn results into tables, figures and one page
    Report(Box<report::Args>),
    /// List what changed between two versions' results, and fail if the new one is worse
    Compare(Box<compare::Args>),
    /// Check a study's results with a separate, plain solver
    Verify(verify::Args),
    #[command(name = minclue_worker::WORKER_SUBCOMMAND, hide = true)]
    LocalWorker,
    #[command(name = minclue_worker::CHILD_SUBCOMMAND, hide = true)]
    Child,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Run(args) => run::run(&args),
            Self::Slurm(command) => slurm::run(command),
            Self::Serve(args) => serve::run(&args),
            Self::Worker(args) => worker::run(&args),
            Self::Status(args) => status::run(&args),
            Self::Show(args) => show::run(&args),
            Self::Cancel(args) => cancel::run(&args),
            Self::Report(args) => report::run(*args),
            Self::Compare(args) => compare::run(&args),
            Self::Verify(args) => verify::run(args),
            Self::LocalWorker => worker::run_internal(),
            Self::Child => minclue_worker::child().map_err(Into::into),
        }
    }
}
