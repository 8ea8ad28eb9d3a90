//! Carries a plan out.

use std::{
    fs::{self, File},
    io::{self, Write},
    process::Command,
};

use minclue_coordinator::{Phase, has_ended};
use minclue_study::Failure;

use crate::{
    Error, Plan, Role,
    commands::{output, output_and_warnings, slurm},
    departure::CPU_TYPE,
    jobs::scancel,
    mail,
    script::{Array, Script},
    shard_lists::SHARD_LISTS,
    submissions::Claim,
};

/// `SBATCH_` variables, and the starts of the options that they stand for.
const OVERRIDES: [(&str, &[&str]); 11] = [
    ("TIMELIMIT", &["--time="]),
    ("PARTITION", &["--partition", "-p"]),
    ("ACCOUNT", &["--account", "-A"]),
    ("QOS", &["--qos", "-q"]),
    ("CONSTRAINT", &["--constraint", "-C"]),
    ("RESERVATION", &["--reservation"]),
    ("MEM_PER_NODE", &["--mem"]),
    ("MEM_PER_CPU", &["--mem"]),
    ("OUTPUT", &["--output"]),
    ("NO_REQUEUE", &["--requeue"]),
    ("CPUS_PER_TASK", &["--cpus-per-task"]),
];

/// With these, a submission from inside an array task would pass for that task, or wait for its job.
const INHERITED: [&str; 4] = [
    "SBATCH_ARRAY_INX",
    "SBATCH_WAIT",
    "SLURM_ARRAY_JOB_ID",
    "SLURM_ARRAY_TASK_ID",
];

/// Parts of `sbatch`'s refusals, and what to do. The first is for a full queue.
const REFUSALS: [(&[&str], &str); 7] = [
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
    (
        &["rray"],
        "If this cluster bans job arrays, give --no-arrays",
    ),
    (
        &["--mem", "emory"],
        "If this cluster bans --mem, ask in its own way, as with --sbatch=--mem-per-cpu=4G. With --memory-limit none, jobs ask for no memory",
    ),
];

impl Plan<'_> {
    /// Prepares the run directory and calls `sbatch`. Returns each job's id and script. If one
    /// call fails, the jobs before it are cancelled.
    #[doc(hidden)]
    pub fn carry_out(&self, warned: &mut Vec<String>) -> Result<Vec<(String, String)>, Error> {
        self.outdated.cancel()?;
        match self.changes_study {
            true => self.replaced.cancel()?,
            false => self.replaced.cancel_pending()?,
        }
        self.prepare_run_dir()?;
        if self.scripts.is_empty() && self.mail.is_none() {
            return Ok(Vec::new());
        }
        let claim = Claim::take(&self.directory)?;
        let mut record = self.record.clone();
        record.write(&self.directory)?;
        self.write_files().map_err(Error::file(&self.directory))?;
        Failure::clear(self.request.run_dir);
        if self.kept.is_empty() {
            // It may be that of a job that made no row.
            let _ = fs::remove_file(self.request.run_dir.join(CPU_TYPE));
        }
        let mut ids = Vec::new();
        for script in &self.scripts {
            claim.renew();
            let clusters = record.clusters.as_deref();
            let (accepted, is_full) = (self.sbatch_what_fits(script, &ids, clusters))
                .inspect_err(|_| drop(scancel(clusters, &[], &ids)))
                .map_err(with_advice)?;
            if let Some((reply, warnings)) = &accepted {
                for line in warnings.lines().filter(|it| !it.trim().is_empty()) {
                    if !warned.iter().any(|it| it == line) {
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
                warned.push("warning: SLURM takes no more of your jobs, so there are fewer workers. They make all the runs".into());
                break;
            }
        }
        if let Some(script) = &self.mail {
            mail::expect_another(self.request.run_dir);
            let mut sbatch = sbatch_for(script, record.clusters.as_deref());
            sbatch.arg(mail::after(
                ids.iter().map(String::as_str).chain(self.kept.ids()),
            ));
            if let Err(error) = output(sbatch.arg(self.directory.join(script.name()))) {
                warned.push(format!("warning: there will be no mail: {error}"));
            }
        }
        Ok(ids
            .into_iter()
            .zip(self.scripts.iter().map(Script::name))
            .collect())
    }

    fn prepare_run_dir(&self) -> Result<(), Error> {
        // Jobs that have outlived a `cancel` would leave at once, and so would the new ones.
        let is_cancelled = has_ended(self.request.run_dir) == Some(Phase::Cancelled);
        if self.kept.count(Role::Coordinator) > 0 && !is_cancelled {
            return Ok(());
        }
        match self.request.opening().take() {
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
                        let has_jobs = !(ids.is_empty() && self.kept.is_empty());
                        return has_jobs.then_some((None, true)).ok_or(error);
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
        let mut sbatch = sbatch_for(script, clusters);
        sbatch.args(
            (script.follows).map(|(kind, earlier)| format!("--dependency={kind}:{}", ids[earlier])),
        );
        sbatch.args(array.filter(|_| array != script.array).map(Array::option));
        sbatch.arg("--parsable");
        output_and_warnings(sbatch.arg(self.directory.join(script.name())))
    }

    fn write_files(&self) -> io::Result<()> {
        for script in self.scripts.iter().chain(&self.mail) {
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

/// Without the variables that would override the script's own lines.
fn sbatch_for(script: &Script, clusters: Option<&str>) -> Command {
    let mut sbatch = slurm("sbatch", clusters);
    for (variable, options) in OVERRIDES {
        if options
            .iter()
            .any(|it| script.text.contains(&format!("#SBATCH {it}")))
        {
            sbatch.env_remove(format!("SBATCH_{variable}"));
        }
    }
    for name in INHERITED {
        sbatch.env_remove(name);
    }
    sbatch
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
pub fn job_and_cluster(reply: &str) -> (&str, Option<&str>) {
    let last = reply.trim().lines().last().unwrap_or_default();
    last.split_once(';')
        .map_or((last, None), |(id, cluster)| (id, Some(cluster)))
}
