//! The document's model (18), with a variable for each [`Placement`].
//!
//! Its rows are, in order: for each inner edge and colour, that both sides show it equally; that no
//! colour faces the frame; that each cell has one piece; and that each piece has one cell.

use minclue_milp::linear::Equations;

use crate::{
    Placement, Puzzle,
    puzzle::{GREY, neighbour},
};

fn all(puzzle: &Puzzle) -> impl Iterator<Item = Placement> + use<> {
    let count = puzzle.pieces.len();
    (0..count * count * 4).map(move |index| Placement {
        cell: index / 4 / count,
        piece: index / 4 % count,
        turns: index % 4,
    })
}

/// A variable's factor in the boundary row.
fn colours_on_frame(puzzle: &Puzzle, placement: Placement) -> usize {
    let faces = puzzle.faces(placement).into_iter().enumerate();
    let on_frame = faces.filter(|it| neighbour(puzzle.side(), placement.cell, it.0).is_none());
    on_frame.filter(|it| it.1 != GREY).count()
}

/// Boundary elimination: that row adds up to 0 and has no negative factor, so a variable with a
/// positive one is 0. A fixed piece's cell keeps that placement alone.
pub fn within_boundary(puzzle: &Puzzle) -> Vec<Placement> {
    let mut fixed = vec![None; puzzle.pieces.len()];
    puzzle
        .fixed
        .iter()
        .for_each(|&it| fixed[it.cell] = Some(it));
    let is_kept = |&placement: &Placement| {
        colours_on_frame(puzzle, placement) == 0
            && fixed[placement.cell].is_none_or(|it| it == placement)
    };
    all(puzzle).filter(is_kept).collect()
}

/// Every row, over these variables.
pub fn equations(puzzle: &Puzzle, placements: &[Placement]) -> Equations {
    let (side, cells, colours) = (
        puzzle.side(),
        puzzle.pieces.len(),
        usize::from(puzzle.colours),
    );
    let boundary_row = 2 * side * (side - 1) * colours;
    let mut sides = vec![0; boundary_row + 1];
    sides.resize(sides.len() + 2 * cells, 1);
    let mut equations = Equations::new(sides);
    for &placement in placements {
        let Placement { cell, piece, .. } = placement;
        let faces = puzzle.faces(placement).into_iter().enumerate();
        let matches = faces
            .filter(|it| it.1 != GREY)
            .filter_map(|(edge, colour)| {
                let other = neighbour(side, cell, edge)?;
                let row = inner_edge(side, cell, other) * colours + usize::from(colour) - 1;
                Some((row, if cell < other { 1 } else { -1 }))
            });
        let frame = (boundary_row, colours_on_frame(puzzle, placement) as i32);
        let once = [cell, cells + piece].map(|row| (boundary_row + 1 + row, 1));
        equations.push(matches.chain(Some(frame).filter(|it| it.1 > 0)).chain(once));
    }
    equations
}

/// The edges between rows come first, and then those within rows.
fn inner_edge(side: usize, one: usize, other: usize) -> usize {
    let first = one.min(other);
    match one.abs_diff(other) {
        1 => side * (side - 1) + first - first / side,
        _ => first,
    }
}

/// The size of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// Its rows.
    pub equalities: usize,
    /// Its columns.
    pub variables: usize,
    /// Its factors that are not 0.
    pub nonzeros: usize,
}

impl Sizes {
    /// Builds the whole model, and those that boundary elimination and propagation leave.
    pub fn of_stages(puzzle: &Puzzle) -> [(&'static str, Self); 3] {
        let of = |equations: Equations| Self {
            equalities: equations.rows(),
            variables: equations.columns(),
            nonzeros: equations.nonzeros(),
        };
        let reduced =
            |placements: &[Placement]| of(equations(puzzle, placements).without_empty_rows());
        let full = of(equations(puzzle, &Vec::from_iter(all(puzzle))));
        let mut placements = within_boundary(puzzle);
        let boundary = reduced(&placements);
        crate::propagation::narrow(puzzle, &mut placements, None);
        [
            ("full", full),
            ("boundary", boundary),
            ("propagation", reduced(&placements)),
        ]
    }
}
