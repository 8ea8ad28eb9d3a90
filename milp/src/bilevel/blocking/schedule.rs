//! Which trees are searched, and when.
//!
//! A *pass* searches everything below a cutoff, and so raises the bound to it. A low cutoff makes
//! reduced-cost fixing strong, and the passes grow so fast that the last costs more than all before.
//! In between, small trees around a good solution look for a better one.

use std::ops::ControlFlow::{self, Continue};

use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::search::{Search, Tree};

/// A pass that is not this many times the last doubles the next one's stride.
const LEAST_GROWTH: u64 = 3;
/// A pass that is this many times the last is given up for one with a shorter stride.
const MOST_GROWTH: u64 = 12;
/// Passes smaller than this count as this size.
const FEW_NODES: u64 = 20;
/// The local search's share of all work.
const WALK_SHARE: f64 = 0.25;
/// The work after which a move of the local search is given up.
const MOVE_WORK: u64 = 300;
/// Moves in a row that find nothing, after which a worse solution will do.
const MOST_FAILURES: u32 = 30;

pub fn run(search: &mut Search, seed: u64) -> ControlFlow<()> {
    let (game, domain) = (search.game, &search.game.leader.domain);
    let mut bound = -game.objective_below(1).room(domain) as i64;
    let beyond = game.beyond();
    let mut walk = Walk {
        random: ChaCha8Rng::seed_from_u64(seed),
        at: None,
        dropped: 3,
        failures: 0,
        work: 0,
    };
    // The first pass has no cutoff. It finds a first solution, and ends an easy solve.
    let (mut stride, mut last_nodes) = (beyond - bound, FEW_NODES);
    while bound < search.best().unwrap_or(beyond) {
        let mut pass = Tree::new(game, domain.clone(), bound, beyond.min(bound + stride));
        loop {
            pass.cutoff = pass.cutoff.min(search.best().unwrap_or(beyond));
            bound = bound.max(pass.bound());
            search.state.bound = Some(bound + game.offset);
            let is_too_long = pass.nodes > MOST_GROWTH * last_nodes && pass.cutoff > bound + 1;
            if bound >= pass.cutoff || is_too_long {
                break;
            }
            search.step(&mut pass)?;
            if let Some(leader) = pass.found.take() {
                walk.at = Some(leader);
            }
            if (walk.work as f64) < WALK_SHARE * search.work() as f64
                && search.state.nodes > FEW_NODES
            {
                walk.step(search, bound)?;
            }
        }
        if bound < pass.cutoff {
            stride = ((pass.cutoff - bound) / 4).max(1);
        } else {
            if pass.nodes < LEAST_GROWTH * last_nodes {
                stride = (2 * stride).min(beyond - bound);
            }
            last_nodes = pass.nodes.max(FEW_NODES);
        }
    }
    search.state.bound = search.state.best.as_ref().map(|best| best.0);
    Continue(())
}

/// The local search. A move gives up some of a solution's items, bars one of them, and searches a
/// small tree for a solution that keeps the others and is no worse.
struct Walk {
    random: ChaCha8Rng,
    at: Option<Vec<i64>>,
    /// How many items a move gives up. It settles where about half of the trees are finished.
    dropped: usize,
    failures: u32,
    work: u64,
}

impl Walk {
    fn step(&mut self, search: &mut Search, bound: i64) -> ControlFlow<()> {
        let (game, before) = (search.game, search.work());
        let Some(at) = &self.at else {
            return Continue(());
        };
        let mut taken = Vec::from_iter((0..game.items()).filter(|&item| at[item] == 1));
        taken.shuffle(&mut self.random);
        let mut domain = game.leader.domain.clone();
        taken
            .iter()
            .take(1)
            .for_each(|&item| domain.upper[item] = 0);
        taken
            .iter()
            .skip(self.dropped)
            .for_each(|&item| domain.lower[item] = 1);
        let cutoff = match self.failures < MOST_FAILURES {
            true => game.leader.value(at) + 1,
            false => game.beyond(),
        };
        let mut tree = Tree::new(game, domain, bound, cutoff);
        while !tree.is_done() && search.work() - before < MOVE_WORK {
            search.step(&mut tree)?;
        }
        self.dropped = match tree.is_done() {
            true => (self.dropped + 1).min(taken.len()),
            false => self.dropped.saturating_sub(1),
        }
        .max(1);
        self.failures = if tree.found.is_some() {
            0
        } else {
            self.failures + 1
        };
        self.at = tree.found.or(self.at.take());
        self.work += search.work() - before + 1;
        Continue(())
    }
}
