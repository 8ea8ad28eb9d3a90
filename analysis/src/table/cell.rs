//! The cells and columns of a table.

use std::borrow::Cow;

pub(crate) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// What stands in place of a number, such as "timeout". It starts with a letter.
    Word(&'static str),
    /// If all in its column are whole, they are shown so.
    Count(f64),
    /// A measurement, which is shown rounded.
    Figure(f64),
    /// A measurement whose true value may be higher.
    AtLeast(f64),
    /// A measurement whose true value may be lower.
    AtMost(f64),
    /// An objective value, which keeps its digits.
    Value(f64),
}

impl Cell<'_> {
    pub fn count(count: Option<f64>) -> Self {
        count.map_or(Self::Empty, Self::Count)
    }

    pub fn value(value: Option<f64>) -> Self {
        value.map_or(Self::Empty, Self::Value)
    }

    /// A figure, which is only a lower bound if it holds a charge.
    pub fn charged(figure: f64, holds_charge: bool) -> Self {
        match figure.is_finite() && holds_charge {
            true => Self::AtLeast(figure),
            false => Some(figure).into(),
        }
    }

    /// The ratio of two such figures. Where both are bounds, it is none.
    pub fn ratio(ratio: Option<f64>, hold_charges: [bool; 2]) -> Self {
        match (ratio.filter(|it| it.is_finite()), hold_charges) {
            (Some(ratio), [true, false]) => Self::AtLeast(ratio),
            (Some(ratio), [false, true]) => Self::AtMost(ratio),
            _ => ratio.into(),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Empty | Self::Text(_) | Self::Word(_) => None,
            Self::Count(number)
            | Self::Figure(number)
            | Self::AtLeast(number)
            | Self::AtMost(number)
            | Self::Value(number) => Some(number),
        }
    }
}

impl From<Option<f64>> for Cell<'_> {
    fn from(figure: Option<f64>) -> Self {
        (figure.filter(|figure| figure.is_finite())).map_or(Self::Empty, Self::Figure)
    }
}

impl From<usize> for Cell<'_> {
    fn from(count: usize) -> Self {
        Self::Count(count as f64)
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        if text.is_empty() {
            Self::Empty
        } else {
            Self::Text(text.into())
        }
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Default)]
pub(crate) struct Column {
    /// In CSV, which scripts rely on.
    pub(super) name: String,
    /// For people. A column without one is only in CSV.
    pub(super) heading: String,
    /// The heading that it shares with its neighbours.
    pub(super) group: String,
    /// If the values are not to decide.
    pub(super) decimals: Option<usize>,
    /// Its characters should line up from row to row.
    pub(super) is_fixed_width: bool,
    /// All columns with this mark have one precision.
    pub(super) is_in_step: bool,
    /// It and the next are the ends of the interval of the column before.
    pub(super) starts_interval: bool,
    /// People see it after the column of this name.
    pub(super) beside: Option<&'static str>,
    /// They never see it apart from the column before.
    pub(super) is_tied: bool,
    /// Its cells are paths, which the page shows as links. No other rounded form has it.
    pub(super) is_link: bool,
    pub(super) is_left_out_of_csv: bool,
}

impl Column {
    pub fn new(name: impl Into<String>, heading: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            heading: heading.into(),
            ..Self::default()
        }
    }

    pub fn under(mut self, group: &str) -> Self {
        group.clone_into(&mut self.group);
        self
    }

    pub fn decimals(mut self, decimals: impl Into<Option<usize>>) -> Self {
        self.decimals = decimals.into();
        self
    }

    pub fn beside(mut self, name: &'static str) -> Self {
        (self.beside, self.is_tied) = (Some(name), true);
        self
    }

    pub fn links(mut self) -> Self {
        self.is_link = true;
        self
    }

    pub fn left_out_of_csv(mut self) -> Self {
        self.is_left_out_of_csv = true;
        self
    }

    /// Otherwise it is only in CSV.
    pub fn shown_if(mut self, is_shown: bool) -> Self {
        if !is_shown {
            self.heading.clear();
        }
        self
    }

    pub fn fixed_width(mut self) -> Self {
        self.is_fixed_width = true;
        self
    }

    /// For columns of one quantity, which are read side by side.
    pub fn in_step(mut self) -> Self {
        self.is_in_step = true;
        self
    }

    /// It, and the columns with these names that hold the ends of its 95% interval.
    pub fn with_interval(self, [low, high]: [&str; 2]) -> [Self; 3] {
        let heading = if self.heading.is_empty() {
            ""
        } else {
            "95% interval"
        };
        let low = Self {
            starts_interval: true,
            is_tied: true,
            ..Self::new(low, heading).under(&self.group)
        };
        [self, low, Self::new(high, "")]
    }
}

impl<Name: Into<String>> From<(Name, Name)> for Column {
    fn from((name, heading): (Name, Name)) -> Self {
        Self::new(name, heading)
    }
}
