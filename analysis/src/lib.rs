//! Result rows in; tables, figures and one page out.
//!
//! `input` turns files into runs, and `answer` sums them up. Each module of `sections` is a pure
//! function from the runs to tables and figures, which `table`, `figures` and `page` render
//! and `files` saves.

mod answer;
mod charges;
mod comparison;
mod costs;
mod coverage;
mod figures;
mod file_names;
mod files;
mod input;
mod metric;
mod objective;
mod options;
mod page;
mod perprof;
mod puzzle_text;
mod record;
mod report;
mod runs;
mod sections;
mod stats;
mod status;
mod table;
mod text;
mod warning;
mod warnings;

pub use file_names::FileNames;
#[doc(inline)]
pub use minclue_study::internal::sheet::{Error, Row, Sheet};
pub use options::{DecimalMark, Options, Scale};
pub use report::{report, write_report};
