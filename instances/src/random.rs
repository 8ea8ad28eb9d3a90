//! Seeded random grids and puzzles.

use crate::{
    Grid, Puzzle, Shape, Shuffler, Symmetry, exact_cover::solutions_in_order, nine, solutions,
};

/// The grid of a seed: the same on every machine and in every release.
///
/// Every grid can come up, but not all equally often.
pub fn random_grid(shape: Shape, seed: u64) -> Grid {
    let mut shuffler = Shuffler::new(seed);
    let empty = Puzzle {
        shape,
        digits: vec![0; shape.cells()],
    };
    let filled = solutions_in_order(&empty, 1, &mut |choices| shuffler.shuffle(choices));
    // The search fills the top rows first, which a symmetry hides.
    Symmetry::draw(shape, &mut shuffler).apply_to_grid(&filled[0])
}

/// A puzzle whose only solution is the [`random_grid`] of the seed. Clues are dropped in a random
/// order until `fewest` are left, or none can be spared.
pub fn random_puzzle(shape: Shape, seed: u64, fewest: usize) -> Puzzle {
    let mut puzzle = random_grid(shape, seed).puzzle(0..shape.cells());
    for cell in Shuffler::new(!seed).permutation(shape.cells()) {
        if puzzle.clue_count() <= fewest {
            break;
        }
        let digit = std::mem::take(&mut puzzle.digits[cell]);
        let found = match shape {
            Shape::NINE => nine::two_solutions(&puzzle),
            _ => solutions(&puzzle, 2),
        };
        if found.len() > 1 {
            puzzle.digits[cell] = digit;
        }
    }
    puzzle
}
