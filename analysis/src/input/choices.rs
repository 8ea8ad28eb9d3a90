//! Once all inputs are read: checks the options against them, and applies those that need them all.

use minclue_study::internal::Only;

use super::{Input, Reading, run_dir};
use crate::{
    Error,
    coverage::Coverage,
    judging,
    text::{counted, separated, some_of},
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

    fn keep_only(&mut self) -> Result<(), Error> {
        if self.only.is_empty() {
            return Ok(());
        }
        let ids = Vec::from_iter(self.ids_seen.iter().map(String::as_str));
        let only = Only::new(&self.options.only, &ids)
            .map_err(|cause| Error::Options(format!("--only: the input {cause}")))?;
        let (before, runs) = (self.runs.rows.len(), &mut self.runs);
        let kept = (0..runs.instances.len()).filter(|&it| only.keeps(runs.instance_name(it)));
        runs.keep_instances(&Vec::from_iter(kept));
        self.rows_of_other_instances += before - runs.rows.len();
        (self.set_logs.values_mut()).for_each(|log| log.retain(|id, _| only.keeps(id)));
        Ok(())
    }

    /// What `--where` has left without a row is not missing.
    fn keep_matching(&mut self) -> Result<(), Error> {
        if self.options.filters.is_empty() {
            return Ok(());
        }
        let filters = some_of(
            self.options
                .filters
                .iter()
                .map(|it| format!("--where {it}")),
        );
        if self.runs.rows.is_empty() && self.rows_filtered_out > 0 {
            return Err(Error::Options(format!("no row matches {filters}")));
        }
        self.runs.keep_what_ran();
        let rows = counted(self.rows_filtered_out, "row");
        self.notes.push(format!("{filters} leaves out {rows}."));
        match &self.options.baseline {
            Some(label) if !self.runs.configs.contains_key(label) => Err(Error::Options(format!(
                "{filters} leaves out the baseline {label:?}"
            ))),
            _ => Ok(()),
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
        self.keep_only()?;
        self.note_choices();
        self.keep_matching()?;
        if self.options.common {
            self.keep_common()?;
        }
        self.runs.tolerance = self.tolerance.unwrap_or_default();
        self.runs.finish(self.options.sense);
        judging::settle_disputes(&mut self.runs);
        judging::reopen_gaps(&mut self.runs, self.options);
        run_dir::read_traces(&mut self);
        self.settle_metric()?;
        Ok(Input {
            runs: self.runs,
            set_logs: self.set_logs,
            files: self.files,
            notes: self.notes,
            warnings: self.warnings,
        })
    }
}
