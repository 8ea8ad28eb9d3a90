//! Bilevel feasibility, as the tree sees it.

use std::ops::ControlFlow::{self, Continue};

use super::{
    Separation,
    follower::Follower,
    intersection::{self, Cone},
};
use crate::{
    Poll, mip,
    program::{Row, is_integer, rounded},
    tree::{self, Cut, Objection, Referee, Site},
};

pub struct BilevelReferee<'a> {
    pub follower: &'a Follower,
    pub separation: Separation,
}

impl Referee for BilevelReferee<'_> {
    fn key_columns(&self) -> &[usize] {
        &self.follower.linking
    }

    fn object(&mut self, site: &mut Site, poll: Poll) -> ControlFlow<(), Option<Objection>> {
        let (follower, point) = (self.follower, rounded(site.point));
        let cost = |(column, cost): (usize, i64)| cost as f64 * site.point[column];
        let value = (follower.objective().map(cost).sum::<f64>() + 1e-6).floor() as i64;
        let problem = follower.separation_problem(self.separation, &point, value, site.root);
        let Some(answer) = mip::propose(&problem, poll)? else {
            return Continue(None);
        };
        let mut exits = follower.exits(&answer);
        let mut cuts = intersection_cuts(&exits, site);
        if follower
            .linking
            .iter()
            .all(|&column| site.node.is_fixed(column))
            && exits[1..].iter().all(|exit| exit.room(site.node) < 0)
        {
            // Algorithm 5: the follower's problem is the same throughout this node.
            let row = exits.swap_remove(0);
            cuts.push(Cut { row, local: true });
        }
        if self.separation == Separation::Mix
            && site.point.iter().all(|&value| is_integer(value))
            && let Some(target) = mip::propose(&follower.step_problem(&point), poll)?
        {
            cuts.extend(intersection_cuts(
                &follower.step_exits(&point, &target),
                site,
            ));
        }
        let hint = follower.with_answer(point, &answer);
        Continue(Some(Objection { cuts, hint }))
    }

    /// HiGHS's word that no answer is better is not taken: our own tree must prove it.
    fn settle(&mut self, point: Vec<i64>, poll: Poll) -> ControlFlow<(), Vec<i64>> {
        let problem = self.follower.problem(&point, self.follower.value(&point));
        Continue(match tree::minimise(&problem, poll)? {
            Some(answer) => self.follower.with_answer(point, &answer),
            None => point,
        })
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
