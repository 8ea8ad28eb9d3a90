//! The minimal unavoidable sets of a grid, by size.

mod finder;

use std::ops::ControlFlow;

use minclue_instances::Grid;

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::kernel::{Kernel, SetList, Simd, WithSimd};
use finder::Finder;

/// Calls `each` with the cells of the `count` smallest minimal unavoidable sets, until it breaks.
///
/// The sets come by size, and within a size by their lists of cells. A small grid may have fewer than `count`.
pub fn smallest_sets(grid: &Grid, count: usize, each: &mut dyn FnMut(&[usize]) -> ControlFlow<()>) {
    let _ = Kernel::best().dispatch(Listing { grid, count, each });
}

struct Listing<'a> {
    grid: &'a Grid,
    count: usize,
    each: &'a mut dyn FnMut(&[usize]) -> ControlFlow<()>,
}

impl WithSimd for Listing<'_> {
    type Output = ControlFlow<()>;

    fn call<S: Simd>(self, simd: S) -> ControlFlow<()> {
        if is_narrow(self.grid) {
            self.list::<S, NARROW>(simd)
        } else {
            self.list::<S, WIDE>(simd)
        }
    }
}

impl Listing<'_> {
    fn list<S: Simd, const W: usize>(self, simd: S) -> ControlFlow<()> {
        enumerate::<S, W>(simd, self.grid, self.count, &mut |set| match set {
            Some(set) => (self.each)(&set.iter().collect::<Vec<usize>>()),
            None => ControlFlow::Continue(()),
        })
    }
}

/// Calls `each` with `Some(set)` for the `count` smallest minimal unavoidable sets, ordered by size
/// and then by their lists of cells, and with `None` now and then so that the caller can stop.
pub(crate) fn enumerate<S: Simd, const W: usize>(
    simd: S,
    grid: &Grid,
    count: usize,
    each: &mut dyn FnMut(Option<Cells<W>>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let cells = grid.shape().cells();
    let mut finder = Finder::new(simd, grid);
    let mut known = SetList::default();
    for size in 4..=cells {
        finder.outgrew_size = false;
        for first in 0..cells {
            if known.len() == count {
                return ControlFlow::Continue(());
            }
            let mut found =
                finder.sets_with(first, Cells::below(first), size..=size, &known, &mut || {
                    each(None)
                })?;
            // Every smaller minimal set is known, so holding none of them makes a set minimal.
            simd.run(
                #[inline(always)]
                || found.retain(|&set| !known.any_inside(simd, set)),
            );
            found.sort_by(|a, b| a.iter().cmp(b.iter()));
            found.dedup();
            for set in found.into_iter().take(count - known.len()) {
                known.push(set);
                each(Some(set))?;
            }
        }
        if !finder.outgrew_size {
            break;
        }
    }
    ControlFlow::Continue(())
}

/// Sets that are sought together: those of at most `size` cells that hold `first` and avoid `fixed`.
pub(crate) struct Family<const W: usize> {
    pub first: usize,
    pub fixed: Cells<W>,
    pub size: usize,
}

/// Adds to `known` the sets of the families that hold no known set, smallest first. `poll` can stop it.
pub(crate) fn add_families<S: Simd, const W: usize>(
    simd: S,
    grid: &Grid,
    families: &[Family<W>],
    known: &mut SetList<W>,
    poll: &mut dyn FnMut() -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut finder = Finder::new(simd, grid);
    for family in families {
        let mut found =
            finder.sets_with(family.first, family.fixed, 0..=family.size, known, poll)?;
        found.sort_by_key(|set| set.len());
        let mut inside: SetList<W> = SetList::default();
        simd.run(
            #[inline(always)]
            || {
                inside.keep_unhit(simd, known, family.fixed, Cells([u32::MAX; W]), usize::MAX);
                for set in found {
                    if !inside.any_inside(simd, set) {
                        inside.push(set);
                        known.push(set);
                    }
                }
            },
        );
    }
    ControlFlow::Continue(())
}
