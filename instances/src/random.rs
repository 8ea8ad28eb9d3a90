//! Seeded random grids.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use crate::{Grid, Puzzle, Shape, Symmetry, exact_cover::solutions_in_order};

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

/// Draws from ChaCha's raw stream, which is stable across versions where `rand`'s shuffle is not.
#[derive(Debug)]
pub(crate) struct Shuffler(ChaCha8Rng);

impl Shuffler {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub(crate) fn permutation(&mut self, length: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..length).collect();
        self.shuffle(&mut items);
        items
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
