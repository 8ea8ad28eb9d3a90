//! What a user may choose about a report.

use clap::{Args, ValueEnum};
use minclue_study::{Sense, TimeLimit, internal::Filter};

use crate::metric::Metric;

pub(crate) const NODE_SHIFT: f64 = 100.0;
const READING: &str = "Reading other files";

/// How to read the inputs and what to show. The default takes the metric that suits them.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What to compare configs by: a column, total_time, primal_integral or time_to_target [default: runtime; best_solution if nothing is proven; cpu_time under that clock]
    #[arg(long, alias = "metric-column", value_name = "COLUMN")]
    pub metric: Option<String>,
    /// A feasible run with at most this gap counts as solved, such as 1% [default: none does]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub gap: Option<f64>,
    /// A value this close to the best known one is on target [default: 1%]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub target: Option<f64>,
    /// Plot the cost against this column, such as n
    #[arg(long, value_name = "COLUMN")]
    pub against: Option<String>,
    /// In profiles, a cost this close to the best ties with it, such as 5% [default: 0]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub tie_tolerance: Option<f64>,
    /// The scale of tau in profiles [default: log once a tau exceeds 10]
    #[arg(long)]
    pub scale: Option<Scale>,
    /// The shift of the shifted geometric means [default: 1; 100 for node_count, 0 for objective values]
    #[arg(long, value_name = "NUMBER", value_parser = not_negative)]
    pub shift: Option<f64>,
    /// Compare each config with this one only
    #[arg(long, value_name = "CONFIG")]
    pub baseline: Option<String>,
    /// The configs to keep, in this order
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    pub configs: Vec<String>,
    /// The instances to keep: ids, or either half of SET/ID
    #[arg(long, value_delimiter = ',', value_name = "IDS")]
    pub only: Vec<String>,
    /// Keep only the rows that match, such as config=dfs-*; may be repeated
    #[arg(long = "where", value_name = "COLUMN=PATTERN")]
    pub(crate) filters: Vec<Filter>,
    /// Keep only the instances that every config was given
    #[arg(long)]
    pub common: bool,
    /// A name for each input, put before its configs' labels
    #[arg(long, value_delimiter = ',', value_name = "OLD,NEW")]
    pub prefix: Vec<String>,
    /// How many instances get their own figures of bounds and puzzle [default: 100]
    #[arg(long, value_name = "N")]
    pub max_drawn: Option<usize>,

    /// The columns that together name the instance
    #[arg(long, value_name = "COLUMNS", help_heading = READING)]
    pub instance_column: Option<String>,
    /// The columns that together name the config
    #[arg(long, value_delimiter = ',', value_name = "COLUMNS", help_heading = READING)]
    pub config_column: Vec<String>,
    /// The column that says how a run ended, or none if every row is a success
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub status_column: Option<String>,
    /// The column of seconds
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub runtime_column: Option<String>,
    /// The column that tells repeated runs apart
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub seed_column: Option<String>,
    /// The column of objective values [default: best_solution]
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub objective_column: Option<String>,
    /// Whether lower or higher values are better [default: min]
    #[arg(long, value_name = "min|max", help_heading = READING)]
    pub sense: Option<Sense>,
    /// The statuses that count as solved [default: optimal,solved,infeasible,unbounded, and feasible with no open gap]
    #[arg(long, value_delimiter = ',', value_name = "STATUSES", help_heading = READING)]
    pub success: Vec<String>,
    /// The time limit of the runs that state none, such as 3600 or 1h
    #[arg(long, value_name = "TIME", help_heading = READING)]
    pub time_limit: Option<TimeLimit>,
    /// Statuses that count as unsolved, with no warning
    #[arg(long, value_delimiter = ',', value_name = "STATUSES", help_heading = READING)]
    pub failure: Vec<String>,
    /// The decimal mark, for files where 1,234 or 1.234 could be read either way
    #[arg(long, value_name = "MARK", help_heading = READING)]
    pub decimal: Option<DecimalMark>,
}

impl Options {
    pub(crate) fn limit(&self) -> Option<f64> {
        self.time_limit?.0
    }

    pub(crate) fn target(&self) -> f64 {
        self.target.unwrap_or(0.01)
    }

    pub(crate) fn decimal_mark(&self) -> Option<char> {
        (self.decimal).map(|it| if it == DecimalMark::Point { '.' } else { ',' })
    }

    pub(crate) fn shift_for(&self, metric: &Metric) -> f64 {
        self.shift.unwrap_or(match metric.column() {
            _ if metric.is_objective() => 0.0,
            Some("node_count") => NODE_SHIFT,
            _ => 1.0,
        })
    }

    pub(crate) fn instance_columns(&self) -> impl Iterator<Item = &str> {
        self.instance_column.iter().flat_map(|it| it.split(','))
    }

    pub(crate) fn drawn_instances(&self) -> usize {
        self.max_drawn.unwrap_or(100)
    }
}

/// The scale of an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Scale {
    /// Equal steps add the same amount
    Linear,
    /// Equal steps multiply by the same factor
    Log,
}

/// What stands before the decimals of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok();
    (number.filter(|number| (0.0..f64::INFINITY).contains(number)))
        .ok_or("expected a number from 0 up")
}

/// Reads `5%` or `0.05`.
pub fn share(text: &str) -> Result<f64, &'static str> {
    match text.strip_suffix('%') {
        Some(percent) => Ok(not_negative(percent)? / 100.0),
        None => not_negative(text),
    }
}
