//! Takes a study up again: checks it against the directory's, and records what may differ.

use std::collections::BTreeSet;

use minclue_study::{
    References, RunResult, Status, Study, brief,
    columns::FILE_HASH,
    internal::facts::BEST_TIME,
    internal::{
        Filter, Kind, Selection,
        journal::{Record, Revision},
    },
};

use crate::{
    Error, Ledger, Reparser, Terms,
    ledger::inputs::{self, Change, Owner},
};

/// Enough to see a pattern in.
const REPARSE_NOTES_SHOWN: usize = 20;
/// More filters than this make no line to read or paste.
const MOST_OFFERED: usize = 30;

impl Ledger {
    /// Adds the journal's new lines to `lines`. After an error the ledger must be dropped.
    pub(crate) fn continue_with(
        &mut self,
        given: &Study,
        terms: &Terms,
        lines: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.follow_move(given, lines);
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
        let mut wanted = (sorted(&terms.retry), terms.selection.clone());
        let latest = self.agenda.latest_limits();
        // A trial grows into the full study.
        if terms.extend
            && !terms.retries()
            && latest != study.limits
            && Selection::is_raise(latest, study.limits)
        {
            wanted.1.kinds.push(Kind::Outgrown);
        }
        let retries = !(wanted.0.is_empty() && wanted.1.kinds.is_empty());
        let altered = self.check_differences(&study, terms, retries)?;
        if let Some(reparser) = terms.reparse {
            // Before the revision: after a crash between the two, only --reparse can go on.
            self.reparse(&study, reparser, lines);
        }
        let (limits, was_unfinished) = (study.limits, self.missing().next().is_some());
        let is_revised = self
            .study()
            .configs
            .iter()
            .zip(&study.configs)
            .any(|it| it.0 != it.1);
        self.revise(study, lines);
        let changed = self.survey_inputs(lines);
        if let Some(references) = references.filter(|it| *it != self.references) {
            self.enter(Record::References(references), lines);
        }
        // The same command after an interruption finishes its round, and starts no other.
        let is_mended = is_revised || !changed.is_empty();
        let resumes = was_unfinished && limits == latest && wanted == self.retried && !is_mended;
        if retries && !resumes {
            self.open_round(wanted, limits, lines)?;
        }
        let stale = Vec::from_iter(
            altered
                .into_iter()
                .filter(|&it| !retries || self.has_rows(Owner::Config(it))),
        );
        if !stale.is_empty() {
            let labels = brief(stale.iter().map(|&it| &self.study().configs[it].label));
            let offer = self.offer(stale.into_iter().map(|it| Some(Owner::Config(it))));
            return Err(self.different(vec![format!("configs changed: {labels}. {offer}")]));
        }
        self.judge_changes(&changed, retries, terms.allow_changed)
    }

    /// Refuses files that have changed, unless every row that came of them is being made again.
    pub(crate) fn judge_changes(
        &mut self,
        changed: &[Change],
        retries: bool,
        is_allowed: bool,
    ) -> Result<(), Error> {
        let is_stale = |it: &&Change| !retries || it.owner.is_none_or(|owner| self.has_rows(owner));
        let names = brief(changed.iter().filter(is_stale).map(|it| &it.name));
        if names.is_empty() {
            return Ok(());
        }
        if !is_allowed {
            let offer = self.offer(changed.iter().map(|it| it.owner));
            let (dir, names) = (self.dir.clone(), format!("{names}. {offer}"));
            return Err(Error::Changed { dir, names });
        }
        (self.warnings).push(format!(
            "results from before and after a change will be mixed: {names}"
        ));
        Ok(())
    }

    fn has_rows(&self, owner: Owner) -> bool {
        let study = self.study();
        let (seeds, each) = (study.seeds.len(), study.configs.len() * study.seeds.len());
        match owner {
            Owner::Instance(place) => study.tasks_of(place).any(|task| !self.is_open(task)),
            Owner::Config(place) => (0..study.instances.len())
                .flat_map(|instance| {
                    (0..seeds).map(move |seed| instance * each + place * seeds + seed)
                })
                .any(|task| !self.is_open(task)),
        }
    }

    /// The flags that make these owners' runs again, and as few others as `--where` can say.
    fn offer(&self, owners: impl Iterator<Item = Option<Owner>>) -> String {
        let filter = |owner| match owner? {
            Owner::Config(place) => Some(Filter::new("config", &self.study().configs[place].label)),
            Owner::Instance(place) => {
                Some(Filter::new("instance", &self.study().instances[place].id))
            }
        };
        let filters: Option<Vec<Filter>> = BTreeSet::from_iter(owners)
            .into_iter()
            .map(filter)
            .collect();
        let is_short = |all: &Vec<Filter>| {
            all.len() <= MOST_OFFERED && all.iter().all(|it| it.column == all[0].column)
        };
        let flags = filters.filter(is_short).into_iter().flatten();
        let flags = String::from_iter(flags.map(|it| format!(" --where {}", it.for_shell())));
        format!("To make their runs again, pass --retry all{flags}")
    }

    /// Records the programs and files that are new or have changed, and returns the latter.
    pub(crate) fn survey_inputs(&mut self, lines: &mut Vec<u8>) -> Vec<Change> {
        let each = self.study().configs.len() * self.study().seeds.len();
        let survey = inputs::survey(self.study(), &self.inputs, |instance| {
            let results =
                (instance * each..(instance + 1) * each).filter_map(|task| self.result(task));
            results
                .filter_map(|it| it.measures.extra.get(FILE_HASH).cloned())
                .collect()
        });
        if !survey.updates.is_empty() {
            self.enter(Record::Inputs(survey.updates), lines);
        }
        survey.changed
    }

    /// The places of the configs that start other runs than they did.
    fn check_differences(
        &self,
        study: &Study,
        terms: &Terms,
        retries: bool,
    ) -> Result<Vec<usize>, Error> {
        let (old, mut rest) = (self.study(), study.clone());
        if terms.extend {
            rest.drop_additions_to(old);
        }
        let mut altered = Vec::new();
        for (place, (config, was)) in rest.configs.iter_mut().zip(&old.configs).enumerate() {
            let is_reread = terms.reparse.is_some() && config.only_reads_differently_from(was);
            if config == was
                || is_reread
                || (retries && Selection::differ_in_limits_alone(config, was))
            {
                config.clone_from(was);
            } else if config.label == was.label && config.certifies() == was.certifies() {
                altered.push(place);
                config.clone_from(was);
            }
        }
        let mut differences = old.differences_in_runs(&rest);
        if !retries && study.limits != self.agenda.latest_limits() {
            differences.extend(old.limits.differences(study.limits));
        }
        match differences.is_empty() {
            true => Ok(altered),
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
        let mut untimed = 0;
        for task in 0..old.task_count() {
            let was = old.config_of(task);
            let result = self
                .result(task)
                .filter(|_| was.program.is_some() && !self.is_open(task));
            let Some(before) = result else { continue };
            let (mut ticket, mut result) = (self.ticket(task), before.clone());
            ticket.task.config = study.configs[old.config_place(task)].clone();
            let note = reparser(&self.dir, &ticket, was, &mut result);
            notes.extend(note.map(|note| format!("{}: {note}", old.task_name(task))));
            read += 1;
            let is_timed = |it: &RunResult| BEST_TIME.get(&it.measures).is_some();
            untimed += usize::from(is_timed(&before) && !is_timed(&result));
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
        notes.extend((untimed > 0).then(|| {
            format!("{untimed} rows have a new best solution, whose time no log holds. For primal integrals, make them again with --retry all")
        }));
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
