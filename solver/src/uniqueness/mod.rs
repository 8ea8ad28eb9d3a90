//! The uniqueness check: do these clues allow a solution other than the grid?
//!
//! All solvers guess the grid's own digit first. The first rival that they meet
//! therefore differs from the grid in few cells, which makes a strong unavoidable set.

mod any_size;
mod nine;
mod sixteen;

use minclue_instances::{Grid, Shape};

use crate::cells::{Cells, NARROW, WIDE};
use crate::kernel::Simd;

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
    Sixteen(Box<sixteen::Solver>),
    AnySize(any_size::Solver),
}

impl Checker {
    pub fn new(grid: &Grid) -> Self {
        if grid.shape() == Shape::NINE {
            Self::Nine(Box::new(nine::Solver::new(grid)))
        } else if grid.shape() == Shape::SIXTEEN {
            Self::Sixteen(Box::new(sixteen::Solver::new(grid)))
        } else {
            Self::AnySize(any_size::Solver::new(grid))
        }
    }

    /// Decides within `guesses` guesses, or gives up. A `dropped` cell must make the clues a valid
    /// puzzle. Every rival then differs from the grid there, which saves work.
    #[inline(never)]
    pub fn check<S: Simd, const W: usize>(
        &self,
        simd: S,
        clues: Cells<W>,
        dropped: Option<usize>,
        guesses: u64,
    ) -> Verdict<W> {
        simd.run(
            #[inline(always)]
            || match self {
                Self::Nine(solver) if W == NARROW => solver.check(clues, guesses),
                Self::Sixteen(solver) if W == WIDE => solver.check(clues, dropped, guesses),
                Self::AnySize(solver) if W == NARROW => solver.check(clues, guesses),
                _ => unreachable!("the cells have the grid's width"),
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use minclue_instances::{random_grid, solutions};
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::kernel::Portable;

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
                match Checker::new(&grid).check(Portable, clues, None, u64::MAX) {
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

    /// Drops clues in random order while the puzzle stays valid, with and without the hint.
    #[test]
    fn verdicts_on_16x16_grids_equal_those_of_the_solver_for_any_size() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for seed in 0..3 {
            let grid = random_grid(Shape::SIXTEEN, seed);
            let (checker, plain) = (Checker::new(&grid), any_size::Solver::new(&grid));
            let (mut clues, mut rivals) = (Cells::<WIDE>::below(256), 0);
            for cell in (0..600).map(|_| rng.random_range(0..256)) {
                let fewer = clues - Cells::single(cell);
                let expected = plain.check(fewer, 200);
                for dropped in [None, Some(cell)]
                    .into_iter()
                    .filter(|_| expected != Verdict::Unknown)
                {
                    let verdict = checker.check(Portable, fewer, dropped, u64::MAX);
                    assert_eq!(verdict == Verdict::Unique, expected == Verdict::Unique);
                    if let Verdict::Rival(set) = verdict {
                        let outside = Cells::below(256) - set;
                        assert!(set.misses(fewer));
                        assert!(matches!(plain.check(outside, u64::MAX), Verdict::Rival(_)));
                        rivals += 1;
                    }
                }
                if expected == Verdict::Unique {
                    clues = fewer;
                }
            }
            assert!(rivals > 50 && clues.len() < 115, "{rivals} {}", clues.len());
        }
    }
}
