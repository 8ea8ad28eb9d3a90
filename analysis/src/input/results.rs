//! A CSV file with a run a row: ours, the paper's, or any solver's.

use std::path::Path;

use minclue_files::unpacked_name;

use super::{Reading, numbers::Numbers, sheet::Header};
use crate::{
    Error, Options, Row, Sheet,
    metric::{Figures, Metric},
    runs::{Instance, Record},
    text::normal,
};

const SUCCESSES: [&str; 4] = ["optimal", "solved", "feasible", "infeasible"];

/// The names that a header is known by.
pub(super) fn expected_columns(options: &Options) -> Vec<String> {
    let usual = ["instance", "config", "status", "runtime"];
    let named = named_columns(options).map(|(_, name)| name.as_str());
    let names = usual.into_iter().chain(named);
    names.chain(options.metric.as_deref()).map(normal).collect()
}

/// Each column that the user named, with its flag.
pub(super) fn named_columns(options: &Options) -> impl Iterator<Item = (&str, &String)> {
    [
        ("--instance-column", options.instance_column.as_slice()),
        ("--config-column", &options.config_column),
        ("--status-column", options.status_column.as_slice()),
        ("--runtime-column", options.runtime_column.as_slice()),
        ("--seed-column", options.seed_column.as_slice()),
    ]
    .into_iter()
    .flat_map(|(flag, names)| names.iter().map(move |name| (flag, name)))
}

pub(super) fn read(
    reading: &mut Reading<'_>,
    file: &Path,
    header: Header,
    text: String,
) -> Result<(), Error> {
    let options = reading.options;
    let columns = Columns::find(&header, file, options, &reading.runs.metric)?;
    let sheet = Sheet::below(header, file, &text)?;
    drop(text);
    let mut numeric = columns.amounts.to_vec();
    numeric.extend(columns.signed);
    let numbers = Numbers::of(&sheet, &numeric, options.decimal);
    let successes = match options.success.as_slice() {
        [] => SUCCESSES.map(String::from).into(),
        chosen => chosen.iter().map(|status| normal(status)).collect(),
    };
    reading.runs.begin(file, successes);
    let stem = unpacked_name(file)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    for row in sheet.rows() {
        let [runtime, cut_time, node_count, cut_count, metric] =
            columns.amounts.map(|column| numbers.amount(row, column));
        let [best, bound, gap, known] = columns.signed.map(|column| numbers.signed(row, column));
        let [
            seed,
            group,
            grid,
            puzzle,
            cpu_type,
            time_limit,
            memory_limit,
        ] = columns.texts;
        // A limit only informs, so one such as `10m` need not stop the report.
        let limit = |column| numbers.amount(row, column).ok().flatten();
        let cut_count = cut_count?;
        let record = Record {
            line: row.line(),
            instance: row.name(columns.instance)?,
            config: &columns.config.label(row, &stem, cut_count)?,
            seed: row.cell(seed),
            status: row.cell(Some(columns.status)),
            cut_count,
            figures: Figures {
                runtime: runtime?,
                cut_time: cut_time?,
                node_count: node_count?,
                metric: metric?,
                best: best?,
                bound: bound?,
                gap: gap?,
                time_limit: limit(time_limit),
            },
            grid: row.cell(grid),
            puzzle: row.cell(puzzle),
        };
        let known = known?.filter(|&clues| clues > 0.0);
        if let Some(instance) = reading.add(record)? {
            describe(instance, row.cell(group), known);
            let shown = |column: Option<usize>| {
                column.map(|_| limit(column).map_or(row.cell(column).into(), |n| n.to_string()))
            };
            let cpu = Some(row.cell(cpu_type).to_owned()).filter(|cpu| !cpu.is_empty());
            (reading.runs).count_conditions([cpu, shown(time_limit), shown(memory_limit)]);
        }
    }
    Ok(())
}

fn describe(instance: &mut Instance, group: &str, known: Option<f64>) {
    if instance.group.is_empty() {
        group.clone_into(&mut instance.group);
    }
    instance.known = instance.known.into_iter().chain(known).reduce(f64::min);
}

struct Columns {
    instance: usize,
    config: ConfigSource,
    status: usize,
    amounts: [Option<usize>; 5],
    signed: [Option<usize>; 4],
    texts: [Option<usize>; 7],
}

impl Columns {
    /// A column that the user named wins in the files that have it, so that files of several kinds
    /// can share a report.
    fn find(
        header: &Header,
        file: &Path,
        options: &Options,
        metric: &Metric,
    ) -> Result<Self, Error> {
        let at = |name: &str| header.column(name);
        let named = |chosen: &Option<String>, usual: &str| {
            (chosen.as_ref().and_then(|name| at(&normal(name)))).or(at(usual))
        };
        let needed = |chosen: &Option<String>, usual: &str| {
            let advice = format!(". Name the {usual} column with --{usual}-column");
            let name = chosen.as_deref().unwrap_or(usual);
            named(chosen, usual).ok_or_else(|| header.lacks(file, name, &advice))
        };
        let instance = needed(&options.instance_column, "instance")?;
        let status = needed(&options.status_column, "status")?;
        let runtime = named(&options.runtime_column, "runtime");
        let metric = match metric {
            Metric::Runtime | Metric::TotalTime => {
                needed(&options.runtime_column, "runtime")?;
                None
            }
            Metric::Column(name) => {
                Some(at(name).ok_or_else(|| header.lacks(file, name, ", which --metric names"))?)
            }
        };
        let [cut_time, node_count, cut_count] = ["cut_time", "node_count", "cut_count"].map(at);
        Ok(Self {
            instance,
            config: ConfigSource::find(header, options),
            status,
            amounts: [runtime, cut_time, node_count, cut_count, metric],
            signed: ["best_solution", "lower_bound", "gap", "known_puzzle"].map(at),
            texts: [
                named(&options.seed_column, "seed"),
                at("group"),
                at("grid"),
                at("puzzle"),
                at("cpu_type"),
                at("time_limit"),
                at("memory_limit_mb").or(at("ram")),
            ],
        })
    }
}

/// Where a file says which config a row belongs to.
enum ConfigSource {
    Columns(Vec<usize>),
    /// The files of *How Many Clues To Give?* give only a cut count.
    Paper(usize),
    /// The file's name, and the cut count if there is one.
    File,
}

impl ConfigSource {
    fn find(header: &Header, options: &Options) -> Self {
        let named = options.config_column.iter();
        let named: Option<Vec<usize>> = named.map(|name| header.column(&normal(name))).collect();
        let usual = header.column("config").map(|column| vec![column]);
        let columns = named.filter(|columns| !columns.is_empty()).or(usual);
        match (columns, header.column("cut_count")) {
            (Some(columns), _) => Self::Columns(columns),
            (None, Some(cuts)) if header.has("known_puzzle") => Self::Paper(cuts),
            (None, _) => Self::File,
        }
    }

    fn label(&self, row: Row<'_>, stem: &str, cut_count: Option<f64>) -> Result<String, Error> {
        let with_cuts =
            |name: &str| cut_count.map_or(name.to_owned(), |cuts| format!("{name}-{cuts}"));
        Ok(match self {
            Self::Columns(columns) => {
                let parts = columns.iter().map(|&column| row.name(column));
                parts.collect::<Result<Vec<_>, _>>()?.join("-")
            }
            Self::Paper(cuts) if cut_count.is_none() => return Err(row.bad_cell(*cuts, "is empty")),
            Self::Paper(_) => with_cuts("paper"),
            Self::File => with_cuts(stem),
        })
    }
}
