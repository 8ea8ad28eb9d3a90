//! Blocking games, such as interdiction, which are solved on the leader's columns alone.
//!
//! The leader *takes* items, each of which only tightens some of the follower's rows. It sees the
//! follower only through the follower's optimal *value*, which it wants high. So one column stands
//! for all of the follower's. Each answer bounds that column, unless an item that *blocks* it is taken.

mod detect;
mod dive;
mod dominance;
mod equations;
mod node;
mod oracle;
mod packing;
mod pool;
mod schedule;
mod search;
mod sets;

use std::ops::ControlFlow;

use crate::{
    program::{Program, Row},
    tree::{State, Watch},
};

pub struct Game<'a> {
    /// The high-point relaxation, which every solution is checked against.
    whole: &'a Program,
    /// Where each of its columns went.
    images: Vec<Image>,
    /// The leader's program. Its columns are the items, 1 where taken, then the leader's others,
    /// and last the value, which never harms a row or the objective by rising.
    leader: Program,
    /// What the whole program's objective has more than the leader's.
    offset: i64,
    /// The follower's program when nothing is taken. Each column starts at 0.
    follower: Program,
    /// For each item, the rows that the follower must also keep once it is taken.
    links: Vec<Vec<Row>>,
    /// For each of the follower's columns, whether lowering it harms no row.
    droppable: Vec<bool>,
}

/// A column of the whole program is `base`, plus `sign` times a column of one player.
#[derive(Clone, Copy)]
struct Image {
    base: i64,
    sign: i64,
    column: Column,
}

#[derive(Clone, Copy)]
enum Column {
    Fixed,
    Leader(usize),
    Follower(usize),
}

/// What an answer says of the value, for any leader.
struct Threat {
    /// The answer's own value.
    value: i64,
    /// Each item that blocks it, with the most that mending it then costs, if it can be mended.
    blockers: Vec<(usize, Option<i64>)>,
}

impl Game<'_> {
    /// Continues if the search was completed: `state.best` is then optimal, or there is no solution.
    pub fn solve(&self, seed: u64, state: &mut State, watch: Watch) -> ControlFlow<()> {
        watch(state)?;
        schedule::run(&mut search::Search::new(self, state, watch), seed)
    }

    fn items(&self) -> usize {
        self.links.len()
    }

    fn value_column(&self) -> usize {
        self.leader.costs.len() - 1
    }

    /// No solution has a higher value.
    fn top_value(&self) -> i64 {
        self.leader.domain.upper[self.value_column()]
    }

    /// The follower's objective is below `limit`.
    fn value_below(&self, limit: i64) -> Row {
        Row::at_most(self.follower.costs.iter().copied().enumerate(), limit - 1)
    }

    /// The leader's objective is below `cutoff`.
    fn objective_below(&self, cutoff: i64) -> Row {
        Row::at_most(self.leader.costs.iter().copied().enumerate(), cutoff - 1)
    }

    /// Every solution's objective is below this.
    fn beyond(&self) -> i64 {
        self.objective_below(0).opposite().room(&self.leader.domain) as i64 + 1
    }

    fn threat(&self, answer: &[i64]) -> Threat {
        assert!(self.follower.admits(answer), "an answer breaks a row");
        let blocker = |(item, links): (usize, &Vec<Row>)| {
            let mut broken = links.iter().filter(|link| !link.holds(answer)).peekable();
            broken.peek()?;
            Some((item, broken.map(|it| self.mending_cost(it, answer)).sum()))
        };
        Threat {
            value: self.follower.value(answer),
            blockers: self.links.iter().enumerate().filter_map(blocker).collect(),
        }
    }

    /// The cost of dropping all columns of a link to 0, if that mends it and harms no other row.
    fn mending_cost(&self, link: &Row, answer: &[i64]) -> Option<i64> {
        let cost = |&(column, _): &(usize, i64)| {
            (self.droppable[column]).then(|| (-self.follower.costs[column]).max(0) * answer[column])
        };
        (link.least <= 0).then(|| link.terms.iter().map(cost).sum())?
    }

    /// The interdiction cut of Fischetti, Ljubić, Monaci and Sinnl. Mends do not disturb each
    /// other, so the follower can reach the threat's value plus the cost of mending it for each
    /// taken item. An item that leaves no mend lifts the bound to the top, where it says nothing.
    fn cut(&self, threat: &Threat) -> Row {
        let to_top = (self.top_value() - threat.value).max(0);
        let weight =
            |&(item, cost): &(usize, Option<i64>)| (item, cost.unwrap_or(to_top).min(to_top));
        let terms = threat.blockers.iter().map(weight);
        Row::at_least(terms.chain([(self.value_column(), -1)]), -threat.value)
    }

    /// The point of the whole program at which both players stand.
    fn whole_point(&self, leader: &[i64], answer: &[i64]) -> Vec<i64> {
        let value = |image: &Image| match image.column {
            Column::Fixed => image.base,
            Column::Leader(column) => image.base + image.sign * leader[column],
            Column::Follower(column) => image.base + image.sign * answer[column],
        };
        self.images.iter().map(value).collect()
    }
}
