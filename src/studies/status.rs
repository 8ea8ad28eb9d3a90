//! `minclue status`: how far a study is.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    thread::sleep,
    time::{Duration, Instant},
};

use minclue_coordinator::{Phase, Progress};
use minclue_slurm::{Jobs, internal::cause_of_stop};

use crate::{
    common::{note, runtime::block_on},
    studies::ending::run_dir_error,
};

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

#[derive(clap::Args)]
pub struct Args {
    /// The run directory
    dir: PathBuf,
    /// Print a JSON object, or with --watch one a line
    #[arg(long)]
    json: bool,
    /// Go on until the study is finished or cancelled
    #[arg(long)]
    watch: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let clear = if args.watch && io::stdout().is_terminal() {
        CLEAR_SCREEN
    } else {
        ""
    };
    let mut watcher = Watcher::new(&args.dir);
    loop {
        let progress = watcher.look()?;
        match args.json {
            true => writeln!(io::stdout(), "{}", progress.to_json())?,
            false => writeln!(io::stdout(), "{clear}{progress}")?,
        }
        if !args.watch || matches!(progress.state, Phase::Finished | Phase::Cancelled) {
            return Ok(());
        }
    }
}

/// Looks at a study again and again, and ever more rarely at SLURM, which all users share.
pub struct Watcher<'a> {
    dir: &'a Path,
    start: Instant,
    next_look: Instant,
    next_squeue: Instant,
    /// `None` if SLURM has not answered.
    pub jobs: Option<Jobs>,
}

impl<'a> Watcher<'a> {
    pub fn new(dir: &'a Path) -> Self {
        let now = Instant::now();
        Self {
            dir,
            start: now,
            next_look: now,
            next_squeue: now,
            jobs: None,
        }
    }

    /// The first look is at once, and each further one after a pause.
    pub fn look(&mut self) -> anyhow::Result<Progress> {
        sleep(self.next_look.saturating_duration_since(Instant::now()));
        let began = Instant::now();
        if began >= self.next_squeue {
            let jobs = Jobs::of(self.dir);
            // Once, and again only after SLURM has answered in between.
            if let (Err(error), true) =
                (&jobs, self.jobs.is_some() || self.next_squeue == self.start)
            {
                note(format_args!(
                    "warning: the study's jobs are not known: {error}"
                ));
            }
            self.jobs = jobs.ok();
            self.next_squeue = began + (self.start.elapsed() / 20).min(Duration::from_secs(30));
        }
        let progress = minclue_coordinator::progress(self.dir);
        let mut progress = block_on(async { progress.await.map_err(run_dir_error) })?;
        progress.jobs = self.jobs.iter().flat_map(Jobs::by_state).collect();
        if progress.state == Phase::Stopped && !progress.jobs.is_empty() {
            progress.state = Phase::Submitted;
        }
        progress.pending = self.jobs.iter().flat_map(Jobs::pending).collect();
        if progress.state == Phase::Stopped && self.jobs.is_some() {
            progress.last_failure = cause_of_stop(self.dir, progress.last_failure);
        }
        self.next_look = began + (began.elapsed() * 4).max(Duration::from_secs(1));
        Ok(progress)
    }
}
