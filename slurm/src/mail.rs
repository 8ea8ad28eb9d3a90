//! One mail for a study. SLURM mails by job, and no job knows at its start that it will be the last.

use std::{
    fs::{self, File},
    path::Path,
};

use crate::{
    Error, Jobs, OwnJob,
    commands::{output, slurm},
    submissions::SUBMISSIONS,
};

/// The mail job of a second submission finds this, and stays silent.
const MAILED: &str = "mailed";

/// The option that makes a job wait for these to end.
pub fn after<'a>(ids: impl IntoIterator<Item = &'a str>) -> String {
    format!("--dependency=afterany:{}", Vec::from_iter(ids).join(":"))
}

pub fn expect_another(run_dir: &Path) {
    let _ = fs::remove_file(run_dir.join(SUBMISSIONS).join(MAILED));
}

/// Has SLURM report this job's end, under a name that says how the study stands. If other jobs
/// have taken the place of those that it waited for, it submits itself again.
pub fn mail_once_ended(
    run_dir: &Path,
    address: &str,
    subject: impl FnOnce() -> String,
) -> Result<(), Error> {
    let job = OwnJob::find().ok_or_else(|| Error::Refused("this is no SLURM job".into()))?;
    let others = Jobs::of(run_dir)?;
    if !others.is_empty() {
        return job.submit_again(&[], &[after(others.ids())]).map(drop);
    }
    if File::create_new(run_dir.join(SUBMISSIONS).join(MAILED)).is_err() {
        return Ok(());
    }
    let mut scontrol = slurm("scontrol", None);
    scontrol.args(["update", &format!("JobId={}", job.id()), "MailType=END"]);
    scontrol.args([
        format!("MailUser={address}"),
        format!("JobName={}", subject()),
    ]);
    output(&mut scontrol).map(drop)
}
