//! The job that this process is part of.

use std::{
    env, fs,
    path::{Path, PathBuf},
    thread,
    time::{Duration, SystemTime},
};

use minclue_study::Walltime;

use crate::{
    Error,
    commands::{output, slurm},
    jobs::scancel,
    options,
    submit::job_and_cluster,
};

/// In a run directory, a file for each job that has requeued itself.
const REQUEUES: &str = "requeues";
/// In a submission's directory, a file for each node on which a job of it has failed. That of a node
/// which is only barred holds its host's name.
const BAD_HOSTS: &str = "bad-hosts";

/// A job, or one task of an array.
pub struct OwnJob(String);

impl OwnJob {
    /// `None` outside SLURM.
    pub fn find() -> Option<Self> {
        // The plain id of an array's last task stands for the whole array.
        match ["SLURM_ARRAY_JOB_ID", "SLURM_ARRAY_TASK_ID"].map(env::var) {
            [Ok(array), Ok(task)] => Some(Self(format!("{array}_{task}"))),
            _ => env::var("SLURM_JOB_ID").ok().map(Self),
        }
    }

    /// As SLURM's commands take it.
    pub fn id(&self) -> &str {
        &self.0
    }

    /// The rest of its walltime, unless that is unlimited or cannot be read.
    pub fn time_left(&self) -> Option<Duration> {
        let asked = self.field("--format=%L");
        if let Some(Walltime(left)) = asked.ok().and_then(|text| text.parse().ok()) {
            return left;
        }
        let end = env::var("SLURM_JOB_END_TIME")
            .ok()?
            .parse()
            .ok()
            .filter(|&end| end > 0)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().ok()?;
        Some(Duration::from_secs(end).saturating_sub(now))
    }

    /// Sends the job back to the queue, which ends this process.
    pub fn requeue(&self) -> Result<(), Error> {
        let ask = || output(slurm("scontrol", None).args(["requeue", &self.0])).map(drop);
        let is_forbidden = self.field("--Format=Requeue").is_ok_and(|it| it == "0");
        // A busy controller drops a request now and then.
        for _ in (0..5).filter(|_| !is_forbidden) {
            if ask().is_ok() {
                return Ok(());
            }
            thread::sleep(Duration::from_secs(3));
        }
        ask()
    }

    /// Cancels a job that has not started. A failure leaves it to find that it is not needed.
    #[doc(hidden)]
    pub fn cancel(&self) {
        let _ = scancel(None, &["--state=PENDING"], std::slice::from_ref(&self.0));
    }

    /// How often it has been requeued since the study reached this mark of its progress.
    pub fn requeues_at(&self, run_dir: &Path, mark: u64) -> u32 {
        let text = fs::read_to_string(run_dir.join(REQUEUES).join(&self.0)).unwrap_or_default();
        let count = text.trim().strip_prefix(&format!("{mark} "));
        count.and_then(|it| it.parse().ok()).unwrap_or(0)
    }

    /// Adds one to that.
    pub fn count_requeue(&self, run_dir: &Path, mark: u64) -> Result<(), Error> {
        self.set_requeues(run_dir, mark, self.requeues_at(run_dir, mark) + 1)
    }

    pub(crate) fn set_requeues(&self, run_dir: &Path, mark: u64, count: u32) -> Result<(), Error> {
        let folder = run_dir.join(REQUEUES);
        let _ = fs::create_dir(&folder);
        let path = folder.join(&self.0);
        fs::write(&path, format!("{mark} {count}\n")).map_err(Error::file(&path))
    }

    /// Notes that its node cannot make runs, or with a host's name that it is barred.
    pub(crate) fn note_node(&self, barred_host: &str) -> Result<(), Error> {
        let folder = self.script()?.0.with_file_name(BAD_HOSTS);
        let node = folder.join(env::var("SLURMD_NODENAME").unwrap_or_default());
        (fs::create_dir_all(&folder).and_then(|()| fs::write(node, barred_host)))
            .map_err(Error::file(&folder))
    }

    /// Each with its note.
    pub(crate) fn noted_nodes(&self) -> Result<Vec<(String, String)>, Error> {
        let notes = fs::read_dir(self.script()?.0.with_file_name(BAD_HOSTS));
        let read = |it: fs::DirEntry| {
            Some((
                it.file_name().into_string().ok()?,
                fs::read_to_string(it.path()).ok()?,
            ))
        };
        Ok(notes
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(read)
            .collect())
    }

    /// Submits its own script once more, for other nodes than these. SLURM refuses if there are none.
    pub(crate) fn submit_again(
        &self,
        bad_nodes: &[String],
        options: &[String],
    ) -> Result<Self, Error> {
        let (script, excluded) = self.script()?;
        // What this job excludes may be an earlier suspicion, which must not be handed on.
        let text = fs::read_to_string(&script).unwrap_or_default();
        let own = text.lines().filter_map(|it| it.strip_prefix("#SBATCH "));
        let own = Vec::from_iter(own.map(|it| it.replace('"', "")));
        let excluded = match self.noted_nodes()?.is_empty() {
            true => excluded,
            false => options::value_of(&own, &["--exclude", "-x"]).map(String::from),
        };
        let nodes = Vec::from_iter(bad_nodes.iter().chain(&excluded).map(String::as_str));
        let mut sbatch = slurm("sbatch", None);
        // What SLURM has told this job does not hold for the next.
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("SLURM_")
                && !name.to_string_lossy().starts_with("SLURM_CONF")
            {
                sbatch.env_remove(name);
            }
        }
        let index = self.0.split_once('_').map(|it| it.1);
        sbatch.args(index.map(|it| format!("--array={it}")));
        sbatch.args((!nodes.is_empty()).then(|| format!("--exclude={}", nodes.join(","))));
        let reply = output(sbatch.args(options).arg("--parsable").arg(script))?;
        let id = job_and_cluster(&reply).0;
        Ok(Self(index.map_or(id.into(), |it| format!("{id}_{it}"))))
    }

    fn field(&self, format: &str) -> Result<String, Error> {
        let mut squeue = slurm("squeue", None);
        Ok(
            output(squeue.args(["--noheader", "--states=all", format, "--jobs", &self.0]))?
                .trim()
                .into(),
        )
    }

    /// With the nodes that it excludes.
    fn script(&self) -> Result<(PathBuf, Option<String>), Error> {
        let line = self.field("--format=%x|%o")?;
        let (excluded, script) = line
            .trim_end()
            .split_once('|')
            .ok_or_else(|| Error::Command {
                program: "squeue".into(),
                cause: format!("it does not list job {}", self.0),
            })?;
        Ok((
            script.into(),
            Some(excluded.to_owned()).filter(|it| !it.is_empty()),
        ))
    }
}
