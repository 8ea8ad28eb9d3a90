//! What only released callers need.

use std::{borrow::Cow, path::Path};

use minclue_coordinator::Terms;
use minclue_study::{SlurmSettings, Status, Study};

use crate::{Error, Jobs, OwnJob, Plan, plan::Submission, submissions::SUBMISSIONS};

/// What the user asked for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The study.
    pub study: &'a Study,
    /// The statuses whose runs are to be made again.
    pub retry: &'a [Status],
    /// Its run directory.
    pub run_dir: &'a Path,
    /// How to submit it.
    pub settings: &'a SlurmSettings,
}

impl<'a> Plan<'a> {
    /// Plans the runs that have no result, and no job that will make them.
    pub fn new(request: Request<'a>) -> Result<Self, Error> {
        Self::on(request, Terms::default())
    }

    /// The same, for a study that may differ from the directory's. The retries are the request's.
    pub fn on(request: Request<'a>, mut terms: Terms) -> Result<Self, Error> {
        terms.retry = request.retry.to_vec();
        let submission = Submission {
            study: request.study,
            terms: Cow::Owned(terms),
            run_dir: request.run_dir,
            settings: request.settings,
        };
        submission.plan()
    }

    /// Prepares the run directory and calls `sbatch`. Returns each job's id and script. If one
    /// call fails, the jobs before it are cancelled.
    pub fn submit(&self) -> Result<Vec<(String, String)>, Error> {
        self.carry_out(&mut Vec::new())
    }

    /// The same, and passes on each line of `sbatch`'s warnings.
    pub fn submit_and_warn(&self, warn: impl FnMut(&str)) -> Result<Vec<(String, String)>, Error> {
        let mut warnings = Vec::new();
        let submitted = self.carry_out(&mut warnings);
        warnings.iter().map(String::as_str).for_each(warn);
        submitted
    }
}

impl Jobs {
    /// Whether `minclue slurm submit` was ever used on this run directory.
    pub fn ever_submitted(run_dir: &Path) -> bool {
        run_dir.join(SUBMISSIONS).is_dir()
    }
}

impl OwnJob {
    /// Notes that its node cannot make runs, and returns all such nodes of its submission.
    pub fn blame_node(&self) -> Result<Vec<String>, Error> {
        self.note_node("")?;
        Ok(self.noted_nodes()?.into_iter().map(|it| it.0).collect())
    }

    /// Submits its own script once more, for other nodes than these. SLURM refuses if there are none.
    pub fn replace(&self, bad_nodes: &[String]) -> Result<String, Error> {
        Ok(self.submit_again(bad_nodes, &[])?.id().into())
    }
}
