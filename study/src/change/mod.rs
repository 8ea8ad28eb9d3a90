//! How a study and its files may change while it keeps its results.

pub mod difference;
pub mod digest;
pub mod growth;
pub mod moving;
pub mod numbering;
pub mod selection;
