//! The range, scale and ticks of an axis.

use std::ops::Range;

use plotters::coord::{
    ranged1d::{DefaultFormatting, KeyPointHint, Ranged},
    types::RangedCoordf64,
};

/// Keeps the arithmetic on a linear axis finite.
const LARGEST_LINEAR: f64 = 1e100;
/// The share of its length by which an axis reaches past the data.
const SLACK: f64 = 0.04;

#[derive(Clone)]
pub(crate) struct Axis {
    pub(super) title: String,
    pub(super) is_log: bool,
    /// The positions of its ends. On a log scale, a position is a value's common logarithm.
    pub(super) span: Range<f64>,
    pub(super) ticks: Vec<(f64, String)>,
    pub(super) has_named_rows: bool,
}

impl Axis {
    pub fn linear(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let values = values.into_iter();
        let values = values.map(|value| value.clamp(-LARGEST_LINEAR, LARGEST_LINEAR));
        let span = padded(values, 1.0);
        Self::new(title.into(), false, round_values(span.clone()), span)
    }

    pub fn log(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let span = padded(values.into_iter().map(f64::log10), 0.3);
        Self::new(title.into(), true, log_values(&span), span)
    }

    /// A linear axis whose ticks are whole numbers.
    pub fn counts(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let mut axis = Self::linear(title, values);
        axis.ticks
            .retain(|(value, _)| (value - value.round()).abs() < 1e-9);
        axis
    }

    /// Leaves the part beyond this value without ticks.
    pub fn measured_up_to(mut self, value: f64) -> Self {
        let end = self.position(value);
        self.ticks.retain(|tick| tick.0 <= end);
        self
    }

    /// A row for each name, at 0, -1, -2 and so on, so that the first is on top.
    pub fn rows<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let ticks = names
            .enumerate()
            .map(|(row, name)| (-(row as f64), name.to_owned()));
        let ticks: Vec<_> = ticks.collect();
        Self {
            title: String::new(),
            is_log: false,
            span: 0.5 - ticks.len() as f64..0.5,
            ticks,
            has_named_rows: true,
        }
    }

    fn new(title: String, is_log: bool, ticks: Vec<f64>, span: Range<f64>) -> Self {
        let labels = labels(&ticks, is_log);
        let positions = ticks
            .into_iter()
            .map(|it| if is_log { it.log10() } else { it });
        Self {
            title,
            is_log,
            span,
            ticks: positions.zip(labels).collect(),
            has_named_rows: false,
        }
    }

    /// Values beyond the ends, such as infinity, are drawn at the ends.
    pub(super) fn position(&self, value: f64) -> f64 {
        let position = if self.is_log {
            value.max(0.0).log10()
        } else {
            value
        };
        position.clamp(self.span.start, self.span.end)
    }

    pub(super) fn label(&self, position: f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == position);
        tick.map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (start, end): (i32, i32)) -> i32 {
        let share = (position - self.span.start) / (self.span.end - self.span.start);
        start + (share * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.weight().allow_light_points() {
            true => Vec::new(),
            false => self.ticks.iter().map(|tick| tick.0).collect(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

/// `reach` is how far the span extends around positions that are all the same.
fn padded(positions: impl Iterator<Item = f64>, reach: f64) -> Range<f64> {
    let finite = positions.filter(|position| position.is_finite());
    let ends = finite
        .map(|it| (it, it))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = ends.unwrap_or((0.0, 1.0));
    let slack = match high - low {
        length if length > 1e-6 * high.abs().max(1e-3) => length * SLACK,
        _ => reach.max(high.abs() * SLACK),
    };
    low - slack..high + slack
}

fn round_values(span: Range<f64>) -> Vec<f64> {
    RangedCoordf64::from(span).key_points(9)
}

/// Powers of ten, with as many round values between them as fit.
fn log_values(span: &Range<f64>) -> Vec<f64> {
    let decades = span.end - span.start;
    let factors: &[f64] = match decades {
        ..1.0 => return round_values(10f64.powf(span.start)..10f64.powf(span.end).min(f64::MAX)),
        ..2.7 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let step = (decades / 9.0).ceil() as i32;
    let powers = (span.start.floor() as i32..=span.end as i32).filter(|power| power % step == 0);
    let values = powers.flat_map(|power| factors.iter().map(move |it| it * 10f64.powi(power)));
    values
        .filter(|value| span.contains(&value.log10()))
        .collect()
}

/// All in one style: decimals if they stay short, or else powers of ten.
fn labels(values: &[f64], is_log: bool) -> Vec<String> {
    let longest = if is_log { 1e5 } else { 1e8 };
    let is_short = |it: &f64| it.abs() < 1e-12 && !is_log || (0.00099..longest).contains(&it.abs());
    let mut labels: Vec<String> = match values.iter().all(is_short) {
        true => values.iter().map(|value| format!("{value:.9}")).collect(),
        false => return values.iter().map(|&value| with_power(value)).collect(),
    };
    let zeros = |label: &String| label.len() - label.trim_end_matches('0').len();
    let shared_zeros = labels.iter().map(zeros).min().unwrap_or(0);
    for label in &mut labels {
        label.truncate(label.len() - if is_log { zeros(label) } else { shared_zeros });
        let is_zero = label.trim_matches(['-', '0', '.']).is_empty();
        *label = (label.trim_end_matches('.')).replace('-', if is_zero { "" } else { "−" });
    }
    labels
}

fn with_power(value: f64) -> String {
    let text = format!("{value:.8e}");
    let (digits, power) = text.split_once('e').unwrap_or((&text, "0"));
    let raised = |digit: char| {
        digit
            .to_digit(10)
            .and_then(|it| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(it as usize))
    };
    let power: String = power.chars().map(|c| raised(c).unwrap_or('⁻')).collect();
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "0" | "-0" => "0".to_owned(),
        "1" => format!("10{power}"),
        digits => format!("{digits}·10{power}"),
    }
}
