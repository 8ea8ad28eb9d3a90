//! What the service, the recorder and the display share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use minclue_study::{RunResult, Study};
use tokio::sync::Notify;

use crate::{RunDir, queue::Queue};

pub struct Shared {
    pub study: Study,
    /// Wakes the coordinator when the last result is in.
    pub ended: Notify,
    state: Mutex<State>,
}

pub struct State {
    pub queue: Queue,
    /// The seconds that all finished runs took.
    pub seconds_spent: f64,
    /// Results that the display has yet to show.
    pub news: Vec<(usize, RunResult)>,
}

impl Shared {
    pub fn new(dir: &RunDir) -> Self {
        let done: Vec<bool> = dir.results().iter().map(Option::is_some).collect();
        let finished = dir.results().iter().flatten();
        Self {
            study: dir.study().clone(),
            ended: Notify::new(),
            state: Mutex::new(State {
                queue: Queue::new(&done),
                seconds_spent: finished.map(|result| result.measures.elapsed()).sum(),
                news: Vec::new(),
            }),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
