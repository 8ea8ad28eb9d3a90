//! A node of the leader's tree: its box, its own LP, and the part of the pool that can still fail in it.

use std::rc::Rc;

use super::{
    Game,
    pool::Pool,
    sets::{self, Scales, Sets},
};
use crate::{
    lp::{Lp, Tableau},
    program::{Domain, Row},
    tree::Step,
};

/// A cover is worth a row of the LP if its items sum to less than this.
pub const VIOLATED: f64 = 0.9;
/// Any other cut must be violated by this much.
pub const LEAST_DEPTH: f64 = 1e-4;
const CUTS_PER_ROUND: usize = 12;
/// A row leaves the LP at this slack, in units of its largest factor.
const MOST_SLACK: f64 = 0.15;
const KEPT_COVERS: usize = 1000;
/// In an item's degree, a cover counts this to the power of its free items.
const DEGREE_BASE: f64 = 0.7;

#[derive(Clone)]
pub struct Node {
    pub domain: Domain,
    pub lp: Lp<Tableau>,
    /// No solution in the node that beats the cutoff has a smaller objective.
    pub bound: i64,
    /// The branching that made the node, until its gain is recorded.
    pub step: Option<Step>,
    /// The free items of covers that have no taken one.
    covers: Sets,
    rows: Vec<Rc<Row>>,
    /// How many of the pool's covers and rows it has seen.
    seen: (usize, usize),
}

impl Node {
    pub fn root(game: &Game, domain: Domain, bound: i64) -> Self {
        Self {
            lp: Lp::dense(&game.leader.costs, &domain),
            domain,
            bound,
            step: None,
            covers: Sets::new(game.items()),
            rows: Vec::new(),
            seen: (0, 0),
        }
    }

    /// The least value that the follower may be left with.
    pub fn floor(&self) -> i64 {
        self.domain.lower[self.domain.columns() - 1]
    }

    /// Narrows the box by the objective's row and the pool. False if nothing is left.
    pub fn propagate(&mut self, game: &Game, pool: &Pool, objective: &Row) -> bool {
        self.rows.extend_from_slice(&pool.rows[self.seen.1..]);
        self.seen.1 = pool.rows.len();
        loop {
            let rows = self.rows.iter().map(Rc::as_ref);
            if !self.domain.propagate([objective].into_iter().chain(rows)) {
                return false;
            }
            let Some(last_chances) = self.update_covers(game, pool) else {
                return false;
            };
            if last_chances.is_empty() {
                break;
            }
            last_chances
                .into_iter()
                .for_each(|item| self.domain.lower[item] = 1);
        }
        self.rows.retain(|row| row.can_fail(&self.domain));
        true
    }

    /// The items that are the last free one of some cover, or `None` if a cover has none.
    fn update_covers(&mut self, game: &Game, pool: &Pool) -> Option<Vec<usize>> {
        let [taken, possible] = [&self.domain.lower, &self.domain.upper].map(|ends| {
            self.covers
                .set_of((0..game.items()).filter(|&item| ends[item] == 1))
        });
        for cover in self.seen.0..pool.values.len() {
            match pool.values[cover] < self.floor() {
                _ if sets::meet(pool.covers.get(cover), &taken) => {}
                true => self.covers.push(pool.covers.get(cover)),
                false => self.rows.push(Rc::new(pool.row(game, cover, self.floor()))),
            }
        }
        self.seen.0 = pool.values.len();
        self.covers.retain(|set| {
            set.iter_mut()
                .zip(&possible)
                .for_each(|(word, possible)| *word &= possible);
            !sets::meet(set, &taken)
        });
        let mut last_chances = Vec::new();
        for set in self.covers.iter().filter(|set| sets::size(set) <= 1) {
            last_chances.push(sets::members(set).next()?);
        }
        Some(last_chances)
    }

    /// Keeps the smallest covers. Fewer only weaken the bounds.
    pub fn trim_covers(&mut self) {
        if self.covers.len() > KEPT_COVERS + KEPT_COVERS / 4 {
            let mut sizes = Vec::from_iter(self.covers.iter().map(sets::size));
            let (smaller, &mut largest, _) = sizes.select_nth_unstable(KEPT_COVERS);
            let mut ties = smaller.iter().filter(|&&size| size == largest).count();
            self.covers.retain(|set| {
                let size = sets::size(set);
                let is_kept_tie = size == largest && ties > 0;
                ties -= usize::from(is_kept_tie);
                size < largest || is_kept_tie
            });
        }
    }

    /// The covers and rows that cut the point off most deeply.
    pub fn violated(&self, game: &Game, point: &[f64]) -> Vec<Row> {
        let mut covers = Vec::new();
        if self.covers.len() > 0 {
            let scales = Scales::new(&point[..game.items()]);
            for set in self.covers.iter() {
                let weight = scales.weigh(set);
                if weight < VIOLATED as f32 {
                    covers.push(((1.0 - weight) / (sets::size(set) as f32).sqrt(), set));
                }
            }
        }
        let depths = self
            .rows
            .iter()
            .map(|row| (row.slack(point), row))
            .filter(|it| it.0 < -LEAST_DEPTH);
        let rows = depths.map(|(slack, row)| (-slack as f32 / row.largest_factor() as f32, row));
        let covers =
            deepest(covers).map(|set| Row::at_least(sets::members(set).map(|item| (item, 1)), 1));
        covers
            .chain(deepest(rows.collect()).map(|row| Row::clone(row)))
            .collect()
    }

    /// Drops the LP's rows that are far from tight. Their slacks are basic, so the basis survives.
    pub fn drop_slack_rows(&mut self, point: &[f64]) {
        let is_near = |row: &Row| row.slack(point) <= MOST_SLACK * row.largest_factor() as f64;
        self.lp
            .retain_rows(&Vec::from_iter(self.lp.rows().iter().map(is_near)));
    }

    /// The fractional item that is in the most small covers, weighted by its LP value.
    pub fn busiest_item(&self, game: &Game, point: &[f64]) -> Option<usize> {
        let is_open = |&item: &usize| {
            !self.domain.is_fixed(item) && (1e-6..1.0 - 1e-6).contains(&point[item])
        };
        let open = self.covers.set_of((0..game.items()).filter(is_open));
        let weights = Vec::from_iter(
            std::iter::successors(Some(1.0), |it| Some(it * DEGREE_BASE)).take(game.items() + 1),
        );
        let mut degrees = vec![0.0; game.items()];
        for set in self.covers.iter() {
            let weight = weights[sets::size(set)];
            for (place, (word, open)) in set.iter().zip(&open).enumerate() {
                sets::bits(word & open).for_each(|bit| degrees[64 * place + bit] += weight);
            }
        }
        let score =
            |item: usize| degrees[item] * (point[item] + 0.05) * (1.001 - point[item]).sqrt();
        let items = sets::members(&open).filter(|&item| degrees[item] > 0.0);
        items.max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }
}

fn deepest<T>(mut cuts: Vec<(f32, T)>) -> impl Iterator<Item = T> {
    if cuts.len() > CUTS_PER_ROUND {
        cuts.select_nth_unstable_by(CUTS_PER_ROUND, |a, b| b.0.total_cmp(&a.0));
    }
    cuts.into_iter().take(CUTS_PER_ROUND).map(|cut| cut.1)
}
