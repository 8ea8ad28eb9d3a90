//! Reading and replacing, through the public interface.

mod reading;
mod replacing;
