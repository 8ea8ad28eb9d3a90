//! A resolved study and its tasks.

use std::{collections::BTreeMap, path::Path};

use serde::{Deserialize, Serialize};

use super::settings::own_limits;
use crate::{Limits, Program};

/// One problem to solve.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instance {
    /// Its name in results.
    pub id: String,
    /// The problem, in a form that only the methods read.
    pub text: String,
}

impl Instance {
    const FILE: &str = "file:";

    pub(crate) fn of_file(id: String, path: &str) -> Self {
        let text = format!("{}{path}", Self::FILE);
        Self { id, text }
    }

    /// Its absolute path, if it is one of a study's `files`. Its text then holds only that.
    pub fn file(&self) -> Option<&Path> {
        self.text.strip_prefix(Self::FILE).map(Path::new)
    }
}

/// One way to solve every instance: a method and its settings.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Config {
    /// Its name in results, such as `search-1000`.
    pub label: String,
    /// The method's name.
    pub method: String,
    /// How many unavoidable sets it starts from, if it takes any.
    pub cut_count: Option<u64>,
    /// Settings that only the method reads.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub options: BTreeMap<String, String>,
    /// The program to run, if the method is not one of ours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<Program>,
}

/// All that a worker needs for one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// What to solve.
    pub instance: Instance,
    /// How to solve it.
    pub config: Config,
    /// The seed of the method's random choices.
    pub seed: u64,
    /// When to stop.
    pub limits: Limits,
}

/// Instances x configs x seeds, with nothing left to look up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Study {
    /// The instances, in order.
    pub instances: Vec<Instance>,
    /// The configs, in order.
    pub configs: Vec<Config>,
    /// The seeds, in order.
    pub seeds: Vec<u64>,
    /// The limits of each run.
    pub limits: Limits,
}

impl Study {
    /// The number of tasks.
    pub fn task_count(&self) -> usize {
        self.instances.len() * self.configs.len() * self.seeds.len()
    }

    /// The most cores that any one run takes.
    pub fn most_cores(&self) -> usize {
        self.configs.iter().map(Config::cores).max().unwrap_or(1)
    }

    /// The config of the task with this number.
    pub fn config_of(&self, number: usize) -> &Config {
        &self.configs[self.config_place(number)]
    }

    /// The place of its config.
    #[doc(hidden)]
    pub fn config_place(&self, number: usize) -> usize {
        number / self.seeds.len() % self.configs.len()
    }

    /// The tasks of the instance at this place.
    #[doc(hidden)]
    pub fn tasks_of(&self, instance: usize) -> std::ops::Range<usize> {
        let each = self.configs.len() * self.seeds.len();
        instance * each..(instance + 1) * each
    }

    /// The place of its instance.
    #[doc(hidden)]
    pub fn instance_place(&self, number: usize) -> usize {
        number / self.seeds.len() / self.configs.len()
    }

    /// A task's name in messages: its instance and config, and its seed if there are several.
    pub fn task_name(&self, number: usize) -> String {
        let (pair, seed) = (number / self.seeds.len(), number % self.seeds.len());
        let (instance, config) = (pair / self.configs.len(), pair % self.configs.len());
        let (id, label) = (&self.instances[instance].id, &self.configs[config].label);
        let name = format!("{id} {label}").replace(char::is_control, " ");
        match self.seeds.len() {
            1 => name,
            _ => format!("{name} seed {}", self.seeds[seed]),
        }
    }

    /// The task with this number. Journals name tasks by it (see [`crate::Numbering`]), so the order must never change:
    /// by instance, then by config, then by seed.
    ///
    /// # Panics
    /// If the study has no such task.
    pub fn task(&self, number: usize) -> Task {
        let (pair, seed) = (number / self.seeds.len(), number % self.seeds.len());
        Task {
            instance: self.instances[pair / self.configs.len()].clone(),
            config: self.configs[pair % self.configs.len()].clone(),
            seed: self.seeds[seed],
            limits: own_limits(self.config_of(number), self.limits),
        }
    }
}
