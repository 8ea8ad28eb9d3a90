//! All known unavoidable sets, of which the LP holds a few.

use crate::{
    lp::{Answer, Lp, Vertex, retain_marked},
    program::{Domain, Row},
};

/// A row leaves the LP after this many solves with slack.
const MAX_IDLE: u32 = 2;

/// Sets by their number. It only grows, and every set in it is valid everywhere in the tree.
pub struct Pool {
    items: Vec<u32>,
    ends: Vec<usize>,
}

impl Pool {
    pub fn new(sets: &[Vec<usize>]) -> Self {
        let mut pool = Self {
            items: Vec::new(),
            ends: vec![0],
        };
        for set in sets {
            pool.add(set);
        }
        pool
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn add(&mut self, set: &[usize]) -> usize {
        self.items.extend(set.iter().map(|&item| item as u32));
        self.ends.push(self.items.len());
        self.len() - 1
    }

    pub fn items(&self, set: usize) -> impl Iterator<Item = usize> + Clone {
        let items = &self.items[self.ends[set]..self.ends[set + 1]];
        items.iter().map(|&item| item as usize)
    }

    /// The left side of a set's inequality.
    pub fn weight(&self, set: usize, point: &[f64]) -> f64 {
        self.items(set).map(|item| point[item]).sum()
    }
}

/// The LP over the sets that have mattered lately.
pub struct CoverLp {
    lp: Lp,
    /// The set of each row, and the solves since the row was last tight.
    rows: Vec<(usize, u32)>,
}

impl CoverLp {
    pub fn new(items: usize) -> Self {
        Self {
            lp: Lp::new(&vec![1; items], &Domain::binary(items)),
            rows: Vec::new(),
        }
    }

    /// Adds those of the sets that it lacks. False if it lacks none.
    pub fn add(&mut self, pool: &Pool, sets: &[usize]) -> bool {
        let old = self.rows.len();
        for &set in sets {
            match self.rows.iter_mut().find(|row| row.0 == set) {
                Some(row) => row.1 = 0,
                None => self.rows.push((set, 0)),
            }
        }
        let row =
            |&(set, _): &(usize, u32)| Row::at_least(pool.items(set).map(|item| (item, 1)), 1);
        self.lp.add_rows(self.rows[old..].iter().map(row));
        self.rows.len() > old
    }

    pub fn solve(&mut self, domain: &Domain, cutoff: i64) -> Answer {
        let answer = self.lp.solve(domain, Some(cutoff));

        if let Answer::Open(vertex) = &answer {
            for (row, (_, idle)) in self.lp.rows().iter().zip(&mut self.rows) {
                *idle = if row.slack(&vertex.point) > 1e-6 {
                    *idle + 1
                } else {
                    0
                };
            }
        }
        answer
    }

    /// The sets on which the bound of the last solve rests.
    pub fn binding(&self, vertex: &Vertex) -> Vec<usize> {
        let rows = self.rows.iter().zip(&vertex.duals);
        rows.filter(|(_, dual)| **dual > 1e-9)
            .map(|(row, _)| row.0)
            .collect()
    }

    /// Drops the rows that have been slack for a while. Call it right after an open solve: their
    /// slacks are basic then, so the basis survives.
    pub fn drop_idle_rows(&mut self) {
        let keep = Vec::from_iter(self.rows.iter().map(|&(_, idle)| idle < MAX_IDLE));
        self.lp.retain_rows(&keep);
        retain_marked(&mut self.rows, &keep);
    }
}
