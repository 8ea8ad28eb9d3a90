//! Decides which jobs a study still needs.

use std::{
    collections::HashSet,
    env, fmt, fs,
    path::{self, Path, PathBuf},
    thread::sleep,
    time::Duration,
};

use minclue_coordinator::{Ledger, Terms};
use minclue_study::{SlurmSettings, Status, Study, Ticket};

use crate::{
    Error, Jobs, Role,
    jobs::SUBMISSIONS,
    script::{self, Array, Script, Template},
    shard_lists::read_shards,
    sizing::{divide, split, walltimes, widest},
};

/// Room for the worker, and for what a run can allocate between two readings of its memory.
const MEMORY_HEADROOM_MB: u64 = 512;

/// What the user asked for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The study.
    pub study: &'a Study,
    /// The statuses whose runs are to be made again.
    pub retry: &'a [Status],
    /// Its run directory.
    pub run_dir: &'a Path,
    /// How to submit it.
    pub settings: &'a SlurmSettings,
}

/// The scripts of one submission. Making a plan changes nothing.
pub struct Plan<'a> {
    pub(crate) request: Request<'a>,
    pub(crate) terms: Terms,
    pub(crate) directory: PathBuf,
    pub(crate) scripts: Vec<Script>,
    /// By array task, if the shards are fixed.
    pub(crate) shards: Vec<Vec<Ticket>>,
    /// The job of a coordinator that is submitted already.
    pub(crate) coordinator: Option<String>,
    /// Workers of an earlier round, whose time and memory were asked for under other limits.
    pub(crate) outdated: Jobs,
    notes: Vec<String>,
}

impl<'a> Plan<'a> {
    /// Plans the runs that have no result, and no job that will make them.
    pub fn new(request: Request<'a>) -> Result<Self, Error> {
        Self::on(request, Terms::default())
    }

    /// The same, for a study that may differ from the directory's. The retries are the request's.
    pub fn on(request: Request<'a>, mut terms: Terms) -> Result<Self, Error> {
        let Request {
            study,
            retry,
            settings,
            ..
        } = request;
        terms.retry = retry.to_vec();
        if settings.runs_per_task.is_some() && !settings.fixed_shards {
            return Err(Error::Refused(
                "a number of runs per task needs --static".into(),
            ));
        }
        let run_dir = &resolve(request.run_dir)?;
        let executable = env::current_exe().map_err(Error::file(Path::new("/proc/self/exe")))?;
        let submission = 1 + last_submission(run_dir);
        let directory = run_dir.join(SUBMISSIONS).join(submission.to_string());
        script::check(settings, [text(&executable)?, text(run_dir)?])?;

        // In this order: a job that ends in between has its results read.
        let jobs = settled_jobs(run_dir)?;
        let ledger = Ledger::preview_on(run_dir, study, &terms)?;
        // They would go on with the study as it was.
        if !ledger.news().is_empty() && jobs.count(Role::Coordinator) + jobs.count(Role::Shard) > 0
        {
            return Err(has_jobs(run_dir));
        }
        let mut plan = Self {
            request,
            terms,
            directory: directory.clone(),
            scripts: Vec::new(),
            shards: Vec::new(),
            coordinator: (jobs.0.iter().find(|job| job.role == Role::Coordinator))
                .map(|job| job.id.clone()),
            outdated: Jobs::default(),
            notes: Vec::from_iter(ledger.warnings().iter().map(|it| format!("warning: {it}"))),
        };
        plan.notes.extend_from_slice(ledger.news());
        let Some(runs) = plan.unclaimed_runs(&ledger, &jobs, run_dir)? else {
            return Ok(plan);
        };

        let (role, mut tasks, runs_each) = divide(settings, runs.len());
        let limits = widest(runs.iter().map(|&task| ledger.limits(task)));
        let [walltime, coordinator_walltime] = walltimes(settings, limits, runs_each)?;
        let template = Template {
            settings,
            executable: text(&executable)?,
            run_dir: text(run_dir)?,
            directory: text(&directory)?,
            submission,
            walltime,
        };
        if role == Role::Shard {
            // Dealt in turn, since neighbouring runs are alike in difficulty.
            let shard = |first| {
                runs.iter()
                    .skip(first)
                    .step_by(tasks)
                    .map(|&it| ledger.ticket(it))
                    .collect()
            };
            plan.shards = (0..tasks).map(shard).collect();
        } else {
            if retry.is_empty() {
                tasks = tasks.saturating_sub(jobs.count(Role::Worker));
            }
            if plan.coordinator.is_none() {
                let memory = MEMORY_HEADROOM_MB + study.task_count() as u64 / 500;
                let template = Template {
                    walltime: coordinator_walltime,
                    ..template
                };
                plan.add(&template, Role::Coordinator, None, Some(memory), None);
            }
        }
        let memory = (limits.memory_limit_mb.0).map(|it| it + MEMORY_HEADROOM_MB.max(it / 20));
        let first_array = plan.scripts.len();
        for (array, follows) in split(tasks, settings.throttle)? {
            let follows = match follows {
                Some(earlier) => Some(("afterany", first_array + earlier)),
                None => (first_array > 0).then_some(("after", 0)),
            };
            plan.add(&template, role, Some(array), memory, follows);
        }
        if !retry.is_empty() {
            plan.outdated = jobs;
        }
        let (count, name) = (runs.len(), role.name());
        plan.notes.push(match plan.scripts.len() {
            0 => format!("The {count} missing runs have their jobs already"),
            _ => format!(
                "Runs to make: {count}. New {name} jobs: {tasks}, each with the walltime {walltime} \
                 ([days-]hours:minutes:seconds)"
            ),
        });
        if limits.time_limit.0.is_none() && walltime.0.is_some() {
            let warning =
                "warning: the runs have no time limit, so one that outlasts its job is lost";
            plan.notes.push(warning.into());
        }
        Ok(plan)
    }

    /// What the user should know, a line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// `None` if there are none.
    fn unclaimed_runs(
        &mut self,
        ledger: &Ledger,
        jobs: &Jobs,
        run_dir: &Path,
    ) -> Result<Option<Vec<usize>>, Error> {
        let mut runs = Vec::from_iter(ledger.missing());
        if runs.is_empty() {
            self.notes
                .push("No run is missing, so there is nothing to submit".into());
            return Ok(None);
        }
        let other_mode = match self.request.settings.fixed_shards {
            true => jobs.count(Role::Coordinator) > 0,
            false => jobs.count(Role::Shard) > 0,
        };
        let retrying = !self.request.retry.is_empty();
        if other_mode || (retrying && jobs.count(Role::Coordinator) + jobs.count(Role::Shard) > 0) {
            return Err(has_jobs(run_dir));
        }
        let shard_jobs = || jobs.0.iter().filter(|job| job.role == Role::Shard);
        let mut claimed = HashSet::new();
        for submission in HashSet::<usize>::from_iter(shard_jobs().map(|job| job.submission)) {
            let shards = read_shards(run_dir, submission)?;
            let own = shard_jobs().filter(|job| job.submission == submission);
            claimed.extend(
                own.flat_map(|job| shards.get(job.number))
                    .flatten()
                    .map(|it| it.id.task),
            );
        }
        runs.retain(|task| claimed.is_empty() || !claimed.contains(&ledger.ticket(*task).id.task));
        if runs.is_empty() {
            self.notes
                .push("The missing runs have their jobs already".into());
        }
        Ok(Some(runs).filter(|runs| !runs.is_empty()))
    }

    fn add(
        &mut self,
        template: &Template<'_>,
        role: Role,
        array: Option<Array>,
        memory_mb: Option<u64>,
        follows: Option<(&'static str, usize)>,
    ) {
        self.scripts.push(Script {
            role,
            first: array.map_or(0, |array| array.first),
            text: template.render(role, array, memory_mb),
            follows,
        });
    }
}

/// The scripts, each under a comment that says when it starts.
impl fmt::Display for Plan<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |script: &Script| script.role.script(script.first);
        for script in &self.scripts {
            write!(out, "# ==> {}", self.directory.join(name(script)).display())?;
            if let Some((kind, earlier)) = script.follows {
                write!(
                    out,
                    " (--dependency={kind}:<{}>)",
                    name(&self.scripts[earlier])
                )?;
            }
            writeln!(out, "\n{}", script.text)?;
        }
        Ok(())
    }
}

fn has_jobs(run_dir: &Path) -> Error {
    Error::Refused(format!(
        "{} has jobs in the queue: wait for them, or end them with `minclue cancel`",
        run_dir.display()
    ))
}

/// Waits for jobs that were just cancelled or requeued to show which it was.
fn settled_jobs(run_dir: &Path) -> Result<Jobs, Error> {
    let mut jobs = Jobs::of(run_dir)?;
    for _ in 0..40 {
        if jobs.in_flux() {
            sleep(Duration::from_secs(1));
            jobs = Jobs::of(run_dir)?;
        }
    }
    Ok(jobs)
}

/// The path that `canonicalize` will give once the directory exists.
fn resolve(path: &Path) -> Result<PathBuf, Error> {
    let absolute = path::absolute(path).map_err(Error::file(path))?;
    let real = absolute.ancestors().find_map(|above| {
        let rest = absolute.strip_prefix(above).ok()?;
        Some(
            above
                .canonicalize()
                .ok()?
                .components()
                .chain(rest.components())
                .collect(),
        )
    });
    Ok(real.unwrap_or(absolute))
}

fn last_submission(run_dir: &Path) -> usize {
    let entries = fs::read_dir(run_dir.join(SUBMISSIONS))
        .into_iter()
        .flatten()
        .flatten();
    let numbers = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    numbers.max().unwrap_or(0)
}

fn text(path: &Path) -> Result<&str, Error> {
    (path.to_str()).ok_or_else(|| Error::Refused(format!("the path {path:?} is not UTF-8")))
}
