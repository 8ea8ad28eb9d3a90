//! The tree's one LP: the program's rows, then the cuts that are in use.

use std::{collections::VecDeque, rc::Rc};

use crate::{
    lp::{Answer, Lp, Simplex, Vertex, retain_marked},
    program::{Domain, Program, Row},
};

/// A cut leaves the LP after this many solves with slack.
const MAX_IDLE: u32 = 4;
const POOL_SIZE: usize = 5000;
const CUTS_PER_ROUND: usize = 10;
/// In units of a cut's largest factor.
const LEAST_VIOLATION: f64 = 0.05;

/// Above this many cells, HiGHS's sparse factors beat a dense tableau.
const MOST_CELLS: usize = 20_000;

/// Which simplex method solves a tree's LPs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lps {
    Highs,
    /// Our own for a small program, and else HiGHS.
    BySize,
}

impl Lps {
    pub fn is_dense(self, columns: usize, rows: usize) -> bool {
        self == Self::BySize && columns * (rows + CUTS_PER_ROUND) <= MOST_CELLS
    }
}

pub struct Cut {
    pub row: Row,
    /// Valid only in the node that made it, and below.
    pub local: bool,
}

pub struct Relaxation {
    pub lp: Box<Lp<dyn Simplex>>,
    program_rows: usize,
    /// Each cut in the LP, with the solves since it was last tight.
    active: Vec<(Rc<Cut>, u32)>,
    /// The latest global cuts that have left the LP.
    pool: VecDeque<Rc<Cut>>,
}

impl Relaxation {
    pub fn new(program: &Program, root: &Domain, lps: Lps) -> Self {
        let rows = Vec::from_iter(program.rows.iter().filter(|row| row.can_fail(root)));
        let mut lp: Box<Lp<dyn Simplex>> = match lps.is_dense(root.columns(), rows.len()) {
            true => Box::new(Lp::dense(&program.costs, root)),
            false => Box::new(Lp::new(&program.costs, root)),
        };
        lp.add_rows(rows.into_iter().cloned());
        Self {
            program_rows: lp.rows().len(),
            lp,
            active: Vec::new(),
            pool: VecDeque::new(),
        }
    }

    pub fn is_local(&self, row: usize) -> bool {
        (row.checked_sub(self.program_rows)).is_some_and(|cut| self.active[cut].0.local)
    }

    pub fn local_cuts(&self) -> Rc<[Rc<Cut>]> {
        let cuts = self.active.iter().map(|(cut, _)| cut);
        cuts.filter(|cut| cut.local).cloned().collect()
    }

    /// Moves to a node, whose local cuts replace all others.
    pub fn enter(&mut self, cuts: &[Rc<Cut>]) {
        let inherited = |cut: &Rc<Cut>| cuts.iter().any(|other| Rc::ptr_eq(cut, other));
        self.retain(|cut, _| !cut.local || inherited(cut));
        let present = |cut: &&Rc<Cut>| self.active.iter().any(|other| Rc::ptr_eq(cut, &other.0));
        self.activate(cuts.iter().filter(|cut| !present(cut)).cloned().collect());
    }

    pub fn add(&mut self, cuts: Vec<Cut>) {
        self.activate(cuts.into_iter().map(Rc::new).collect());
    }

    /// Solves until the pool has no violated cut.
    pub fn solve(&mut self, domain: &Domain, cutoff: Option<i64>) -> Answer {
        if self.active.iter().filter(|cut| cut.1 >= MAX_IDLE).count() >= CUTS_PER_ROUND {
            self.retain(|_, idle| idle < MAX_IDLE);
        }
        loop {
            let answer = self.lp.solve(domain, cutoff);
            let Answer::Open(vertex) = &answer else {
                return answer;
            };
            for (cut, idle) in &mut self.active {
                *idle = if cut.row.slack(&vertex.point) > 1e-6 {
                    *idle + 1
                } else {
                    0
                };
            }
            let violated = self.take_violated(vertex);
            if violated.is_empty() {
                return answer;
            }
            self.activate(violated);
        }
    }

    fn take_violated(&mut self, vertex: &Vertex) -> Vec<Rc<Cut>> {
        let depth = |row: &Row| match row.slack(&vertex.point) {
            slack if slack < 0.0 => -slack / row.largest_factor() as f64,
            _ => 0.0,
        };
        let depths = self.pool.iter().map(|cut| depth(&cut.row)).enumerate();
        let mut deepest = Vec::from_iter(depths.filter(|cut| cut.1 > LEAST_VIOLATION));
        deepest.sort_by(|a, b| b.1.total_cmp(&a.1));
        deepest.truncate(CUTS_PER_ROUND);
        deepest.sort_by_key(|cut| cut.0);
        let places = deepest.iter().rev().map(|cut| cut.0);
        places.filter_map(|place| self.pool.remove(place)).collect()
    }

    fn activate(&mut self, cuts: Vec<Rc<Cut>>) {
        self.lp.add_rows(cuts.iter().map(|cut| cut.row.clone()));
        self.active.extend(cuts.into_iter().map(|cut| (cut, 0)));
    }

    fn retain(&mut self, keep: impl Fn(&Rc<Cut>, u32) -> bool) {
        let mut marks = vec![true; self.program_rows];
        for (cut, idle) in &self.active {
            let kept = keep(cut, *idle);
            marks.push(kept);
            if !kept && !cut.local {
                self.pool.push_front(cut.clone());
            }
        }
        self.pool.truncate(POOL_SIZE);
        self.lp.retain_rows(&marks);
        retain_marked(&mut self.active, &marks[self.program_rows..]);
    }
}
