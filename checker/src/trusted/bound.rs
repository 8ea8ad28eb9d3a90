//! That no few cells hit every set. Nothing here knows of Sudoku, and any hints are safe.

use std::sync::{Mutex, OnceLock};
use std::thread;

use super::cells::Cells;
use super::search::{Case, Search};

pub struct Plan<'a> {
    /// Each is the case that a region holds this many of a hitter's cells, or more.
    pub cases: Vec<(Vec<usize>, usize)>,
    /// A weight for each of the first sets.
    pub weights: &'a [u32],
    pub threads: usize,
    /// Hears the number of a case, and what share of it is done.
    pub progress: &'a (dyn Fn(usize, f64) + Sync),
}

/// Looks for at most `most` of the cells `0..cells` that hit every set. `None` means there are none.
pub fn find<const W: usize>(
    cells: usize,
    sets: &[Vec<usize>],
    most: usize,
    plan: &Plan,
) -> Option<Vec<usize>> {
    assert!(most <= cells && cells <= 64 * W);
    if weights_rule_out(cells, sets, most, plan.weights) {
        return None;
    }
    let all = Cells::<W>::of(&(0..cells).collect::<Vec<_>>());
    let hitter = cases(all, most, plan).into_iter().enumerate().find_map(|(number, case)| {
        let search = Search::new(case, sets.iter().map(|set| Cells::of(set)).collect());
        exhaust(search, all, plan, number)
    })?;
    Some((0..cells).filter(|&cell| hitter.meets(Cells::of(&[cell]))).collect())
}

/// A cell's load is the weight of the sets that it hits, so a hitter's loads add up to the weight
/// of all sets or more. None has `most` cells or fewer if even the heaviest fall short of that.
pub fn weights_rule_out(cells: usize, sets: &[Vec<usize>], most: usize, weights: &[u32]) -> bool {
    let (mut loads, mut total) = (vec![0; cells], 0);
    for (set, &weight) in sets.iter().zip(weights) {
        set.iter().for_each(|&cell| loads[cell] += u128::from(weight));
        total += u128::from(weight);
    }
    loads.sort();
    loads.iter().rev().take(most).sum::<u128>() < total
}

/// A hitter stays one when cells are added, so the cases need cover only those of just `most` cells.
fn cases<const W: usize>(all: Cells<W>, most: usize, plan: &Plan) -> Vec<Case<W>> {
    let (mut cases, mut caps, mut hints) = (Vec::new(), Vec::new(), plan.cases.iter());
    // The hitters that no case so far covers keep all the caps. There are none once those leave
    // no room. If the hints end before that, the last case is all the rest: 0 or more anywhere.
    while room(all, &caps) >= most {
        let (region, least) = hints.next().map_or((all, 0), |hint| (Cells::of(&hint.0), hint.1));
        // A hitter has `least` cells in the region, and so few outside it, or it keeps a new cap.
        let (front, budget) = (all.without(region), most.saturating_sub(least));
        cases.push(Case { most, front, budget, caps: caps.clone() });
        if least == 0 {
            break;
        }
        caps.push((region, least));
    }
    cases
}

/// No more than this many of the cells can be chosen under the caps. Each cap is used, or is not.
fn room<const W: usize>(cells: Cells<W>, caps: &[(Cells<W>, usize)]) -> usize {
    caps.split_first().map_or(cells.count(), |(&(region, cap), others)| {
        room(cells.without(region), others).saturating_add(cap - 1).min(room(cells, others))
    })
}

/// Searches the top of the tree, and shares the nodes that this puts off among the threads.
fn exhaust<const W: usize>(
    mut top: Search<W>,
    all: Cells<W>,
    plan: &Plan,
    case: usize,
) -> Option<Cells<W>> {
    if let Err(hitter) = top.visit((Cells::NONE, all), 1) {
        return Some(hitter);
    }
    let found = OnceLock::new();
    let nodes = top.put_off.take().expect("a new search puts nodes off");
    let queue = Mutex::new(nodes.iter().enumerate());
    let next = || queue.lock().unwrap().next().filter(|_| found.get().is_none());
    let work = || {
        let mut search = top.clone();
        while let Some((number, &node)) = next() {
            (plan.progress)(case, number as f64 / nodes.len() as f64);
            if let Err(hitter) = search.visit(node, 1) {
                found.get_or_init(|| hitter);
            }
        }
    };
    // The scope waits for every thread, and panics if one did.
    thread::scope(|scope| (0..plan.threads.max(1)).for_each(|_| _ = scope.spawn(work)));
    found.into_inner()
}
