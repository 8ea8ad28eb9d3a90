//! The changes that turn every grid into a grid, and so keep its fewest clues.

use crate::{Grid, Puzzle, Shape, Shuffler};

/// A relabelling of the digits, a reordering of bands, stacks and the lines within them and, where
/// boxes are square, perhaps a transposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry {
    shape: Shape,
    /// The cell that each cell takes its digit from.
    sources: Vec<usize>,
    /// Each digit's new label; 0 stays 0.
    labels: Vec<u8>,
}

impl Symmetry {
    /// The symmetry of a seed, drawn uniformly.
    pub fn random(shape: Shape, seed: u64) -> Self {
        Self::draw(shape, &mut Shuffler::new(seed))
    }

    pub(crate) fn draw(shape: Shape, shuffler: &mut Shuffler) -> Self {
        let side = shape.side();
        let rows = line_order(side, shape.box_rows(), shuffler);
        let columns = line_order(side, shape.box_columns(), shuffler);
        let transpose = shape.box_rows() == shape.box_columns() && shuffler.below(2) == 1;
        let mut labels = vec![0];
        labels.extend(shuffler.permutation(side).iter().map(|&n| n as u8 + 1));
        Self {
            labels,
            ..Self::of_lines(shape, &rows, &columns, transpose)
        }
    }

    /// Puts the rows and columns, of the transposed grid if so asked, in these orders.
    pub(crate) fn of_lines(
        shape: Shape,
        rows: &[usize],
        columns: &[usize],
        transpose: bool,
    ) -> Self {
        let side = shape.side();
        let sources = (0..shape.cells())
            .map(|cell| {
                let (row, column) = (rows[cell / side], columns[cell % side]);
                if transpose {
                    column * side + row
                } else {
                    row * side + column
                }
            })
            .collect();
        Self {
            shape,
            sources,
            labels: (0..=side as u8).collect(),
        }
    }

    /// Relabels so that the image of `grid` starts with 1, 2, 3 and so on.
    pub(crate) fn with_first_row_in_order(mut self, grid: &Grid) -> Self {
        for (&source, label) in self.sources[..self.shape.side()].iter().zip(1..) {
            self.labels[usize::from(grid.digits()[source])] = label;
        }
        self
    }

    /// The image of a grid.
    ///
    /// # Panics
    /// If the grid has another shape.
    pub fn apply_to_grid(&self, grid: &Grid) -> Grid {
        Grid::new(self.shape, self.apply(grid.shape(), grid.digits()))
            .expect("a symmetry keeps the rules")
    }

    /// The image of a puzzle.
    ///
    /// # Panics
    /// If the puzzle has another shape.
    pub fn apply_to_puzzle(&self, puzzle: &Puzzle) -> Puzzle {
        Puzzle {
            shape: self.shape,
            digits: self.apply(puzzle.shape(), puzzle.digits()),
        }
    }

    fn apply(&self, shape: Shape, digits: &[u8]) -> Vec<u8> {
        assert_eq!(shape, self.shape, "the symmetry is of another shape");
        self.sources
            .iter()
            .map(|&source| self.labels[usize::from(digits[source])])
            .collect()
    }
}

/// An order of the rows (or columns) that keeps each band (or stack) of `width` lines together.
fn line_order(side: usize, width: usize, shuffler: &mut Shuffler) -> Vec<usize> {
    let mut order = Vec::with_capacity(side);
    for group in shuffler.permutation(side / width) {
        let lines = shuffler.permutation(width);
        order.extend(lines.iter().map(|line| group * width + line));
    }
    order
}
