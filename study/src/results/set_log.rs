//! What the writer and the reader of a log of sets must agree on.

/// The columns of the log that `minclue sets --log` writes.
pub const SET_LOG_COLUMNS: [&str; 6] = [
    "instance",
    "generator",
    "k",
    "size",
    "seconds",
    "total_seconds",
];
