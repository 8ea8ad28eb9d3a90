//! From cells to the grid that they stand for.

use super::{LineError, cells::Cells};
use crate::{Grid, GridError, Puzzle, Shape, grid::check_rules, learning, nine, solutions};

/// An error, and the cell that shows it.
pub(super) type CellError = (usize, LineError);

pub(super) struct Solved {
    pub grid: Grid,
    /// The clues, if there are empty cells.
    pub puzzle: Option<Puzzle>,
    pub boxes: Boxes,
}

/// What the cells of a 6x6 grid say of its boxes.
pub(super) enum Boxes {
    /// The size or the text leaves no choice.
    Given,
    OnlyWide,
    OnlyTall,
    /// With wide boxes the puzzle has several solutions.
    TallIfUnique,
    /// The grid has wide boxes, and this is what tall ones would make it.
    Either(Grid),
}

enum Failure {
    Rule(usize, GridError),
    Unsolvable(Puzzle),
    Several(Box<[Grid; 2]>),
}

/// The grid of a line that has one, or a puzzle beside its solution.
pub(super) fn solve_all(all: &[Cells]) -> Result<Solved, CellError> {
    let mut all = Vec::from_iter(all.iter().map(|cells| (cells, cells.digits())));
    let empty = |digits: &[u8]| digits.iter().filter(|&&digit| digit == 0).count();
    all.sort_by_key(|(_, digits)| empty(digits));
    let (cells, digits) = all.remove(0);
    let mut solved = solve(cells, digits)?;
    let (shape, grid) = (solved.grid.shape(), solved.grid.digits());
    for (_, digits) in all {
        if digits.len() != grid.len() {
            return Err((0, LineError::Length(digits.len())));
        }
        if let Some(cell) = (0..grid.len()).find(|&cell| ![0, grid[cell]].contains(&digits[cell])) {
            return Err((cell, LineError::TwoGrids(shape.cell_name(cell))));
        }
        solved.puzzle = Some(Puzzle { shape, digits });
    }
    Ok(solved)
}

fn solve(cells: &Cells, digits: Vec<u8>) -> Result<Solved, CellError> {
    let usual = Shape::with_cells(digits.len()).ok_or((0, LineError::Length(digits.len())))?;
    let shape = cells.boxes.unwrap_or(usual);
    if shape.cells() != usual.cells() {
        return Err((0, GridError::Boxes(shape.boxes()).into()));
    }
    let first = attempt(shape, &digits);
    let (outcome, boxes) = if shape == Shape::SIX && cells.boxes.is_none() {
        choose(first, attempt(Shape::SIX_TALL, &digits))
    } else {
        (first, Boxes::Given)
    };
    let grid = outcome.map_err(|failure| failure.explain(cells))?;
    let shape = grid.shape();
    let puzzle = digits.contains(&0).then_some(Puzzle { shape, digits });
    Ok(Solved {
        grid,
        puzzle,
        boxes,
    })
}

type Attempt = Result<Grid, Failure>;

fn attempt(shape: Shape, digits: &[u8]) -> Attempt {
    check_rules(shape, digits).map_err(|(cell, error)| Failure::Rule(cell, error))?;
    let digits = digits.to_vec();
    if !digits.contains(&0) {
        return Ok(Grid { shape, digits });
    }
    let puzzle = Puzzle { shape, digits };
    let found = match shape {
        Shape::NINE => nine::two_solutions(&puzzle),
        _ => solutions(&puzzle, 2),
    };
    match <[Grid; 2]>::try_from(found) {
        Ok(two) => Err(Failure::Several(Box::new(two))),
        Err(mut fewer) => fewer.pop().ok_or(Failure::Unsolvable(puzzle)),
    }
}

fn choose(wide: Attempt, tall: Attempt) -> (Attempt, Boxes) {
    match (wide, tall) {
        (Ok(wide), Ok(tall)) => (Ok(wide), Boxes::Either(tall)),
        (Ok(wide), Err(_)) => (Ok(wide), Boxes::OnlyWide),
        (Err(Failure::Several(_)), Ok(tall)) => (Ok(tall), Boxes::TallIfUnique),
        (Err(_), Ok(tall)) => (Ok(tall), Boxes::OnlyTall),
        (Err(wide), Err(tall)) if tall.progress() > wide.progress() => (Err(tall), Boxes::Given),
        (Err(wide), Err(_)) => (Err(wide), Boxes::Given),
    }
}

impl Failure {
    /// The shape under which a grid comes further is the likelier to be meant.
    fn progress(&self) -> usize {
        match self {
            Self::Rule(cell, _) => *cell,
            Self::Unsolvable(_) => usize::MAX - 1,
            Self::Several(_) => usize::MAX,
        }
    }

    fn explain(self, cells: &Cells) -> CellError {
        match self {
            Self::Rule(cell, mut error) => {
                if let GridError::Clash { symbol, .. } = &mut error {
                    *symbol = cells.written(cell);
                }
                (cell, error.into())
            }
            Self::Unsolvable(puzzle) => (0, LineError::NoSolution(conflict(puzzle))),
            Self::Several(two) => (0, LineError::SeveralSolutions(two)),
        }
    }
}

/// Clues that have no solution together, but would have one without any of them. On 16x16 the
/// search could take long, so there it is left out.
fn conflict(mut puzzle: Puzzle) -> Vec<String> {
    if puzzle.shape == Shape::SIXTEEN {
        return Vec::new();
    }
    for (cell, digit) in Vec::from_iter(puzzle.clues()) {
        puzzle.digits[cell] = 0;
        if !learning::solutions(&puzzle, 1).is_empty() {
            puzzle.digits[cell] = digit;
        }
    }
    puzzle
        .clues()
        .map(|(cell, _)| puzzle.shape.cell_name(cell))
        .collect()
}
