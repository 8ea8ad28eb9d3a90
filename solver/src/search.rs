//! Method `search`: a depth-first search for hitting sets over the whole grid.

use std::ops::ControlFlow;

use crate::branching::Packer;
use crate::cells::{Cells, WIDE};
use crate::engine::{Context, Engine};
use crate::kernel::{LANES, SetList, Simd};
use crate::pool::Pool;

/// Space for the node at one depth.
#[derive(Clone, Default)]
struct Level<const W: usize> {
    /// Sets that the clues miss. Leaving one out only weakens the bounds:
    /// a node that runs out of sets goes back to the pool.
    unhit: SetList<W>,
    /// About how many of them are worth looking at.
    enough: usize,
    /// Those of them that meet no set of the packing but its smallest.
    spare: SetList<W>,
}

/// The puzzles that add at most `left` of the `live` cells to `clues`.
#[derive(Clone, Copy)]
pub(crate) struct Node<const W: usize> {
    clues: Cells<W>,
    live: Cells<W>,
    left: usize,
}

/// Enough for many threads to finish together.
const PARTS: usize = 1000;

#[derive(Default)]
pub(crate) struct Search {
    packer: Packer,
}

impl<const W: usize> Engine<W> for Search {
    type Part = Node<W>;

    const MOVES_FOR_NODES: (u64, u64) = if W == WIDE { (1, 3) } else { (1, 1000) };

    fn split<S: Simd>(&mut self, simd: S, pool: &mut Pool<W>, clues: usize) -> Vec<Node<W>> {
        pool.sort();
        let mut nodes = vec![Node {
            clues: Cells::EMPTY,
            live: pool.allowed,
            left: clues,
        }];
        let mut unhit = SetList::default();
        for _ in 0..clues / 2 {
            if nodes.len() >= PARTS {
                break;
            }
            for node in std::mem::take(&mut nodes) {
                simd.run(
                    #[inline(always)]
                    || self.branch(simd, pool, &mut unhit, node, &mut nodes),
                );
            }
        }
        nodes
    }

    fn explore<S: Simd>(&mut self, context: &mut Context<S, W>, node: &Node<W>) -> ControlFlow<()> {
        let lengths = std::iter::successors(Some(20), |length: &usize| {
            Some((length * 7 / 5).min(1 << 16))
        });
        let mut levels: Vec<Level<W>> = lengths
            .take(node.left + 1)
            .map(|enough| Level {
                enough,
                ..Level::default()
            })
            .collect();
        levels.reverse();
        self.visit(context, &mut levels, node.clues, node.live)
    }
}

impl Search {
    /// Adds the node's children to `out`, or the node itself if it hits every known set.
    #[inline(always)]
    fn branch<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        pool: &Pool<W>,
        unhit: &mut SetList<W>,
        node: Node<W>,
        out: &mut Vec<Node<W>>,
    ) {
        unhit.keep_unhit(simd, &pool.sets, node.clues, node.live, 1 << 16);
        if unhit.is_empty() {
            out.push(node);
        } else if let Some((mut live, packing)) =
            self.packer.narrow(simd, unhit, node.live, node.left)
        {
            for cell in self
                .packer
                .by_degree(simd, unhit, packing.smallest)
                .map(Cells::single)
            {
                live -= cell;
                out.push(Node {
                    clues: node.clues | cell,
                    live,
                    left: node.left - 1,
                });
            }
        }
    }

    /// Covers the puzzles that add `live` cells to `clues`. `levels` starts with this
    /// node's, and has one more for each clue that may be added.
    fn visit<S: Simd, const W: usize>(
        &mut self,
        context: &mut Context<S, W>,
        levels: &mut [Level<W>],
        clues: Cells<W>,
        live: Cells<W>,
    ) -> ControlFlow<()> {
        let simd = context.simd;
        simd.run(
            #[inline(always)]
            || {
                let Some((
                    Level {
                        unhit,
                        enough,
                        spare,
                    },
                    deeper,
                )) = levels.split_first_mut()
                else {
                    return ControlFlow::Continue(());
                };
                let left = deeper.len();
                context.count_nodes(1)?;
                if unhit.is_empty() {
                    unhit.keep_unhit(simd, &context.pool.sets, clues, live, *enough);
                }
                if unhit.is_empty() {
                    let Some(set) = context.new_set(clues)? else {
                        return context.report(Some(clues));
                    };
                    unhit.push(set & live);
                }
                let Some((mut live, packing)) = self.packer.narrow(simd, unhit, live, left) else {
                    return ControlFlow::Continue(());
                };
                let (others, slack) = (packing.others(), left - packing.count);
                spare.keep_unhit(simd, unhit, others, live, 2 * LANES);
                // Some cell of the smallest set is a clue. Each branch covers the puzzles whose first such cell is its own.
                for cell in self.packer.by_degree(simd, unhit, packing.smallest) {
                    let cell = Cells::single(cell);
                    live -= cell;
                    let child = &mut deeper[0];
                    child.unhit.keep_unhit(simd, spare, cell, live, 2 * LANES);
                    if let Some(live) = self.extend_packing(simd, &child.unhit, others, live, slack)
                    {
                        child
                            .unhit
                            .keep_unhit(simd, unhit, cell, live, child.enough);
                        self.visit(context, deeper, clues | cell, live)?;
                    }
                }
                ControlFlow::Continue(())
            },
        )
    }

    /// A child's live cells, or `None` if it has no puzzle, judged without making its list.
    ///
    /// The `others` of the parent's packing still need a clue each, which leaves `slack` clues for
    /// the `spare` sets, disjoint from them. The rules of [`Packer::narrow`] apply to both together.
    #[inline(always)]
    fn extend_packing<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        spare: &SetList<W>,
        others: Cells<W>,
        live: Cells<W>,
        slack: usize,
    ) -> Option<Cells<W>> {
        let (count, union) = if spare.is_empty() {
            (0, Cells::EMPTY)
        } else {
            let more = self.packer.pack(simd, spare, live, slack);
            (more.count, more.union)
        };
        (count <= slack).then_some(if count == slack {
            live & (others | union)
        } else {
            live
        })
    }
}
