//! Seeded random grids and puzzles.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use crate::{Grid, Puzzle, Shape, Symmetry, exact_cover::solutions_in_order, nine, solutions};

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

/// Draws from ChaCha's raw stream, which is stable across versions where `rand`'s shuffle is not.
#[derive(Debug)]
pub struct Shuffler(ChaCha8Rng);

impl Shuffler {
    /// The stream of a seed.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A number below `bound`, which must be positive.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// The numbers below `length`, in a random order.
    pub fn permutation(&mut self, length: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..length).collect();
        self.shuffle(&mut items);
        items
    }

    /// Puts items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
