//! Branch and cut over an integer program, for any [`Referee`] that rules out more points.
//!
//! A node ends only by exact propagation, by a proven LP bound, or as a single point that is
//! checked exactly. Whenever something is in doubt the node is split, so doubt costs only time.

mod branching;
mod node;
mod relaxation;

use std::{
    collections::BinaryHeap,
    ops::ControlFlow::{self, Continue},
};

pub use branching::{Pseudocosts, Split, Step};
use node::Node;
pub use relaxation::{Cut, Lps, Relaxation};

use crate::{
    Poll,
    lp::{Answer, Vertex},
    program::{Domain, Program, is_integer, rounded},
};

/// Rounds of the referee's cuts at one node, after which it is split.
const MAX_ROUNDS: usize = 20;
/// The same where the cuts help no other node, and a split on a key column would.
const MAX_LOCAL_ROUNDS: usize = 2;
/// One node in this many starts a dive, in search of solutions.
const DIVE_PERIOD: u64 = 32;

/// Says which of a program's points count as solutions.
pub trait Referee {
    /// The columns to branch on first. The referee sees only points at which they are integer.
    fn key_columns(&self) -> &[usize];

    /// Tries to cut off an LP optimum. It may fail to object to a bad point.
    fn object(&mut self, at: &mut Site, poll: Poll) -> ControlFlow<(), Option<Objection>>;

    /// Returns an integer point of the program unchanged if it is a solution, and otherwise
    /// another point, which is one if the program admits it. This must be exact.
    fn settle(&mut self, point: Vec<i64>, poll: Poll) -> ControlFlow<(), Vec<i64>>;
}

/// An LP optimum and its surroundings.
pub struct Site<'a> {
    pub point: &'a [f64],
    pub root: &'a Domain,
    pub node: &'a Domain,
    pub relaxation: &'a mut Relaxation,
}

pub struct Objection {
    pub cuts: Vec<Cut>,
    /// A point that may lead to a solution.
    pub hint: Vec<i64>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The best solution, after its value.
    pub best: Option<(i64, Vec<i64>)>,
    pub bound: Option<i64>,
    pub nodes: u64,
    pub cuts: u64,
}

pub type Watch<'a> = &'a mut dyn FnMut(&State) -> ControlFlow<()>;

/// Continues if the search was completed: `state.best` is then optimal, or there is no solution.
pub fn search(
    program: &Program,
    referee: &mut dyn Referee,
    lps: Lps,
    state: &mut State,
    watch: Watch,
) -> ControlFlow<()> {
    let mut root = program.domain.clone();
    if root.propagate(&program.rows) {
        let mut tree = Tree {
            relaxation: Relaxation::new(program, &root, lps),
            pseudocosts: Pseudocosts::new(root.columns()),
            root,
            program,
            referee,
            state,
            watch,
        };
        tree.run()?;
    }
    state.bound = state.best.as_ref().map(|best| best.0);
    Continue(())
}

/// The optimum of a plain integer program. `None` proves that it has no point.
pub fn minimise(program: &Program, lps: Lps, poll: Poll) -> ControlFlow<(), Option<Vec<i64>>> {
    let mut state = State::default();
    improve(program, lps, &mut state, &mut |_| poll())?;
    Continue(state.best.map(|best| best.1))
}

/// Searches a plain integer program for points that beat `state.best`.
pub fn improve(program: &Program, lps: Lps, state: &mut State, watch: Watch) -> ControlFlow<()> {
    search(program, &mut Lenient, lps, state, watch)
}

struct Lenient;

impl Referee for Lenient {
    fn key_columns(&self) -> &[usize] {
        &[]
    }

    fn object(&mut self, _: &mut Site, _: Poll) -> ControlFlow<(), Option<Objection>> {
        Continue(None)
    }

    fn settle(&mut self, point: Vec<i64>, _: Poll) -> ControlFlow<(), Vec<i64>> {
        Continue(point)
    }
}

struct Tree<'a> {
    program: &'a Program,
    root: Domain,
    referee: &'a mut dyn Referee,
    relaxation: Relaxation,
    pseudocosts: Pseudocosts,
    state: &'a mut State,
    watch: Watch<'a>,
}

impl Tree<'_> {
    fn run(&mut self) -> ControlFlow<()> {
        let mut open = BinaryHeap::from([Node::root(&self.program.costs, &self.root)]);
        let mut picks = 0;
        while let Some(mut node) = open.pop() {
            let diving = picks % DIVE_PERIOD == 0;
            picks += 1;
            while !self.is_beaten(node.bound) {
                let waiting = open.peek().map_or(i64::MAX, |next| next.bound);
                self.state.bound = Some(node.bound.min(waiting));
                self.state.nodes += 1;
                let Some(split) = self.process(&mut node)? else {
                    break;
                };
                let cuts = self.relaxation.local_cuts();
                let [first, second] = node.children(&split, cuts, self.state.nodes);
                open.push(second);
                if !diving {
                    open.push(first);
                    break;
                }
                node = first;
            }
        }
        Continue(())
    }

    fn cutoff(&self) -> Option<i64> {
        self.state.best.as_ref().map(|best| best.0)
    }

    fn is_beaten(&self, value: i64) -> bool {
        self.cutoff().is_some_and(|cutoff| value >= cutoff)
    }

    /// `None` if the node holds no better solution than the best.
    fn process(&mut self, node: &mut Node) -> ControlFlow<(), Option<Split>> {
        (self.watch)(self.state)?;
        let mut domain = node.domain(&self.root);
        if !domain.propagate(&self.program.rows) {
            return Continue(None);
        }
        if domain.lower == domain.upper {
            self.offer(domain.lower)?;
            return Continue(None);
        }
        self.relaxation.enter(&node.cuts);
        let mut rounds = 0;
        let (vertex, objected) = loop {
            let vertex = match self.relaxation.solve(&domain, self.cutoff()) {
                Answer::Closed => return Continue(None),
                Answer::Unknown => return Continue(Some(Split::halves(&domain))),
                Answer::Open(vertex) => vertex,
            };
            node.bound = node.bound.max(vertex.integer_bound());
            if let Some(step) = node.step.take() {
                self.pseudocosts.record(&step, vertex.bound);
            }
            let Some(cuts) = self.consult_referee(&vertex, &domain)? else {
                break (vertex, false);
            };
            rounds += 1;
            let global = cuts.iter().any(|cut| !cut.local);
            let settled = self
                .referee
                .key_columns()
                .iter()
                .all(|&key| domain.is_fixed(key));
            let limit = if global || settled {
                MAX_ROUNDS
            } else {
                MAX_LOCAL_ROUNDS
            };
            if cuts.is_empty() || rounds > limit {
                break (vertex, true);
            }
            self.state.cuts += cuts.len() as u64;
            self.relaxation.add(cuts);
        };
        if !objected && vertex.point.iter().all(|&value| is_integer(value)) {
            self.offer(rounded(&vertex.point))?;
        }
        if self.is_beaten(node.bound) {
            return Continue(None);
        }
        if let Some(cutoff) = self.cutoff() {
            node.restrict(vertex.tightenings(&domain, cutoff));
        }
        let keys = self.referee.key_columns();
        Continue(Some(self.pseudocosts.choose(&vertex, &domain, keys)))
    }

    /// The referee's cuts, if it objects.
    fn consult_referee(
        &mut self,
        vertex: &Vertex,
        domain: &Domain,
    ) -> ControlFlow<(), Option<Vec<Cut>>> {
        let keys = self.referee.key_columns();
        if !keys.iter().all(|&key| is_integer(vertex.point[key])) {
            return Continue(None);
        }
        let mut site = Site {
            point: &vertex.point,
            root: &self.root,
            node: domain,
            relaxation: &mut self.relaxation,
        };
        let poll = &mut || (self.watch)(self.state);
        let Some(Objection { cuts, hint }) = self.referee.object(&mut site, poll)? else {
            return Continue(None);
        };
        self.offer(hint)?;
        Continue(Some(cuts))
    }

    /// The only way to a new best solution.
    fn offer(&mut self, point: Vec<i64>) -> ControlFlow<()> {
        if self.would_improve(&point) {
            let point = self
                .referee
                .settle(point, &mut || (self.watch)(self.state))?;
            if self.would_improve(&point) {
                self.state.best = Some((self.program.value(&point), point));
            }
        }
        Continue(())
    }

    fn would_improve(&self, point: &[i64]) -> bool {
        self.program.admits(point) && !self.is_beaten(self.program.value(point))
    }
}
