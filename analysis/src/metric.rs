//! The figures of a run, and the one of them that a report compares.

use crate::text::normal;

/// A figure that is missing, NaN or infinite is `None`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Figures {
    pub runtime: Option<f64>,
    pub cut_time: Option<f64>,
    pub node_count: Option<f64>,
    /// The value of [`Metric::Column`].
    pub metric: Option<f64>,
    pub best: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub time_limit: Option<f64>,
}

impl Figures {
    pub fn total_time(&self) -> Option<f64> {
        Some(self.runtime? + self.cut_time.unwrap_or(0.0))
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Metric {
    Runtime,
    /// With the time to make the cuts.
    TotalTime,
    Column(String),
}

impl Metric {
    pub fn named(name: Option<&str>) -> Self {
        match name.map(normal).as_deref() {
            None | Some("runtime") => Self::Runtime,
            Some("total_time") => Self::TotalTime,
            Some(column) => Self::Column(column.to_owned()),
        }
    }

    pub fn of(&self, figures: &Figures) -> Option<f64> {
        match self {
            Self::Runtime => figures.runtime,
            Self::TotalTime => figures.total_time(),
            Self::Column(_) => figures.metric,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Runtime => "runtime".to_owned(),
            Self::TotalTime => "total time".to_owned(),
            Self::Column(name) => name.replace('_', " "),
        }
    }

    /// The name with its unit, for an axis.
    pub fn title(&self) -> String {
        match self.is_time() {
            true => format!("{} (s)", self.name()),
            false => self.name(),
        }
    }

    /// A value with its unit.
    pub fn show(&self, value: f64) -> String {
        format!("{value}{}", if self.is_time() { " s" } else { "" })
    }

    pub fn is_time(&self) -> bool {
        !matches!(self, Self::Column(name) if name != "cpu_time" && name != "cut_time")
    }
}
