//! Questions to the follower. A dive is asked first, and a tree of LPs if that gives up.

use std::ops::ControlFlow::{self, Continue};

use super::{
    Game,
    dive::{Dive, Found},
    equations,
};
use crate::{
    Poll,
    program::{Program, Row},
    tree::{self, Lps},
};

/// Dead ends of a dive whose failure would cost a tree of LPs.
const PATIENCE: u32 = 20_000;
/// Dead ends of a dive that only looks for a cut, or for a stronger one.
const SHORT_PATIENCE: u32 = 20;
/// Dives that may improve an answer before a tree of LPs takes over.
const IMPROVEMENTS: usize = 30;
/// Literals that a dive sets in about the time of one LP.
const STEPS_AN_LP: u64 = 1000;

pub struct Oracle<'a> {
    game: &'a Game<'a>,
    /// For any answer up to the top value, and for one below it. Most questions are of the second
    /// kind, which may imply far more.
    dives: Option<[Dive; 2]>,
    patience: u32,
    lps: u64,
}

impl<'a> Oracle<'a> {
    pub fn new(game: &'a Game<'a>, may_dive: bool) -> Self {
        let is_binary = game.follower.domain.upper.iter().all(|&upper| upper == 1);
        let dives = (may_dive && is_binary).then(|| {
            let top = game.top_value();
            let sides: Vec<Row> = equations::hidden_sides(&program(game, &[], top));
            [Dive::new(game, top + 1, &[]), Dive::new(game, top, &sides)]
        });
        Self {
            game,
            dives,
            patience: PATIENCE,
            lps: 0,
        }
    }

    /// Its work so far, in LPs.
    pub fn work(&self) -> u64 {
        self.lps + self.dives.iter().flatten().map(|it| it.steps).sum::<u64>() / STEPS_AN_LP
    }

    /// An answer below `limit` to a leader that takes these items. `None` proves that there is none.
    pub fn answer_below(
        &mut self,
        taken: &[usize],
        limit: i64,
        poll: Poll,
    ) -> ControlFlow<(), Option<Vec<i64>>> {
        let patience = self.patience;
        match self.dive(limit).map(|it| it.find(taken, limit, patience)) {
            Some(Found::Answer(answer)) => return Continue(Some(answer)),
            Some(Found::Nothing) => return Continue(None),
            // Where dives keep failing, they soon cost next to nothing.
            Some(Found::Impatient) => self.patience = SHORT_PATIENCE.max(patience - patience / 4),
            None => {}
        }
        self.best_by_lps(taken, limit, poll)
    }

    /// A best answer, given that none is below `floor`. `None` proves that none is within the top value.
    pub fn best_answer(
        &mut self,
        taken: &[usize],
        floor: i64,
        poll: Poll,
    ) -> ControlFlow<(), Option<Vec<i64>>> {
        let (mut best, mut limit) = (None, self.game.top_value() + 1);
        let dives = if self.dives.is_some() {
            IMPROVEMENTS
        } else {
            0
        };
        for _ in 0..dives {
            let Some(answer) = self.answer_below(taken, limit, poll)? else {
                return Continue(best);
            };
            limit = self.game.follower.value(&answer);
            best = Some(answer);
            if limit <= floor {
                return Continue(best);
            }
        }
        Continue(self.best_by_lps(taken, limit, poll)?.or(best))
    }

    /// As [`Self::answer_below`], but quick, and `None` proves nothing.
    pub fn guess(&mut self, taken: &[usize], limit: i64) -> Option<Vec<i64>> {
        match self.dive(limit)?.find(taken, limit, SHORT_PATIENCE) {
            Found::Answer(answer) => Some(answer),
            Found::Nothing | Found::Impatient => None,
        }
    }

    /// An answer below `limit` with some of this one's blockers. It tries first to lose those
    /// that the LP's point takes most.
    pub fn shrink(&mut self, answer: Vec<i64>, limit: i64, point: &[f64]) -> Vec<i64> {
        let game = self.game;
        let Some(dive) = self.dive(limit) else {
            return answer;
        };
        let mut order = Vec::from_iter(0..game.items());
        order.sort_by(|&a, &b| point[b].total_cmp(&point[a]));
        dive.shrink(game, answer, limit, &order, SHORT_PATIENCE)
    }

    fn dive(&mut self, limit: i64) -> Option<&mut Dive> {
        Some(&mut self.dives.as_mut()?[usize::from(limit <= self.game.top_value())])
    }

    fn best_by_lps(
        &mut self,
        taken: &[usize],
        limit: i64,
        poll: Poll,
    ) -> ControlFlow<(), Option<Vec<i64>>> {
        tree::minimise(&program(self.game, taken, limit), Lps::BySize, &mut || {
            self.lps += 1;
            poll()
        })
    }
}

/// The answers below `limit` that none of these items blocks.
fn program(game: &Game, taken: &[usize], limit: i64) -> Program {
    let mut program = game.follower.clone();
    let links = taken
        .iter()
        .flat_map(|&item| game.links[item].iter().cloned());
    program.rows.extend(links.chain([game.value_below(limit)]));
    program
}
