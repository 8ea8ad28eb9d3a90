//! The gRPC routes.

use std::{
    sync::{Arc, mpsc::Sender},
    time::Instant,
};

use minclue_proto::{
    PROTOCOL,
    v1::{self, coordinator_server::Coordinator, lease_reply::Next},
};
use tokio::sync::oneshot;
use tonic::{Request, Response, Status};

use crate::{recorder::Message, state::Shared};

pub struct Service {
    pub shared: Arc<Shared>,
    pub recorder: Sender<Message>,
}

impl Service {
    fn task_number(&self, number: u64) -> Result<usize, Status> {
        usize::try_from(number)
            .ok()
            .filter(|&number| number < self.shared.study.task_count())
            .ok_or_else(|| Status::invalid_argument(format!("the study has no task {number}")))
    }
}

#[tonic::async_trait]
impl Coordinator for Service {
    async fn lease(
        &self,
        request: Request<v1::LeaseRequest>,
    ) -> Result<Response<v1::LeaseReply>, Status> {
        let v1::LeaseRequest { worker, protocol } = request.into_inner();
        if protocol != PROTOCOL {
            return Err(Status::failed_precondition(format!(
                "the worker speaks protocol {protocol} and the coordinator {PROTOCOL}: \
                 use one version of minclue for both"
            )));
        }
        let queue = &mut self.shared.lock().queue;
        let next = match queue.lease(&worker, Instant::now()) {
            Some((number, attempt)) => Next::Assignment(v1::Assignment {
                number: number as u64,
                attempt,
                task: Some(self.shared.study.task(number).into()),
            }),
            None if queue.unfinished() > 0 => Next::Wait(v1::Wait {}),
            None => Next::Done(v1::Done {}),
        };
        Ok(Response::new(v1::LeaseReply { next: Some(next) }))
    }

    async fn heartbeat(
        &self,
        request: Request<v1::HeartbeatRequest>,
    ) -> Result<Response<v1::HeartbeatReply>, Status> {
        let request = request.into_inner();
        let task = self.task_number(request.number)?;
        let measures = request.measures.unwrap_or_default().into();
        let queue = &mut self.shared.lock().queue;
        let abandon = !queue.renew(&request.worker, task, measures, Instant::now());
        Ok(Response::new(v1::HeartbeatReply { abandon }))
    }

    async fn finish(
        &self,
        request: Request<v1::FinishRequest>,
    ) -> Result<Response<v1::FinishReply>, Status> {
        let request = request.into_inner();
        let task = self.task_number(request.number)?;
        let result = Box::new(request.result.unwrap_or_default().try_into()?);
        let (sender, on_disk) = oneshot::channel();
        // If the recorder is gone, so is the sender, and the wait below fails.
        let _ = self.recorder.send(Message::Result(task, result, sender));
        match on_disk.await {
            Ok(()) => Ok(Response::new(v1::FinishReply {})),
            Err(_) => Err(Status::unavailable("the result could not be journalled")),
        }
    }
}
