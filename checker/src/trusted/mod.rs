//! All that a referee must read: if `Claim::check` returns `Ok`, the claim is true.

pub mod bound;
mod cells;
mod search;
pub mod sudoku;
mod unhit;

/// No puzzle of `grid` has fewer than `bound` clues, and `puzzle` is one with just that many.
#[derive(Clone, Debug)]
pub struct Claim {
    pub boxes: sudoku::Boxes,
    pub grid: Vec<u8>,
    pub bound: usize,
    pub puzzle: Option<Vec<u8>>,
}

pub enum Flaw {
    Grid,
    Rival(usize),
    Puzzle,
    Hitter(Vec<usize>),
}

impl Claim {
    /// Where each rival differs from the grid. A puzzle with no clue there would have the rival as
    /// a second solution, so the clues of every puzzle hit all these sets.
    pub fn sets(&self, rivals: &[Vec<u8>]) -> Result<Vec<Vec<usize>>, Flaw> {
        let Claim { boxes, grid, .. } = self;
        boxes.is_valid(grid).then_some(()).ok_or(Flaw::Grid)?;
        let set = |(number, rival): (usize, &Vec<u8>)| match boxes.is_valid(rival) && rival != grid
        {
            true => Ok((0..grid.len()).filter(|&cell| rival[cell] != grid[cell]).collect()),
            false => Err(Flaw::Rival(number)),
        };
        rivals.iter().enumerate().map(set).collect()
    }

    pub fn check(&self, rivals: &[Vec<u8>], plan: &bound::Plan) -> Result<(), Flaw> {
        let (sets, cells) = (self.sets(rivals)?, self.grid.len());
        if let Some(puzzle) = &self.puzzle {
            let clues = puzzle.iter().zip(&self.grid).filter(|pair| *pair.0 != 0);
            let fits = puzzle.len() == cells && clues.clone().all(|(clue, digit)| clue == digit);
            if !(fits && clues.count() == self.bound && self.boxes.has_one_solution(puzzle)) {
                return Err(Flaw::Puzzle);
            }
        }
        let find = if cells <= 128 { bound::find::<2> } else { bound::find::<4> };
        // The bound 0 claims nothing.
        let hitter = self.bound.checked_sub(1).and_then(|n| find(cells, &sets, n.min(cells), plan));
        hitter.map_or(Ok(()), |cells| Err(Flaw::Hitter(cells)))
    }
}
