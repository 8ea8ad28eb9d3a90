//! Carries a plan out.

use std::{
    fs::{self, File},
    io::{self, Write},
};

use minclue_coordinator::RunDir;

use crate::{
    Error, Plan, Request,
    commands::{output, slurm},
    jobs::scancel,
    shard_lists::SHARD_LISTS,
};

impl Plan<'_> {
    /// Prepares the run directory and calls `sbatch`. Returns each job's id and script. If one
    /// call fails, the jobs before it are cancelled.
    pub fn submit(&self) -> Result<Vec<(String, String)>, Error> {
        let Request { study, run_dir, .. } = self.request;
        self.outdated.cancel()?;
        // A coordinator that is submitted already has, or will take, the directory.
        if self.coordinator.is_none() {
            drop(RunDir::open_on(run_dir, study, &self.terms)?);
        }
        if self.scripts.is_empty() {
            return Ok(Vec::new());
        }
        self.write_files().map_err(Error::file(&self.directory))?;
        let mut ids: Vec<String> = Vec::new();
        let names = self
            .scripts
            .iter()
            .map(|script| script.role.script(script.first));
        for (script, name) in self.scripts.iter().zip(names.clone()) {
            let mut sbatch = slurm("sbatch");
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
            let earlier = script.follows.map(|(kind, earlier)| (kind, &ids[earlier]));
            let earlier = earlier.or(self.coordinator.as_ref().map(|id| ("after", id)));
            sbatch.args(earlier.map(|(kind, id)| format!("--dependency={kind}:{id}")));
            match output(sbatch.arg("--parsable").arg(self.directory.join(name))) {
                Ok(reply) => ids.push(job_id(&reply)),
                Err(error) => {
                    let _ = scancel(&ids);
                    return Err(error);
                }
            }
        }
        Ok(ids.into_iter().zip(names).collect())
    }

    fn write_files(&self) -> io::Result<()> {
        self.directory
            .parent()
            .map(fs::create_dir_all)
            .transpose()?;
        // Of two submissions at one moment, the second fails here.
        fs::create_dir(&self.directory)?;
        for script in &self.scripts {
            fs::write(
                self.directory.join(script.role.script(script.first)),
                &script.text,
            )?;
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

/// `SBATCH_` variables, and the options that they stand for.
const OVERRIDES: [(&str, &str); 9] = [
    ("TIMELIMIT", "time="),
    ("PARTITION", "partition="),
    ("ACCOUNT", "account="),
    ("QOS", "qos="),
    ("CONSTRAINT", "constraint="),
    ("MEM_PER_NODE", "mem"),
    ("MEM_PER_CPU", "mem"),
    ("OUTPUT", "output="),
    ("NO_REQUEUE", "requeue"),
];

/// The last line is `ID` or `ID;CLUSTER`. A site's wrapper may print others before it.
fn job_id(reply: &str) -> String {
    let last = reply.trim().lines().last().unwrap_or_default();
    last.split(';').next().unwrap_or_default().into()
}
