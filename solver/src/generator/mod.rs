//! The minimal unavoidable sets of a grid, by size.

mod finder;
mod placements;
mod rivals;
mod table;

use std::cmp::Reverse;
use std::ops::ControlFlow;

use minclue_instances::Grid;

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::kernel::{Kernel, SetList, Simd, WithSimd};
use finder::Finder;
use placements::Layout;
use rivals::Rivals;

/// Called now and then, so that the caller can stop the work.
type Poll<'a> = dyn FnMut() -> ControlFlow<()> + 'a;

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
    let (mut known, mut done) = (SetList::default(), 3);
    let (mut finder, mut layout) = (None, None);
    while known.len() < count && done < cells {
        let missing = count - known.len();
        // Only small grids get as far as half their cells, and few of their sets are larger.
        let is_late = 2 * done >= cells;
        // A table is quicker for a whole size, but cannot stop within it, and 16x16 grids have too many placements.
        if W == WIDE || (missing < known.len() / 5 && !is_late) {
            let finder = finder.get_or_insert_with(|| Finder::new(simd, grid));
            done += 1;
            for first in 0..cells {
                if known.len() < count {
                    let found = finder.sets_with(first, done, &known, &mut || each(None))?;
                    keep_minimal(simd, found, &mut known, count, each)?;
                }
            }
            continue;
        }
        // Each pass repeats the work of the last, so it takes all the sizes that it will surely need.
        let size = match done {
            _ if is_late => cells,
            ..8 => 8,
            _ if missing > known.len() => done + 2,
            _ => done + 1,
        };
        let layout = layout.get_or_insert_with(|| Layout::new(grid));
        let mut rivals = Rivals::new(simd, layout, Cells::EMPTY, done + 1..=size);
        rivals.avoid(&known);
        let found = rivals.all(&mut || each(None))?;
        keep_minimal(simd, found, &mut known, count, each)?;
        done = size;
    }
    ControlFlow::Continue(())
}

/// Adds the found sets that hold no known set, in order, until `count` are known.
/// If every smaller minimal set is known or found, these are the minimal ones.
fn keep_minimal<S: Simd, const W: usize>(
    simd: S,
    mut found: Vec<Cells<W>>,
    known: &mut SetList<W>,
    count: usize,
    each: &mut dyn FnMut(Option<Cells<W>>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    // Of two lists of cells, the one with the first cell that the other lacks comes first.
    found.sort_by_cached_key(|set| (set.len(), Reverse(set.0.map(u32::reverse_bits))));
    found.dedup();
    simd.run(
        #[inline(always)]
        || {
            for (index, set) in found.into_iter().enumerate() {
                if known.len() == count {
                    break;
                }
                if index % 1024 == 1023 {
                    each(None)?;
                }
                if !known.any_inside(simd, set) {
                    known.push(set);
                    each(Some(set))?;
                }
            }
            ControlFlow::Continue(())
        },
    )
}

/// Adds to `known` the minimal sets of at most `size` cells that avoid `fixed`, and those of
/// at most `paired_size` whose fixed cells are just one of the `pairs`, each of which lies in a row.
pub(crate) fn add_sets_avoiding<S: Simd>(
    simd: S,
    grid: &Grid,
    fixed: Cells<NARROW>,
    pairs: &[[usize; 2]],
    [size, paired_size]: [usize; 2],
    known: &mut SetList<NARROW>,
    poll: &mut Poll,
) -> ControlFlow<()> {
    assert!(paired_size <= size);
    let layout = Layout::new(grid);
    let mut rivals = Rivals::new(simd, &layout, fixed, 0..=size);
    let mut inside = SetList::default();
    for pair in [None].into_iter().chain(pairs.iter().map(Some)) {
        let found = match pair {
            None => {
                rivals.avoid(known);
                rivals.all(poll)?
            }
            Some(&pair) => rivals.with_swap(pair, paired_size, poll)?,
        };
        let outside = fixed - pair.into_iter().flatten().copied().collect();
        simd.run(
            #[inline(always)]
            || inside.keep_unhit(simd, known, outside, Cells([u32::MAX; 3]), usize::MAX),
        );
        keep_minimal(simd, found, &mut inside, usize::MAX, &mut |set| {
            set.into_iter().for_each(|set| known.push(set));
            ControlFlow::Continue(())
        })?;
    }
    ControlFlow::Continue(())
}

#[cfg(test)]
mod tests {
    use minclue_instances::{Shape, random_grid};

    use super::*;
    use crate::kernel::Portable;

    fn smallest<const W: usize>(grid: &Grid, count: usize) -> Vec<Vec<usize>> {
        let mut sets = Vec::new();
        let _ = enumerate::<_, W>(Portable, grid, count, &mut |set| {
            sets.extend(set.map(|set| Vec::from_iter(set.iter())));
            ControlFlow::Continue(())
        });
        sets
    }

    #[test]
    fn both_generators_give_the_same_sets() {
        for (shape, seed) in [(Shape::SIX, 1), (Shape::NINE, 1), (Shape::NINE, 2)] {
            let grid = random_grid(shape, seed);
            assert_eq!(smallest::<NARROW>(&grid, 400), smallest::<WIDE>(&grid, 400));
        }
    }

    #[test]
    fn sets_avoiding_a_band_are_those_of_the_whole_list() {
        let grid = random_grid(Shape::NINE, 3);
        let (fixed, pairs) = (Cells::below(27), [[0, 1], [3, 5], [10, 11], [24, 26]]);
        let mut known = SetList::default();
        let mut poll = || ControlFlow::Continue(());
        let _ = add_sets_avoiding(
            Portable,
            &grid,
            fixed,
            &pairs,
            [13, 12],
            &mut known,
            &mut poll,
        );
        let mut found = Vec::from_iter(known.iter().map(|set| Vec::from_iter(set.iter())));
        let mut expected = smallest::<NARROW>(&grid, 1500);
        assert!(expected[1499].len() > 13);
        expected.retain(|set| match set.partition_point(|&cell| cell < 27) {
            0 => set.len() <= 13,
            2 => set.len() <= 12 && pairs.contains(&[set[0], set[1]]),
            _ => false,
        });
        found.sort();
        expected.sort();
        assert_eq!(found, expected);
    }
}
