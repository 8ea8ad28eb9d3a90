//! Which column of a file with a run a row holds what.

use std::{borrow::Cow, path::Path};

use minclue_study::columns as ours;

use super::sheet::Header;
use crate::{Error, Options, Row, metric::Metric, record::FACT_COUNT, text::normal};

/// In place of a column of statuses: every row is a success.
pub(super) const NO_STATUS: &str = "none";

/// The names that a header is known by.
pub(super) fn expected(options: &Options) -> Vec<String> {
    let usual = ["instance", "config", "status", "runtime"];
    let named = named(options).map(|(_, name)| name);
    let names = usual.into_iter().chain(named);
    names.chain(options.metric.as_deref()).map(normal).collect()
}

/// Each column that the user named, with its flag.
pub(super) fn named(options: &Options) -> impl Iterator<Item = (&str, &str)> {
    let others = [
        ("--config-column", &options.config_column[..]),
        ("--status-column", options.status_column.as_slice()),
        ("--runtime-column", options.runtime_column.as_slice()),
        ("--seed-column", options.seed_column.as_slice()),
        ("--objective-column", options.objective_column.as_slice()),
        ("--against", options.against.as_slice()),
    ];
    let others = (others.into_iter())
        .flat_map(|(flag, names)| names.iter().map(move |name| (flag, name.as_str())));
    let instance = options.instance_columns();
    let others = others.filter(|&named| named != ("--status-column", NO_STATUS));
    let filtered = options
        .filters
        .iter()
        .map(|it| ("--where", it.column.as_str()));
    // Every run has these, whatever its file calls them.
    let filtered = filtered.filter(|it| !["instance", "config", "seed", "status"].contains(&it.1));
    (instance.map(|name| ("--instance-column", name)))
        .chain(others)
        .chain(filtered)
}

pub(super) struct Columns {
    pub instance: Vec<usize>,
    pub config: ConfigSource,
    pub status: Option<usize>,
    pub seed: Option<usize>,
    pub runtime: Option<usize>,
    pub metric: Option<usize>,
    pub sense: Option<usize>,
    pub contradiction: Option<usize>,
    /// The time to make the cuts, the counts of nodes and cuts, the CPU time, the time lost, and
    /// the time of the best solution.
    pub amounts: [Option<usize>; 6],
    /// The best solution, the bound, the gap, the known puzzle, and that of `--against`.
    pub signed: [Option<usize>; 5],
    /// The group, the grid, the puzzle, the reference, the message, the check, the clock and the
    /// tolerance.
    pub texts: [Option<usize>; 8],
    /// By [`crate::record::Fact`].
    pub facts: [Option<usize>; FACT_COUNT],
    /// The names that the report could have used, if only one column had them.
    pub twins: Vec<&'static str>,
}

impl Columns {
    /// A column that the user named wins in the files that have it, so that files of several kinds
    /// can share a report.
    pub fn find(
        header: &Header,
        file: &Path,
        options: &Options,
        metric: &Metric,
    ) -> Result<Self, Error> {
        let at = |name: &str| header.only_column(file, name);
        let all = |chosen: Vec<&str>, usual: &str| -> Result<Option<Vec<usize>>, Error> {
            let has_all = !chosen.is_empty() && chosen.iter().all(|it| header.has(&normal(it)));
            let names = if has_all { chosen } else { vec![usual] };
            names.into_iter().map(|name| at(&normal(name))).collect()
        };
        let one = |chosen: &Option<String>, usual: &str| {
            Ok::<_, Error>(all(Vec::from_iter(chosen.as_deref()), usual)?.map(|it| it[0]))
        };
        let lacks = |chosen: Option<&str>, usual: &str| {
            let other = if usual == "runtime" {
                ", or another cost with --metric"
            } else {
                ""
            };
            let advice = format!(". Name the {usual} column with --{usual}-column{other}");
            header.lacks(file, chosen.unwrap_or(usual), &advice)
        };
        let absent = (options.instance_columns()).find(|name| !header.has(&normal(name)));
        let instance = all(options.instance_columns().collect(), "instance")?
            .ok_or_else(|| lacks(absent, "instance"))?;
        let status = one(&options.status_column, "status")?;
        if status.is_none() && options.status_column.as_deref() != Some(NO_STATUS) {
            return Err(lacks(options.status_column.as_deref(), "status"));
        }
        let runtime = one(&options.runtime_column, "runtime")?;
        let configs = options.config_column.iter().map(String::as_str);
        let config = all(configs.collect(), "config")?;

        let mut twins = Vec::new();
        let mut optional = |name: &'static str| {
            at(name).unwrap_or_else(|_| {
                twins.push(name);
                None
            })
        };
        let named_best = options.objective_column.as_deref().map(normal);
        let best = match named_best.as_ref().filter(|name| header.has(name)) {
            Some(name) => at(name)?,
            None => optional("best_solution"),
        };
        let metric = match metric.column() {
            None if runtime.is_none() => {
                return Err(lacks(options.runtime_column.as_deref(), "runtime"));
            }
            None => None,
            Some(name) => {
                let is_best = name == "best_solution" || Some(name) == named_best.as_deref();
                let column = best
                    .filter(|_| is_best)
                    .map_or_else(|| at(name), |it| Ok(Some(it)))?;
                Some(column.ok_or_else(|| header.lacks(file, name, ", which --metric names"))?)
            }
        };
        let [cut_time, nodes, cuts, cpu_time] =
            ["cut_time", "node_count", "cut_count", "cpu_time"].map(&mut optional);
        // Where a study has a column of its own by one of these names, ours has a longer one.
        let [check, best_time, cpu_wait, clock, tolerance] =
            ["check", "best_time", "cpu_wait", "clock", "tolerance"].map(|name| {
                let ours = header.column(&format!("minclue.{name}"));
                ours.or_else(|| optional(name))
            });
        let [group, grid, puzzle, reference, message] =
            [ours::GROUP, "grid", "puzzle", ours::REFERENCE, "message"].map(&mut optional);
        let against = options.against.as_deref().map(|name| at(&normal(name)));
        let [bound, gap, known] = ["lower_bound", "gap", "known_puzzle"].map(&mut optional);
        // In other people's files, a version is that of the solver.
        let is_ours = header.has("lazy_cuts");
        let [version, build, method] = ["version", "build", "method"].map(&mut optional);
        let build = optional("minclue.build").or(build);
        let solver_version = optional("solver_version").or(version.filter(|_| !is_ours));
        let [version, build, method] = [version, build, method].map(|it| it.filter(|_| is_ours));
        let facts = [
            optional("cpu_type"),
            optional("host"),
            optional("time_limit"),
            optional("memory_limit_mb").or(optional("ram")),
            version,
            build,
            method,
            solver_version,
            optional(ours::PROGRAM_HASH),
            optional(ours::FILE_HASH),
        ];
        Ok(Self {
            instance,
            config: match (config, cuts) {
                (Some(columns), _) => ConfigSource::Columns(columns),
                (None, Some(cuts)) if known.is_some() => ConfigSource::Paper(cuts),
                (None, _) => ConfigSource::File,
            },
            status,
            seed: one(&options.seed_column, "seed")?,
            runtime,
            metric,
            sense: optional(ours::SENSE),
            contradiction: at(ours::CONTRADICTION)?,
            amounts: [cut_time, nodes, cuts, cpu_time, cpu_wait, best_time],
            signed: [best, bound, gap, known, against.transpose()?.flatten()],
            texts: [
                group,
                grid,
                puzzle,
                reference,
                message,
                check,
                clock,
                tolerance.filter(|_| is_ours),
            ],
            facts,
            twins,
        })
    }

    /// The columns that mean nothing to a report, and so may describe the instance.
    pub fn others(&self, header: &Header) -> impl Iterator<Item = usize> {
        let named = [
            self.status,
            self.seed,
            self.runtime,
            self.metric,
            self.signed[0],
        ];
        let mut used = Vec::from_iter(
            [&named[..], &self.amounts, &self.texts, &self.facts]
                .concat()
                .into_iter()
                .flatten(),
        );
        if let ConfigSource::Columns(columns) = &self.config {
            used.extend(columns);
        }
        used.extend(self.instance.first().filter(|_| self.instance.len() == 1));
        let is_free = move |&(column, name): &(usize, &String)| {
            !name.is_empty() && !used.contains(&column) && !ours::is_reserved(name)
        };
        header
            .names
            .iter()
            .enumerate()
            .filter(is_free)
            .map(|it| it.0)
    }
}

/// Where a file says which config a row belongs to.
pub(super) enum ConfigSource {
    Columns(Vec<usize>),
    /// The files of *How Many Clues To Give?* give only a cut count.
    Paper(usize),
    /// The file's name, and the cut count if there is one.
    File,
}

impl ConfigSource {
    pub fn label<'a>(
        &self,
        row: Row<'a>,
        stem: &'a str,
        cut_count: Option<f64>,
    ) -> Result<Cow<'a, str>, Error> {
        match (self, cut_count) {
            (Self::Columns(columns), _) => row.joined_name(columns),
            (Self::Paper(column), None) => Err(row.bad_cell(*column, "is not a count")),
            (Self::Paper(_), Some(cuts)) => Ok(format!("paper-{cuts}").into()),
            (Self::File, Some(cuts)) => Ok(format!("{stem}-{cuts}").into()),
            (Self::File, None) => Ok(stem.into()),
        }
    }
}
