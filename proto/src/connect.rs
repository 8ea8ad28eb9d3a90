//! Reaches a coordinator at whichever of its addresses works.

use std::{error::Error, fmt, iter, net::SocketAddr, time::Duration};

use tokio::{
    task::JoinSet,
    time::{sleep, timeout},
};
use tonic::{
    service::interceptor::InterceptedService,
    transport::{Certificate, Channel, ClientTlsConfig, Endpoint},
};

use crate::{Access, SendToken, access::SERVER_NAME, v1::coordinator_client::CoordinatorClient};

/// The head start of each address over the next.
const STAGGER: Duration = Duration::from_millis(50);
const HANDSHAKE: Duration = Duration::from_secs(10);
/// A connection whose other end has vanished fails after two of these.
const KEEP_ALIVE: Duration = Duration::from_secs(15);
/// Tasks carry their instances, which can be large.
const LARGEST_REPLY: usize = 256 << 20;

/// A connection that sends the token with every call.
pub type Client = CoordinatorClient<InterceptedService<Channel, SendToken>>;

/// Each address, with what went wrong there.
#[derive(Debug)]
pub struct Unreachable(Vec<String>);

impl fmt::Display for Unreachable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.join("; "))
    }
}

impl Error for Unreachable {}

impl Access {
    /// Connects, ready for calls.
    pub async fn connect(&self) -> Result<Client, Unreachable> {
        let client = CoordinatorClient::with_interceptor(self.channel().await?, self.send_token());
        Ok(client.max_decoding_message_size(LARGEST_REPLY))
    }

    /// A TLS connection to the first address that proves to be this coordinator. Whatever else
    /// listens there now gets no token and gives no task.
    pub async fn channel(&self) -> Result<Channel, Unreachable> {
        let tls = ClientTlsConfig::new()
            .ca_certificate(Certificate::from_pem(&self.certificate))
            .domain_name(SERVER_NAME);
        let mut attempts = JoinSet::new();
        for (place, &address) in (0..).zip(&self.addresses) {
            let tls = tls.clone();
            attempts.spawn(async move {
                sleep(STAGGER * place).await;
                match timeout(HANDSHAKE, dial(address, tls)).await {
                    Ok(Ok(channel)) => Ok(channel),
                    Ok(Err(error)) => Err(format!("{address}: {}", root_cause(&error))),
                    Err(_) => Err(format!("{address}: no answer")),
                }
            });
        }
        let mut failures = Vec::new();
        while let Some(Ok(attempt)) = attempts.join_next().await {
            match attempt {
                Ok(channel) => return Ok(channel),
                Err(failure) => failures.push(failure),
            }
        }
        Err(Unreachable(failures))
    }
}

async fn dial(to: SocketAddr, tls: ClientTlsConfig) -> Result<Channel, tonic::transport::Error> {
    Endpoint::from_shared(format!("https://{to}"))?
        .tls_config(tls)?
        .connect_timeout(HANDSHAKE)
        .http2_keep_alive_interval(KEEP_ALIVE)
        .keep_alive_timeout(KEEP_ALIVE)
        .connect()
        .await
}

fn root_cause(error: &dyn Error) -> String {
    let chain = iter::successors(Some(error), |&error| error.source());
    chain.last().map(ToString::to_string).unwrap_or_default()
}
