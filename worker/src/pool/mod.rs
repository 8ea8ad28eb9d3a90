//! Starts workers, replaces those that die, and kills what they leave behind.
//!
//! A worker and its pool guard each other: each ends the run's processes when the other is killed.

pub mod cores;
pub mod orders;

use std::{
    io::{self, Write},
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{self, ExitStatus, Stdio},
    thread::available_parallelism,
    time::{Duration, Instant},
};

use minclue_schedule::internal::WorkerName;
use rustix::process::Signal;
use tokio::{
    signal::unix::{self, SignalKind, signal},
    time::{sleep, timeout},
};

use self::{
    cores::{Cores, Hold},
    orders::{Briefing, Source},
};
use crate::{
    Error, Orders, Outcome, WORKER_SUBCOMMAND,
    command::folders,
    system::{
        cgroup, host,
        process::{Process, own_executable},
        tree::{self, Pid},
    },
};

/// Before a replacement, so that a signal to the whole job reaches the pool first.
const PAUSE: Duration = Duration::from_millis(20);
/// How long workers get to give back their tasks.
const STOPPING: Duration = Duration::from_secs(5);
/// A worker that crashes younger than this most likely could not work at all.
const YOUNG: Duration = Duration::from_secs(10);
/// A worker that has crashed young this many times in a row is not replaced.
const MOST_MISHAPS: u32 = 5;

struct Slot {
    index: usize,
    process: Process,
    started: Instant,
    mishaps: u32,
}

/// Workers on this machine. They end when the pool is dropped, or the thread that made it ends.
/// A process may have one pool at a time, and any other child that it starts meanwhile may be killed.
pub struct Pool {
    /// What all its workers are told.
    briefing: Briefing,
    started: Instant,
    _cpus: Vec<Hold>,
    slots: Vec<Slot>,
    /// The index and the mishaps of each worker that is to be replaced.
    vacancies: Vec<(usize, u32)>,
    /// Children from before the pool, such as the `tee` of a shell's process substitution.
    strangers: Vec<Pid>,
    child_ended: unix::Signal,
    outcome: Outcome,
    failure: Option<ExitStatus>,
}

impl Pool {
    /// Starts `count` workers. It needs a tokio runtime.
    pub fn start(orders: Orders, count: usize) -> Result<Self, Error> {
        tree::adopt_orphans();
        folders::sweep();
        let wanted = orders.cores.unwrap_or(count).max(count);
        warn_of_crowding(wanted, count);
        let (cores, _cpus) = Cores::claim(wanted);
        let briefing = Briefing {
            name: String::new(),
            build: host::BUILD.clone(),
            walltime: orders.time_left,
            orders,
            cgroups: cgroup::take_delegated(),
            cores,
            index: 0,
            workers: count,
        };
        let mut pool = Self {
            briefing,
            _cpus,
            started: Instant::now(),
            slots: Vec::new(),
            vacancies: Vec::new(),
            strangers: tree::own_children(),
            child_ended: signal(SignalKind::child())?,
            outcome: Outcome::Done,
            failure: None,
        };
        (0..count).try_for_each(|index| pool.add(index, 0))?;
        Ok(pool)
    }

    /// Returns once every worker has ended of its own accord. It is safe to cancel.
    pub async fn wait(&mut self) -> Result<Outcome, Error> {
        while !(self.slots.is_empty() && self.vacancies.is_empty()) {
            if self.vacancies.is_empty() {
                self.child_ended.recv().await;
            } else {
                sleep(PAUSE).await;
            }
            while let Some((index, mishaps)) = self.vacancies.pop() {
                // With the same name, its first lease frees the task that the old one held.
                self.add(index, mishaps)?;
            }
            for (slot, status) in self.collect_ended()? {
                let mishaps = self.judge(&slot, status);
                self.vacancies.extend(mishaps.map(|it| (slot.index, it)));
            }
        }
        match self.failure {
            Some(status) => Err(Error::Failed(status)),
            None => Ok(self.outcome),
        }
    }

    /// Lets the workers give back their tasks, and waits for their end.
    pub async fn stop(mut self) {
        for slot in &self.slots {
            for signal in [Signal::TERM, Signal::CONT] {
                tree::signal(slot.process.child.id() as Pid, signal);
            }
        }
        let ended = async {
            while self.collect_ended().is_ok() && !self.slots.is_empty() {
                self.child_ended.recv().await;
            }
        };
        let _ = timeout(STOPPING, ended).await;
    }

    fn add(&mut self, index: usize, mishaps: u32) -> Result<(), Error> {
        let mut briefing = self.briefing.clone();
        let mut number = format!("{:01$}", index + 1, briefing.workers.to_string().len());
        if briefing.orders.is_last_resort {
            number = WorkerName::last_resort(&number);
        }
        let job = briefing.orders.serving_job.as_deref();
        let name = WorkerName::new(&host::NAME, process::id(), &number, job);
        (briefing.name, briefing.index) = (name.0, index);
        briefing.orders.time_left =
            (briefing.walltime).map(|it| it.saturating_sub(self.started.elapsed()));
        let mut command = own_executable(WORKER_SUBCOMMAND);
        // In a group of its own, so that `kill -9` of ours leaves it to clean up.
        command.stdout(Stdio::null()).process_group(0);
        self.slots.push(Slot {
            process: Process::spawn_with(&mut command, &briefing, Signal::TERM)?,
            index,
            started: Instant::now(),
            mishaps,
        });
        Ok(())
    }

    fn collect_ended(&mut self) -> Result<Vec<(Slot, ExitStatus)>, Error> {
        let mut ended = Vec::new();
        for index in (0..self.slots.len()).rev() {
            if let Some(status) = self.slots[index].process.child.try_wait()? {
                ended.push((self.slots.remove(index), status));
            }
        }
        if ended
            .iter()
            .any(|(_, status)| status.code().and_then(Outcome::from_code).is_none())
        {
            self.kill_orphans();
        }
        Ok(ended)
    }

    /// The replacement's count of mishaps, if there is to be one.
    fn judge(&mut self, slot: &Slot, status: ExitStatus) -> Option<u32> {
        let killed = matches!(status.signal(), Some(libc::SIGKILL | libc::SIGTERM));
        // A coordinator bounds how often one task may kill its worker. A shard has none.
        let bounded = matches!(self.briefing.orders.source, Source::Coordinator { .. });
        match status.code().and_then(Outcome::from_code) {
            Some(Outcome::Stopped) => return Some(slot.mishaps),
            Some(outcome) => self.outcome = self.outcome.max(outcome),
            None if bounded && (killed || slot.started.elapsed() >= YOUNG) => return Some(0),
            // A worker that exits has said why, and another would say the same.
            None if status.code().is_none() && slot.mishaps + 1 < MOST_MISHAPS => {
                return Some(slot.mishaps + 1);
            }
            None => self.failure = Some(status),
        }
        None
    }

    fn kill_orphans(&self) {
        let workers = self.slots.iter().map(|slot| slot.process.child.id() as Pid);
        tree::kill_descendants(&Vec::from_iter(
            workers.chain(self.strangers.iter().copied()),
        ));
        folders::sweep();
    }
}

fn warn_of_crowding(cores: usize, workers: usize) {
    let cpus = available_parallelism().map_or(usize::MAX, usize::from);
    if workers > 0 && cores > cpus {
        let _ = writeln!(
            io::stderr(),
            "warning: the runs that go at once take {cores} cores, which is more than the CPUs here ({cpus}); their times will be too long"
        );
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.slots.clear();
        self.kill_orphans();
    }
}
