//! The worker processes of a local run.

use std::{
    process::Stdio,
    time::{Duration, Instant},
};

use minclue_proto::Access;
use tokio::time::sleep;

use crate::{
    Error, WORKER_SUBCOMMAND,
    process::{Process, own_executable},
};

const POLL: Duration = Duration::from_millis(200);
/// A worker that dies younger than this most likely could not work at all.
const YOUNG: Duration = Duration::from_secs(10);
/// The pool gives up when one worker has died young this many times in a row.
const YOUNG_DEATHS: u32 = 5;

struct Slot {
    name: String,
    process: Process,
    started: Instant,
    young_deaths: u32,
}

/// Workers on this machine. They die when the pool is dropped, or the thread that made it ends.
pub struct Pool {
    access: Access,
    slots: Vec<Slot>,
}

impl Pool {
    /// Starts `count` workers.
    pub fn start(access: &Access, count: usize) -> Result<Self, Error> {
        let width = count.to_string().len();
        let slots = (1..=count).map(|number| Slot::start(format!("{number:0width$}"), access, 0));
        Ok(Self {
            access: access.clone(),
            slots: slots.collect::<Result<_, _>>()?,
        })
    }

    /// Replaces workers that die, and returns only if that does not help.
    pub async fn keep_alive(&mut self) -> Error {
        loop {
            sleep(POLL).await;
            for slot in &mut self.slots {
                if let Err(error) = slot.revive(&self.access) {
                    return error;
                }
            }
        }
    }
}

impl Slot {
    fn start(name: String, access: &Access, young_deaths: u32) -> Result<Self, Error> {
        let mut command = own_executable(WORKER_SUBCOMMAND);
        Ok(Self {
            process: Process::spawn(command.stdout(Stdio::null()), &(&name, access))?,
            name,
            started: Instant::now(),
            young_deaths,
        })
    }

    /// The new worker keeps the name, so its first lease frees the task that the old one held.
    fn revive(&mut self, access: &Access) -> Result<(), Error> {
        let Some(status) = self.process.child.try_wait()?.filter(|it| !it.success()) else {
            return Ok(());
        };
        let young = self.started.elapsed() < YOUNG;
        let young_deaths = if young { self.young_deaths + 1 } else { 0 };
        if young_deaths >= YOUNG_DEATHS {
            return Err(Error::Dying(status));
        }
        *self = Self::start(self.name.clone(), access, young_deaths)?;
        Ok(())
    }
}
