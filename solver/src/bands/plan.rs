//! The split of the K-clue puzzles into cases, each of which gives one band many clues.
//!
//! Give the bands thresholds that add up to K + 2. If every band had fewer clues than
//! its threshold, there would be at most K - 1 in all. So some band is the first to reach its
//! threshold: the bands before it stay below theirs, and the other two share what is left.

use super::view::View;
use crate::cells::Cells;

/// Very few grids have a puzzle of fewer clues.
pub(super) const COMMON_LEVEL: usize = 18;

/// The puzzles whose front, in this view, obeys these limits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Case {
    pub view: View,
    /// The most clues in the whole puzzle, in the front, and in each band of the front.
    pub clues: usize,
    pub budget: usize,
    pub caps: [usize; 2],
    /// The fewest clues in the front. It is above zero if an earlier case has capped the last band.
    pub least: usize,
}

/// The fronts that add `live` cells to `clues`, within their case's limits.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub clues: Cells<2>,
    pub live: Cells<2>,
}

impl Case {
    /// Whether the case has fronts that leave so many clues of its budget unused.
    #[inline(always)]
    pub fn may_leave(&self, left: usize) -> bool {
        self.least + left <= self.budget
    }

    /// The node's live cells, less those of a band that is full.
    #[inline(always)]
    pub fn open_cells(&self, node: Node) -> Cells<2> {
        let open = |word: usize| (node.clues.0[word].count_ones() as usize) < self.caps[word];
        Cells([0, 1].map(|word| if open(word) { node.live.0[word] } else { 0 }))
    }
}

/// The cases of the bands, or of the stacks, taken in this order.
fn cases(clues: usize, transposed: bool, order: [usize; 3]) -> Vec<Case> {
    // Falling thresholds give the largest budget to the case with the most caps.
    let steps = (0..3).map(|position| (order[position], (clues + 4 - position) / 3));
    // Where only the last case is dear, its cheap share goes first, since that holds most of its puzzles.
    let has_dear_case = clues >= COMMON_LEVEL && clues.is_multiple_of(3);
    let early = has_dear_case.then_some((order[2], clues / 3 + 1));
    let mut caps = [clues; 3];
    let mut cases = Vec::new();
    for (last, threshold) in early.into_iter().chain(steps) {
        let view = View { transposed, last };
        if let Some(budget) = clues.checked_sub(threshold) {
            cases.push(Case {
                view,
                clues,
                budget,
                caps: [0, 1].map(|word| caps[view.band_of(word)]),
                least: clues - caps[last],
            });
        }
        caps[last] = threshold.saturating_sub(1);
    }
    cases
}

/// Twelve splits, each complete on its own.
pub(super) fn splits(clues: usize) -> impl Iterator<Item = Vec<Case>> {
    const ORDERS: [[usize; 3]; 6] = [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    [false, true]
        .into_iter()
        .flat_map(move |transposed| ORDERS.map(|order| cases(clues, transposed, order)))
}

/// The split that should be quickest, given each view's work at some common budget.
pub(super) fn cheapest(clues: usize, work: [f64; 6]) -> Vec<Case> {
    // A rough model: a clue more multiplies a case's work by 6, and each cap saves a quarter.
    let case_cost = |case: &Case| {
        let capped = case
            .caps
            .iter()
            .filter(|&&cap| cap < clues)
            .fold(1.0, |cost, _| cost * 0.75);
        (0..case.budget).fold(work[case.view.index()] * capped, |cost, _| cost * 6.0)
    };
    let cost = |cases: &[Case]| cases.iter().map(case_cost).sum::<f64>();
    splits(clues)
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .unwrap_or_default()
}
