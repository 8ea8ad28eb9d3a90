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
};

/// In a run directory, a file for each job that has requeued itself.
const REQUEUES: &str = "requeues";
/// In a submission's directory, an empty file for each node on which a job of it has failed.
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
        let asked =
            output(slurm("squeue", None).args(["--noheader", "--format=%L", "--jobs", &self.0]));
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
        // A busy controller drops a request now and then.
        for _ in 0..5 {
            if ask().is_ok() {
                return Ok(());
            }
            thread::sleep(Duration::from_secs(3));
        }
        ask()
    }

    /// How often it has been requeued since the study reached this mark of its progress.
    pub fn requeues_at(&self, run_dir: &Path, mark: u64) -> u32 {
        let text = fs::read_to_string(run_dir.join(REQUEUES).join(&self.0)).unwrap_or_default();
        let count = text.trim().strip_prefix(&format!("{mark} "));
        count.and_then(|it| it.parse().ok()).unwrap_or(0)
    }

    /// Adds one to that.
    pub fn count_requeue(&self, run_dir: &Path, mark: u64) -> Result<(), Error> {
        let (folder, count) = (run_dir.join(REQUEUES), self.requeues_at(run_dir, mark) + 1);
        let _ = fs::create_dir(&folder);
        let path = folder.join(&self.0);
        fs::write(&path, format!("{mark} {count}\n")).map_err(Error::file(&path))
    }

    /// Notes that its node cannot make runs, and returns all such nodes of its submission.
    pub fn blame_node(&self) -> Result<Vec<String>, Error> {
        let folder = self.script()?.0.with_file_name(BAD_HOSTS);
        let note = || {
            fs::create_dir_all(&folder)?;
            fs::write(
                folder.join(env::var("SLURMD_NODENAME").unwrap_or_default()),
                "",
            )?;
            let names =
                fs::read_dir(&folder)?.map(|it| Ok(it?.file_name().to_string_lossy().into()));
            names.collect::<std::io::Result<_>>()
        };
        note().map_err(Error::file(&folder))
    }

    /// Submits its own script once more, for other nodes than these. SLURM refuses if there are none.
    pub fn replace(&self, bad_nodes: &[String]) -> Result<String, Error> {
        let (script, excluded) = self.script()?;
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
        sbatch.args(
            self.0
                .split_once('_')
                .map(|(_, index)| format!("--array={index}")),
        );
        sbatch.args(["--parsable", &format!("--exclude={}", nodes.join(","))]);
        Ok(output(sbatch.arg(script))?.trim().into())
    }

    /// With the nodes that it excludes.
    fn script(&self) -> Result<(PathBuf, Option<String>), Error> {
        let line = output(slurm("squeue", None).args([
            "--noheader",
            "--format=%x|%o",
            "--jobs",
            &self.0,
        ]))?;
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
