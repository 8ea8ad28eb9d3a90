//! What makes a comparison unfair, or a row doubtful.

mod inputs;
mod instances;
mod rows;

use crate::{runs::Runs, warning::Warning};

/// Those about whole files and configs come first.
pub(crate) fn find(runs: &Runs) -> Vec<Warning> {
    let mut warnings = inputs::find(runs);
    warnings.extend((runs.rows.iter()).filter_map(|run| rows::against_itself(runs, run)));
    warnings.extend((0..runs.instances.len()).flat_map(|it| instances::find(runs, it)));
    warnings.extend(rows::copies(runs));
    warnings
}
