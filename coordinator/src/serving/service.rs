//! The gRPC routes.

use std::{
    sync::{Arc, mpsc::Sender},
    time::{Duration, Instant},
};

use minclue_proto::{
    PROTOCOL, VERSION,
    internal::unpack_leave,
    v1::{self, coordinator_server::Coordinator, lease_reply::Next},
};
use minclue_schedule::internal::{MOST_LOSSES, WorkerName};
use minclue_study::RunResult;
use tokio::sync::oneshot;
use tonic::{Request, Response, Status};

use crate::{
    queue::Offer,
    serving::{recorder::Message, state::Shared, underway::is_own},
};

/// The bounds on show are this fresh, unless the workers are many.
const FASTEST_HEARTBEAT: Duration = Duration::from_millis(500);
const HEARTBEATS_A_SECOND: u32 = 500;

type Reply<T> = Result<Response<T>, Status>;

pub struct Service {
    pub shared: Arc<Shared>,
    pub recorder: Sender<Message>,
    /// Until then nothing is leased, so that an earlier coordinator's workers can say what they hold.
    pub opens: Instant,
}

impl Service {
    /// The task's number, unless the run belongs to another study or to an earlier round.
    fn expected(&self, id: Option<v1::RunId>) -> Option<usize> {
        self.shared.agenda.expected(id?.into())
    }

    /// The receiver fails if the result cannot be journalled.
    fn record(&self, task: usize, result: RunResult) -> oneshot::Receiver<()> {
        let (sender, on_disk) = oneshot::channel();
        let _ = (self.recorder).send(Message::Result(task, Box::new(result), sender));
        on_disk
    }

    fn next(&self, request: v1::LeaseRequest) -> v1::LeaseReply {
        let (worker, now) = (WorkerName(request.worker), Instant::now());
        let time_left = request.seconds_left.map_or(Duration::MAX, duration);
        let mut state = self.shared.lock();
        state.queue.idle.remove(&worker);
        let next = loop {
            if state.cancelled {
                break Next::Done(v1::Done {});
            }
            if now < self.opens && state.queue.unfinished() > 0 {
                break Next::Wait(v1::Wait { may_leave: false });
            }
            match state.queue.lease(&worker, time_left, now) {
                Offer::Run(task, attempt) => {
                    if is_own(&worker) {
                        let _ = self.recorder.send(Message::Look);
                    }
                    let ticket = self.shared.agenda.ticket(task);
                    break Next::Assignment(v1::Assignment {
                        id: Some(ticket.id.into()),
                        attempt,
                        task: Some(ticket.task.into()),
                    });
                }
                Offer::GiveUp(task, attempts) => {
                    let result = RunResult {
                        limits: self.shared.agenda.limits(task),
                        attempts,
                        version: VERSION.into(),
                        message: format!("it took its worker or its job down {MOST_LOSSES} times"),
                        ..RunResult::default()
                    };
                    drop(self.record(task, result));
                }
                offer @ (Offer::Wait | Offer::Throttled) => {
                    // One worker stands by in case a run comes back, in the serving job if possible.
                    let rank = |it| (!is_own(it), it);
                    let is_spare = state.queue.idle.keys().any(|it| rank(it) < rank(&worker));
                    state.queue.idle.insert(worker, now);
                    let may_leave = offer == Offer::Wait && is_spare;
                    break Next::Wait(v1::Wait { may_leave });
                }
                Offer::Rule(evidence) => {
                    let _ = self.recorder.send(Message::Rule(evidence));
                    break Next::Wait(v1::Wait { may_leave: false });
                }
                Offer::Barred => break Next::Wait(v1::Wait { may_leave: true }),
                Offer::Lack(lack) => {
                    let seconds_needed = lack.to_seconds();
                    break Next::OutOfTime(v1::OutOfTime { seconds_needed });
                }
                Offer::Done => break Next::Done(v1::Done {}),
            }
        };
        v1::LeaseReply { next: Some(next) }
    }
}

#[tonic::async_trait]
impl Coordinator for Service {
    async fn lease(&self, request: Request<v1::LeaseRequest>) -> Reply<v1::LeaseReply> {
        check_version(request.get_ref())?;
        Ok(Response::new(self.next(request.into_inner())))
    }

    async fn heartbeat(&self, request: Request<v1::HeartbeatRequest>) -> Reply<v1::HeartbeatReply> {
        let request = request.into_inner();
        let (worker, age) = (&WorkerName(request.worker), duration(request.seconds));
        let measures = request.measures.unwrap_or_default().into();
        let task = self.expected(request.id);
        let mut state = self.shared.lock();
        let keep = task.is_some_and(|task| {
            !state.cancelled && (state.queue).renew(worker, task, measures, age, Instant::now())
        });
        let workers = state.queue.leases().len() as u32;
        let pause = (Duration::from_secs(1) * workers / HEARTBEATS_A_SECOND)
            .max(FASTEST_HEARTBEAT)
            .min(self.shared.lease / 4);
        Ok(Response::new(v1::HeartbeatReply {
            abandon: !keep,
            seconds_to_next: pause.as_secs_f64(),
        }))
    }

    async fn finish(&self, request: Request<v1::FinishRequest>) -> Reply<v1::FinishReply> {
        let v1::FinishRequest { id, result, then } = request.into_inner();
        then.as_ref().map(check_version).transpose()?;
        let result = result.unwrap_or_default().try_into()?;
        if let Some(task) = self.expected(id) {
            (self.record(task, result).await)
                .map_err(|_| Status::unavailable("the result could not be journalled"))?;
        }
        let lease = then.map(|request| self.next(request));
        Ok(Response::new(v1::FinishReply { lease }))
    }

    async fn leave(&self, request: Request<v1::LeaveRequest>) -> Reply<v1::LeaveReply> {
        let (worker, reason) = unpack_leave(request);
        self.shared.lock().queue.release(&worker, reason);
        Ok(Response::new(v1::LeaveReply {}))
    }

    async fn status(&self, _: Request<v1::StatusRequest>) -> Reply<v1::StatusReply> {
        Ok(Response::new(self.shared.status(usize::MAX)))
    }

    async fn cancel(&self, _: Request<v1::CancelRequest>) -> Reply<v1::CancelReply> {
        self.shared.lock().cancelled = true;
        self.shared.ended.notify_one();
        Ok(Response::new(v1::CancelReply {}))
    }
}

fn check_version(request: &v1::LeaseRequest) -> Result<(), Status> {
    let (version, protocol) = (&request.version, request.protocol);
    if protocol == PROTOCOL && version.split('.').take(2).eq(VERSION.split('.').take(2)) {
        return Ok(());
    }
    Err(Status::failed_precondition(format!(
        "the worker is minclue {version} (protocol {protocol}) and the coordinator is {VERSION} \
         (protocol {PROTOCOL}): use one version for both"
    )))
}

/// Any number is safe, and so is adding to the outcome.
fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.clamp(0.0, 1e15)).unwrap_or_default()
}
