//! Once all inputs are read: checks the options against them, and applies those that need them all.

use super::{Input, Reading, run_dir};
use crate::{
    Error,
    coverage::Coverage,
    metric::Metric,
    runs::Run,
    text::{counted, normal, separated, some_of},
};

impl Reading<'_> {
    fn note_choices(&mut self) {
        let labels = self.labels_seen.iter();
        let others = some_of(labels.filter(|&label| !self.runs.configs.contains_key(label)));
        if !others.is_empty() {
            let rows = counted(self.rows_of_other_configs, "row");
            self.notes
                .push(format!("--configs leaves out {others} ({rows})."));
        }
        if self.rows_of_other_instances > 0 {
            let rows = counted(self.rows_of_other_instances, "row");
            self.notes.push(format!("--only leaves out {rows}."));
        }
    }

    /// No cost is negative, so a metric that is must be an objective value.
    fn settle_metric(&mut self) {
        let runs = &mut self.runs;
        let Some(name) = runs.metric.column() else {
            return;
        };
        let is_negative =
            |run: &Run| run.is_solved() && run.figures.metric.is_some_and(|it| it < 0.0);
        let is_named = self
            .options
            .objective_column
            .as_deref()
            .map(normal)
            .as_deref()
            == Some(name);
        let is_declared = self.is_of_objective || is_named || runs.metric.has_name_of_objective();
        if is_declared || runs.rows.iter().any(is_negative) {
            runs.metric = Metric::Objective(name.to_owned());
        }
    }

    fn keep_common(&mut self) -> Result<(), Error> {
        let (shared, runs) = (Coverage::new(&self.runs).shared, &mut self.runs);
        if shared.len() == runs.instances.len() {
            return Ok(());
        }
        if shared.is_empty() {
            let cause = "--common leaves nothing: no instance was given to every config. \
                         Choose configs that share some with --configs";
            return Err(Error::Options(cause.into()));
        }
        let others = (0..runs.instances.len()).filter(|it| shared.binary_search(it).is_err());
        self.notes.push(format!(
            "--common keeps {} of {} instances, and leaves out {}.",
            separated(shared.len()),
            separated(runs.instances.len()),
            some_of(others.map(|it| runs.instance_name(it)))
        ));
        runs.keep_instances(&shared);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Input, Error> {
        let refused = |cause| Err(Error::Options(cause));
        if let Some((flag, name)) = self.columns_unseen.first() {
            return refused(format!(
                "no input has the column {name:?}, which {flag} names"
            ));
        }
        let mut chosen = self.options.configs.iter().chain(&self.options.baseline);
        if let Some(label) = chosen.find(|&label| !self.labels_seen.contains(label)) {
            let seen = some_of(self.labels_seen.iter().map(|label| format!("{label:?}")));
            return refused(format!(
                "no input has the config {label:?}; there are {seen}"
            ));
        }
        let mut baseline = self.options.baseline.iter();
        if let Some(label) = baseline.find(|&label| !self.runs.configs.contains_key(label)) {
            return refused(format!("--configs leaves out the baseline {label:?}"));
        }
        let is_logged = |name| self.set_logs.values().any(|log| log.contains_key(name));
        let is_seen = |name| self.runs.instances.contains_key(name) || is_logged(name);
        if let Some(name) = self.options.only.iter().find(|&name| !is_seen(name)) {
            return refused(format!(
                "no input has the instance {name:?}, which --only names"
            ));
        }
        self.note_choices();
        self.settle_metric();
        if self.options.common {
            self.keep_common()?;
        }
        self.runs.finish(self.options.sense);
        run_dir::read_traces(&mut self);
        Ok(Input {
            runs: self.runs,
            set_logs: self.set_logs,
            files: self.files,
            notes: self.notes,
            warnings: self.warnings,
        })
    }
}
