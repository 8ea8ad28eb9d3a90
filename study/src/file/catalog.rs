//! The methods, as a study sees them.

use std::path::Path;

use crate::{Config, Instance};

/// What a study needs to know of the methods. Errors are messages for the user.
pub trait Catalog {
    /// Reads instances in the form that a method takes; `None` is the default method.
    fn load(&self, method: Option<&str>, spec: &str, base: &Path) -> Result<Vec<Instance>, String>;
    /// The method for a study that names none.
    fn default_method(&self, instances: &[Instance]) -> String;
    /// A method's cut count when a study names none; `None` if the method takes no cuts.
    fn default_cuts(&self, method: &str) -> Option<u64>;
    /// Checks that the method exists, knows the options, and can solve the instances.
    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String>;
    /// The problem that a method solves, if it is not the default method's. The methods of a study
    /// must agree on it.
    fn problem(&self, _method: &str) -> Option<&'static str> {
        None
    }
}
