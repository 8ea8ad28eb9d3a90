//! How a job ends.
#![allow(missing_docs)]

use crate::{Cause, MOST_FRUITLESS, Shift, Situation, Step};

/// A job's batch system, real or simulated.
pub trait Batch {
    /// The job's requeues in a row that no new row has followed.
    fn fruitless(&self) -> u32;
    /// Notes that its host cannot make runs, and counts such hosts. One that is only barred counts
    /// for as long as the evidence bars it.
    fn blame_host(&mut self, is_barred: bool) -> usize;
    fn requeue(&mut self, may_be_fruitless: bool) -> Result<(), String>;
    /// Submits a job in its place, which avoids those hosts.
    fn replace(&mut self);
    /// Tells `status`.
    fn post(&mut self, cause: &str, advice: &str);
}

/// Carries out the situation's step. An error is the job's last words.
pub fn depart(mut situation: Situation, batch: &mut impl Batch) -> Result<(), String> {
    situation.fruitless = batch.fruitless();
    if matches!(situation.shift, Shift::HostFault | Shift::Barred) {
        situation.bad_hosts = batch.blame_host(situation.shift == Shift::Barred);
    }
    let (cause, advice) = match situation.step() {
        Step::Stay | Step::Leave => return Ok(()),
        step @ (Step::Requeue | Step::ServeAgain) => match batch.requeue(step == Step::Requeue) {
            Ok(()) => return Ok(()),
            Err(cause) => (cause, "The job could not requeue itself. Submit again."),
        },
        Step::Replace => {
            batch.replace();
            return Err("this host cannot make the runs that are left".into());
        }
        // The worker's own failure says more.
        Step::Stop(Cause::BadHosts) => {
            return Err("too many hosts cannot make the runs that are left".into());
        }
        Step::Stop(Cause::TooShort) => (
            "no run fits the time that the job had left after its prolog and setup".into(),
            "Submit again with a longer --walltime.",
        ),
        Step::Stop(Cause::Walled) => (
            "the coordinator is at work, but no connection to it can be made from this node".into(),
            "A firewall may be in the way, and the job's log has each address. Submit with --static, which needs no network.",
        ),
        Step::Stop(Cause::NoProgress) => (
            format!("the job was requeued {MOST_FRUITLESS} times, and the study gained no row"),
            "See its log under slurm/, and submit again with a longer --walltime.",
        ),
    };
    batch.post(&cause, advice);
    Err("this job gives up".into())
}
