//! Writes `results.csv`.

use std::{borrow::Borrow, collections::BTreeSet, io, path::Path};

use super::facts::{self, BUILD, CHECK, CLOCK, is_fact};
use crate::{
    Instance, References, Row, RunResult, Study,
    answers::dispute::Disputes,
    as_text,
    columns::{
        AUX_HASH, CONTRADICTION, FILE, FILE_HASH, FIXED, GROUP, OURS, PROGRAM_HASH, REFERENCE,
        SENSE, normal,
    },
    file::instance_files::common_folder,
    results::row::cell,
    task::clock::Clock,
    task::settings::TOLERANCE,
};

/// A `results.csv` that is being written.
pub struct Table<'a, W: io::Write> {
    study: &'a Study,
    references: &'a References,
    /// `None` if no solution was checked.
    disputes: Option<Disputes>,
    common_folder: &'a Path,
    /// The keys of the columns after the fixed ones.
    further: Vec<String>,
    /// What the header calls them.
    names: Vec<String>,
    csv: csv::Writer<W>,
}

impl<'a, W: io::Write> Table<'a, W> {
    /// Writes the header. `keys` are those of [`crate::Measures::extra`] in any of the results.
    pub fn start<'k>(
        study: &'a Study,
        references: &'a References,
        keys: impl Iterator<Item = &'k str>,
        out: W,
    ) -> io::Result<Self> {
        let files = || study.instances.iter().filter_map(Instance::file);
        let common_folder = common_folder(files());
        let (mut keys, has_files) = (BTreeSet::from_iter(keys), files().next().is_some());
        let has_checks = keys.contains(CHECK.key);
        let has_sense = study.configs.iter().any(|it| it.sense().is_some());
        let ours = [
            (SENSE, has_files || has_sense || keys.contains(SENSE)),
            (FILE, has_files),
            (
                GROUP,
                files().any(|file| file.parent() != Some(common_folder)),
            ),
            (REFERENCE, !references.is_empty()),
            (CONTRADICTION, !references.is_empty() || has_checks),
            (FILE_HASH, keys.contains(FILE_HASH)),
            (AUX_HASH, keys.contains(AUX_HASH)),
            (PROGRAM_HASH, keys.contains(PROGRAM_HASH)),
        ];
        let parameters: BTreeSet<&str> = (study.configs.iter())
            .flat_map(|it| it.parameters().map(|it| it.0))
            .collect();
        let is_recent = keys.contains(BUILD.key);
        let clock =
            (study.configs.iter().any(|it| Clock::of(it) == Clock::Cpu)).then_some(CLOCK.key);
        keys.retain(|key| !FIXED.contains(key) && !OURS.contains(key) && !is_fact(key));
        let mut own: BTreeSet<String> = keys.into_iter().map(String::from).collect();
        let programs = study.configs.iter().flat_map(|it| &it.program);
        own.extend(programs.flat_map(|it| it.columns.keys().cloned()));
        own.retain(|name| !parameters.contains(name.as_str()));

        let mut further = Vec::from_iter(parameters.into_iter().map(String::from).chain(own));
        further.extend(ours.into_iter().filter(|it| it.1).map(|it| it.0.to_owned()));
        let mut names = further.clone();
        for key in facts::COLUMNS.into_iter().chain(clock) {
            let is_taken = names.iter().any(|it| normal(it) == facts::column(key));
            if is_recent || is_taken {
                further.push(key.into());
                names.push(if is_taken { key } else { facts::column(key) }.into());
            }
        }
        let name = facts::column(TOLERANCE);
        let is_taken = names.iter().any(|it| normal(it) == name);
        if is_taken || (study.configs.iter()).any(|it| it.options.contains_key(TOLERANCE)) {
            further.push(TOLERANCE.into());
            names.push(if is_taken { TOLERANCE } else { name }.into());
        }
        let mut csv = csv::Writer::from_writer(out);
        let header = FIXED.into_iter().chain(names.iter().map(String::as_str));
        csv.write_record(header.map(as_text))?;
        Ok(Self {
            study,
            references,
            disputes: has_checks.then(Disputes::default),
            common_folder,
            further,
            names,
            csv,
        })
    }

    /// Shows it all results before the first row, so that checked solutions refute the rows that they beat.
    #[doc(hidden)]
    pub fn settle(&mut self, results: impl Iterator<Item = (usize, impl Borrow<RunResult>)>) {
        if let Some(disputes) = &mut self.disputes {
            results.for_each(|(task, result)| _ = disputes.add(self.study, task, result.borrow()));
        }
    }

    /// Writes the row of the task with this number.
    pub fn add(&mut self, number: usize, result: &RunResult) -> io::Result<()> {
        let task = &self.study.task(number);
        let row = Row { task, result };
        for value in row.cells() {
            self.csv.write_field(cell(&value))?;
        }
        for name in &self.further {
            let text = self.further_cell(name, number, row).unwrap_or_default();
            // A negative number is no formula, and must stay a number.
            match text.parse::<f64>() {
                Ok(parsed) if parsed.is_finite() => self.csv.write_field(text)?,
                _ => self.csv.write_field(as_text(&text))?,
            }
        }
        Ok(self.csv.write_record(None::<&[u8]>)?)
    }

    /// The header.
    #[doc(hidden)]
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        FIXED
            .into_iter()
            .chain(self.names.iter().map(String::as_str))
    }

    /// What [`Self::add`] would write, with no guard against spreadsheets.
    #[doc(hidden)]
    pub fn cells(&self, number: usize, result: &RunResult) -> Vec<String> {
        let task = &self.study.task(number);
        let row = Row { task, result };
        let fixed = row
            .cells()
            .map(|it| it.as_str().map_or_else(|| cell(&it), Into::into));
        let further = self
            .further
            .iter()
            .map(|name| self.further_cell(name, number, row).unwrap_or_default());
        fixed.into_iter().chain(further).collect()
    }

    /// Flushes the rows.
    pub fn finish(mut self) -> io::Result<()> {
        self.csv.flush()
    }

    fn further_cell(&self, name: &str, number: usize, row: Row<'_>) -> Option<String> {
        let (instance, config) = (&row.task.instance, &row.task.config);
        let none = Disputes::default();
        let disputes = self.disputes.as_ref().unwrap_or(&none);
        match name {
            SENSE => Some(
                disputes
                    .sense(self.study, number, &row.result.measures)?
                    .to_string(),
            ),
            FILE => Some(instance.file()?.display().to_string()),
            GROUP => match instance
                .file()?
                .parent()?
                .strip_prefix(self.common_folder)
                .ok()?
                .to_str()?
            {
                "" => Some(".".into()),
                folder => Some(folder.into()),
            },
            _ if name == CLOCK.key => Some(Clock::CPU.into()),
            REFERENCE => Some(self.references.get(&instance.id)?.to_string()),
            CONTRADICTION => {
                disputes.contradiction(self.study, self.references, number, row.result)
            }
            TOLERANCE => Some(config.tolerance().to_string()),
            _ => match config.parameters().find(|it| it.0 == name) {
                Some((_, value)) => Some(value.into()),
                None => row.result.measures.extra.get(name).cloned(),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, write_csv};

    #[test]
    fn text_is_protected_and_extra_columns_follow_the_fixed_ones() {
        let study = Study {
            instances: ["=1+1", "unfinished", "'x"]
                .map(|id| Instance {
                    id: id.into(),
                    text: "text".into(),
                })
                .into(),
            configs: vec![Config::default()],
            seeds: vec![0],
            ..Study::default()
        };
        let mut first = RunResult::default();
        first.measures.best_solution = Some(20.0);
        first.measures.lower_bound = Some(-5.0);
        first.measures.extra = [("shift", "-3"), ("note", "@a"), ("status", "mine")]
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        let mut bytes = Vec::new();
        let results = [Some(first), None, Some(RunResult::default())];
        write_csv(&study, &results, &mut bytes).unwrap();

        let text = String::from_utf8(bytes).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(lines.len(), 3);
        assert!(lines[0].ends_with(",version,message,note,shift"));
        assert!(lines[1].starts_with("'=1+1,,,,0,error,20,-5,125,"));
        assert!(lines[1].ends_with(",'@a,-3"));
        assert!(lines[2].starts_with("''x,"));
    }
}
