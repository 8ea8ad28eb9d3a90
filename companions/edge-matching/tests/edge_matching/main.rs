//! The model, the methods and the piece lists.

mod reading;
mod solving;
