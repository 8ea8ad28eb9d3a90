//! Decides which jobs a study still needs.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    env, fmt,
    path::{self, Path, PathBuf},
    thread::sleep,
    time::Duration,
};

use minclue_coordinator::{Ledger, Phase, Terms, has_ended, internal::Opening};
use minclue_study::{SlurmSettings, Study, Ticket};

use crate::{
    Error, Jobs, Role,
    commands::chosen_clusters,
    layout::Layout,
    options,
    script::{self, Script, Template},
    shard_lists::read_shards,
    submissions::{self, Record},
};

/// What the user asked for.
#[allow(missing_docs)]
pub struct Submission<'a> {
    pub study: &'a Study,
    pub terms: Cow<'a, Terms>,
    pub run_dir: &'a Path,
    pub settings: &'a SlurmSettings,
}

/// The scripts of one submission. Making a plan changes nothing.
pub struct Plan<'a> {
    pub(crate) request: Submission<'a>,
    pub(crate) directory: PathBuf,
    pub(crate) record: Record,
    pub(crate) scripts: Vec<Script>,
    pub(crate) mail: Option<Script>,
    /// By array task, if the shards are fixed.
    pub(crate) shards: Vec<Vec<Ticket>>,
    /// There is no study in the directory yet.
    pub(crate) is_first: bool,
    /// The journal must be written to before a job starts.
    pub(crate) changes_study: bool,
    /// The earlier jobs that stay.
    pub(crate) kept: Jobs,
    /// Workers of an earlier round, whose time and memory were asked for under other limits.
    pub(crate) outdated: Jobs,
    /// Pending jobs that have other settings, or will never start.
    pub(crate) replaced: Jobs,
    notes: Vec<String>,
}

impl<'a> Submission<'a> {
    pub(crate) fn opening(&self) -> Opening<'_> {
        let (dir, study, terms) = (self.run_dir, Some(self.study), Some(&*self.terms));
        Opening { dir, study, terms }
    }

    /// Plans the runs that have no result, and no job that will make them.
    pub fn plan(self) -> Result<Plan<'a>, Error> {
        let settings = self.settings;
        if settings.runs_per_task.is_some() && !settings.fixed_shards {
            return Err(Error::Refused(
                "a number of runs per task needs --static".into(),
            ));
        }
        let run_dir = &resolve(self.run_dir)?;
        let executable = env::current_exe().map_err(Error::file(Path::new("/proc/self/exe")))?;
        let working_dir = env::current_dir().unwrap_or_else(|_| run_dir.clone());
        script::check(settings, [text(&executable)?, text(run_dir)?])?;
        options::check(settings)?;
        let submission = submissions::next_number(run_dir);
        let directory = submissions::directory(run_dir, submission);

        // In this order: a job that ends in between has its results read.
        let jobs = settled_jobs(run_dir)?;
        let is_first = !Ledger::exists(run_dir);
        let ledger = self.opening().preview()?;
        let mut plan = Plan {
            changes_study: is_first || !ledger.news().is_empty() || self.terms.retries(),
            request: self,
            directory: directory.clone(),
            record: Record::new(settings, text(&executable)?, chosen_clusters()),
            scripts: Vec::new(),
            mail: None,
            shards: Vec::new(),
            is_first,
            kept: Jobs::default(),
            outdated: Jobs::default(),
            replaced: Jobs::default(),
            notes: Vec::from_iter(ledger.warnings().iter().map(|it| format!("warning: {it}"))),
        };
        plan.notes.extend_from_slice(ledger.news());
        plan.kept = plan.sort_out(jobs, run_dir, ledger.missing().next().is_none())?;
        let Some(runs) = plan.unclaimed_runs(&ledger, run_dir)? else {
            return Ok(plan);
        };

        let leaving = plan.outdated.0.len() + plan.replaced.0.len();
        let mut layout = Layout::new(&ledger, settings, &runs, &plan.kept, leaving)?;
        let template = Template {
            settings,
            executable: text(&executable)?,
            run_dir: text(run_dir)?,
            working_dir: &working_dir.to_string_lossy(),
            directory: text(&directory)?,
            submission,
            width: layout.width(),
        };
        plan.scripts = layout.scripts(&template);
        plan.mail = (settings.mail.as_ref()).map(|_| layout.mail_script(&ledger, &template));
        if settings.fixed_shards {
            // Dealt in turn, since neighbouring runs are alike in difficulty.
            let shard = |first| runs.iter().skip(first).step_by(layout.tasks);
            let tickets = |first| shard(first).map(|&it| ledger.ticket(it)).collect();
            plan.shards = (0..layout.tasks).map(tickets).collect();
        }
        match plan.scripts.len() {
            0 => plan.notes.push(format!(
                "The {} missing runs have their jobs already",
                runs.len()
            )),
            _ => plan.notes.append(&mut layout.notes),
        }
        Ok(plan)
    }
}

impl Plan<'_> {
    /// What the user should know, a line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Picks the earlier jobs that are to go, and returns the others.
    fn sort_out(&mut self, jobs: Jobs, run_dir: &Path, is_finished: bool) -> Result<Jobs, Error> {
        let (mut records, mut kept, mut unchanged) = (HashMap::new(), Jobs::default(), 0);
        for mut job in jobs.0 {
            let record = records.entry(job.submission);
            let record =
                record.or_insert_with(|| Record::read(run_dir, job.submission).unwrap_or_default());
            let differs = match job.role {
                Role::Coordinator => record.coordinator != self.record.coordinator,
                _ => record.workers != self.record.workers,
            };
            job.has_other_settings = differs;
            if job.is_pending() && (is_finished || differs || job.delay(1).stuck) {
                self.replaced.0.push(job);
            } else {
                unchanged += usize::from(differs);
                kept.0.push(job);
            }
        }
        if self.changes_study {
            // They would go on with the study as it was. A worker's job may be serving it.
            let is_at_work = kept.any_started() && has_ended(run_dir) != Some(Phase::Finished);
            if is_at_work || kept.count(Role::Coordinator) + kept.count(Role::Shard) > 0 {
                return Err(has_jobs(run_dir));
            }
            (self.outdated, unchanged) = (std::mem::take(&mut kept), 0);
        }
        self.replaced.spare(&kept);
        if !is_finished && !self.replaced.is_empty() {
            let count = self.replaced.0.len();
            self.notes.push(format!(
                "Pending jobs to replace, as they have other settings or cannot start: {count}"
            ));
        }
        if !is_finished && unchanged > 0 {
            self.notes.push(format!(
                "Running jobs that keep their settings: {unchanged}. To replace them too, give `minclue cancel` first"
            ));
        }
        Ok(kept)
    }

    /// `None` if there are none.
    fn unclaimed_runs(
        &mut self,
        ledger: &Ledger,
        run_dir: &Path,
    ) -> Result<Option<Vec<usize>>, Error> {
        let (mut runs, jobs) = (Vec::from_iter(ledger.missing()), &self.kept);
        if runs.is_empty() {
            self.notes
                .push("No run is missing, so there is nothing to submit".into());
            return Ok(None);
        }
        let other_mode = match self.request.settings.fixed_shards {
            true => jobs.count(Role::Coordinator) + jobs.count(Role::Worker) > 0,
            false => jobs.count(Role::Shard) > 0,
        };
        if other_mode {
            return Err(has_jobs(run_dir));
        }
        let shard_jobs = || jobs.0.iter().filter(|job| job.role == Role::Shard);
        let mut claimed = HashSet::new();
        for submission in HashSet::<usize>::from_iter(shard_jobs().map(|job| job.submission)) {
            let own = shard_jobs().filter(|job| job.submission == submission);
            let shards = read_shards(
                run_dir,
                submission,
                &Vec::from_iter(own.map(|it| it.number)),
            )?;
            claimed.extend(shards.iter().flatten().map(|it| it.id.task));
        }
        runs.retain(|task| claimed.is_empty() || !claimed.contains(&ledger.ticket(*task).id.task));
        if runs.is_empty() {
            self.notes
                .push("The missing runs have their jobs already".into());
        }
        Ok(Some(runs).filter(|runs| !runs.is_empty()))
    }
}

/// The scripts, each under a comment that says when it starts.
impl fmt::Display for Plan<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for script in self.scripts.iter().chain(&self.mail) {
            let path = self.directory.join(script.name());
            write!(out, "# ==> {}", path.display())?;
            if let Some((kind, earlier)) = script.follows {
                let earlier = self.scripts[earlier].name();
                write!(out, " (--dependency={kind}:<{earlier}>)")?;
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
        let above = above.canonicalize().ok()?;
        Some(above.components().chain(rest.components()).collect())
    });
    Ok(real.unwrap_or(absolute))
}

fn text(path: &Path) -> Result<&str, Error> {
    (path.to_str()).ok_or_else(|| Error::Refused(format!("the path {path:?} is not UTF-8")))
}
