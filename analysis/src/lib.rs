//! Result rows in; tables, profiles and figures out. It knows nothing of the problem that was solved.
//!
//! A [`Sheet`] becomes runs, each statistic is a pure function of the runs, and tables and figures
//! render the statistics.

mod error;
mod figures;
mod profile;
mod report;
mod runs;
mod sheet;
mod summary;
mod table;

pub use error::Error;
pub use report::write_report;
pub use sheet::{Row, Sheet};
