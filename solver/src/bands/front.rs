//! The clue sets of the first two bands that hit every known set inside them.
//!
//! The top of the tree goes a node at a time, with the bounds of method `search`.
//! Its last levels hold nearly all the nodes, and go breadth first, sixteen nodes at a time.

use super::plan::{Case, Node};
use crate::branching::Packer;
use crate::cells::Cells;
use crate::kernel::{Columns, LANES, SetList, Simd, overlap};

/// No cell has this bit, so it survives only an intersection of no sets.
const NO_SET: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Front {
    /// Finished fronts, for the caller to take.
    pub leaves: Columns<2>,
    packer: Packer,
    unhit: SetList<2>,
    /// Clues and live cells.
    nodes: Columns<4>,
    /// Clues, live cells, and the cells still to branch on.
    parents: Columns<6>,
    unfinished: Columns<6>,
}

impl Front {
    /// Adds the children of `node` to `out`. Returns whether the node's own clues hit every set.
    #[inline(always)]
    pub fn branch<S: Simd>(
        &mut self,
        simd: S,
        sets: &SetList<2>,
        case: &Case,
        node: Node,
        out: &mut Vec<Node>,
    ) -> bool {
        let left = case.budget - node.clues.len();
        let mut live = case.open_cells(node);
        self.unhit.keep_unhit(simd, sets, node.clues, live, 1 << 16);
        // A front that hits every set can still need more clues, for sets that reach into the last band.
        let mut choices = if left > 0 { live } else { Cells::EMPTY };
        if !self.unhit.is_empty() {
            let Some((narrowed, packing)) = self.packer.narrow(simd, &self.unhit, live, left)
            else {
                return false;
            };
            (live, choices) = (narrowed, packing.smallest);
        }
        for cell in self
            .packer
            .by_degree(simd, &self.unhit, choices)
            .map(Cells::single)
        {
            live -= cell;
            out.push(Node {
                clues: node.clues | cell,
                live,
            });
        }
        self.unhit.is_empty()
    }

    #[inline(always)]
    pub fn add_leaf<S: Simd>(&mut self, simd: S, clues: Cells<2>) {
        self.leaves
            .append(simd, [simd.splat(clues.0[0]), simd.splat(clues.0[1])], 1);
    }

    /// Adds every front below `roots` to the leaves, and returns the number of nodes.
    /// The roots are the children of the node last given to [`Self::branch`], and have `left` clues left.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S, case: &Case, roots: &[Node], left: usize) -> usize {
        self.nodes.clear();
        for Node { clues, live } in roots {
            let node = [
                simd.splat(clues.0[0]),
                simd.splat(clues.0[1]),
                simd.splat(live.0[0]),
                simd.splat(live.0[1]),
            ];
            self.nodes.append(simd, node, 1);
        }
        let mut count = 0;
        for left in (1..=left).rev() {
            count += self.nodes.len();
            self.choose_branches(simd, case, left);
            self.nodes.clear();
            self.make_children(simd, left);
        }
        count
    }

    /// Turns the nodes into parents.
    #[inline(always)]
    fn choose_branches<S: Simd>(&mut self, simd: S, case: &Case, left: usize) {
        self.parents.clear();
        for start in self.nodes.starts() {
            let ([clues0, clues1, live0, live1], real) = self.nodes.block(simd, start);
            let clues = [clues0, clues1];
            let live = [
                below_cap(simd, clues0, live0, case.caps[0]),
                below_cap(simd, clues1, live1, case.caps[1]),
            ];
            let [first, second] = if left == 1 {
                common_cells(simd, &self.unhit, clues)
            } else {
                smallest_set(simd, &self.unhit, clues, live)
            };
            let hits_all = !simd.zero_lanes(simd.and(first, simd.splat(NO_SET))) & real;
            if hits_all != 0 {
                self.leaves.append(simd, clues, hits_all);
            }
            let (first, second) = (simd.and(first, live[0]), simd.and(second, live[1]));
            let fertile = !simd.zero_lanes(simd.or(first, second)) & real;
            self.parents.append(
                simd,
                [clues0, clues1, live[0], live[1], first, second],
                fertile,
            );
        }
    }

    /// In each round every parent gives up its lowest cell, which is dead for its later children.
    #[inline(always)]
    fn make_children<S: Simd>(&mut self, simd: S, left: usize) {
        let zero = simd.splat(0);
        while self.parents.len() > 0 {
            self.unfinished.clear();
            for start in self.parents.starts() {
                let ([clues0, clues1, live0, live1, first, second], real) =
                    self.parents.block(simd, start);
                let cell0 = simd.and(first, simd.sub(zero, first));
                let cell1 = simd.if_zero(first, simd.and(second, simd.sub(zero, second)), zero);
                let (live0, live1) = (simd.and_not(live0, cell0), simd.and_not(live1, cell1));
                let (child0, child1) = (simd.or(clues0, cell0), simd.or(clues1, cell1));
                if left == 1 {
                    self.leaves.append(simd, [child0, child1], real);
                } else {
                    self.nodes
                        .append(simd, [child0, child1, live0, live1], real);
                }
                let (first, second) = (simd.and_not(first, cell0), simd.and_not(second, cell1));
                let more = !simd.zero_lanes(simd.or(first, second)) & real;
                self.unfinished
                    .append(simd, [clues0, clues1, live0, live1, first, second], more);
            }
            std::mem::swap(&mut self.parents, &mut self.unfinished);
        }
    }
}

/// No live cell in a band that has all the clues its case allows.
#[inline(always)]
fn below_cap<S: Simd>(simd: S, clues: S::Vector, live: S::Vector, cap: usize) -> S::Vector {
    simd.if_zero(
        simd.sub(simd.count_ones(clues), simd.splat(cap as u32)),
        simd.splat(0),
        live,
    )
}

/// For each lane, the cells in all the sets that its clues miss. A last clue must be one of them.
#[inline(always)]
fn common_cells<S: Simd>(simd: S, sets: &SetList<2>, clues: [S::Vector; 2]) -> [S::Vector; 2] {
    let mut common = [simd.splat(u32::MAX); 2];
    for set in sets.iter() {
        let hit = overlap(simd, clues, set);
        for (common, word) in common.iter_mut().zip(set.0) {
            *common = simd.if_zero(hit, simd.and(*common, simd.splat(word)), *common);
        }
    }
    common
}

/// For each lane, the unhit set with the fewest live cells; all ones if there is none.
#[inline(always)]
fn smallest_set<S: Simd>(
    simd: S,
    sets: &SetList<2>,
    clues: [S::Vector; 2],
    live: [S::Vector; 2],
) -> [S::Vector; 2] {
    let (mut least, mut index) = (simd.splat(u32::MAX), simd.splat(0));
    for set in sets.iter() {
        let first = simd.count_ones(simd.and(live[0], simd.splat(set.0[0])));
        let second = simd.count_ones(simd.and(live[1], simd.splat(set.0[1])));
        let key = simd.or(simd.to_top_byte(simd.add(first, second)), index);
        least = simd.if_zero(overlap(simd, clues, set), simd.min(least, key), least);
        index = simd.add(index, simd.splat(1));
    }
    let mut words = [[u32::MAX; LANES]; 2];
    for (lane, key) in simd.store(least).into_iter().enumerate() {
        if key != u32::MAX {
            Cells([words[0][lane], words[1][lane]]) = sets.get(key as usize & 0xff_ffff);
        }
    }
    [simd.load(&words[0]), simd.load(&words[1])]
}
