//! `minclue slurm`: a study as SLURM jobs.

use std::{
    io::{self, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use anyhow::{bail, ensure};
use minclue_coordinator::Phase;
use minclue_slurm::{Error, Plan, Request, Role};
use minclue_study::{SlurmSettings, Walltime};
use minclue_worker::{Orders, Outcome};

use crate::{
    common::{exit::bad_input, note},
    studies::{
        ending::{refresh, report},
        flags::{Given, JobFlags, StudyFlags},
        status::Watcher,
        worker::work,
    },
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Submit the runs that a study is missing
    Submit(Box<Submit>),
    /// Make the runs of one fixed shard; the scripts of `submit --static` call this
    Shard {
        /// The run directory
        dir: PathBuf,
        /// The number of the submission
        submission: usize,
        /// The number of the shard
        shard: usize,
        #[command(flatten)]
        job: JobFlags,
    },
}

#[derive(clap::Args)]
pub struct Submit {
    #[command(flatten)]
    flags: StudyFlags,
    /// The number of one-CPU array tasks [default: 100 at most; with --static, one a run]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// The most array tasks that run at once, as in --array=...%N
    #[arg(long, value_name = "N")]
    throttle: Option<NonZeroUsize>,
    /// Each array task's time, such as 1-00:00:00 or 2h; a bare number is minutes
    /// [default: enough for its share of the runs]
    #[arg(long, visible_alias = "time", value_name = "TIME")]
    walltime: Option<Walltime>,
    /// The coordinator's time [default: a day if the partition allows it; with --qos, the walltime]
    #[arg(long, value_name = "TIME")]
    coordinator_walltime: Option<Walltime>,
    /// The partition
    #[arg(long, short, value_name = "NAME")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, short = 'A', value_name = "NAME")]
    account: Option<String>,
    /// The quality of service
    #[arg(long, value_name = "NAME")]
    qos: Option<String>,
    /// The features that nodes need
    #[arg(long, short = 'C', value_name = "LIST")]
    constraint: Option<String>,
    /// One more option for sbatch, such as --sbatch=--exclusive; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Use no coordinator: each array task makes a fixed shard of the runs
    #[arg(long = "static")]
    fixed_shards: bool,
    /// The size of a shard [default: 1]
    #[arg(long, value_name = "N", conflicts_with = "workers")]
    runs_per_task: Option<NonZeroUsize>,
    /// Print the scripts, and change nothing
    #[arg(long, conflicts_with = "wait")]
    dry_run: bool,
    /// Follow the progress to the end, and print the summary. Ctrl-C leaves the jobs running
    #[arg(long)]
    wait: bool,
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Submit(args) => submit(&args),
        Command::Shard {
            dir,
            submission,
            shard,
            job,
        } => {
            let tickets =
                minclue_slurm::shard_tickets(&dir, submission, shard).map_err(classify)?;
            let orders = Orders::to_run(&dir, format!("{submission}-{shard}"), tickets);
            match work(orders, 1, job)? {
                Outcome::Done => Ok(()),
                Outcome::OutOfTime if job.try_requeue()? => Ok(()),
                _ => bail!("the shard's next run does not fit the rest of the walltime"),
            }
        }
    }
}

impl Submit {
    fn over(&self, mut file: SlurmSettings) -> SlurmSettings {
        if self.workers.is_some() {
            file.runs_per_task = None;
        }
        file.workers = self.workers.or(file.workers);
        file.throttle = self.throttle.or(file.throttle);
        file.walltime = self.walltime.or(file.walltime);
        file.coordinator_walltime = self.coordinator_walltime.or(file.coordinator_walltime);
        file.partition = self.partition.clone().or(file.partition);
        file.account = self.account.clone().or(file.account);
        file.qos = self.qos.clone().or(file.qos);
        file.constraint = self.constraint.clone().or(file.constraint);
        file.sbatch.extend(self.sbatch.clone());
        file.fixed_shards |= self.fixed_shards;
        file.runs_per_task = self.runs_per_task.or(file.runs_per_task);
        file
    }
}

fn submit(args: &Submit) -> anyhow::Result<()> {
    let (
        Given {
            study,
            terms,
            slurm,
        },
        out,
    ) = (args.flags.study()?, args.flags.out());
    let request = Request {
        study: &study,
        retry: &terms.retry,
        run_dir: &out,
        settings: &args.over(slurm),
    };
    let plan = Plan::on(request, terms.clone()).map_err(classify)?;
    plan.notes().iter().for_each(note);
    if args.dry_run {
        return Ok(write!(io::stdout(), "{plan}")?);
    }
    for (id, script) in plan.submit().map_err(classify)? {
        writeln!(io::stdout(), "Submitted job {id}: {script}")?;
    }
    if args.wait {
        return wait(&out);
    }
    note(format_args!("Follow it with: minclue status {out:?}"));
    Ok(())
}

fn wait(out: &Path) -> anyhow::Result<()> {
    let (mut watcher, mut shown) = (Watcher::new(out), String::new());
    loop {
        let progress = watcher.look()?;
        if progress.headline() != shown {
            shown = progress.headline();
            note(&shown);
        }
        // Workers alone finish nothing, and those that are still pending after the end do no harm.
        let over = match &watcher.jobs {
            Some(jobs) => jobs.count(Role::Coordinator) + jobs.count(Role::Shard) == 0,
            None => progress.state == Phase::Finished,
        };
        if over && progress.state != Phase::Running {
            let logs = out.join("slurm");
            ensure!(
                !refresh(out)?,
                "the jobs have ended; see their logs in {logs:?}, and submit again"
            );
            return report(out);
        }
    }
}

fn classify(error: Error) -> anyhow::Error {
    match error.is_bad_input() {
        true => bad_input(error),
        false => error.into(),
    }
}
