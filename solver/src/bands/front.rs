//! The clue sets of the first two bands that hit every known set inside them.
//!
//! The top of the tree goes a node at a time, with the bounds of method `search`.
//! Its last levels hold nearly all the nodes, and go breadth first, sixteen nodes at a time.

use std::ops::Range;

use super::plan::{Case, Node};
use crate::branching::Packer;
use crate::cells::Cells;
use crate::kernel::{Columns, NO_SET, SetList, Simd, overlap};

/// The first sets of a list are the smallest, and decide most nodes.
const HEAD: usize = 24;
/// A block of parents has this many children each before those with more close ranks.
const CHILDREN_A_ROUND: usize = 3;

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
    /// Clues, and the cells that may be the last clue.
    endings: Columns<4>,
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
        for left in (2..=left).rev() {
            count += self.nodes.len();
            self.choose_branches(simd, case, left);
            self.nodes.clear();
            self.make_children(simd);
        }
        count += self.nodes.len();
        self.choose_last_clues(simd, case);
        self.make_leaves(simd);
        count
    }

    /// Turns the nodes into parents.
    #[inline(always)]
    fn choose_branches<S: Simd>(&mut self, simd: S, case: &Case, left: usize) {
        self.parents.clear();
        for start in self.nodes.starts() {
            let ([clues0, clues1, live0, live1], real) = self.nodes.block(simd, start);
            let clues = [clues0, clues1];
            let mut live = below_caps(simd, case, clues, [live0, live1]);
            let (set, hits_all) = smallest_set(simd, &self.unhit, clues, live, real);
            if hits_all != 0 && case.may_leave(left) {
                self.leaves.append(simd, clues, hits_all);
            }
            let mut choices = [simd.and(set[0], live[0]), simd.and(set[1], live[1])];
            if left == 2 {
                (choices, live) = narrow_last_two(simd, &self.unhit, clues, choices, live);
            }
            let fertile = !simd.zero_lanes(simd.or(choices[0], choices[1])) & real;
            let parent = [clues0, clues1, live[0], live[1], choices[0], choices[1]];
            self.parents.append(simd, parent, fertile);
        }
    }

    /// In each round every parent gives up its lowest cell, which is dead for its later children.
    #[inline(always)]
    fn make_children<S: Simd>(&mut self, simd: S) {
        while self.parents.len() > 0 {
            self.unfinished.clear();
            for start in self.parents.starts() {
                let ([clues0, clues1, mut live0, mut live1, first, second], mut lanes) =
                    self.parents.block(simd, start);
                let mut choices = [first, second];
                for _ in 0..CHILDREN_A_ROUND {
                    let [cell0, cell1] = take_lowest(simd, &mut choices);
                    (live0, live1) = (simd.and_not(live0, cell0), simd.and_not(live1, cell1));
                    let child = [simd.or(clues0, cell0), simd.or(clues1, cell1), live0, live1];
                    self.nodes.append(simd, child, lanes);
                    lanes &= !simd.zero_lanes(simd.or(choices[0], choices[1]));
                }
                let parent = [clues0, clues1, live0, live1, choices[0], choices[1]];
                self.unfinished.append(simd, parent, lanes);
            }
            std::mem::swap(&mut self.parents, &mut self.unfinished);
        }
    }

    /// Leaves each node with the live cells that are in all its unhit sets. A last clue must be one of them.
    #[inline(always)]
    fn choose_last_clues<S: Simd>(&mut self, simd: S, case: &Case) {
        self.endings.clear();
        for start in self.nodes.starts() {
            let ([clues0, clues1, live0, live1], real) = self.nodes.block(simd, start);
            let live = below_caps(simd, case, [clues0, clues1], [live0, live1]);
            let [first, second] = common_cells(
                simd,
                &self.unhit,
                0..HEAD,
                [clues0, clues1],
                flagged(simd, live),
            );
            let alive = !simd.zero_lanes(simd.or(first, second)) & real;
            self.endings
                .append(simd, [clues0, clues1, first, second], alive);
        }
        self.nodes.clear();
        for start in self.endings.starts() {
            let ([clues0, clues1, first, second], real) = self.endings.block(simd, start);
            let clues = [clues0, clues1];
            let [first, second] =
                common_cells(simd, &self.unhit, HEAD..usize::MAX, clues, [first, second]);
            let hits_all = !simd.zero_lanes(simd.and(first, simd.splat(NO_SET))) & real;
            if case.may_leave(1) {
                self.leaves.append(simd, clues, hits_all);
            }
            let first = simd.and_not(first, simd.splat(NO_SET));
            let fertile = !simd.zero_lanes(simd.or(first, second)) & real;
            self.nodes
                .append(simd, [clues0, clues1, first, second], fertile);
        }
    }

    /// Adds each node with each of its live cells to the leaves.
    #[inline(always)]
    fn make_leaves<S: Simd>(&mut self, simd: S) {
        while self.nodes.len() > 0 {
            self.endings.clear();
            for start in self.nodes.starts() {
                let ([clues0, clues1, first, second], mut lanes) = self.nodes.block(simd, start);
                let mut choices = [first, second];
                for _ in 0..CHILDREN_A_ROUND {
                    let [cell0, cell1] = take_lowest(simd, &mut choices);
                    self.leaves.append(
                        simd,
                        [simd.or(clues0, cell0), simd.or(clues1, cell1)],
                        lanes,
                    );
                    lanes &= !simd.zero_lanes(simd.or(choices[0], choices[1]));
                }
                self.endings
                    .append(simd, [clues0, clues1, choices[0], choices[1]], lanes);
            }
            std::mem::swap(&mut self.nodes, &mut self.endings);
        }
    }
}

/// Some cells of the front, in each lane.
type Lanes<S> = [<S as Simd>::Vector; 2];

#[inline(always)]
fn take_lowest<S: Simd>(simd: S, cells: &mut Lanes<S>) -> Lanes<S> {
    let (zero, [first, second]) = (simd.splat(0), *cells);
    let cell0 = simd.and(first, simd.sub(zero, first));
    let cell1 = simd.if_zero(first, simd.and(second, simd.sub(zero, second)), zero);
    *cells = [simd.and_not(first, cell0), simd.and_not(second, cell1)];
    [cell0, cell1]
}

/// No live cell in a band that has all the clues its case allows.
#[inline(always)]
fn below_caps<S: Simd>(simd: S, case: &Case, clues: Lanes<S>, mut live: Lanes<S>) -> Lanes<S> {
    for ((live, clues), cap) in live.iter_mut().zip(clues).zip(case.caps) {
        let room = simd.sub(simd.count_ones(clues), simd.splat(cap as u32));
        *live = simd.if_zero(room, simd.splat(0), *live);
    }
    live
}

#[inline(always)]
fn flagged<S: Simd>(simd: S, [first, second]: Lanes<S>) -> Lanes<S> {
    [simd.or(first, simd.splat(NO_SET)), second]
}

/// Those of the `cells` that are in all the sets at these positions that miss `clues`.
#[inline(always)]
fn common_cells<S: Simd>(
    simd: S,
    sets: &SetList<2>,
    positions: Range<usize>,
    clues: Lanes<S>,
    mut cells: Lanes<S>,
) -> Lanes<S> {
    for set in sets.part(positions) {
        let hit = overlap(simd, clues, set);
        for (cells, word) in cells.iter_mut().zip(set.0) {
            *cells = simd.if_zero(hit, simd.and(*cells, simd.splat(word)), *cells);
        }
    }
    cells
}

/// With two clues left, of which one is among the `choices`: fewer choices, and fewer live cells for the other.
///
/// The other clue is in all the unhit sets that avoid the choices. The chosen one is in all that avoid those cells.
#[inline(always)]
fn narrow_last_two<S: Simd>(
    simd: S,
    sets: &SetList<2>,
    clues: Lanes<S>,
    choices: Lanes<S>,
    live: Lanes<S>,
) -> (Lanes<S>, Lanes<S>) {
    let with_choices = [simd.or(clues[0], choices[0]), simd.or(clues[1], choices[1])];
    let other = common_cells(simd, sets, 0..2 * HEAD, with_choices, live);
    let with_other = [simd.or(clues[0], other[0]), simd.or(clues[1], other[1])];
    (
        common_cells(simd, sets, 0..HEAD, with_other, choices),
        other,
    )
}

/// For each lane, an unhit set with few live cells, or all ones; and which of the `lanes` have no unhit set.
#[inline(always)]
fn smallest_set<S: Simd>(
    simd: S,
    sets: &SetList<2>,
    clues: Lanes<S>,
    live: Lanes<S>,
    lanes: u16,
) -> (Lanes<S>, u16) {
    let (mut least, mut index) = (simd.splat(u32::MAX), simd.splat(0));
    let mut hits_all = lanes;
    for start in (0..sets.len()).step_by(HEAD) {
        for set in sets.part(start..start + HEAD) {
            let first = simd.count_ones(simd.and(live[0], simd.splat(set.0[0])));
            let second = simd.count_ones(simd.and(live[1], simd.splat(set.0[1])));
            let key = simd.or(simd.shift_left(simd.add(first, second), 24), index);
            least = simd.if_zero(overlap(simd, clues, set), simd.min(least, key), least);
            index = simd.add(index, simd.splat(1));
        }
        hits_all &= simd.zero_lanes(simd.add(least, simd.splat(1)));
        if hits_all == 0 {
            break;
        }
    }
    (
        sets.gather(simd, simd.and(least, simd.splat(0xff_ffff))),
        hits_all,
    )
}
