//! That no few cells hit every set. Nothing here knows of Sudoku, and any hints are safe.

use std::sync::Mutex;
use std::thread;

use super::cells::Cells;
use super::search::{Case, Node, Search};

#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// Each is the case that a region holds this many of the cells, or more.
    pub cases: Vec<(Vec<usize>, usize)>,
    /// A weight for each of the first sets.
    pub weights: Vec<u32>,
}

/// The number of threads, and who is told what share of the work is done.
pub type Crew<'a> = (usize, &'a (dyn Fn(f64) + Sync));

/// `Ok` means that no `most` of the cells `0..cells` hit every set. `Err` has some that do.
pub fn refute<const W: usize>(
    cells: usize,
    sets: &[Vec<usize>],
    most: usize,
    hints: &Hints,
    crew: Crew,
) -> Result<(), Vec<usize>> {
    assert!(most <= cells && cells <= 64 * W);
    if outweigh(cells, sets, &hints.weights, most) {
        return Ok(());
    }
    let every: Vec<usize> = (0..cells).collect();
    let (all, sets) = (
        Cells::<W>::of(&every),
        sets.iter().map(|set| Cells::of(set)),
    );
    let cases = cases(all, most, hints);
    for (number, case) in cases.iter().enumerate() {
        let tell = |share| (crew.1)((number as f64 + share) / cases.len() as f64);
        let search = Search::new(case.clone(), sets.clone().collect());
        if let Err(hitter) = exhaust(search, all, (crew.0, &tell)) {
            return Err((0..cells)
                .filter(|&cell| hitter.meets(Cells::one(cell)))
                .collect());
        }
    }
    Ok(())
}

/// A cell's load is the weight of the sets that it hits. So a hitter's loads add up to the weight
/// of all sets or more, and there is none if even the heaviest cells fall short.
fn outweigh(cells: usize, sets: &[Vec<usize>], weights: &[u32], most: usize) -> bool {
    let (mut loads, mut total) = (vec![0; cells], 0);
    for (set, &weight) in sets.iter().zip(weights) {
        set.iter()
            .for_each(|&cell| loads[cell] += u128::from(weight));
        total += u128::from(weight);
    }
    loads.sort();
    loads.iter().rev().take(most).sum::<u128>() < total
}

/// A hitter stays one when cells are added, so only those of exactly `most` cells need a case.
fn cases<const W: usize>(all: Cells<W>, most: usize, hints: &Hints) -> Vec<Case<W>> {
    let (mut cases, mut caps) = (Vec::new(), Vec::new());
    for (region, least) in hints.cases.iter().map(|case| (Cells::of(&case.0), case.1)) {
        if room(all, &caps) < most {
            break;
        }
        // With `least` cells in the region, a hitter has few outside it. Later cases are left with
        // the hitters that have fewer than `least` there.
        let (front, budget) = (all.without(region), most.saturating_sub(least));
        cases.push(Case {
            most,
            front,
            budget,
            caps: caps.clone(),
        });
        caps.push((region, least));
    }
    // The hinted cases cover all if the caps leave no room for `most` cells. If not, one more does.
    if room(all, &caps) >= most {
        cases.push(Case {
            most,
            front: Cells::NONE,
            budget: 0,
            caps,
        });
    }
    cases
}

/// No more than this many of the cells can be chosen under the caps.
fn room<const W: usize>(cells: Cells<W>, caps: &[(Cells<W>, usize)]) -> usize {
    let Some((&(region, cap), others)) = caps.split_first() else {
        return cells.count();
    };
    let capped = room(cells.without(region), others).saturating_add(cap.saturating_sub(1));
    capped.min(room(cells, others))
}

/// Searches the top of the tree, and shares the nodes that this puts off among the threads.
fn exhaust<const W: usize>(mut top: Search<W>, live: Cells<W>, crew: Crew) -> Result<(), Cells<W>> {
    top.visit(
        Node {
            clues: Cells::NONE,
            live,
            count: 0,
        },
        1,
    )?;
    top.horizon = usize::MAX;
    let (nodes, outcome) = (
        Mutex::new(top.put_off.iter().enumerate()),
        Mutex::new(Ok(())),
    );
    let next = || nodes.lock().unwrap().next();
    let work = || {
        let mut search = top.clone();
        while let Some((number, &node)) = next().filter(|_| outcome.lock().unwrap().is_ok()) {
            (crew.1)(number as f64 / top.put_off.len() as f64);
            if let Err(hitter) = search.visit(node, 1) {
                *outcome.lock().unwrap() = Err(hitter);
            }
        }
    };
    // The scope waits for every thread, and panics if one did.
    thread::scope(|scope| {
        (1..crew.0).for_each(|_| drop(scope.spawn(work)));
        work();
    });
    outcome.into_inner().unwrap()
}
