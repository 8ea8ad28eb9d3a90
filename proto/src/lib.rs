//! The gRPC protocol between a coordinator and its workers, and how they find and trust each other.

mod access;
mod connect;
mod convert;
mod leave;
mod token;

pub use access::{ACCESS_FILE, Access, Notice};
pub use connect::{Client, Unreachable};
pub use token::{CheckToken, SendToken};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::leave::{pack_leave, unpack_leave};
}

/// The revision of the protocol. It rises when an older worker could give a wrong result.
pub const PROTOCOL: u32 = 1;
/// The version of minclue. Workers need their coordinator's first two numbers.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The most bytes that a coordinator takes in one message.
pub const LARGEST_REQUEST: usize = 1 << 20;
/// The encoded `FileDescriptorSet`, for reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The messages, client and server generated from `coordinator.proto`.
#[allow(missing_docs, clippy::large_enum_variant)]
pub mod v1 {
    tonic::include_proto!("minclue.v1");
}
