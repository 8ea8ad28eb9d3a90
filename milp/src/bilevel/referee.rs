//! Bilevel feasibility, as the tree sees it.

use std::{
    collections::HashMap,
    ops::ControlFlow::{self, Break, Continue},
};

use super::{
    Separation,
    follower::Follower,
    intersection::{self, Cone},
};
use crate::{
    Poll, mip,
    program::{Program, Row, is_integer, rounded},
    tree::{self, Cut, Lps, Objection, Referee, Site, State},
};

const MAX_FLOORS: usize = 10_000;
/// Nodes of our own tree after which any answer will do for a cut.
const ENOUGH_NODES: u64 = 50;
/// Nodes without an answer after which HiGHS is asked.
const PATIENCE: u64 = 2000;

enum Proposal {
    Point(Vec<i64>),
    ProvenEmpty,
    Unknown,
}

pub struct BilevelReferee<'a> {
    follower: &'a Follower,
    separation: Separation,
    lps: Lps,
    /// Falls each time that HiGHS has to take over.
    patience: u64,
    /// For values of the linking columns: a proven bound on the cost of any answer.
    floors: HashMap<Vec<i64>, i64>,
}

impl<'a> BilevelReferee<'a> {
    pub fn new(follower: &'a Follower, separation: Separation, lps: Lps) -> Self {
        Self {
            follower,
            separation,
            lps,
            patience: PATIENCE,
            floors: HashMap::new(),
        }
    }

    fn leader_of(&self, point: &[i64]) -> Vec<i64> {
        self.follower
            .linking
            .iter()
            .map(|&column| point[column])
            .collect()
    }

    fn is_unbeatable(&self, point: &[i64], value: i64) -> bool {
        self.floors
            .get(&self.leader_of(point))
            .is_some_and(|&floor| value <= floor)
    }

    /// The follower's best answer if it costs less than `value`, by our own tree.
    fn best_below(
        &mut self,
        point: &[i64],
        value: i64,
        poll: Poll,
    ) -> ControlFlow<(), Option<Vec<i64>>> {
        if self.is_unbeatable(point, value) {
            return Continue(None);
        }
        let problem = self.follower.problem(point, value);
        let answer = tree::minimise(&problem, self.lps, poll)?;
        let floor = answer
            .as_ref()
            .map_or(value, |answer| problem.value(answer));
        self.note_floor(point, floor);
        Continue(answer)
    }

    fn note_floor(&mut self, point: &[i64], floor: i64) {
        if self.floors.len() >= MAX_FLOORS {
            self.floors.clear();
        }
        self.floors.insert(self.leader_of(point), floor);
    }

    /// A good point of a separation's program. On a small one, a short tree of our own ends
    /// before HiGHS has done its presolve.
    fn propose(&mut self, program: &Program, poll: Poll) -> ControlFlow<(), Proposal> {
        if self.lps.is_dense(program.costs.len(), program.rows.len()) && self.patience > 0 {
            let (mut state, mut outside) = (State::default(), Continue(()));
            let end = tree::improve(program, self.lps, &mut state, &mut |state| {
                outside = poll();
                let most = if state.best.is_some() {
                    ENOUGH_NODES
                } else {
                    self.patience
                };
                if state.nodes > most {
                    Break(())
                } else {
                    outside
                }
            });
            outside?;
            match (state.best, end) {
                (Some((_, point)), _) => return Continue(Proposal::Point(point)),
                (None, Continue(())) => return Continue(Proposal::ProvenEmpty),
                (None, Break(())) => self.patience -= self.patience.div_ceil(10),
            }
        }
        Continue(mip::propose(program, poll)?.map_or(Proposal::Unknown, Proposal::Point))
    }
}

impl Referee for BilevelReferee<'_> {
    fn key_columns(&self) -> &[usize] {
        &self.follower.linking
    }

    fn object(&mut self, site: &mut Site, poll: Poll) -> ControlFlow<(), Option<Objection>> {
        let (follower, point) = (self.follower, rounded(site.point));
        let cost = |(column, cost): (usize, i64)| cost as f64 * site.point[column];
        let value = (follower.objective().map(cost).sum::<f64>() + 1e-6).floor() as i64;
        if self.is_unbeatable(&point, value) {
            return Continue(None);
        }
        let leader_fixed = follower
            .linking
            .iter()
            .all(|&column| site.node.is_fixed(column));
        let separation = if leader_fixed {
            Separation::Sep1
        } else {
            self.separation
        };
        let problem = follower.separation_problem(separation, &point, value, site);
        let answer = match self.propose(&problem, poll)? {
            Proposal::Point(answer) => Some(answer),
            // Every better answer starts a point of that program.
            Proposal::ProvenEmpty => {
                self.note_floor(&point, value);
                None
            }
            // HiGHS misses an answer now and then, and without one the subtree would be enumerated.
            Proposal::Unknown => self.best_below(&point, value, poll)?,
        };
        let Some(answer) = answer else {
            return Continue(None);
        };
        let mut exits = follower.exits(&answer);
        let mut cuts = intersection_cuts(&exits, site);
        if leader_fixed && exits[1..].iter().all(|exit| exit.room(site.node) < 0) {
            // Algorithm 5: the follower's problem is the same throughout this node.
            let row = exits.swap_remove(0);
            cuts.push(Cut { row, local: true });
        }
        if self.separation == Separation::Mix
            && site.point.iter().all(|&value| is_integer(value))
            && let Proposal::Point(target) = self.propose(&follower.step_problem(&point), poll)?
        {
            cuts.extend(intersection_cuts(
                &follower.step_exits(&point, &target),
                site,
            ));
        }
        let hint = follower.with_answer(point, &answer);
        Continue(Some(Objection { cuts, hint }))
    }

    fn settle(&mut self, point: Vec<i64>, poll: Poll) -> ControlFlow<(), Vec<i64>> {
        Continue(
            match self.best_below(&point, self.follower.value(&point), poll)? {
                Some(answer) => self.follower.with_answer(point, &answer),
                None => point,
            },
        )
    }
}

fn intersection_cuts(exits: &[Row], site: &mut Site) -> Vec<Cut> {
    let cones = [Cone::Basis, Cone::Bounds];
    let mut cuts = Vec::from_iter(
        cones
            .iter()
            .filter_map(|&cone| intersection::cut(exits, cone, site)),
    );
    cuts.dedup_by(|a, b| a.row == b.row);
    cuts
}
