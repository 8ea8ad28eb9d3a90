//! What a worker is told when it starts, and what it answers when it ends.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use minclue_proto::{ACCESS_FILE, Notice};
use minclue_study::Ticket;
use serde::{Deserialize, Serialize};

use crate::{Error, cores::Cores};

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
        Self {
            run_dir,
            source,
            time_left: None,
            cores: None,
        }
    }

    /// Make these runs, and keep their results in the run directory's shard of this name.
    pub fn to_run(run_dir: &Path, name: String, tickets: Vec<Ticket>) -> Self {
        let source = Source::Shard { name, tickets };
        Self {
            run_dir: run_dir.into(),
            source,
            time_left: None,
            cores: None,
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
#[derive(Serialize, Deserialize)]
pub(crate) struct Briefing {
    pub name: String,
    pub orders: Orders,
    /// The walltime that the pool began with.
    pub walltime: Option<Duration>,
    pub cgroups: Option<PathBuf>,
    pub cores: Cores,
    /// Its place among the pool's workers.
    pub index: usize,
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
        [Done, TooShort, OutOfTime, Unreachable, Stopped]
            .into_iter()
            .find(|it| it.code() == code)
    }
}
