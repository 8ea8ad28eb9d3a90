//! The job that this process is part of.

use std::{
    env, thread,
    time::{Duration, SystemTime},
};

use minclue_study::Walltime;

use crate::{
    Error,
    commands::{output, slurm},
};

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

    /// The rest of its walltime, unless that is unlimited or cannot be read.
    pub fn time_left(&self) -> Option<Duration> {
        let asked = output(slurm("squeue").args(["--noheader", "--format=%L", "--jobs", &self.0]));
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
        let ask = || output(slurm("scontrol").args(["requeue", &self.0])).map(drop);
        // A busy controller drops a request now and then.
        for _ in 0..5 {
            if ask().is_ok() {
                return Ok(());
            }
            thread::sleep(Duration::from_secs(3));
        }
        ask()
    }
}
