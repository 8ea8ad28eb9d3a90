//! The runs with what follows from them, as every part of a report sees them.

use crate::{
    Options,
    comparison::{self, Comparison},
    costs::Costs,
    coverage::Coverage,
    runs::Runs,
};

#[derive(Clone, Copy)]
pub(crate) struct Study<'a, 'b> {
    pub runs: &'a Runs,
    pub costs: &'b Costs,
    /// The costs without the time that runs lost to others, if any did.
    pub hopeful: Option<&'b Costs>,
    pub coverage: &'b Coverage,
    pub options: &'b Options,
}

impl Study<'_, '_> {
    pub fn baseline(&self) -> Option<usize> {
        (self.options.baseline.as_ref()).and_then(|it| self.runs.configs.get_index_of(it))
    }

    pub fn shift(&self) -> f64 {
        self.options.shift_for(&self.costs.metric)
    }

    pub fn compare(&self, instances: &[usize], pairs: &[(usize, usize)]) -> Vec<Comparison> {
        comparison::compare(self.costs, self.hopeful, pairs, |_| instances)
    }

    /// By config: whether it may win. None may that gave more wrong answers than another.
    pub fn may_win(&self) -> Vec<bool> {
        let configs = 0..self.runs.configs.len();
        let wrong = Vec::from_iter(configs.clone().map(|it| self.runs.wrong_count(it)));
        let ran = configs.filter(|&it| !self.runs.configs[it].rows.is_empty());
        let fewest = ran.map(|it| wrong[it]).min().unwrap_or(0);
        wrong.iter().map(|&count| count <= fewest).collect()
    }
}
