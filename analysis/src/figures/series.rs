//! What a plot shows.

pub(crate) type Point = (f64, f64);

pub(crate) struct Series<'a> {
    pub label: String,
    /// A config has the same pen in every figure.
    pub pen: usize,
    pub marks: Vec<Mark<'a>>,
}

pub(crate) enum Mark<'a> {
    /// A curve that holds each level until the next point. Its name tells it from the series' others.
    Steps(&'a str, Vec<Point>),
    Line(Vec<Point>),
    /// Each with the name of its instance.
    Dots(Vec<(Point, &'a str)>),
    /// A box from the first to the third quartile, with a bar at the median.
    Quartiles {
        x: [f64; 3],
        y: [f64; 2],
    },
}

pub(crate) enum Guide {
    /// Where x equals y. It makes the plot square.
    Diagonal,
    Upright(f64, String),
    Level(f64, String),
}
