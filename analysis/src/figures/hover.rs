//! The values that the page shows under the pointer. `page.js` reads them as JSON.

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Hover {
    /// The plot's left, top, right and bottom, in the scene's units.
    pub(super) frame: [i32; 4],
    /// The positions of the ends of the x axis.
    pub(super) span: [f64; 2],
    pub(super) log: bool,
    pub(super) title: String,
    pub(super) curves: Vec<Curve>,
    /// Each dot's series, x, y and description.
    pub(super) dots: Vec<(usize, i32, i32, String)>,
}

#[derive(Serialize)]
pub(super) struct Curve {
    pub series: usize,
    pub label: String,
    /// From each x on, the curve has this value. The last x is its end.
    pub values: Vec<(i32, String)>,
}
