//! A table with a run a row: ours, the paper's, any solver's, or one made from another format.

use minclue_files::unpacked_name;
use minclue_study::{Known, internal::Tolerance};

use super::{Numbers, Reading, columns::Columns};
use crate::{
    Error, Row, Sheet,
    metric::Figures,
    record::{Fact, Record},
    status::{Outcome, Vocabulary},
    text::exact,
    warning::Warning,
};

pub(super) fn read(
    reading: &mut Reading<'_>,
    sheet: &Sheet,
    vocabulary: Vocabulary,
    decimal: Option<char>,
) -> Result<(), Error> {
    let (file, options) = (&sheet.file, reading.options);
    let columns = Columns::find(&sheet.header, file, options, &reading.runs.metric)?;
    reading.has_seen(sheet);
    for name in &columns.twins {
        let note = format!("two columns are named {name:?}, so neither is used");
        reading.note(file, &note);
    }
    let numeric = [
        &[columns.runtime, columns.metric],
        &columns.amounts[..3],
        &columns.signed[..4],
    ];
    let stem = unpacked_name(file).file_stem().unwrap_or_default();
    let titles = &sheet.header.titles;
    let traits =
        (columns.others(&sheet.header)).map(|it| (it, reading.runs.traits.index(&titles[it])));
    let mut rows = Rows {
        columns: &columns,
        traits: traits.collect(),
        numbers: Numbers::of(sheet, &numeric.concat(), decimal),
        stem: &stem.to_string_lossy(),
        limits: Default::default(),
        unread: Vec::new(),
    };
    reading.begin(file, vocabulary);
    sheet.rows().try_for_each(|row| rows.add(reading, row))?;
    reading.warnings.append(&mut rows.unread);
    Ok(())
}

struct Rows<'a> {
    columns: &'a Columns,
    /// The place of each further column, and its index among the traits.
    traits: Vec<(usize, usize)>,
    numbers: Numbers,
    stem: &'a str,
    /// Those of time and memory in the row before, which are nearly always this row's too.
    limits: [Option<Limit<'a>>; 2],
    /// The cells that only inform, and could not be read.
    unread: Vec<Warning>,
}

struct Limit<'a> {
    cell: &'a str,
    value: Option<f64>,
    shown: String,
}

impl<'a> Rows<'a> {
    fn add(&mut self, reading: &mut Reading<'_>, row: Row<'a>) -> Result<(), Error> {
        let (columns, numbers) = (self.columns, self.numbers);
        let status = columns.status.map_or("solved", |it| row.cell(Some(it)));
        // An unsolved run may have a word, such as "timeout", in place of its cost.
        let cost = |column: Option<usize>, read: Result<Option<f64>, Error>| {
            let is_word = || {
                row.cell(column)
                    .starts_with(|c: char| c.is_alphabetic() || c == '>')
            };
            match read {
                Err(_) if is_word() && reading.runs.meaning(status) != Outcome::Solved => Ok(None),
                read => read,
            }
        };
        let runtime = cost(columns.runtime, numbers.amount(row, columns.runtime))?;
        let metric = match reading.runs.metric.may_be_negative() {
            true => numbers.signed(row, columns.metric),
            false => numbers.amount(row, columns.metric),
        };
        let metric = cost(columns.metric, metric)?;
        let [
            cut_time,
            node_count,
            cut_count,
            cpu_time,
            cpu_wait,
            best_time,
        ] = (columns.amounts).map(|at| self.informing(row, at, numbers.amount(row, at)));
        let [best, bound, gap, known_puzzle, against] =
            (columns.signed).map(|at| self.informing(row, at, numbers.signed(row, at)));
        let sense = match (columns.sense, row.cell(columns.sense)) {
            (None, _) | (_, "") => Ok(None),
            (Some(column), text) => (text.parse().map(Some))
                .map_err(|_| row.bad_cell(column, &format!("is {text:?}, neither min nor max"))),
        };
        let sense = self.informing(row, columns.sense, sense);
        let [
            group,
            grid,
            puzzle,
            reference,
            message,
            check,
            clock,
            tolerance,
        ] = columns.texts.map(|at| row.cell(at));
        if !tolerance.is_empty()
            && let Ok(stated) = tolerance.parse::<Tolerance>()
        {
            let is_tighter = |it: &Tolerance| {
                it.if_stricter().unwrap_or(1.0) <= stated.if_stricter().unwrap_or(1.0)
            };
            reading.tolerance = reading.tolerance.filter(is_tighter).or(Some(stated));
        }
        let mut facts = columns.facts.map(|at| row.cell(at));
        if facts[Fact::Version as usize] == "0.1.0" {
            // That release wrote no such column, so it is the study's own.
            facts[Fact::Build as usize] = "";
        }
        self.read_limits(row);
        for (fact, limit) in [Fact::TimeLimit, Fact::MemoryLimit]
            .iter()
            .zip(&self.limits)
        {
            facts[*fact as usize] = limit.as_ref().map_or("", |it| &it.shown);
        }
        let record = Record {
            line: row.line(),
            row: Some(row),
            instance: &row.joined_name(&columns.instance)?,
            config: &columns.config.label(row, self.stem, cut_count)?,
            seed: row.cell(columns.seed),
            status,
            cut_count,
            figures: Figures {
                runtime,
                cut_time,
                node_count,
                metric,
                best,
                bound,
                gap,
                time_limit: self.limits[0].as_ref().and_then(|it| it.value),
                cpu_time,
                cpu_wait,
                has_cpu_clock: clock == "cpu",
            },
            sense,
            contradiction: match (row.cell(columns.contradiction), check) {
                ("", "failed") => "its solution failed the check",
                (how, _) => how,
            },
            is_checked: check == "passed",
            best_time,
            against,
            message,
            grid,
            puzzle,
            facts,
        };
        if let Some(index) = reading.add(record)? {
            let instance = &mut reading.runs.instances[index];
            (reading.runs.traits).note(&mut instance.traits, row, &self.traits);
            if instance.group.is_empty() {
                group.clone_into(&mut instance.group);
            }
            instance.is_sudoku |= known_puzzle.is_some();
            if let Some(clues) = known_puzzle.filter(|&clues| clues > 0.0) {
                instance.known = Some(instance.known.map_or(clues, |it| it.min(clues)));
            }
            instance.known = instance.known.or_else(|| known_value(reference));
        }
        Ok(())
    }

    /// A cell that no comparison needs never stops the report.
    fn informing<T>(
        &mut self,
        row: Row<'_>,
        column: Option<usize>,
        read: Result<Option<T>, Error>,
    ) -> Option<T> {
        read.unwrap_or_else(|error| {
            let text = format!("{error}. It counts as empty.");
            let name = &row.sheet.header.names[column.unwrap_or_default()];
            (self.unread).push(Warning::new("cells that cannot be read", name, text));
            None
        })
    }

    fn read_limits(&mut self, row: Row<'a>) {
        let kinds = [(Fact::TimeLimit, "s"), (Fact::MemoryLimit, "MB")];
        for ((fact, unit), limit) in kinds.into_iter().zip(&mut self.limits) {
            let column = self.columns.facts[fact as usize];
            let cell = row.cell(column);
            if column.is_none() || limit.as_ref().is_some_and(|it| it.cell == cell) {
                continue;
            }
            let read = match fact {
                Fact::TimeLimit => self.numbers.limit(row, column),
                _ => self.numbers.amount(row, column).ok(),
            };
            let value = read.flatten();
            let shown = match (read, value) {
                (None, _) => cell.to_owned(),
                (_, None) => "none".to_owned(),
                (_, Some(value)) => format!("{} {unit}", exact(value)),
            };
            *limit = Some(Limit { cell, value, shown });
        }
    }
}

fn known_value(reference: &str) -> Option<f64> {
    match Some(reference).filter(|it| !it.is_empty())?.parse() {
        Ok(Known::Optimal(value) | Known::Best(value)) => Some(value),
        _ => None,
    }
}
