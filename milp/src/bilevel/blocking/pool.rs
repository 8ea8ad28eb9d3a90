//! The leader's rows and the lasting cuts, of which an LP holds a few. The pool only grows.

use std::{collections::HashSet, rc::Rc};

use super::{
    Game, Threat, dominance,
    sets::{self, Sets},
};
use crate::program::Row;

/// Cuts beyond these counts serve only the LP that asked for them.
const MOST_COVERS: usize = 200_000;
const MOST_ROWS: usize = 2000;

pub struct Pool {
    /// A *cover* is a set of items of which one must be taken, if the value is to pass the cover's.
    pub covers: Sets,
    pub values: Vec<i64>,
    known: HashSet<(Vec<u64>, i64)>,
    pub rows: Vec<Rc<Row>>,
    most_rows: usize,
}

impl Pool {
    pub fn new(game: &Game) -> Self {
        let mut pool = Self {
            covers: Sets::new(game.items()),
            values: Vec::new(),
            known: HashSet::new(),
            rows: dominance::rows(game).into_iter().map(Rc::new).collect(),
            most_rows: 0,
        };
        for row in &game.leader.rows {
            match is_cover(game, row) {
                true => pool.add_cover(row.terms.iter().map(|term| term.0), i64::MIN),
                false => pool.rows.push(Rc::new(row.clone())),
            }
        }
        pool.most_rows = pool.rows.len() + MOST_ROWS;
        pool
    }

    pub fn add_row(&mut self, row: &Row) {
        if self.rows.len() < self.most_rows {
            self.rows.push(Rc::new(row.clone()));
        }
    }

    /// Keeps a threat, and returns its row for a node whose value is at least `floor`.
    pub fn add_threat(&mut self, game: &Game, threat: &Threat, floor: i64) -> Row {
        if threat.blockers.iter().any(|it| it.1.is_some()) {
            let row = game.cut(threat);
            self.add_row(&row);
            return row;
        }
        let blockers = threat.blockers.iter().map(|it| it.0);
        if self.values.len() < MOST_COVERS {
            self.add_cover(blockers.clone(), threat.value);
        }
        cover_row(game, blockers, threat.value, floor)
    }

    /// A cover's row, for a node whose value is at least `floor`.
    pub fn row(&self, game: &Game, cover: usize, floor: i64) -> Row {
        cover_row(
            game,
            sets::members(self.covers.get(cover)),
            self.values[cover],
            floor,
        )
    }

    /// The smallest cover that keeps the value below `limit` if just these items are taken.
    pub fn missed_cover(&self, taken: &[usize], limit: i64) -> Option<usize> {
        let taken = self.covers.set_of(taken.iter().copied());
        let covers = self.covers.iter().enumerate();
        let missed =
            covers.filter(|&(index, set)| !sets::meet(set, &taken) && self.values[index] < limit);
        missed.min_by_key(|it| sets::size(it.1)).map(|it| it.0)
    }

    fn add_cover(&mut self, items: impl Iterator<Item = usize>, value: i64) {
        let set = self.covers.set_of(items);
        if self.known.insert((set.clone(), value)) {
            self.covers.push(&set);
            self.values.push(value);
        }
    }
}

/// Whether a row of the leader's holds exactly when one of its items is taken.
pub fn is_cover(game: &Game, row: &Row) -> bool {
    row.least > 0
        && (row.terms.iter()).all(|&(column, factor)| column < game.items() && factor >= row.least)
}

fn cover_row(game: &Game, items: impl Iterator<Item = usize>, value: i64, floor: i64) -> Row {
    if value < floor {
        return Row::at_least(items.map(|item| (item, 1)), 1);
    }
    let blockers = items.map(|item| (item, None)).collect();
    game.cut(&Threat { value, blockers })
}
