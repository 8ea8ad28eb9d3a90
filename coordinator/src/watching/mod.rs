//! How far a study is, as its own log and other processes see it.

pub mod control;
pub mod display;
pub mod progress;
