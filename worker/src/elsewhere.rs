//! The methods, for a study whose programs appear only once a job has set itself up.

use std::path::Path;

use minclue_study::{Catalog, Config, Instance, Program};

use crate::{Methods, command};

/// As [`Methods`], but a command's program need not be on this machine.
#[derive(Default)]
#[non_exhaustive]
pub struct MethodsElsewhere;

impl Catalog for MethodsElsewhere {
    fn load(&self, method: Option<&str>, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        Methods.load(method, spec, base)
    }

    fn default_method(&self, instances: &[Instance]) -> String {
        Methods.default_method(instances)
    }

    fn default_cuts(&self, method: &str) -> Option<u64> {
        Methods.default_cuts(method)
    }

    fn problem(&self, method: &str) -> Option<&'static str> {
        Methods.problem(method)
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        let has_files = instances.iter().any(|it| it.file().is_some());
        match config.method == Program::METHOD {
            true => command::check_for_elsewhere(config, has_files),
            false => Methods.check(config, instances),
        }
    }
}
