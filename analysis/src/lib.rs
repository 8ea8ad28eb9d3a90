//! Result rows in; tables, figures and one page out.
//!
//! `input` turns files into runs, and `opening` sums them up. Each module of `sections` is a pure
//! function from the runs to tables and figures, which `table`, `figures` and `page` render
//! and `files` saves.

mod charges;
mod choices;
mod compare;
mod comparison;
mod costs;
mod coverage;
mod disturbance;
mod figures;
mod file_names;
mod files;
mod input;
mod judging;
mod logs;
mod metric;
mod objective;
mod opening;
mod options;
mod page;
mod per_instance;
mod perprof;
mod progress;
mod puzzle_text;
mod record;
mod report;
mod runs;
mod sections;
mod stats;
mod status;
mod study;
mod table;
mod text;
mod traits;
mod warning;
mod warnings;

pub use file_names::FileNames;
#[doc(inline)]
pub use minclue_study::internal::sheet::{Error, Row, Sheet};
pub use options::{DecimalMark, Options, Scale};
pub use report::{report, write_report};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        choices::Choices,
        compare::{Verdict, compare},
        options::share,
    };
}
