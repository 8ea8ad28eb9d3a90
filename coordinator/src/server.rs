//! Starts, follows and stops a coordinator.

use std::{
    io::{self, Write},
    net::Ipv4Addr,
    panic::resume_unwind,
    sync::{Arc, mpsc},
    thread,
    time::{Duration, Instant},
};

use minclue_proto::{Access, v1::coordinator_server::CoordinatorServer};
use tokio::{net::TcpListener, task, time::timeout};
use tonic::transport::{Server, server::TcpIncoming};

use crate::{
    Error, RunDir,
    display::Display,
    recorder::{self, Message},
    service::Service,
    state::Shared,
};

/// A worker that is silent for this long loses its task.
const LEASE: Duration = Duration::from_secs(60);
const TICK: Duration = Duration::from_millis(200);

/// A running coordinator. It needs a tokio runtime.
pub struct Coordinator {
    access: Access,
    shared: Arc<Shared>,
    display: Display,
    server: task::JoinHandle<Result<(), tonic::transport::Error>>,
    recorder: thread::JoinHandle<Result<(), Error>>,
    to_recorder: mpsc::Sender<Message>,
}

impl Coordinator {
    /// Serves the directory's study on a free loopback port, to callers with a new token.
    /// `log` gets the lines of progress.
    pub async fn start(dir: RunDir, log: impl Write + Send + 'static) -> Result<Self, Error> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await;
        let listener = listener.map_err(Error::Serve)?;
        let access = (listener.local_addr().and_then(Access::generate)).map_err(Error::Serve)?;
        let shared = Arc::new(Shared::new(&dir));
        let display = Display::new(&dir, Box::new(log));

        let (to_recorder, inbox) = mpsc::channel();
        let recorder = thread::spawn({
            let shared = shared.clone();
            move || recorder::record(dir, &shared, &inbox)
        });
        let service = Service {
            shared: shared.clone(),
            recorder: to_recorder.clone(),
        };
        let service = CoordinatorServer::with_interceptor(service, access.check_token());
        let incoming = TcpIncoming::from(listener).with_nodelay(Some(true));
        Ok(Self {
            access,
            shared,
            display,
            server: tokio::spawn(Server::builder().serve_with_incoming(service, incoming)),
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

    /// Expires leases and shows progress, until every task has a result or
    /// something fails. [`Self::stop`] tells which. It is safe to cancel.
    pub async fn follow(&mut self) {
        while self.unfinished() > 0 && !self.recorder.is_finished() && !self.server.is_finished() {
            let _ = timeout(TICK, self.shared.ended.notified()).await;
            self.shared.lock().queue.expire(Instant::now(), LEASE);
            self.display.update(&self.shared);
        }
    }

    /// Stops serving, brings `results.csv` up to date, and returns the number of unfinished tasks.
    pub async fn stop(mut self) -> Result<usize, Error> {
        self.server.abort();
        let _ = self.to_recorder.send(Message::Stop);
        let recorded = (self.recorder.join()).unwrap_or_else(|panic| resume_unwind(panic));
        self.display.update(&self.shared);
        self.display.close();
        recorded?;
        if let Ok(Err(error)) = self.server.await {
            return Err(Error::Serve(io::Error::other(error)));
        }
        Ok(self.shared.lock().queue.unfinished())
    }
}
