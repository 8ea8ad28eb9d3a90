//! The uniqueness check, for methods that run a search of their own.

use minclue_instances::Grid;

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::kernel::{Kernel, Simd, WithSimd};
use crate::uniqueness::{Checker, Verdict};

/// Finds unavoidable sets of one grid that given clues miss.
#[derive(Clone)]
pub struct Separator {
    checker: Checker,
    grid: Grid,
    kernel: Kernel,
}

impl Separator {
    /// Prepares the check for this grid.
    pub fn new(grid: &Grid) -> Self {
        Self {
            checker: Checker::new(grid),
            grid: grid.clone(),
            kernel: Kernel::best(),
        }
    }

    /// The cells of a minimal unavoidable set that `clues` miss, or `None` if they are a valid puzzle.
    /// Numbers that are not cells of the grid are ignored.
    pub fn unhit_set(&mut self, clues: &[usize]) -> Option<Vec<usize>> {
        self.kernel.dispatch(Separation {
            separator: self,
            clues,
        })
    }

    fn minimal_set<S: Simd, const W: usize>(&self, simd: S, clues: &[usize]) -> Option<Vec<usize>> {
        let all_cells = Cells::<W>::below(self.grid.shape().cells());
        let clues = all_cells & clues.iter().copied().collect();
        let Verdict::Rival(mut set) = self.checker.check(simd, clues, None, u64::MAX) else {
            return None;
        };
        for cell in set.iter().map(Cells::single) {
            if !(set & cell).is_empty()
                && let Verdict::Rival(smaller) =
                    self.checker
                        .check(simd, (all_cells - set) | cell, None, u64::MAX)
            {
                set = smaller;
            }
        }
        Some(set.iter().collect())
    }
}

struct Separation<'a> {
    separator: &'a Separator,
    clues: &'a [usize],
}

impl WithSimd for Separation<'_> {
    type Output = Option<Vec<usize>>;

    fn call<S: Simd>(self, simd: S) -> Self::Output {
        if is_narrow(&self.separator.grid) {
            self.separator.minimal_set::<S, NARROW>(simd, self.clues)
        } else {
            self.separator.minimal_set::<S, WIDE>(simd, self.clues)
        }
    }
}
