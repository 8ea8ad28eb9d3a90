//! What is known of an instance, and when a row contradicts it.

pub mod known;
pub mod reference;
