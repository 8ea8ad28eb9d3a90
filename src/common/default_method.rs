//! A table of methods, with `search` as the default where `anytime` cannot serve.

use std::path::Path;

use minclue_solver::Method;
use minclue_study::{Catalog, Config, Instance};

/// The function is asked only if the default would be `anytime`.
pub struct SearchIf<F>(pub F, pub &'static dyn Catalog);

impl<F: Fn() -> bool> Catalog for SearchIf<F> {
    fn default_method(&self, instances: &[Instance]) -> String {
        match self.1.default_method(instances) {
            name if name == Method::Anytime.name() && self.0() => Method::Search.name().into(),
            name => name,
        }
    }

    fn load(&self, method: Option<&str>, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        self.1.load(method, spec, base)
    }

    fn default_cuts(&self, method: &str) -> Option<u64> {
        self.1.default_cuts(method)
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        self.1.check(config, instances)
    }

    fn problem(&self, method: &str) -> Option<&'static str> {
        self.1.problem(method)
    }
}
