//! What only released callers need.

use std::path::Path;

use minclue_study::{Catalog, Config, Instance};

use crate::methods::MethodTable;

/// The table of methods, as a study sees it.
#[derive(Clone, Copy, Debug)]
pub struct Methods;

/// As [`Methods`], but a command's program need not be on this machine.
#[derive(Default)]
#[non_exhaustive]
pub struct MethodsElsewhere;

impl Methods {
    /// The name of every method.
    pub fn names() -> Vec<&'static str> {
        MethodTable::names()
    }

    /// The names of those that can write certificates.
    pub fn certifying() -> Vec<&'static str> {
        MethodTable::certifying()
    }
}

macro_rules! catalog {
    ($name:ident, $has_programs_elsewhere:literal) => {
        impl Catalog for $name {
            fn load(
                &self,
                method: Option<&str>,
                spec: &str,
                base: &Path,
            ) -> Result<Vec<Instance>, String> {
                MethodTable::default().load(method, spec, base)
            }

            fn default_method(&self, instances: &[Instance]) -> String {
                MethodTable::default().default_method(instances)
            }

            fn default_cuts(&self, method: &str) -> Option<u64> {
                MethodTable::default().default_cuts(method)
            }

            fn problem(&self, method: &str) -> Option<&'static str> {
                MethodTable::default().problem(method)
            }

            fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
                let table = MethodTable {
                    has_programs_elsewhere: $has_programs_elsewhere,
                    ..MethodTable::default()
                };
                table.check(config, instances)
            }
        }
    };
}

catalog!(Methods, false);
catalog!(MethodsElsewhere, true);
