//! Branch and cut on the clue variables alone.
//!
//! For K = 0, 1, 2, ... a depth-first tree decides whether K clues suffice. The tight cutoff makes
//! reduced-cost fixing strong, and the tree needs no memory beyond its current path.

use std::ops::ControlFlow::{self, Continue};

use super::{
    Rivals, Tracker,
    pool::{CoverLp, Pool},
};
use crate::{
    lp::{Answer, Vertex},
    program::{Domain, is_integer},
};

/// A set is worth adding if its items sum to less than this.
const VIOLATED: f64 = 0.9;
const CUTS_PER_ROUND: usize = 20;
/// In the search for new sets, an item above this counts as a clue.
const ROUND_UP: f64 = 0.2;
const ROUNDINGS: usize = 4;
/// In an item's degree, a set counts this to the power of its free items.
const DEGREE_BASE: f64 = 0.7;
const NODES_PER_GUESS: u64 = 500;

/// Runs until the tracker breaks, which it does when the bounds meet.
pub fn solve(
    rivals: &mut dyn Rivals,
    sets: &[Vec<usize>],
    tracker: &mut Tracker,
) -> ControlFlow<()> {
    let items = rivals.items();
    let mut search = Search {
        rivals,
        tracker,
        pool: Pool::new(sets),
        lp: CoverLp::new(items),
        most_clues: 0,
    };
    for most_clues in 0..=items {
        for _ in 0..=search.tracker.progress.nodes / NODES_PER_GUESS {
            if let Some(clues) = search.rivals.guess() {
                search.tracker.offer(clues);
            }
            search.tracker.poll()?;
        }
        search.most_clues = most_clues;
        search.explore(Node {
            domain: Domain::binary(items),
            unhit: Vec::new(),
            seen: 0,
        })?;
        search.tracker.raise_bound(most_clues + 1);
        search.tracker.poll()?;
    }
    Continue(())
}

struct Search<'a, 'b> {
    rivals: &'a mut dyn Rivals,
    tracker: &'a mut Tracker<'b>,
    pool: Pool,
    lp: CoverLp,
    /// The level. All lower levels are exhausted, so any valid clues within it are optimal.
    most_clues: usize,
}

#[derive(Clone)]
struct Node {
    domain: Domain,
    /// Those of the pool's first `seen` sets that hold no item fixed to 1.
    unhit: Vec<usize>,
    seen: usize,
}

impl Node {
    fn clues(&self) -> Vec<usize> {
        let items = 0..self.domain.columns();
        items.filter(|&item| self.domain.lower[item] == 1).collect()
    }

    /// Brings `unhit` up to date, and makes a clue of any item that is a set's last chance.
    /// False if some set can no longer be hit.
    fn propagate(&mut self, pool: &Pool) -> bool {
        self.unhit.extend(self.seen..pool.len());
        self.seen = pool.len();
        let Domain { lower, upper } = &mut self.domain;
        let (mut possible, mut changed) = (true, true);
        while possible && changed {
            changed = false;
            self.unhit.retain(|&set| {
                let add = |(clues, live), item: usize| (clues + lower[item], live + upper[item]);
                let (clues, live) = pool.items(set).fold((0, 0), add);
                possible &= live > 0;
                if clues == 0 && live == 1 {
                    pool.items(set).for_each(|item| lower[item] = upper[item]);
                    changed = true;
                }
                clues == 0
            });
        }
        possible
    }
}

impl Search<'_, '_> {
    /// Continues only if no valid set of at most `most_clues` clues lies in the node.
    fn explore(&mut self, mut node: Node) -> ControlFlow<()> {
        let cutoff = self.most_clues as i64 + 1;
        loop {
            self.tracker.progress.nodes += 1;
            if !node.propagate(&self.pool) || node.clues().len() > self.most_clues {
                return self.tracker.poll();
            }
            let mut binding = Vec::new();
            let point = match self.bound(&mut node)? {
                Answer::Closed => return Continue(()),
                Answer::Unknown => vec![0.5; node.domain.columns()],
                Answer::Open(vertex) => {
                    for (item, lower, upper) in vertex.tightenings(&node.domain, cutoff) {
                        (node.domain.lower[item], node.domain.upper[item]) = (lower, upper);
                    }
                    binding = self.lp.binding(&vertex);
                    self.lp.drop_idle_rows();
                    vertex.point
                }
            };
            if !node.propagate(&self.pool) {
                return Continue(());
            }
            let Some(item) = self.branching_item(&node, &point) else {
                self.examine(node.clues())?;
                return Continue(());
            };
            let mut with_item = node.clone();
            with_item.domain.lower[item] = 1;
            self.explore(with_item)?;
            node.domain.upper[item] = 0;
            // The subtree has pushed this node's rows out of the LP.
            self.lp.add(&self.pool, &binding);
        }
    }

    /// Solves the LP, adding violated sets until none is found.
    fn bound(&mut self, node: &mut Node) -> ControlFlow<(), Answer> {
        loop {
            self.tracker.poll()?;
            let answer = self.lp.solve(&node.domain, self.most_clues as i64 + 1);
            let Answer::Open(vertex) = &answer else {
                return Continue(answer);
            };

            let mut sets = self.violated_in_pool(node, vertex);
            if sets.is_empty() {
                sets = self.violated_new_sets(&vertex.point)?;
            }
            if !self.lp.add(&self.pool, &sets) {
                return Continue(answer);
            }
        }
    }

    fn violated_in_pool(&self, node: &Node, vertex: &Vertex) -> Vec<usize> {
        let weighed = (node.unhit.iter()).map(|&set| (self.pool.weight(set, &vertex.point), set));

        let mut violated = Vec::from_iter(weighed.filter(|&(weight, _)| weight < VIOLATED));

        for (weight, set) in &mut violated {
            let live: i64 = self
                .pool
                .items(*set)
                .map(|item| node.domain.upper[item])
                .sum();
            *weight = (*weight - 1.0) / (live as f64).sqrt();
        }
        violated.sort_by(|a, b| a.0.total_cmp(&b.0));
        violated
            .iter()
            .take(CUTS_PER_ROUND)
            .map(|&(_, set)| set)
            .collect()
    }

    /// Rounds the point, and looks for a set that the rounded clues miss. That is exact at an
    /// integer point and a heuristic elsewhere.
    fn violated_new_sets(&mut self, point: &[f64]) -> ControlFlow<(), Vec<usize>> {
        let above =
            |least: f64| Vec::from_iter((0..point.len()).filter(|&item| point[item] > least));
        if point.iter().all(|&value| is_integer(value)) {
            return Continue(Vec::from_iter(self.examine(above(0.5))?));
        }
        let mut found = Vec::new();
        if self.rivals.is_quick() {
            let mut clues = above(ROUND_UP);
            for _ in 0..ROUNDINGS {
                let Some(set) = self.rivals.unhit_set(&clues, &mut || self.tracker.poll())? else {
                    break;
                };
                let heaviest = set.iter().max_by(|&&a, &&b| point[a].total_cmp(&point[b]));
                clues.extend(heaviest);
                if set.iter().map(|&item| point[item]).sum::<f64>() < VIOLATED {
                    found.push(self.learn(&set));
                }
            }
        }
        Continue(found)
    }

    /// Records valid clues, or learns a set that they miss.
    fn examine(&mut self, clues: Vec<usize>) -> ControlFlow<(), Option<usize>> {
        let set = self.rivals.unhit_set(&clues, &mut || self.tracker.poll())?;
        if set.is_none() {
            self.tracker.offer(clues);
            self.tracker.poll()?;
        }
        Continue(set.map(|set| self.learn(&set)))
    }

    fn learn(&mut self, set: &[usize]) -> usize {
        self.tracker.progress.lazy_cuts += 1;
        self.pool.add(set)
    }

    /// The free item that is in the most small unhit sets, weighted by its LP value.
    fn branching_item(&self, node: &Node, point: &[f64]) -> Option<usize> {
        let mut degrees = vec![1e-30; point.len()];

        for &set in &node.unhit {
            let items = self.pool.items(set);
            let live: i64 = items.clone().map(|item| node.domain.upper[item]).sum();
            let weight = DEGREE_BASE.powi(live as i32);
            items.for_each(|item| degrees[item] += weight);
        }

        let score =
            |item: usize| degrees[item] * (point[item] + 0.05) * (1.001 - point[item]).sqrt();
        let free = (0..point.len()).filter(|&item| !node.domain.is_fixed(item));
        free.max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }
}
