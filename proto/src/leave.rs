//! A `Leave` call, whose reason rides in its metadata.
#![allow(missing_docs)]

use minclue_schedule::{Return, internal::WorkerName};
use tonic::{Request, metadata::MetadataValue};

use crate::v1::LeaveRequest;

pub fn pack_leave(WorkerName(worker): WorkerName, reason: Return) -> Request<LeaveRequest> {
    let mut request = Request::new(LeaveRequest { worker });
    (request.metadata_mut()).insert(Return::KEY, MetadataValue::from_static(reason.name()));
    request
}

pub fn unpack_leave(request: Request<LeaveRequest>) -> (WorkerName, Return) {
    let reason = request.metadata().get(Return::KEY);
    let reason = Return::named(reason.and_then(|it| it.to_str().ok()).unwrap_or_default());
    (WorkerName(request.into_inner().worker), reason)
}
