//! Calls that outlast their coordinator: each is repeated until some coordinator answers it.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use minclue_proto::{Client, Notice};
use tokio::time::sleep;
use tonic::{Code, Response, Status};

const FIRST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

/// Why a call will never be answered.
pub enum NoReply {
    Finished,
    Cancelled,
    /// Patience ran out. This is the last cause.
    Unreachable(String),
    Refused(Status),
}

pub struct Link {
    access_file: PathBuf,
    pub client: Option<Client>,
}

impl Link {
    pub fn new(access_file: PathBuf) -> Self {
        Self {
            access_file,
            client: None,
        }
    }

    pub async fn call<T>(
        &mut self,
        patience: Duration,
        call: impl AsyncFn(Client) -> Result<Response<T>, Status>,
    ) -> Result<T, NoReply> {
        let (start, mut pause) = (Instant::now(), FIRST_PAUSE);
        loop {
            let was_connected = self.client.is_some();
            let cause = match self.connect().await? {
                Ok(client) => match call(client).await {
                    Ok(reply) => return Ok(reply.into_inner()),
                    Err(status) if is_final(status.code()) => return Err(NoReply::Refused(status)),
                    Err(status) => status.message().to_owned(),
                },
                Err(cause) => cause,
            };
            self.client = None;
            if !was_connected && start.elapsed() >= patience {
                return Err(NoReply::Unreachable(cause));
            }
            sleep(pause).await;
            pause = (pause * 3 / 2).min(LONGEST_PAUSE);
        }
    }

    /// Reads the access file anew, since a restarted coordinator has another address and token.
    async fn connect(&mut self) -> Result<Result<Client, String>, NoReply> {
        if let Some(client) = &self.client {
            return Ok(Ok(client.clone()));
        }
        let connected = match Notice::read(&self.access_file) {
            Ok(Notice::Finished) => return Err(NoReply::Finished),
            Ok(Notice::Cancelled) => return Err(NoReply::Cancelled),
            Ok(Notice::Serving(access)) => access.connect().await.map_err(|it| it.to_string()),
            Err(error) => Err(format!("{}: {error}", self.access_file.display())),
        };
        self.client = connected.as_ref().ok().cloned();
        Ok(connected)
    }
}

/// The coordinator's own refusals, as opposed to a broken connection.
fn is_final(code: Code) -> bool {
    use Code::*;
    matches!(
        code,
        FailedPrecondition | InvalidArgument | OutOfRange | Unauthenticated | Unimplemented
    )
}
