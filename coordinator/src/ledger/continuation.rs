//! Takes a study up again: checks it against the directory's, and records what may differ.

use minclue_study::{
    Limits, References, Status, Study, brief,
    columns::FILE_HASH,
    internal::journal::{Record, Retry, Revision},
};

use crate::{Error, Ledger, Reparser, Terms, ledger::inputs};

/// Enough to see a pattern in.
const REPARSE_NOTES_SHOWN: usize = 20;

impl Ledger {
    /// Adds the journal's new lines to `lines`. After an error the ledger must be dropped.
    pub(crate) fn continue_with(
        &mut self,
        given: &Study,
        terms: &Terms,
        lines: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut study =
            (given.with_ids_of(self.study())).map_err(|cause| self.different(vec![cause]))?;
        let references = terms
            .references
            .as_ref()
            .map(|known| renamed(known, given, &study));
        if terms.extend || self.agenda.numbering.is_extended() {
            study.order_as(self.study());
        }
        if terms.reparse.is_none() {
            let labels = brief(study.keep_presets_of(self.study()).iter());
            self.warnings.extend((!labels.is_empty()).then(|| {
                format!("the preset of {labels} has been mended since the study began; give --reparse to use it")
            }));
        }
        self.check_differences(&study, terms)?;
        if let Some(reparser) = terms.reparse {
            // Before the revision: after a crash between the two, only --reparse can go on.
            self.reparse(&study, reparser, lines);
        }
        let (limits, was_unfinished) = (study.limits, self.missing().next().is_some());
        self.revise(study, lines);
        self.check_inputs(terms.allow_changed, lines)?;
        if let Some(references) = references.filter(|it| *it != self.references) {
            self.enter(Record::References(references), lines);
        }
        // The same command after an interruption finishes its round, and starts no other.
        let statuses = sorted(&terms.retry);
        let resumes =
            was_unfinished && limits == self.agenda.latest_limits() && statuses == self.retried;
        if !statuses.is_empty() && !resumes {
            self.open_round(statuses, limits, lines);
        }
        Ok(())
    }

    /// Refuses programs and files that have changed, and records those that are new.
    pub(crate) fn check_inputs(
        &mut self,
        allow_changed: bool,
        lines: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let each = self.study().configs.len() * self.study().seeds.len();
        let survey = inputs::survey(self.study(), &self.inputs, |instance| {
            let results =
                (instance * each..(instance + 1) * each).filter_map(|task| self.result(task));
            results
                .filter_map(|it| it.measures.extra.get(FILE_HASH).cloned())
                .collect()
        });
        if !survey.changed.is_empty() {
            let (dir, names) = (self.dir.clone(), brief(survey.changed.iter()));
            if !allow_changed {
                return Err(Error::Changed { dir, names });
            }
            self.warnings.push(format!(
                "results from before and after a change will be mixed: {names}"
            ));
        }
        if !survey.updates.is_empty() {
            self.enter(Record::Inputs(survey.updates), lines);
        }
        Ok(())
    }

    fn check_differences(&self, study: &Study, terms: &Terms) -> Result<(), Error> {
        let (old, mut rest) = (self.study(), study.clone());
        if terms.extend {
            rest.drop_additions_to(old);
        }
        for (config, was) in rest.configs.iter_mut().zip(&old.configs) {
            if terms.reparse.is_some() && config.only_reads_differently_from(was) {
                config.clone_from(was);
            }
        }
        let mut differences = old.differences_in_runs(&rest);
        if terms.retry.is_empty() && study.limits != self.agenda.latest_limits() {
            differences.extend(old.limits.differences(study.limits));
        }
        match differences.is_empty() {
            true => Ok(()),
            false => Err(self.different(differences)),
        }
    }

    fn different(&self, differences: Vec<String>) -> Error {
        let dir = self.dir.clone();
        Error::DifferentStudy { dir, differences }
    }

    /// `study` begins with the present configs, whose patterns it may have changed.
    fn reparse(&mut self, study: &Study, reparser: Reparser, lines: &mut Vec<u8>) {
        let (old, mut notes) = (self.agenda.study.clone(), Vec::new());
        let (mut read, mut changed) = (0, 0);
        for task in 0..old.task_count() {
            let was = old.config_of(task);
            let result = self
                .result(task)
                .filter(|_| was.program.is_some() && !self.is_open(task));
            let Some(before) = result else { continue };
            let (mut ticket, mut result) = (self.ticket(task), before.clone());
            ticket.task.config = study.configs[task / old.seeds.len() % old.configs.len()].clone();
            let note = reparser(&self.dir, &ticket, was, &mut result);
            notes.extend(note.map(|note| format!("{}: {note}", old.task_name(task))));
            read += 1;
            if result != before {
                changed += 1;
                self.enter(
                    Record::Reparsed {
                        task: ticket.id.task,
                        result,
                    },
                    lines,
                );
            }
        }
        if notes.len() > REPARSE_NOTES_SHOWN {
            let more = notes.drain(REPARSE_NOTES_SHOWN..).count();
            notes.push(format!(
                "{more} more logs were cut or missing; see the message column"
            ));
        }
        self.warnings.extend(notes);
        self.news
            .push(format!("Reparsed: {changed} of {read} rows have changed"));
    }

    fn revise(&mut self, study: Study, lines: &mut Vec<u8>) {
        let round = self
            .agenda
            .limits
            .iter()
            .rposition(|&it| it == study.limits)
            .unwrap_or(0) as u32;
        let study = Study {
            limits: self.study().limits,
            ..study
        };
        if study == *self.study() {
            return;
        }
        match study.task_count() - self.study().task_count() {
            0 => {}
            added => self.news.push(format!("Extended: {added} runs are added")),
        }
        let numbering = self.agenda.numbering.extended_to(&study);
        self.enter(
            Record::Revision(Revision {
                study,
                numbering,
                round,
            }),
            lines,
        );
    }

    fn open_round(&mut self, statuses: Vec<Status>, limits: Limits, lines: &mut Vec<u8>) {
        let wanted = |&task: &usize| match self.result(task) {
            Some(result) if !self.is_open(task) => statuses.contains(&result.status),
            _ => true,
        };
        let places = (0..self.study().task_count()).filter(wanted);
        let retry = Retry {
            round: self.agenda.limits.len() as u32,
            tasks: places
                .map(|place| self.agenda.numbering.number(place))
                .collect(),
            statuses,
            limits,
        };
        self.enter(Record::Retry(retry), lines);
    }
}

/// The references of `given`, under the ids that `study` has for the same instances.
fn renamed(references: &References, given: &Study, study: &Study) -> References {
    let pairs = given.instances.iter().zip(&study.instances);
    pairs
        .filter_map(|(given, kept)| Some((kept.id.clone(), *references.get(&given.id)?)))
        .collect()
}

fn sorted(statuses: &[Status]) -> Vec<Status> {
    let mut statuses = statuses.to_vec();
    statuses.sort_by_key(|status| status.name());
    statuses.dedup();
    statuses
}
