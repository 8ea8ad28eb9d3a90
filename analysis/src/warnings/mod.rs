//! What makes a comparison unfair, or a row doubtful.

mod inputs;
mod instances;
mod rows;

use crate::{costs::Costs, runs::Runs, warning::Warning};

pub(crate) struct Findings {
    /// Those about whole files and configs come first.
    pub warnings: Vec<Warning>,
    /// How many instances have rows that cannot all be right.
    pub disputed: usize,
}

pub(crate) fn find(runs: &Runs, costs: &Costs) -> Findings {
    let (mut warnings, mut disputed) = (inputs::find(runs, costs), 0);
    warnings.extend((runs.rows.iter()).filter_map(|run| rows::against_itself(runs, run)));
    for instance in 0..runs.instances.len() {
        let conflicts = instances::find(runs, instance);
        disputed += usize::from(!conflicts.is_empty());
        warnings.extend(conflicts);
    }
    warnings.extend(rows::copies(runs));
    Findings { warnings, disputed }
}
