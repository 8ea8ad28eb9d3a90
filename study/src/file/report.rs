//! The table `[report]`, whose keys are the flags of `minclue report`.

use std::collections::BTreeMap;

use toml::{Spanned, Value};

use super::value::plain;
use crate::{StudyError, StudyFile};

pub(crate) type Keys = BTreeMap<Spanned<String>, Value>;

impl StudyFile {
    /// Its `[report]` as flags. `check` is given those of each key, and says what is wrong with them.
    #[doc(hidden)]
    pub fn report_flags(
        &self,
        check: impl Fn(&[String]) -> Result<(), String>,
    ) -> Result<Vec<String>, StudyError> {
        let mut all = Vec::new();
        for (key, value) in &self.report {
            all.extend(flags(
                &format!("--{}", key.get_ref().replace('_', "-")),
                value,
            ));
            check(&all).map_err(|cause| {
                self.source
                    .error_at(key.span().start, format!("in [report]: {cause}"))
            })?;
        }
        Ok(all)
    }
}

fn flags(flag: &str, value: &Value) -> Vec<String> {
    match value {
        Value::Boolean(is_set) => Vec::from_iter(is_set.then(|| flag.to_owned())),
        Value::Array(values) => values.iter().flat_map(|it| flags(flag, it)).collect(),
        // As in `where = { config = "dfs-*" }`.
        Value::Table(table) => Vec::from_iter(
            table
                .iter()
                .flat_map(|(column, pattern)| flags(&format!("{flag}={column}"), pattern)),
        ),
        value => vec![format!("{flag}={}", plain(value))],
    }
}
