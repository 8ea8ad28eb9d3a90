//! Reads models and solutions, and checks one against the other with no code of any solver.
//!
//! It serves minclue's other crates, and has no stable interface.
#![allow(missing_docs, reason = "none of it is documented interface")]

mod check;
mod linear;
mod logic;
mod model;
mod names;
mod solution;
mod text;

#[doc(hidden)]
pub mod internal {
    pub use crate::{
        check::{Claim, Format, Sound, Verdict, check},
        model::{Model, maximises},
        names::Names,
        solution::{Variable, read_entries},
        text::{Fault, READER, add, lines, number, whole_text},
    };
}
