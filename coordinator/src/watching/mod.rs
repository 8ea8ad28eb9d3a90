//! How far a study is, as its own log and other processes see it.

pub mod cautions;
pub mod control;
pub mod display;
pub mod progress;
pub mod wrong;
