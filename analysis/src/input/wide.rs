//! A table with an instance a row and a solver a column, as papers print them.

use std::{collections::HashSet, path::Path};

use super::{
    Header, Numbers, Reading, columns,
    draft::Draft,
    totals::{self, is_among},
};
use crate::{
    Error, Options, Row, Sheet,
    metric::{Metric, is_sentinel},
    status::{SUCCESSES, Vocabulary, usual_failure},
    text::{exact, normal, some_of},
    warning::Warning,
};

/// A file with such a column has a run a row, and lacks only the flags that name its columns.
const OF_RUNS: &str = "config status runtime time times secs sec seconds cputime cpu_time walltime \
    wall_time elapsed duration nodes node_count iters iterations objective obj best_solution \
    lower_bound gap exit success solved solver algorithm method";
/// Beside a column of answers, these show the same.
const MEASURES: &str = "cpu wall mem memory rss";
const INSTANCES: &str = "instance problem name model benchmark file task";
/// These go with each of a row's runs.
const SHARED: [&str; 5] = ["seed", "group", "sense", "time_limit", "memory_limit_mb"];
/// These are numbers, but no solver's.
const SIZES: &str =
    "rows cols columns nonzeros nnz vars variables constraints clauses size n m # id no index";
const SOLVED: &str = "solved";
const SHORT_FAILURES: &str = "f t m to tl mo oom dnf inf nan na";
const OTHER_SUCCESSES: &str = "ok converged success sat unsat true";
/// These tell of an instance, and not of how a run went.
const ANSWERS: &str = "sat unsat satisfiable unsatisfiable feasible infeasible unknown ? -";

pub(super) fn is_number(cell: &str) -> bool {
    let digits = cell.trim_start_matches(['-', '+', '−', '.', ',']);
    digits.starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn is_failure(cell: &str) -> bool {
    let word = normal(cell);
    let is_sign = word.is_empty() || word.starts_with('>');
    is_sign || is_among(SHORT_FAILURES, &word) || usual_failure(&word).is_some()
}

/// Those that the user named, or one with a usual name, or the first that holds names.
fn instance_columns(sheet: &Sheet, options: &Options) -> Vec<usize> {
    let header = &sheet.header;
    let named = options
        .instance_columns()
        .map(|it| header.column(&normal(it)));
    let named = named
        .collect::<Option<Vec<_>>>()
        .filter(|it| !it.is_empty());
    let holds_names = |&column: &usize| {
        let cells = HashSet::<_>::from_iter(sheet.rows().map(|row| row.cell(Some(column))));
        let is_name = |cell: &str| {
            cell.contains(char::is_alphabetic) && cell.parse::<f64>().is_err() && !is_failure(cell)
        };
        cells.len() == sheet.rows().count()
            && cells.iter().filter(|it| is_name(it)).count() * 2 > cells.len()
    };
    named.unwrap_or_else(|| {
        let usual = INSTANCES.split(' ').find_map(|name| header.column(name));
        let first_with_names = || (0..header.names.len()).find(holds_names);
        vec![usual.or_else(first_with_names).unwrap_or(0)]
    })
}

enum Role {
    Solver,
    Shared,
    /// It shows that the file has a run a row.
    Statuses,
    /// So does this, unless it stands beside several solvers.
    Answers,
    /// It sums up other columns, or other runs.
    Statistic,
    Unused,
    Blank,
}

fn role(name: &str, header: &Header, filled_cells: &[&str]) -> Role {
    let words = || filled_cells.iter().map(|cell| normal(cell));
    let has_numbers = filled_cells.iter().any(|cell| is_number(cell));
    let is_success = |word: String| SUCCESSES.contains(&&*word) || is_among(OTHER_SUCCESSES, &word);
    match name {
        "" if filled_cells.is_empty() => Role::Blank,
        _ if SHARED.contains(&name) => Role::Shared,
        _ if !has_numbers && words().any(is_success) => {
            match words().all(|word| word.is_empty() || is_among(ANSWERS, &word)) {
                true => Role::Answers,
                false => Role::Statuses,
            }
        }
        "result" => Role::Statuses,
        _ if totals::is_column(name, &header.names) => Role::Statistic,
        _ if name.is_empty() || is_among(SIZES, name) => Role::Unused,
        // A solver may have failed on every instance.
        _ if has_numbers || filled_cells.iter().all(|cell| is_failure(cell)) => Role::Solver,
        _ => Role::Unused,
    }
}

pub(super) struct Wide {
    sheet: Sheet,
    instance: Vec<usize>,
    solvers: Vec<usize>,
    unused: Vec<usize>,
    /// By row: whether it sums up the others.
    are_totals: Vec<bool>,
}

impl Wide {
    /// `None` unless the file can only be of this kind.
    pub fn find(file: &Path, text: &str, options: &Options) -> Result<Option<Self>, Error> {
        let header = Header::fullest(text);
        let named = [&options.status_column, &options.runtime_column]
            .into_iter()
            .flatten();
        let mut named = named.chain(&options.config_column).chain(&options.metric);
        let is_of_runs = |name: &String| is_among(OF_RUNS, name.split("_(").next().unwrap_or(""));
        let names = &header.names;
        if names.len() < 2
            || names.iter().any(is_of_runs)
            || named.any(|it| header.has(&normal(it)))
        {
            return Ok(None);
        }
        let sheet = Sheet::below(header, file, text)?;
        let instance = instance_columns(&sheet, options);

        let names = sheet.rows().map(|row| row.cell(instance.first().copied()));
        let are_totals = totals::among_rows(&Vec::from_iter(names));
        let rows = || rows_of(&sheet, &are_totals, false);

        let (mut solvers, mut unused) = (Vec::new(), Vec::new());
        let (mut statistics, mut has_answers) = (Vec::new(), false);
        for (column, name) in sheet.header.names.iter().enumerate() {
            if instance.contains(&column) {
                continue;
            }
            let cells = rows().map(|row| row.cell(Some(column)));
            match role(
                name,
                &sheet.header,
                &Vec::from_iter(cells.filter(|cell| !cell.is_empty())),
            ) {
                Role::Statuses => return Ok(None),
                Role::Solver => solvers.extend(sheet.header.only_column(file, name)?),
                Role::Shared | Role::Blank => {}
                other => {
                    unused.push(column);
                    has_answers |= matches!(other, Role::Answers);
                    statistics.extend(matches!(other, Role::Statistic).then_some(column));
                }
            }
        }
        let names = &sheet.header.names;
        let is_parameter = |&column: &usize| names[column].starts_with("parameter_");
        if !statistics.is_empty() && solvers.iter().all(is_parameter) {
            return Err(only_statistics(&sheet, &statistics));
        }
        let is_measure = |&column: &usize| is_among(MEASURES, &names[column]);
        if has_answers && (solvers.len() < 2 || solvers.iter().any(is_measure)) {
            return Ok(None);
        }
        let mut seen = HashSet::new();
        let has_no_repeats =
            rows().all(|row| seen.insert((row.joined_name(&instance).ok(), row.text("seed"))));
        let has_numbers = |row: Row<'_>| solvers.iter().any(|&it| is_number(row.cell(Some(it))));
        let is_wide = has_no_repeats && rows().any(has_numbers);
        Ok(is_wide.then_some(Self {
            sheet,
            instance,
            solvers,
            unused,
            are_totals,
        }))
    }

    pub fn read(&self, reading: &mut Reading<'_>) -> Result<(), Error> {
        let (header, file) = (&self.sheet.header, &self.sheet.file);
        reading.note(file, &self.description());
        let totals = rows_of(&self.sheet, &self.are_totals, true);
        let totals = some_of(totals.map(|row| format!("{:?}", row.cell(Some(self.instance[0])))));
        if !totals.is_empty() {
            reading.note(
                file,
                &format!("the rows {totals} sum up the others, and are left out"),
            );
        }
        reading.has_seen(&self.sheet);
        for &column in &self.solvers {
            reading.config(&header.titles[column]);
        }
        let columns = Vec::from_iter(self.solvers.iter().copied().map(Some));
        let numbers = Numbers::of(&self.sheet, &columns, reading.options.decimal_mark());
        let metric = reading.runs.metric.clone();
        // What describes the instances goes with their runs, for the appendix and for flags.
        let is_named = |name: &str| columns::named(reading.options).any(|it| normal(it.1) == name);
        let unused = self.unused.iter().map(|&it| header.names[it].as_str());
        let described = unused
            .filter(|it| is_named(it) || is_among(SIZES, it) && !is_among("# id no index", it));
        let kept = Vec::from_iter(
            SHARED
                .into_iter()
                .filter(|name| header.has(name))
                .chain(described),
        );
        let (mut draft, mut statuses, mut unbounded_times) =
            (Draft::new(), HashSet::new(), Vec::new());
        for row in rows_of(&self.sheet, &self.are_totals, false) {
            let instance = row.joined_name(&self.instance)?;
            let limit = numbers.limit(row, header.column("time_limit")).flatten();
            let limit = limit.or(reading.options.limit());
            let filled = (self.solvers.iter()).filter(|&&it| !row.cell(Some(it)).is_empty());
            if filled.clone().next().is_none() {
                reading.instance(&instance);
            }
            for &column in filled {
                let entry = Entry::read(row, column, numbers, &metric, limit)?;
                draft.begin_row(row.line());
                for name in &kept {
                    draft.set(name, row.text(name));
                }
                draft.set("instance", &*instance);
                draft.set("config", &header.titles[column]);
                draft.set("status", entry.status);
                let cost = entry.cost.map_or(String::new(), |it| it.to_string());
                draft.set(metric.column().unwrap_or("runtime"), cost);
                match entry.limit {
                    Some(limit) => draft.set("time_limit", limit.to_string()),
                    None => unbounded_times.extend(entry.cost.filter(|_| entry.status == SOLVED)),
                }
                statuses.insert(entry.status);
            }
        }
        let doubt = hidden_limit(file, &unbounded_times).filter(|_| metric.is_time());
        reading.warnings.extend(doubt);
        let vocabulary = Vocabulary::new([SOLVED], statuses);
        reading.translated(&draft.into_sheet(file, b','), vocabulary)
    }

    fn description(&self) -> String {
        let title = |&column: &usize| format!("{:?}", self.sheet.header.titles[column]);
        let [solvers, unused] =
            [&self.solvers, &self.unused].map(|it| some_of(it.iter().map(title)));
        match unused.as_str() {
            "" => format!("read with a config in each of the columns {solvers}"),
            _ => {
                format!("read with a config in each of the columns {solvers}, and without {unused}")
            }
        }
    }
}

/// The totals, or the other rows.
fn rows_of<'a>(
    sheet: &'a Sheet,
    are_totals: &'a [bool],
    wanted: bool,
) -> impl Iterator<Item = Row<'a>> {
    let rows = sheet.rows().zip(are_totals);
    rows.filter_map(move |(row, &is_total)| (is_total == wanted).then_some(row))
}

fn only_statistics(sheet: &Sheet, columns: &[usize]) -> Error {
    let header = &sheet.header;
    let others = (0..header.names.len()).filter(|it| !columns.contains(it));
    let cause = format!(
        "the columns {} are statistics, not solvers. If each row is a run that succeeded, give \
         --runtime-column {} --status-column none, and name its --instance-column and \
         --config-column among {}",
        some_of(columns.iter().map(|&it| &header.names[it])),
        header.names[columns[0]],
        some_of(others.map(|it| &header.names[it])),
    );
    Error::line(&sheet.file, header.line, cause)
}

/// What one cell says of its run.
struct Entry<'a> {
    status: &'a str,
    cost: Option<f64>,
    limit: Option<f64>,
}

impl<'a> Entry<'a> {
    fn read(
        row: Row<'a>,
        column: usize,
        numbers: Numbers,
        metric: &Metric,
        limit: Option<f64>,
    ) -> Result<Self, Error> {
        let cell = row.cell(Some(column));
        let passed = (cell.strip_prefix('>').filter(|_| metric.is_time()))
            .and_then(|limit| numbers.parse(limit.trim()).ok());
        let cost = match (is_number(cell), metric.may_be_negative()) {
            (false, _) => passed,
            (true, true) => numbers.signed(row, Some(column))?,
            (true, false) => numbers.amount(row, Some(column))?,
        };
        let limit = passed.or(limit);
        let status = match cost {
            Some(time) if metric.is_time() && is_sentinel(time) => "unsolved",
            Some(time) if metric.is_time() && limit.is_some_and(|it| time >= it) => "time_limit",
            Some(_) => SOLVED,
            None if cell.starts_with(char::is_alphabetic) => cell,
            None => "unsolved",
        };
        Ok(Self {
            status,
            cost,
            limit,
        })
    }
}

/// Many such tables give a stopped run the limit as its time.
fn hidden_limit(file: &Path, times: &[f64]) -> Option<Warning> {
    let highest = times.iter().copied().reduce(f64::max)?;
    let limit = (highest / 10.0).floor() * 10.0;
    let count = times.iter().filter(|&&time| time >= limit).count();
    (count > 1 && limit > 0.0 && highest < 1.01 * limit).then(|| {
        let text = format!(
            "{}: {count} runs end at about {} s, and count as solved. If that is their limit, \
             give --time-limit {limit}.",
            file.display(),
            exact(limit)
        );
        Warning::new(
            "inputs with times that look like a limit",
            file.to_string_lossy(),
            text,
        )
    })
}
