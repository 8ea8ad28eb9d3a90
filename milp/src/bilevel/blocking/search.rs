//! Depth-first branch and cut on the leader's columns.
//!
//! A node ends only by exact propagation, by a proven LP bound, or as a single leader that is
//! judged exactly. Whenever something is in doubt the node is split, so doubt costs only time.

use std::ops::ControlFlow::{self, Continue};

use super::{
    Game,
    node::{LEAST_DEPTH, Node, VIOLATED},
    oracle::Oracle,
    packing::Packing,
    pool::{self, Pool},
};
use crate::{
    lp::{Answer, Lp, Vertex},
    program::{Domain, Row, is_integer, rounded},
    tree::{Pseudocosts, Split, State, Watch},
};

/// Where the open nodes' tableaus would have more cells, a node waits without its own.
const MOST_CELLS: usize = 5_000_000;
/// Rounds of cuts at one node, after which it is split.
const MOST_ROUNDS: usize = 50;
/// The oracle's work on fractional points, for each LP.
const GUESSWORK_SHARE: f64 = 0.03;
/// In the search for answers, an item above this counts as taken.
const ROUND_UP: f64 = 0.2;
const ROUNDINGS: usize = 4;
/// A packing must beat the LP's value by this share of the room below the cutoff.
const PACKING_MARGIN: f64 = 0.1;

/// A search for solutions whose objective is below a cutoff, which falls with each that it finds.
pub struct Tree {
    open: Vec<Node>,
    pub cutoff: i64,
    /// The leader's columns in the last solution.
    pub found: Option<Vec<i64>>,
    pub nodes: u64,
}

impl Tree {
    /// `bound` must hold in the box.
    pub fn new(game: &Game, domain: Domain, bound: i64, cutoff: i64) -> Self {
        Self {
            open: vec![Node::root(game, domain, bound)],
            cutoff,
            found: None,
            nodes: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// No solution in its box has a smaller objective. The oldest open node has the least bound.
    pub fn bound(&self) -> i64 {
        self.open
            .first()
            .map_or(self.cutoff, |node| node.bound.min(self.cutoff))
    }
}

/// What the trees of one solve share.
pub struct Search<'a> {
    pub game: &'a Game<'a>,
    pub state: &'a mut State,
    watch: Watch<'a>,
    oracle: Oracle<'a>,
    packing: Option<Packing>,
    pool: Pool,
    pseudocosts: Pseudocosts,
    /// The leader's rows that are no covers.
    other_rows: Vec<&'a Row>,
    lps: u64,
    /// The oracle's work on fractional points.
    guesswork: u64,
}

impl<'a> Search<'a> {
    pub fn new(game: &'a Game<'a>, state: &'a mut State, watch: Watch<'a>) -> Self {
        let packing = Packing::find(game);
        Self {
            game,
            state,
            watch,
            // Propagation says little about a sum of profits.
            oracle: Oracle::new(game, packing.is_none()),
            packing,
            pool: Pool::new(game),
            pseudocosts: Pseudocosts::new(game.leader.costs.len()),
            other_rows: (game.leader.rows.iter())
                .filter(|row| !pool::is_cover(game, row))
                .collect(),
            lps: 0,
            guesswork: 0,
        }
    }

    /// The work so far, in LPs. No decision reads a clock, so a solve can be repeated.
    pub fn work(&self) -> u64 {
        self.lps + self.oracle.work()
    }

    /// The leader's objective in the best solution.
    pub fn best(&self) -> Option<i64> {
        self.state
            .best
            .as_ref()
            .map(|best| best.0 - self.game.offset)
    }

    /// Ends or splits the tree's next node.
    pub fn step(&mut self, tree: &mut Tree) -> ControlFlow<()> {
        (self.watch)(self.state)?;
        let Some(mut node) = tree.open.pop().filter(|node| node.bound < tree.cutoff) else {
            return Continue(());
        };
        self.state.nodes += 1;
        self.lps += 1;
        tree.nodes += 1;
        if let Some(split) = self.process(&mut node, tree)? {
            let (mut down, mut up) = (node.clone(), node);
            if tree.open.len() * down.lp.rows().len() * down.domain.columns() > MOST_CELLS {
                down.lp = Lp::dense(&self.game.leader.costs, &down.domain);
            }
            (down.domain.upper[split.column], down.step) = (split.last_below, split.step(false));
            (up.domain.lower[split.column], up.step) = (split.last_below + 1, split.step(true));
            tree.open.extend([down, up]);
        }
        Continue(())
    }

    /// `None` if the node holds no solution below the cutoff.
    fn process(&mut self, node: &mut Node, tree: &mut Tree) -> ControlFlow<(), Option<Split>> {
        let (game, value) = (self.game, self.game.value_column());
        if !node.propagate(game, &self.pool, &game.objective_below(tree.cutoff)) {
            return Continue(None);
        }
        node.trim_covers();
        let vertex = match self.relax(node, tree)? {
            Answer::Closed => return Continue(None),
            Answer::Unknown => None,
            Answer::Open(vertex) => Some(vertex),
        };
        if let Some(vertex) = &vertex {
            node.bound = node.bound.max(vertex.integer_bound());
            for (column, lower, upper) in vertex.tightenings(&node.domain, tree.cutoff) {
                (node.domain.lower[column], node.domain.upper[column]) = (lower, upper);
            }
            node.lp.shed_fixed_columns();
            if !node.propagate(game, &self.pool, &game.objective_below(tree.cutoff)) {
                return Continue(None);
            }
        }
        // The value follows from the other columns, so it is never split.
        let mut leaders = node.domain.clone();
        leaders.upper[value] = leaders.lower[value];
        if leaders.lower == leaders.upper {
            self.judge(leaders.lower, node.floor(), tree)?;
            return Continue(None);
        }
        Continue(Some(match vertex {
            None => Split::halves(&leaders),
            Some(vertex) => match node.busiest_item(game, &vertex.point) {
                Some(item) => Split::at(item, &vertex, &leaders),
                None => self.pseudocosts.choose(&vertex, &leaders, &[]),
            },
        }))
    }

    /// Solves the node's LP, and adds cuts for as long as they are found and pay.
    fn relax(&mut self, node: &mut Node, tree: &mut Tree) -> ControlFlow<(), Answer> {
        let mut rounds = 0;
        loop {
            self.lps += 1;
            rounds += 1;
            let answer = node.lp.solve(&node.domain, Some(tree.cutoff));
            let Answer::Open(vertex) = &answer else {
                if let Some(step) = node.step.take() {
                    self.pseudocosts.record(&step, tree.cutoff as f64);
                }
                return Continue(answer);
            };
            node.drop_slack_rows(&vertex.point);
            let cuts = match rounds < MOST_ROUNDS {
                true => self.separate(vertex, node, tree)?,
                false => Vec::new(),
            };
            if cuts.is_empty() {
                if let Some(step) = node.step.take() {
                    self.pseudocosts.record(&step, vertex.bound);
                }
                return Continue(answer);
            }
            node.lp.add_rows(cuts);
        }
    }

    /// Rows that cut the point off, from the cheapest source that has any.
    fn separate(
        &mut self,
        vertex: &Vertex,
        node: &Node,
        tree: &mut Tree,
    ) -> ControlFlow<(), Vec<Row>> {
        let point = &vertex.point[..];
        let mut cuts = node.violated(self.game, point);
        cuts.extend(self.packing_cut(vertex, tree));
        if !cuts.is_empty() {
            return Continue(cuts);
        }
        if point[..self.game.value_column()]
            .iter()
            .all(|&it| is_integer(it))
        {
            cuts.extend(self.judge(rounded(point), node.floor(), tree)?);
        } else if self.guesswork as f64 <= GUESSWORK_SHARE * self.lps as f64 {
            cuts = self.rounding_cuts(point, node.floor());
        }
        cuts.retain(|cut| cut.slack(point) < -LEAST_DEPTH);
        Continue(cuts)
    }

    /// These cuts are found faster than they could be looked up, so the pool does not keep them.
    fn packing_cut(&mut self, vertex: &Vertex, tree: &Tree) -> Option<Row> {
        let profit = -vertex.point[self.game.value_column()];
        let margin = (PACKING_MARGIN * ((tree.cutoff - 1) as f64 - vertex.bound))
            .min(profit.abs() * 0.01)
            .max(0.01);
        let answer = self
            .packing
            .as_ref()?
            .better_than(profit + margin, &vertex.point)?;
        let cut = self.game.cut(&self.game.threat(&answer));
        let is_violated = cut.slack(&vertex.point) < -LEAST_DEPTH;
        self.state.cuts += u64::from(is_violated);
        is_violated.then_some(cut)
    }

    /// Rounds the point up, and looks for answers that those items do not block.
    fn rounding_cuts(&mut self, point: &[f64], floor: i64) -> Vec<Row> {
        let (before, mut cuts) = (self.oracle.work(), Vec::new());
        let mut taken = Vec::from_iter((0..self.game.items()).filter(|&it| point[it] > ROUND_UP));
        for _ in 0..ROUNDINGS {
            let Some(answer) = self.oracle.guess(&taken, floor) else {
                break;
            };
            let threat = self.game.threat(&self.oracle.shrink(answer, floor, point));
            let blockers = threat.blockers.iter().map(|it| it.0);
            taken.extend(
                blockers
                    .clone()
                    .max_by(|&a, &b| point[a].total_cmp(&point[b])),
            );
            if blockers.map(|item| point[item]).sum::<f64>() < VIOLATED {
                self.state.cuts += 1;
                cuts.push(self.pool.add_threat(self.game, &threat, floor));
            }
        }
        self.guesswork += self.oracle.work() - before;
        cuts
    }

    /// Settles one leader: it is no solution below the cutoff, or the cutoff falls to it. Returns
    /// a row that says why, for a node whose value is at least `floor`.
    fn judge(
        &mut self,
        mut leader: Vec<i64>,
        floor: i64,
        tree: &mut Tree,
    ) -> ControlFlow<(), Option<Row>> {
        let (game, value) = (self.game, self.game.value_column());
        let Some(needed) = self.needed_value(&leader, floor, tree.cutoff) else {
            return Continue(None);
        };
        let taken = Vec::from_iter((0..game.items()).filter(|&item| leader[item] == 1));
        if let Some(cover) = self.pool.missed_cover(&taken, needed) {
            return Continue(Some(self.pool.row(game, cover, floor)));
        }
        self.state.cuts += 1;
        let poll = &mut || (self.watch)(self.state);
        poll()?;
        let (answer, limit) =
            if let Some(answer) = self.oracle.answer_below(&taken, needed, poll)? {
                (answer, needed)
            } else if let Some(answer) = self.oracle.best_answer(&taken, needed, poll)? {
                leader[value] = game.follower.value(&answer);
                let limit = leader[value] + 1;
                self.accept(leader.clone(), &answer, tree);
                if limit > game.top_value() {
                    self.state.cuts -= 1;
                    return Continue(None);
                }
                (answer, limit)
            } else {
                return Continue(Some(self.too_many(taken)?));
            };
        let point = Vec::from_iter(leader.iter().map(|&it| it as f64));
        let threat = game.threat(&self.oracle.shrink(answer, limit, &point));
        let is_open = threat.blockers.iter().all(|it| leader[it.0] == 0);
        assert!(is_open && threat.value < limit, "an answer proves nothing");
        Continue(Some(self.pool.add_threat(game, &threat, floor)))
    }

    /// The least value with which a leader beats the cutoff and keeps its rows, but for the covers.
    fn needed_value(&self, leader: &[i64], floor: i64, cutoff: i64) -> Option<i64> {
        let (game, value) = (self.game, self.game.value_column());
        let mut domain = game.leader.domain.clone();
        for (column, &at) in leader[..value].iter().enumerate() {
            domain.lower[column] = domain.lower[column].max(at);
            domain.upper[column] = domain.upper[column].min(at);
        }
        domain.lower[value] = floor;
        let objective = game.objective_below(cutoff);
        let rows = self.other_rows.iter().copied().chain([&objective]);
        domain.propagate(rows).then(|| domain.lower[value])
    }

    /// The only way to a new best solution. The answer must be a best one.
    fn accept(&mut self, leader: Vec<i64>, answer: &[i64], tree: &mut Tree) {
        let (game, point) = (self.game, self.game.whole_point(&leader, answer));
        assert!(game.whole.admits(&point), "a solution breaks a row");
        tree.cutoff = game.leader.value(&leader);
        tree.found = Some(leader);
        if self.best().is_none_or(|best| tree.cutoff < best) {
            self.state.best = Some((game.whole.value(&point), point));
        }
    }

    /// For items that leave the follower no answer: a row that bars a minimal part of them that
    /// does so too. More items would only block more.
    fn too_many(&mut self, mut taken: Vec<usize>) -> ControlFlow<(), Row> {
        let (limit, poll) = (self.game.top_value() + 1, &mut || (self.watch)(self.state));
        for place in (0..taken.len()).rev() {
            poll()?;
            let item = taken.remove(place);
            if self.oracle.answer_below(&taken, limit, poll)?.is_some() {
                taken.insert(place, item);
            }
        }
        let row = Row::at_most(taken.iter().map(|&item| (item, 1)), taken.len() as i64 - 1);
        self.pool.add_row(&row);
        Continue(row)
    }
}
