//! One warning, and how like ones are merged.

use indexmap::{IndexMap, IndexSet};

use crate::{
    runs::{Run, Runs},
    text::{separated, some_of},
};

pub(crate) struct Warning {
    /// What several of this kind are called, such as "runs with a wrong gap".
    kind: &'static str,
    /// What tells it from the others of its kind.
    subject: String,
    pub text: String,
}

impl Warning {
    pub fn new(kind: &'static str, subject: impl Into<String>, text: String) -> Self {
        let subject = subject.into();
        Self {
            kind,
            subject,
            text,
        }
    }

    /// One of which a report has no second.
    pub fn single(text: String) -> Self {
        Self::new("", "", text)
    }

    pub fn of_run(kind: &'static str, runs: &Runs, run: &Run, doubt: &str) -> Self {
        let text = format!("{}: {doubt}.", describe(runs, run));
        Self::new(kind, runs.instance_name(run.instance), text)
    }
}

pub(crate) fn describe(runs: &Runs, run: &Run) -> String {
    let (instance, config) = (
        runs.instance_name(run.instance),
        runs.config_name(run.config),
    );
    format!("instance {instance} with {config} ({})", runs.place(run))
}

/// One text for each kind.
pub(crate) fn merged(warnings: &[Warning]) -> Vec<String> {
    let mut by_kind: IndexMap<(&str, Option<usize>), Vec<&Warning>> = IndexMap::new();
    for (index, warning) in warnings.iter().enumerate() {
        let key = (warning.kind, warning.kind.is_empty().then_some(index));
        by_kind.entry(key).or_default().push(warning);
    }
    let text = |alike: &Vec<&Warning>| match alike[..] {
        [only] => only.text.clone(),
        _ => format!(
            "{} {} ({}), all in tables/warnings.csv. The first: {}",
            separated(alike.len()),
            alike[0].kind,
            some_of(IndexSet::<_>::from_iter(alike.iter().map(|it| &it.subject))),
            alike[0].text,
        ),
    };
    by_kind.values().map(text).collect()
}
