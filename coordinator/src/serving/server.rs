//! Starts, follows and stops a coordinator.

use std::{
    io::{self, Write},
    panic::resume_unwind,
    sync::{Arc, mpsc},
    thread,
    time::{Duration, Instant},
};

use minclue_proto::{Access, Notice};
use minclue_schedule::Crowd;
use tokio::time::{sleep, timeout};

use crate::{
    Error, RunDir,
    run_dir::files,
    serving::{
        listen::{self, Listen, Serving},
        recorder::{self, Message},
        service::Service,
        state::Shared,
        underway::Underway,
    },
    watching::display::Display,
};

const TICK: Duration = Duration::from_millis(200);
/// Idle workers ask every second, so one that has not for this long is gone.
const IDLE_SILENCE: Duration = Duration::from_secs(5);
/// Workers that have lost their coordinator look for the next every two seconds.
const ROLL_CALL: Duration = Duration::from_secs(4);
/// How long workers get to hear of the end.
const FAREWELL: Duration = Duration::from_millis(1500);

/// How a coordinator serves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Where it listens.
    pub listen: Listen,
    /// A worker that is silent for this long loses its task.
    pub lease: Duration,
    /// The most runs that the study's own jobs may have at once.
    pub throttle: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            listen: Listen::Loopback,
            lease: Duration::from_secs(60),
            throttle: None,
        }
    }
}

/// How a study was left.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ending {
    /// The number of tasks with no result.
    pub unfinished: usize,
    /// The user stopped it with `cancel`.
    pub cancelled: bool,
}

/// A running coordinator. It needs a tokio runtime.
pub struct Coordinator {
    access: Access,
    shared: Arc<Shared>,
    display: Display,
    /// When [`Self::follow`] last looked, and since when it has done so without a gap.
    watch: (Instant, Instant),
    server: Serving,
    recorder: thread::JoinHandle<Result<(), Error>>,
    to_recorder: mpsc::Sender<Message>,
}

impl Coordinator {
    /// Serves the directory's study, and writes the access file. `log` gets the lines of progress.
    pub async fn start(
        dir: RunDir,
        settings: Settings,
        log: impl Write + Send + 'static,
    ) -> Result<Self, Error> {
        let shared = Arc::new(Shared::new(dir.ledger(), settings.lease, settings.throttle));
        for (worker, task) in Underway::take(dir.ledger()) {
            shared.lock().queue.lose_with_coordinator(&worker, task);
        }
        let (to_recorder, inbox) = mpsc::channel();
        let roll_call = match settings.listen {
            Listen::Everywhere(_) | Listen::At(_) if !dir.is_new => {
                ROLL_CALL.min(settings.lease / 4)
            }
            _ => Duration::ZERO,
        };
        let service = Service {
            opens: Instant::now() + roll_call,
            shared: shared.clone(),
            recorder: to_recorder.clone(),
        };
        let (access, server) =
            (listen::serve(settings.listen, service).await).map_err(Error::Serve)?;
        if dir.ledger().missing().next().is_some() {
            files::post(&dir.ledger().dir, &Notice::Serving(access.clone()))?;
        }
        let display = Display::new(dir.ledger(), Box::new(log));
        let recorder = thread::spawn({
            let shared = shared.clone();
            move || recorder::record(dir, &shared, &inbox)
        });
        Ok(Self {
            access,
            shared,
            display,
            watch: (Instant::now(), Instant::now()),
            server,
            recorder,
            to_recorder,
        })
    }

    /// What a worker needs to join.
    pub fn access(&self) -> &Access {
        &self.access
    }

    /// The number of tasks with no result yet.
    pub fn unfinished(&self) -> usize {
        self.shared.lock().queue.unfinished()
    }

    /// Whom it serves.
    pub fn crowd(&self) -> Crowd {
        self.shared.lock().queue.crowd(Instant::now())
    }

    /// Whether a run that is left has been lost with its worker.
    #[doc(hidden)]
    pub fn has_risky_runs(&self) -> bool {
        self.shared.lock().queue.has_risky_runs()
    }

    /// Expires leases and shows progress, until every task has a result, the study is cancelled
    /// or something fails. [`Self::stop`] tells which. It is safe to cancel.
    pub async fn follow(&mut self) {
        while !self.has_ended() && !self.recorder.is_finished() && !self.server.is_finished() {
            let _ = timeout(TICK, self.shared.ended.notified()).await;
            let now = Instant::now();
            let (last_tick, awake_since) = &mut self.watch;
            // If it is we who were frozen, the workers' silence says nothing of them.
            if now - *last_tick > TICK + self.shared.lease / 2 {
                *awake_since = now;
            }
            *last_tick = now;
            if now - *awake_since > self.shared.lease {
                self.shared.lock().queue.expire(now, self.shared.lease);
            }
            self.shared.lock().queue.forget_silent(now, IDLE_SILENCE);
            self.display.update(&self.shared);
        }
    }

    /// Once the study has ended, serves a moment longer. Workers that cannot see the run directory
    /// have no other way to learn of the end.
    pub async fn dismiss_workers(&self) {
        let start = Instant::now();
        while self.has_ended() && start.elapsed() < FAREWELL {
            sleep(TICK / 4).await;
            let state = self.shared.lock();
            if state.queue.idle.is_empty() && state.queue.leases().is_empty() {
                return;
            }
        }
    }

    /// Stops serving, and brings `results.csv` and the access file up to date.
    pub async fn stop(mut self) -> Result<Ending, Error> {
        self.server.abort();
        let _ = self.to_recorder.send(Message::Stop);
        let recorded = (self.recorder.join()).unwrap_or_else(|panic| resume_unwind(panic));
        self.display.update(&self.shared);
        self.display.close(&self.shared);
        recorded?;
        if let Ok(Err(error)) = self.server.await {
            return Err(Error::Serve(io::Error::other(error)));
        }
        let state = self.shared.lock();
        Ok(Ending {
            unfinished: state.queue.unfinished(),
            cancelled: state.cancelled,
        })
    }

    /// Whether every task has a result, or the study is cancelled.
    pub fn has_ended(&self) -> bool {
        let state = self.shared.lock();
        state.cancelled || state.queue.unfinished() == 0
    }
}
