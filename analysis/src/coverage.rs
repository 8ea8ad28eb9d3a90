//! Which instances each config was given.

use crate::runs::Runs;

/// A config was given the instances that it has a row for, and those that its study plans.
pub(crate) struct Coverage {
    /// By config, then instance.
    given: Vec<Vec<bool>>,
    /// The instances that every config was given, in order. A config with none at all has no say.
    pub shared: Vec<usize>,
}

impl Coverage {
    pub fn new(runs: &Runs) -> Self {
        let of_config = |config: usize| {
            let mut given = vec![false; runs.instances.len()];
            let planned = runs.configs[config].plan.instances.iter().copied();
            let run = runs.of_config(config).map(|run| run.instance);
            planned.chain(run).for_each(|it| given[it] = true);
            given
        };
        let given = Vec::from_iter((0..runs.configs.len()).map(of_config));
        let voters = Vec::from_iter(given.iter().filter(|it| it.contains(&true)));
        let is_shared = |&instance: &usize| voters.iter().all(|given| given[instance]);
        let shared = (0..runs.instances.len()).filter(is_shared).collect();
        Self { given, shared }
    }

    /// Whether all configs were given the same instances.
    pub fn is_even(&self) -> bool {
        (0..self.given.len()).all(|config| [0, self.shared.len()].contains(&self.count(config)))
    }

    pub fn overlap(&self, one: usize, other: usize) -> bool {
        let mut both = self.given[one].iter().zip(&self.given[other]);
        both.any(|(&one, &other)| one && other)
    }

    pub fn count(&self, config: usize) -> usize {
        self.given[config].iter().filter(|&&given| given).count()
    }
}
