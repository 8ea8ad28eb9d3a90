//! The secret that every call must carry.

use subtle::ConstantTimeEq;
use tonic::{Request, Status, metadata::AsciiMetadataValue, service::Interceptor};

use crate::Access;

const HEADER: &str = "authorization";

impl Access {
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
