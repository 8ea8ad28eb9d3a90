//! The theorems and both values, against the paper's definitions written out again.

mod paper;
mod reading;
mod theorems;
