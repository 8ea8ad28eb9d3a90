//! A running coordinator: its socket, its routes and the thread that records.

pub mod listen;
pub mod recorder;
pub mod server;
pub mod service;
pub mod state;
pub mod underway;
