//! What a worker is told when it starts, and what it answers when it ends.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use minclue_proto::{ACCESS_FILE, Notice};
use minclue_study::Ticket;
use serde::{Deserialize, Serialize};

use crate::{Error, pool::cores::Cores};

/// Where a worker gets its tasks.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Source {
    /// From whichever coordinator an access file names.
    Coordinator {
        /// The file.
        access_file: PathBuf,
        /// How long to go on looking for a coordinator.
        patience: Duration,
        /// How long to wait for work, if other workers are waiting too. `None` is to the end.
        idle_limit: Option<Duration>,
    },
    /// From a list. The results go to a shard file.
    Shard {
        /// The file's name.
        name: String,
        /// The runs, some of which the file may hold already.
        tickets: Vec<Ticket>,
    },
}

/// What the workers of a pool are to do.
#[derive(Clone, Serialize, Deserialize)]
pub struct Orders {
    /// Where logs and shards go.
    pub(crate) run_dir: PathBuf,
    /// Where tasks come from.
    pub(crate) source: Source,
    /// The rest of the walltime, if it is limited and known.
    pub time_left: Option<Duration>,
    /// How many cores the runs share. By default there is one for each worker.
    pub cores: Option<usize>,
    /// An error may be this machine's, so it is a row only once the evidence says that it is not.
    /// By default every error is its task's row.
    pub has_other_hosts: bool,
    /// This is a job that is requeued when its time is up, so a run with no time limit that
    /// outlasts the whole of it would never end.
    pub recurs: bool,
    /// The id of the job, if that can serve the study too.
    pub serving_job: Option<String>,
    /// The job can run on no other host.
    #[doc(hidden)]
    pub is_last_resort: bool,
    /// Its runs are made even if the shard holds them.
    #[doc(hidden)]
    pub redoes_shard: bool,
}

impl Orders {
    /// Work for the coordinator of a run directory, or of a copy of its access file. Workers look
    /// for one for as long as `patience`, and may leave after `idle_limit` with nothing to do.
    pub fn to_join(path: &Path, patience: Duration, idle_limit: Option<Duration>) -> Self {
        let (run_dir, access_file) = match path.parent().filter(|_| path.is_file()) {
            Some(parent) => (Path::new(".").join(parent), path.into()),
            None => (path.into(), path.join(ACCESS_FILE)),
        };
        let source = Source::Coordinator {
            access_file,
            patience,
            idle_limit,
        };
        Self::new(run_dir, source)
    }

    /// Make these runs, and keep their results in the run directory's shard of this name.
    pub fn to_run(run_dir: &Path, name: String, tickets: Vec<Ticket>) -> Self {
        Self::new(run_dir.into(), Source::Shard { name, tickets })
    }

    fn new(run_dir: PathBuf, source: Source) -> Self {
        Self {
            run_dir,
            source,
            time_left: None,
            cores: None,
            has_other_hosts: false,
            recurs: false,
            serving_job: None,
            is_last_resort: false,
            redoes_shard: false,
        }
    }

    /// Where logs, shards and failures go.
    pub fn run_dir(&self) -> &Path {
        &self.run_dir
    }

    /// The names of the shard files that this many workers write, if they have a list of runs.
    pub fn shard_names(&self, workers: usize) -> Vec<String> {
        match &self.source {
            Source::Coordinator { .. } => Vec::new(),
            Source::Shard { name, .. } if workers == 1 => vec![name.clone()],
            Source::Shard { name, .. } => (0..workers).map(|it| format!("{name}-{it}")).collect(),
        }
    }

    /// Refuses an access file that no waiting would mend.
    pub fn check(&self) -> Result<(), Error> {
        use std::io::ErrorKind::{InvalidData, PermissionDenied, UnexpectedEof};
        let Source::Coordinator { access_file, .. } = &self.source else {
            return Ok(());
        };
        match Notice::read(access_file) {
            Err(cause)
                if matches!(cause.kind(), InvalidData | PermissionDenied | UnexpectedEof) =>
            {
                Err(Error::AccessFile(access_file.clone(), cause))
            }
            _ => Ok(()),
        }
    }
}

/// A pool's message to one worker.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Briefing {
    pub name: String,
    pub build: String,
    pub orders: Orders,
    /// The walltime that the pool began with.
    pub walltime: Option<Duration>,
    pub cgroups: Option<PathBuf>,
    pub cores: Cores,
    /// Its place among the pool's workers.
    pub index: usize,
    /// The number of those.
    pub workers: usize,
}

/// Why a worker ended. A pool's outcome is the last in this order among its workers'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Outcome {
    /// It is no longer needed.
    Done = 0,
    /// No job as short as its own can take the remaining runs.
    TooShort = 74,
    /// Its walltime is nearly over, and a fresh job could go on.
    OutOfTime = 75,
    /// No coordinator answered for too long.
    Unreachable = 76,
    /// Its machine cannot make runs. It has posted a [`minclue_study::Failure`] that says why.
    HostFault = 77,
    /// Runs are left that its machine may not take, for what has failed there.
    Barred = 78,
    /// A signal asked it to stop.
    Stopped = 143,
}

impl Outcome {
    /// Its exit code.
    pub fn code(self) -> i32 {
        self as i32
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        use Outcome::*;
        [
            Done,
            TooShort,
            OutOfTime,
            Unreachable,
            HostFault,
            Barred,
            Stopped,
        ]
        .into_iter()
        .find(|it| it.code() == code)
    }
}
