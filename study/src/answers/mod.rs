//! What is known of an instance, and when a row contradicts it.

pub mod check;
pub mod dispute;
pub mod known;
pub mod reference;
pub mod tolerance;
