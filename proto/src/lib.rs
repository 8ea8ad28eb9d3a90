//! The gRPC protocol between a coordinator and its workers.

mod access;
mod convert;

pub use access::{Access, CheckToken, SendToken};

/// The revision of the protocol. It rises when an older worker could give a wrong result.
pub const PROTOCOL: u32 = 1;

/// The messages, client and server generated from `coordinator.proto`.
#[allow(missing_docs, clippy::large_enum_variant)]
pub mod v1 {
    tonic::include_proto!("minclue.v1");
}
