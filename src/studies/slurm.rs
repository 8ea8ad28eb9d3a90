//! `minclue slurm`: a study as SLURM jobs.

use std::{
    borrow::Cow,
    collections::HashSet,
    io::{self, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    thread::sleep,
    time::Duration,
};

use anyhow::{bail, ensure};
use minclue_coordinator::{Pending, Phase};
use minclue_slurm::{
    Error, Jobs,
    internal::{Submission, mail_once_ended},
};
use minclue_study::{SlurmSettings, Walltime, WorkersPerJob};

use crate::{
    common::{exit::bad_input, note},
    studies::{
        ending::{cancel_pending, refresh, report},
        flags::{ScriptFlags, StudyFlags},
        job, shard,
        status::Watcher,
    },
};

/// How often a submission plans anew because another came between.
const MOST_PLANS: u32 = 30;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Submit the runs that a study is missing
    Submit(Box<Submit>),
    /// Make runs, and serve the study if no other job does; the scripts of `submit` call this
    Job(job::Args),
    /// Make the runs of one fixed shard; the scripts of `submit --static` call this
    Shard {
        /// The run directory
        dir: PathBuf,
        /// The number of the submission
        submission: usize,
        /// The number of the shard
        shard: usize,
        #[command(flatten)]
        script: ScriptFlags,
    },
    /// Have SLURM send a mail once the study has no job left; `submit --mail` calls this
    Mail {
        /// The run directory
        dir: PathBuf,
        /// Who gets it
        #[arg(long, value_name = "ADDRESS")]
        to: String,
    },
}

#[derive(clap::Args)]
pub struct Submit {
    #[command(flatten)]
    flags: StudyFlags,
    /// The number of array tasks [default: for 100 runs at once at most; with --static, for all]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// How many runs go at once in each job, each pinned to its own CPUs; `node` fills whole nodes [default: 1]
    #[arg(long, value_name = "N|node")]
    workers_per_job: Option<WorkersPerJob>,
    /// The most jobs that make runs at once, as in --array=...%N
    #[arg(long, value_name = "N")]
    throttle: Option<NonZeroUsize>,
    /// Each array task's time, such as 1-00:00:00 or 2h; a bare number is minutes
    /// [default: enough for its share of the runs]
    #[arg(long, visible_alias = "time", value_name = "TIME")]
    walltime: Option<Walltime>,
    /// The coordinator's time [default: the walltime; if it makes no runs, a day where that is allowed]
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
    /// One more option for the coordinator's job alone; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    coordinator_sbatch: Vec<String>,
    /// A line of bash that each job runs first, such as 'module load gcc'; may be repeated
    #[arg(long, value_name = "LINE")]
    setup: Vec<String>,
    /// Use no coordinator: each array task makes a fixed shard of the runs
    #[arg(long = "static")]
    fixed_shards: bool,
    /// The size of a shard [default: a run for each worker]
    #[arg(long, value_name = "N", conflicts_with = "workers")]
    runs_per_task: Option<NonZeroUsize>,
    /// Make all runs on the CPU type of the study's first row
    #[arg(long)]
    same_cpu: bool,
    /// Submit each job by itself, for a cluster that bans arrays
    #[arg(long)]
    no_arrays: bool,
    /// Have SLURM send one mail when the study ends or stops
    #[arg(long, value_name = "ADDRESS")]
    mail: Option<String>,
    /// Print the scripts and the most core-hours, and change nothing
    #[arg(long, conflicts_with = "wait")]
    dry_run: bool,
    /// Follow the progress to the end, and print the summary. Ctrl-C leaves the jobs running
    #[arg(long)]
    wait: bool,
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Submit(args) => submit(&args),
        Command::Job(args) => job::run(&args),
        Command::Shard {
            dir,
            submission,
            shard,
            script,
        } => {
            let tickets =
                minclue_slurm::shard_tickets(&dir, submission, shard).map_err(classify)?;
            shard::run(&dir, &format!("{submission}-{shard}"), tickets, &script)
        }
        Command::Mail { dir, to } => Ok(mail_once_ended(&dir, &to, || subject(&dir))?),
    }
}

/// SLURM's mail has no text but the job's name.
fn subject(dir: &Path) -> String {
    let name = dir.file_name().unwrap_or_default().to_string_lossy();
    let progress = Watcher::new(dir).look();
    let state = progress.map_or("cannot be read".into(), |it| it.headline());
    format!("minclue {name} {state}")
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
        file.coordinator_sbatch
            .extend(self.coordinator_sbatch.clone());
        file.setup.extend(self.setup.clone());
        file.workers_per_job = self.workers_per_job.or(file.workers_per_job);
        file.same_cpu |= self.same_cpu;
        file.no_arrays |= self.no_arrays;
        file.mail = self.mail.clone().or(file.mail);
        file.fixed_shards |= self.fixed_shards;
        file.runs_per_task = self.runs_per_task.or(file.runs_per_task);
        file
    }
}

fn submit(args: &Submit) -> anyhow::Result<()> {
    let given = args.flags.study_to_submit(!args.setup.is_empty())?;
    let (out, settings, mut plans) = (&given.out, &args.over(given.slurm.clone()), 0);
    let submitted = loop {
        let submission = Submission {
            study: &given.study,
            terms: Cow::Borrowed(&given.terms),
            run_dir: out,
            settings,
        };
        let plan = submission.plan().map_err(classify)?;
        if args.dry_run {
            plan.notes().iter().for_each(note);
            return Ok(write!(io::stdout(), "{plan}")?);
        }
        let mut warnings = Vec::new();
        match plan.carry_out(&mut warnings) {
            Err(Error::Overtaken) if plans < MOST_PLANS => {
                plans += 1;
                sleep(Duration::from_millis(500));
            }
            submitted => {
                plan.notes().iter().chain(&warnings).for_each(note);
                break submitted.map_err(classify)?;
            }
        }
    };
    given.keep_report_flags()?;
    for (id, script) in submitted {
        writeln!(io::stdout(), "Submitted job {id}: {script}")?;
    }
    if args.wait {
        return wait(out);
    }
    note(format_args!("Follow it with: minclue status {out:?}"));
    Ok(())
}

fn wait(out: &Path) -> anyhow::Result<()> {
    let (mut watcher, mut headline, mut told) = (Watcher::new(out), String::new(), HashSet::new());
    loop {
        let progress = watcher.look()?;
        if progress.headline() != headline {
            headline = progress.headline();
            note(&headline);
        }
        let reasons = (progress.pending.iter()).map(|it| (it.reason.clone(), it.to_string()));
        let failure = (progress.last_failure.iter())
            .map(|it| (it.cause.clone(), format!("Last failure: {it}")));
        // Each is told once, whatever its counts in brackets come to.
        let kind = |text: &str| text.split(" (").next().unwrap_or(text).to_owned();
        let warnings = (progress.warnings.iter()).map(|it| (kind(it), format!("warning: {it}")));
        for (key, line) in reasons
            .chain(failure)
            .chain(warnings.filter(|_| progress.state == Phase::Running))
        {
            if told.insert(key) {
                note(line);
            }
        }
        let is_at_work = progress.state == Phase::Running
            || watcher.jobs.as_ref().is_some_and(Jobs::any_started);
        if is_at_work {
            continue;
        }
        let may_start = |it: &Pending| !it.stuck && it.reason != "Dependency";
        match progress.pending.iter().find(|it| it.stuck) {
            _ if progress.state == Phase::Finished => cancel_pending(out),
            Some(stuck) if !progress.pending.iter().any(may_start) => {
                bail!("no job can start, and they stay in the queue: {stuck}")
            }
            _ if watcher.jobs.as_ref().is_some_and(Jobs::is_empty) => {}
            _ => continue,
        }
        progress
            .warnings
            .iter()
            .for_each(|it| note(format_args!("warning: {it}")));
        let cause =
            (progress.last_failure).map_or(String::new(), |it| format!(". The last failure: {it}"));
        let logs = out.join("slurm");
        ensure!(
            !refresh(out)?,
            "the jobs have ended; their logs are in {logs:?}{cause}"
        );
        return report(out);
    }
}

fn classify(error: Error) -> anyhow::Error {
    match error.is_bad_input() {
        true => bad_input(error),
        false => error.into(),
    }
}
