//! Carries a plan out.

use std::{
    fs::{self, File},
    io::{self, Write},
};

use minclue_coordinator::{Phase, RunDir, has_ended};
use minclue_study::Failure;

use crate::{
    Error, Plan, Request, Role,
    commands::{output_and_warnings, slurm},
    jobs::scancel,
    script::{Array, Script},
    shard_lists::SHARD_LISTS,
    submissions::Claim,
};

/// `SBATCH_` variables, and the options that they stand for.
const OVERRIDES: [(&str, &str); 10] = [
    ("TIMELIMIT", "time="),
    ("PARTITION", "partition="),
    ("ACCOUNT", "account="),
    ("QOS", "qos="),
    ("CONSTRAINT", "constraint="),
    ("MEM_PER_NODE", "mem"),
    ("MEM_PER_CPU", "mem"),
    ("OUTPUT", "output="),
    ("NO_REQUEUE", "requeue"),
    ("CPUS_PER_TASK", "cpus-per-task="),
];

/// Parts of `sbatch`'s refusals, and what to do. The first is for a full queue.
const REFUSALS: [(&[&str], &str); 5] = [
    (
        &["SubmitJob"],
        "You have as many jobs in the queue as you may. Wait for some to end; with --static, ask for fewer with --workers",
    ),
    (
        &["MaxWall", "time limit is invalid"],
        "Give a shorter --walltime or --coordinator-walltime",
    ),
    (
        &[
            "node configuration",
            "Memory specification",
            "CPU count",
            "More processors",
            "PerJob",
        ],
        "No node there takes a job of this size. Lower --memory-limit or --workers-per-job, or choose another --partition",
    ),
    (
        &["Invalid account", "Invalid qos"],
        "`sacctmgr show association user=$USER` lists what --account and --qos may be",
    ),
    (
        &["nvalid partition"],
        "`sinfo` lists what --partition may be",
    ),
];

impl Plan<'_> {
    /// Prepares the run directory and calls `sbatch`. Returns each job's id and script. If one
    /// call fails, the jobs before it are cancelled.
    pub fn submit(&self) -> Result<Vec<(String, String)>, Error> {
        self.submit_and_warn(|_| {})
    }

    /// The same, and passes on each line of `sbatch`'s warnings.
    pub fn submit_and_warn(
        &self,
        mut warn: impl FnMut(&str),
    ) -> Result<Vec<(String, String)>, Error> {
        self.outdated.cancel()?;
        match self.changes_study {
            true => self.replaced.cancel()?,
            false => self.replaced.cancel_pending()?,
        }
        self.prepare_run_dir()?;
        if self.scripts.is_empty() {
            return Ok(Vec::new());
        }
        let claim = Claim::take(&self.directory)?;
        let mut record = self.record.clone();
        record.write(&self.directory)?;
        self.write_files().map_err(Error::file(&self.directory))?;
        Failure::clear(self.request.run_dir);
        let (mut ids, mut warned) = (Vec::new(), Vec::new());
        for script in &self.scripts {
            claim.renew();
            let (accepted, is_full) =
                match self.sbatch_what_fits(script, &ids, record.clusters.as_deref()) {
                    Ok(outcome) => outcome,
                    Err(error) => {
                        let _ = scancel(record.clusters.as_deref(), &[], &ids);
                        return Err(with_advice(error));
                    }
                };
            if let Some((reply, warnings)) = &accepted {
                for line in warnings.lines().filter(|it| !it.trim().is_empty()) {
                    if !warned.iter().any(|it| it == line) {
                        warn(line);
                        warned.push(line.to_owned());
                    }
                }
                let (id, cluster) = job_and_cluster(reply);
                ids.push(id.into());
                // Of several clusters, all jobs go to the one that took the first.
                if record.clusters.is_some()
                    && cluster.is_some()
                    && record.clusters.as_deref() != cluster
                {
                    record.clusters = cluster.map(Into::into);
                    record.write(&self.directory)?;
                }
            }
            if is_full {
                warn(
                    "warning: SLURM takes no more of your jobs, so there are fewer workers. They make all the runs",
                );
                break;
            }
        }
        Ok(ids
            .into_iter()
            .zip(self.scripts.iter().map(Script::name))
            .collect())
    }

    fn prepare_run_dir(&self) -> Result<(), Error> {
        let Request { study, run_dir, .. } = self.request;
        // Jobs that have outlived a `cancel` would leave at once, and so would the new ones.
        if self.has_coordinator && has_ended(run_dir) != Some(Phase::Cancelled) {
            return Ok(());
        }
        match RunDir::open_on(run_dir, study, &self.terms) {
            Err(minclue_coordinator::Error::InUse(_)) if !self.changes_study => Ok(()),
            Err(minclue_coordinator::Error::InUse(_)) if self.is_first => Err(Error::Overtaken),
            opened => Ok(opened.map(drop)?),
        }
    }

    /// Halves an array of workers until it fits under a limit that the plan could not read. Returns
    /// what `sbatch` said of any job that it took, and whether the queue is full.
    fn sbatch_what_fits(
        &self,
        script: &Script,
        ids: &[String],
        clusters: Option<&str>,
    ) -> Result<(Option<(String, String)>, bool), Error> {
        let mut array = script.array;
        loop {
            match (self.sbatch(script, array, ids, clusters), &mut array) {
                (Err(error), Some(array))
                    if script.role == Role::Worker && refusal(&error) == Some(0) =>
                {
                    array.size /= 2;
                    if array.size == 0 {
                        return if ids.is_empty() && !self.has_jobs {
                            Err(error)
                        } else {
                            Ok((None, true))
                        };
                    }
                }
                (reply, _) => return Ok((Some(reply?), array != script.array)),
            }
        }
    }

    fn sbatch(
        &self,
        script: &Script,
        array: Option<Array>,
        ids: &[String],
        clusters: Option<&str>,
    ) -> Result<(String, String), Error> {
        let mut sbatch = slurm("sbatch", clusters);
        // Variables would override the script's own lines.
        for (variable, option) in OVERRIDES {
            if script.text.contains(&format!("#SBATCH --{option}")) {
                sbatch.env_remove(format!("SBATCH_{variable}"));
            }
        }
        sbatch
            .env_remove("SBATCH_ARRAY_INX")
            .env_remove("SBATCH_WAIT");
        // So that a submission from inside an array task does not pass for that task.
        sbatch
            .env_remove("SLURM_ARRAY_JOB_ID")
            .env_remove("SLURM_ARRAY_TASK_ID");
        sbatch.args(
            (script.follows).map(|(kind, earlier)| format!("--dependency={kind}:{}", ids[earlier])),
        );
        sbatch.args(array.filter(|_| array != script.array).map(Array::option));
        output_and_warnings(
            sbatch
                .arg("--parsable")
                .arg(self.directory.join(script.name())),
        )
    }

    fn write_files(&self) -> io::Result<()> {
        for script in &self.scripts {
            fs::write(self.directory.join(script.name()), &script.text)?;
        }
        if !self.shards.is_empty() {
            let mut lines = Vec::new();
            for shard in &self.shards {
                serde_json::to_writer(&mut lines, shard)?;
                lines.push(b'\n');
            }
            let mut file = File::create(self.directory.join(SHARD_LISTS))?;
            file.write_all(&lines)?;
            file.sync_all()?;
        }
        Ok(())
    }
}

/// Its place in [`REFUSALS`].
fn refusal(error: &Error) -> Option<usize> {
    let text = error.to_string();
    (REFUSALS.iter()).position(|(parts, _)| parts.iter().any(|it| text.contains(it)))
}

fn with_advice(error: Error) -> Error {
    match (refusal(&error), error) {
        (Some(kind), Error::Command { program, cause }) => Error::Command {
            program,
            cause: format!("{cause}\n{}.", REFUSALS[kind].1),
        },
        (_, error) => error,
    }
}

/// The last line is `ID` or `ID;CLUSTER`. A site's wrapper may print others before it.
fn job_and_cluster(reply: &str) -> (&str, Option<&str>) {
    let last = reply.trim().lines().last().unwrap_or_default();
    last.split_once(';')
        .map_or((last, None), |(id, cluster)| (id, Some(cluster)))
}
