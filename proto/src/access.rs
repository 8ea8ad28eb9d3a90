//! How a worker finds its coordinator and proves that it belongs to the run.

use std::{io, net::SocketAddr};

use serde::{Deserialize, Serialize};
use subtle::ConstantTimeEq;
use tonic::{Request, Status, metadata::AsciiMetadataValue, service::Interceptor};

const HEADER: &str = "authorization";

/// A coordinator's address and secret. It must not appear in arguments or logs, which the other
/// users of a machine can read.
#[derive(Clone, Serialize, Deserialize)]
pub struct Access {
    address: SocketAddr,
    token: String,
}

impl Access {
    /// Access to this address with a new random token.
    pub fn generate(address: SocketAddr) -> io::Result<Self> {
        let mut secret = [0u8; 32];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let token = secret.iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { address, token })
    }

    /// Where the coordinator listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The client's half of the check.
    pub fn send_token(&self) -> SendToken {
        SendToken(self.header().parse().ok())
    }

    /// The server's half of the check.
    pub fn check_token(&self) -> CheckToken {
        CheckToken(self.header())
    }

    fn header(&self) -> String {
        format!("Bearer {}", self.token)
    }
}

/// Adds the token to every call.
#[derive(Clone)]
pub struct SendToken(Option<AsciiMetadataValue>);

impl Interceptor for SendToken {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        let header = self.0.clone();
        let header = header.ok_or_else(|| Status::unauthenticated("the token is malformed"))?;
        request.metadata_mut().insert(HEADER, header);
        Ok(request)
    }
}

/// Refuses every call that lacks the token.
#[derive(Clone)]
pub struct CheckToken(String);

impl Interceptor for CheckToken {
    fn call(&mut self, request: Request<()>) -> Result<Request<()>, Status> {
        match request.metadata().get(HEADER) {
            Some(given) if given.as_bytes().ct_eq(self.0.as_bytes()).into() => Ok(request),
            _ => Err(Status::unauthenticated("this call needs the run's token")),
        }
    }
}
