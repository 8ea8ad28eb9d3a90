//! A worker's loop: lease a task, run it, deliver the result.

use std::{cell::RefCell, io, time::Duration};

use minclue_proto::{
    Access, PROTOCOL, SendToken,
    v1::{self, coordinator_client::CoordinatorClient, lease_reply::Next},
};
use minclue_study::Measures;
use tokio::time::sleep;
use tonic::{
    service::interceptor::InterceptedService,
    transport::{Channel, Endpoint},
};

use crate::{Ending, Error, process, supervise};

const HEARTBEAT: Duration = Duration::from_millis(500);
/// The pause before asking again, when other workers hold all that is left.
const IDLE: Duration = Duration::from_secs(1);
/// A task whose child is killed from outside on this attempt or a later one becomes an error.
const LAST_ATTEMPT: u32 = 3;

struct Worker {
    name: String,
    client: CoordinatorClient<InterceptedService<Channel, SendToken>>,
}

/// Works until the study is done. A [`crate::Pool`] gives the name and access on standard input.
pub async fn local_worker() -> Result<(), Error> {
    process::set_name(c"minclue-worker");
    let (name, access): (String, Access) = serde_json::from_reader(io::stdin().lock())?;
    let endpoint = Endpoint::from_shared(format!("http://{}", access.address()))?;
    let client =
        CoordinatorClient::with_interceptor(endpoint.connect().await?, access.send_token());
    Worker { name, client }.work().await
}

impl Worker {
    async fn work(&mut self) -> Result<(), Error> {
        loop {
            let request = v1::LeaseRequest {
                worker: self.name.clone(),
                protocol: PROTOCOL,
            };
            match self.client.lease(request).await?.into_inner().next {
                Some(Next::Assignment(assignment)) => self.run(assignment).await?,
                Some(Next::Done(_)) => return Ok(()),
                Some(Next::Wait(_)) | None => sleep(IDLE).await,
            }
        }
    }

    /// Returning without a result is safe: the next lease gives the task back.
    async fn run(&mut self, assignment: v1::Assignment) -> Result<(), Error> {
        let (number, attempt) = (assignment.number, assignment.attempt);
        let task = assignment.task.unwrap_or_default().into();
        let latest = RefCell::default();
        let ending = tokio::select! {
            ending = supervise(&task, |measures| _ = latest.replace(measures.clone())) => ending?,
            () = self.hold_lease(number, &latest) => return Ok(()),
        };
        let mut result = match ending {
            Ending::Interrupted(_) if attempt < LAST_ATTEMPT => return Ok(()),
            Ending::Interrupted(result) | Ending::Finished(result) => result,
        };
        result.attempts = attempt;
        let result = Some(result.into());
        let request = v1::FinishRequest { number, result };
        self.client.finish(request).await?;
        Ok(())
    }

    /// Sends heartbeats until the coordinator no longer wants the run. One that fails is no
    /// reason to throw away hours of work.
    async fn hold_lease(&mut self, number: u64, latest: &RefCell<Measures>) {
        loop {
            sleep(HEARTBEAT).await;
            let request = v1::HeartbeatRequest {
                worker: self.name.clone(),
                number,
                measures: Some(latest.borrow().clone().into()),
            };
            let reply = self.client.heartbeat(request).await;
            if reply.is_ok_and(|reply| reply.get_ref().abandon) {
                return;
            }
        }
    }
}
