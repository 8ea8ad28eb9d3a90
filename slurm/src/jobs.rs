//! A study's jobs that SLURM has yet to finish.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::ErrorKind::{NotADirectory, NotFound},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use minclue_coordinator::Pending;

use crate::{
    Error,
    accounting::resource,
    cluster::Cluster,
    commands::{chosen_clusters, output, own_uid, slurm},
    options::Target,
    submissions::{self, Record, SUBMISSIONS},
};

const NEVER_ADMITTED: &str = "It asks for more memory or CPUs than its QoS or account may have at once. \
    Submit again with a lower --memory-limit, fewer --workers-per-job, or another --qos.";

/// What a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is the first to serve the study, and as a rule makes runs too.
    Coordinator,
    /// It takes runs from the coordinator, and serves the study when no other job does.
    Worker,
    /// It makes a fixed list of runs.
    Shard,
    /// It waits for the others to end, and has SLURM send a mail. [`Jobs`] leaves it out.
    Mail,
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coordinator => "coordinator",
            Self::Worker => "worker",
            Self::Shard => "shard",
            Self::Mail => "mail",
        }
    }

    /// An array's script is named after the number of its first task.
    pub(crate) fn script(self, first: usize) -> String {
        match self {
            Self::Coordinator | Self::Mail => format!("{}.sh", self.name()),
            _ => format!("{}s-{first}.sh", self.name()),
        }
    }

    fn of_script(file: &str) -> Option<(Self, usize)> {
        let digits = file.trim_matches(|it: char| !it.is_ascii_digit());
        let first = digits.parse().unwrap_or(0);
        let roles = [Self::Coordinator, Self::Worker, Self::Shard];
        Some((
            roles.into_iter().find(|role| role.script(first) == file)?,
            first,
        ))
    }
}

/// A job, or one task of an array.
pub(crate) struct Job {
    /// What `scancel` is given, which as a rule is the same for all tasks of an array.
    id: String,
    /// With the task's index, if it is one of an array.
    own_id: String,
    cluster: Option<String>,
    pub role: Role,
    pub submission: usize,
    /// Its place among the submission's workers or shards.
    pub number: usize,
    state: String,
    /// Why it is pending.
    pub reason: String,
    /// It asks for more than its QoS or account ever has at once.
    is_too_large: bool,
    /// It was submitted with other settings than those of the plan at hand.
    pub has_other_settings: bool,
}

impl Job {
    pub fn is_pending(&self) -> bool {
        self.state == "pending"
    }

    /// Why it waits, as one of so many.
    pub fn delay(&self, jobs: u64) -> Pending {
        let mut pending = Pending::new(&self.reason, jobs);
        if self.is_too_large {
            pending.stuck = true;
            pending.advice = NEVER_ADMITTED;
        }
        pending
    }

    /// SLURM gives the same reason whether other jobs have used up a limit or this one exceeds it.
    fn exceeds_allowance(&self) -> Option<String> {
        let limits = ["QOS", "Assoc", "PerAccount"];
        limits
            .iter()
            .find(|it| self.is_pending() && self.reason.contains(**it))?;
        let mut squeue = slurm("squeue", self.cluster.as_deref());
        let format = "--Format=tres-alloc:200|,partition:200|,account:200|,qos:200";
        let table =
            output(squeue.args(["--noheader", "--states=PENDING", format, "--jobs", &self.id]))
                .ok()?;
        let fields = table.lines().next()?.split('|').map(str::trim);
        let [asked, partition, account, qos] = Vec::from_iter(fields)[..] else {
            return None;
        };
        let [partition, account, qos] = [partition, account, qos].map(|it| Some(it.into()));
        let allowance = Cluster::read(Target {
            partition,
            account,
            qos,
        })
        .allowance;
        allowance.refuses(resource(asked, "cpu")?, resource(asked, "mem").unwrap_or(0))
    }
}

/// The pending and running jobs of a run directory.
#[derive(Default)]
pub struct Jobs(pub(crate) Vec<Job>);

impl Jobs {
    /// Asks SLURM, unless nothing was ever submitted. Jobs are known by their scripts' paths, so
    /// none is missed if a submission was killed, and none is confused when ids are reused.
    pub fn of(run_dir: &Path) -> Result<Self, Error> {
        let (mut jobs, mut verdicts) = (Self::listed(run_dir, &[])?, BTreeMap::new());
        for job in &mut jobs.0 {
            let kind = (job.submission, job.role.name(), job.reason.clone());
            job.is_too_large = *verdicts
                .entry(kind)
                .or_insert_with(|| job.exceeds_allowance().is_some());
        }
        Ok(jobs)
    }

    /// The id and the state of the job that was submitted last, while SLURM remembers it.
    pub(crate) fn last_ended(run_dir: &Path) -> Option<(String, String)> {
        let jobs = Self::listed(run_dir, &["--states=all"]).ok()?.0.into_iter();
        let last = jobs.max_by_key(|it| (it.id.parse::<u64>().ok(), it.state == "cancelled"))?;
        Some((last.id, last.state))
    }

    /// What `--dependency` needs to wait for them all.
    pub(crate) fn ids(&self) -> BTreeSet<&str> {
        self.0.iter().map(|it| it.id.as_str()).collect()
    }

    fn listed(run_dir: &Path, filters: &[&str]) -> Result<Self, Error> {
        let root = match run_dir.join(SUBMISSIONS).canonicalize() {
            Err(error) if matches!(error.kind(), NotFound | NotADirectory) => {
                return Ok(Self::default());
            }
            // A file system's passing fault must not read as an empty queue.
            root => root.map_err(Error::file(run_dir))?,
        };
        let (mut users, mut clusters) = (BTreeSet::from_iter(own_uid()), BTreeSet::new());
        for submission in submissions::numbers(run_dir) {
            // The study may be a colleague's.
            let directory = submissions::directory(run_dir, submission).metadata();
            users.extend(directory.map(|it| it.uid()));
            let named = match Record::read(run_dir, submission) {
                Some(record) => record.clusters,
                None => {
                    clusters.insert(None);
                    chosen_clusters()
                }
            };
            match named {
                Some(list) => clusters.extend(list.split(',').map(|it| Some(it.to_owned()))),
                None => _ = clusters.insert(None),
            }
        }
        let users = Vec::from_iter(users.iter().map(u32::to_string)).join(",");
        let (mut jobs, mut seen) = (Vec::new(), BTreeSet::new());
        for cluster in clusters {
            let mut squeue = slurm("squeue", cluster.as_deref());
            squeue.args(["--noheader", "--all", "--array", "--format=%F|%K|%T|%r|%o"]);
            let table = output(squeue.args(filters).arg(format!("--user={users}")))?;
            let found = table
                .lines()
                .filter_map(|line| parse(line, &root, &cluster));
            // The local cluster may have been asked by name too.
            jobs.extend(found.filter(|job| seen.insert((job.submission, job.own_id.clone()))));
        }
        Ok(Self(jobs))
    }

    /// Whether none is left.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number that have this role.
    pub fn count(&self, role: Role) -> usize {
        self.0.iter().filter(|job| job.role == role).count()
    }

    /// Their numbers by role and state, as in `worker pending`.
    pub fn by_state(&self) -> BTreeMap<String, u64> {
        count((self.0.iter()).map(|job| format!("{} {}", job.role.name(), job.state)))
    }

    /// Those that are pending, by SLURM's reason.
    pub fn pending(&self) -> Vec<Pending> {
        let mut by_reason = BTreeMap::new();
        for job in self.0.iter().filter(|job| job.is_pending()) {
            let entry = by_reason.entry((&job.reason, job.is_too_large));
            entry.or_insert_with(|| job.delay(0)).jobs += 1;
        }
        by_reason.into_values().collect()
    }

    /// Whether any is past pending.
    pub fn any_started(&self) -> bool {
        !self.0.iter().all(Job::is_pending)
    }

    /// Whether one is between two states: it may be gone in a moment, or be requeued.
    pub(crate) fn in_flux(&self) -> bool {
        self.0.iter().any(|job| job.state == "completing")
    }

    /// Has them cancelled one by one where their array has pending tasks among `others`.
    pub(crate) fn spare(&mut self, others: &Self) {
        let pending = others.0.iter().filter(|job| job.is_pending());
        let arrays = BTreeSet::from_iter(pending.map(|job| &job.id));
        for job in self.0.iter_mut().filter(|job| arrays.contains(&job.id)) {
            job.id.clone_from(&job.own_id);
        }
    }

    /// Cancels them all.
    pub fn cancel(&self) -> Result<(), Error> {
        self.scancel(&[])
    }

    /// Cancels those that are pending by then.
    pub fn cancel_pending(&self) -> Result<(), Error> {
        self.scancel(&["--state=PENDING"])
    }

    fn scancel(&self, filters: &[&str]) -> Result<(), Error> {
        let mut by_cluster = BTreeMap::<_, BTreeSet<_>>::new();
        for job in &self.0 {
            let ids = by_cluster.entry(job.cluster.as_deref()).or_default();
            ids.insert(job.id.clone());
        }
        (by_cluster.into_iter())
            .try_for_each(|(cluster, ids)| scancel(cluster, filters, &Vec::from_iter(ids)))
    }
}

pub(crate) fn scancel(
    cluster: Option<&str>,
    filters: &[&str],
    ids: &[String],
) -> Result<(), Error> {
    if !ids.is_empty() {
        let mut scancel = slurm("scancel", cluster);
        output(scancel.arg("--quiet").args(filters).args(ids))?;
    }
    Ok(())
}

fn count<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, u64> {
    let mut counts = BTreeMap::new();
    items.for_each(|it| *counts.entry(it).or_default() += 1);
    counts
}

fn parse(line: &str, root: &Path, cluster: &Option<String>) -> Option<Job> {
    let [id, index, state, reason, script] = Vec::from_iter(line.splitn(5, '|'))[..] else {
        return None;
    };
    let script = PathBuf::from(script.trim_end());
    let (submission, file) = script.strip_prefix(root).ok()?.to_str()?.split_once('/')?;
    let (role, first) = Role::of_script(file)?;
    Some(Job {
        id: id.into(),
        own_id: format!("{id}_{index}"),
        cluster: cluster.clone(),
        role,
        submission: submission.parse().ok()?,
        number: first + index.parse().unwrap_or(0),
        state: state.to_lowercase(),
        reason: reason.into(),
        is_too_large: false,
        has_other_settings: false,
    })
}
