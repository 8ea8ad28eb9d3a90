//! The file through which workers find their coordinator.

use std::{
    fs::File,
    io::{self, Read},
    net::SocketAddr,
    path::Path,
};

use serde::{Deserialize, Serialize};
use tonic::transport::Identity;

/// Its name in a run directory. Only its owner may read it.
pub const ACCESS_FILE: &str = "access.json";
/// The name in every certificate. A client trusts one certificate alone, whatever the address.
pub(crate) const SERVER_NAME: &str = "minclue";

const MOST_BYTES: u64 = 1 << 20;

/// What an access file says.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "snake_case")]
pub enum Notice {
    /// A coordinator has started. It may have died since.
    Serving(Access),
    /// Every task has a result.
    Finished,
    /// The user has stopped the study.
    Cancelled,
}

impl Notice {
    /// Reads an access file.
    pub fn read(file: &Path) -> io::Result<Self> {
        let mut bytes = Vec::new();
        File::open(file)?
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "it is larger than the limit of 1 MiB",
            ));
        }
        Ok(serde_json::from_slice(&bytes)?)
    }
}

/// A coordinator's addresses and secret. It must not appear in arguments or logs, which the other
/// users of a machine can read.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    /// Everywhere that it listens.
    pub addresses: Vec<SocketAddr>,
    pub(crate) token: String,
    /// PEM.
    pub(crate) certificate: String,
}

impl Access {
    /// A new random token and certificate. The identity holds the key, which is never stored.
    pub fn generate(addresses: Vec<SocketAddr>) -> io::Result<(Self, Identity)> {
        let mut secret = [0u8; 32];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let made = rcgen::generate_simple_self_signed([SERVER_NAME.into()]);
        let made = made.map_err(io::Error::other)?;
        let access = Self {
            addresses,
            token: secret.iter().map(|byte| format!("{byte:02x}")).collect(),
            certificate: made.cert.pem(),
        };
        let identity = Identity::from_pem(&access.certificate, made.signing_key.serialize_pem());
        Ok((access, identity))
    }
}
