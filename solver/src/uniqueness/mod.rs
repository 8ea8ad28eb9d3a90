//! The uniqueness check: do these clues allow a solution other than the grid?
//!
//! Both solvers guess the grid's own digit first. The first rival that they meet
//! therefore differs from the grid in few cells, which makes a strong unavoidable set.

mod any_size;
mod nine;

use minclue_instances::{Grid, Shape};

use crate::cells::Cells;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict<const W: usize> {
    Unique,
    /// Another solution exists, and differs from the grid in exactly these cells.
    Rival(Cells<W>),
    /// The guesses ran out.
    Unknown,
}

#[derive(Clone)]
pub(crate) enum Checker {
    Nine(Box<nine::Solver>),
    AnySize(any_size::Solver),
}

impl Checker {
    pub fn new(grid: &Grid) -> Self {
        if grid.shape() == Shape::NINE {
            Self::Nine(Box::new(nine::Solver::new(grid)))
        } else {
            Self::AnySize(any_size::Solver::new(grid))
        }
    }

    /// Decides within `guesses` guesses, or gives up.
    #[inline(always)]
    pub fn check<const W: usize>(&self, clues: Cells<W>, guesses: u64) -> Verdict<W> {
        match self {
            Self::Nine(solver) => solver.check(clues, guesses),
            Self::AnySize(solver) => solver.check(clues, guesses),
        }
    }
}

#[cfg(test)]
mod tests {
    use minclue_instances::{random_grid, solutions};
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn verdicts_equal_the_plain_solver() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for shape in [Shape::FOUR, Shape::SIX, Shape::NINE] {
            let mut unique = 0;
            for seed in 0..400 {
                let grid = random_grid(shape, seed);
                let density = rng.random_range(0.1..0.6);
                let clues: Cells<3> = (0..shape.cells())
                    .filter(|_| rng.random_bool(density))
                    .collect();
                let count = |clues: Cells<3>| solutions(&grid.puzzle(clues.iter()), 2).len();
                match Checker::new(&grid).check(clues, u64::MAX) {
                    Verdict::Unique => {
                        assert_eq!(count(clues), 1);
                        unique += 1;
                    }
                    Verdict::Rival(set) => {
                        assert!((set & clues).is_empty());
                        assert_eq!(count(Cells::below(shape.cells()) - set), 2);
                    }
                    Verdict::Unknown => panic!("guesses were unlimited"),
                }
            }
            assert!(unique > 20);
        }
    }
}
