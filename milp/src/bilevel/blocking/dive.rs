//! Depth-first search with propagation, for a follower whose columns are binary. It uses no LP
//! and only integers, so where it ends within its patience, "no answer" is a proof.

use std::cmp::Reverse;

use super::Game;
use crate::program::Row;

/// Twice a variable for its value 0, and one more for 1. The variables are the follower's columns
/// and then the items. An item that is not set counts as not taken.
type Literal = usize;

/// The row that keeps the follower's objective below a limit.
const OBJECTIVE: usize = 0;

#[derive(PartialEq, Eq)]
pub enum Found {
    Answer(Vec<i64>),
    Nothing,
    Impatient,
}

/// Enough weight of these literals is true.
struct Quota {
    /// The heaviest first, and among equals the one to try first.
    terms: Vec<(Literal, i64)>,
    needed: i64,
}

/// The weight that a quota can still lose, beside that of its heaviest literal.
#[derive(Clone, Copy)]
struct Room {
    left: i64,
    heaviest: i64,
}

pub struct Dive {
    columns: usize,
    quotas: Vec<Quota>,
    rooms: Vec<Room>,
    /// The quotas that need few of their literals. Their literals make the best branches.
    choices: Vec<usize>,
    /// For each literal, the quotas that lose weight when it is true.
    harms: Vec<Vec<(usize, i64)>>,
    /// For each column, the literal to try first.
    preferred: Vec<Literal>,
    is_true: Vec<bool>,
    trail: Vec<Literal>,
    /// The rooms account for this much of the trail.
    charged: usize,
    /// The length of the trail that holds for every question, or `None` if there is no answer.
    root: Option<usize>,
    limit: i64,
    /// Literals set so far, as a measure of its work.
    pub steps: u64,
}

impl Dive {
    /// For questions about answers below `limit`, at most, which keep these further rows.
    pub fn new(game: &Game, limit: i64, further: &[Row]) -> Self {
        let columns = game.follower.costs.len();
        let mut rows = vec![game.value_below(limit)];
        rows.extend(game.follower.rows.iter().chain(further).cloned());
        let own_rows = rows.len();
        // A cheap column first, and among equals one that no item would block.
        let mut appeal = Vec::from_iter(game.follower.costs.iter().map(|cost| (-cost, 0)));
        for (item, links) in game.links.iter().enumerate() {
            for link in links {
                (link.terms.iter()).for_each(|term| appeal[term.0].1 += term.1.signum());
                // The link's worst shortfall, which an item that is not taken makes up for.
                let gap = link.opposite().room(&game.follower.domain) as i64 + 1;
                let terms = link.terms.iter().copied().chain([(columns + item, -gap)]);
                rows.push(Row::at_least(terms, link.least - gap));
            }
        }
        let rank = |literal: Literal| {
            let (gain, safety) = appeal.get(literal / 2).copied().unwrap_or_default();
            if literal & 1 == 1 {
                (gain, safety)
            } else {
                (-gain, -safety)
            }
        };
        let literals = 2 * (columns + game.items());
        let mut dive = Self {
            columns,
            quotas: Vec::new(),
            rooms: Vec::new(),
            choices: Vec::new(),
            harms: vec![Vec::new(); literals],
            preferred: (0..columns)
                .map(|it| 2 * it + usize::from(appeal[it] > (0, 0)))
                .collect(),
            is_true: vec![false; literals],
            trail: Vec::new(),
            charged: 0,
            root: None,
            limit,
            steps: 0,
        };
        for (index, row) in rows.iter().enumerate() {
            let term = |&(column, factor): &(usize, i64)| {
                (2 * column + usize::from(factor > 0), factor.abs())
            };
            let mut terms = Vec::from_iter(row.terms.iter().map(term));
            terms.sort_by_key(|&(literal, weight)| Reverse((weight, rank(literal))));
            let needed = row.least - row.terms.iter().map(|term| term.1.min(0)).sum::<i64>();
            let left = terms.iter().map(|term| term.1).sum::<i64>() - needed;
            for &(literal, weight) in &terms {
                dive.harms[literal ^ 1].push((index, weight));
            }
            if (OBJECTIVE + 1..own_rows).contains(&index) && needed <= left {
                dive.choices.push(index);
            }
            let heaviest = terms.first().map_or(0, |term| term.1);
            dive.rooms.push(Room { left, heaviest });
            dive.quotas.push(Quota { terms, needed });
        }
        let is_possible = (0..rows.len()).all(|quota| dive.enforce(quota)) && dive.propagate();
        dive.root = is_possible.then_some(dive.trail.len());
        dive
    }

    /// An answer below `limit` that none of these items blocks. It gives up after `patience` dead ends.
    pub fn find(&mut self, taken: &[usize], limit: i64, patience: u32) -> Found {
        match self.begin(limit) && self.take(taken.iter().copied()) {
            true => self.search(patience),
            false => Found::Nothing,
        }
    }

    /// An answer below `limit` that fewer items block: it tries to do without each blocker in
    /// turn, and never accepts a new one. That makes the answer's cut stronger.
    pub fn shrink(
        &mut self,
        game: &Game,
        mut answer: Vec<i64>,
        limit: i64,
        order: &[usize],
        patience: u32,
    ) -> Vec<i64> {
        let blocks =
            |answer: &[i64], item: usize| game.links[item].iter().any(|it| !it.holds(answer));
        let (mut blockers, mut harmless): (Vec<_>, Vec<_>) =
            order.iter().partition(|&&it| blocks(&answer, it));
        if !self.begin(limit) {
            return answer;
        }
        blockers.reverse();
        while self.take(harmless.drain(..))
            && let Some(item) = blockers.pop()
        {
            let mark = self.trail.len();
            if self.take([item])
                && let Found::Answer(better) = self.search(patience)
            {
                answer = better;
                harmless.extend(blockers.extract_if(.., |&mut item| !blocks(&answer, item)));
                harmless.push(item);
            }
            self.undo(mark);
        }
        answer
    }

    fn begin(&mut self, limit: i64) -> bool {
        let Some(root) = self.root else {
            return false;
        };
        self.undo(root);
        self.rooms[OBJECTIVE].left += limit - std::mem::replace(&mut self.limit, limit);
        self.enforce(OBJECTIVE)
    }

    fn take(&mut self, items: impl IntoIterator<Item = usize>) -> bool {
        for item in items {
            let literal = 2 * (self.columns + item) + 1;
            if self.is_true[literal ^ 1] {
                return false;
            }
            if !self.is_true[literal] {
                self.set(literal);
            }
        }
        self.propagate()
    }

    fn search(&mut self, mut patience: u32) -> Found {
        // The places in the trail of the decisions whose other value is still to be tried.
        let mut decisions = Vec::new();
        while let Some(literal) = self.next_decision() {
            decisions.push(self.trail.len());
            self.set(literal);
            while !self.propagate() {
                let Some(place) = decisions.pop() else {
                    return Found::Nothing;
                };
                if patience == 0 {
                    return Found::Impatient;
                }
                patience -= 1;
                let failed = self.trail[place];
                self.undo(place);
                self.set(failed ^ 1);
            }
        }
        let values = self.is_true.as_chunks::<2>().0[..self.columns].iter();
        Found::Answer(values.map(|it| i64::from(it[1])).collect())
    }

    /// A literal of the unmet choice with the least room, or else of any free column.
    fn next_decision(&self) -> Option<Literal> {
        let (mut best, mut least_room) = (None, i64::MAX);
        for &choice in &self.choices {
            let room = self.rooms[choice].left;
            if (1..least_room).contains(&room) {
                let Quota { terms, needed } = &self.quotas[choice];
                let met = terms
                    .iter()
                    .map(|term| term.1 * i64::from(self.is_true[term.0]));
                if met.sum::<i64>() < *needed {
                    (best, least_room) = (Some(terms), room);
                    if room == 1 {
                        break;
                    }
                }
            }
        }
        match best {
            Some(terms) => terms.iter().map(|term| term.0).find(|&it| self.is_free(it)),
            None => self.preferred.iter().copied().find(|&it| self.is_free(it)),
        }
    }

    fn is_free(&self, literal: Literal) -> bool {
        !(self.is_true[literal] | self.is_true[literal ^ 1])
    }

    fn set(&mut self, literal: Literal) {
        self.is_true[literal] = true;
        self.trail.push(literal);
    }

    /// Sets each literal that a quota cannot spare. False if the quota is out of reach.
    fn enforce(&mut self, quota: usize) -> bool {
        let left = self.rooms[quota].left;
        for &(literal, weight) in &self.quotas[quota].terms {
            if weight <= left {
                break;
            }
            if !(self.is_true[literal] | self.is_true[literal ^ 1]) {
                self.is_true[literal] = true;
                self.trail.push(literal);
            }
        }
        left >= 0
    }

    fn propagate(&mut self) -> bool {
        let mut is_possible = true;
        while is_possible && let Some(&literal) = self.trail.get(self.charged) {
            self.charged += 1;
            self.steps += 1;
            for place in 0..self.harms[literal].len() {
                let (quota, weight) = self.harms[literal][place];
                let room = &mut self.rooms[quota];
                room.left -= weight;
                if room.left < room.heaviest {
                    is_possible = is_possible && self.enforce(quota);
                }
            }
        }
        is_possible
    }

    fn undo(&mut self, length: usize) {
        for &literal in &self.trail[length.min(self.charged)..self.charged] {
            for &(quota, weight) in &self.harms[literal] {
                self.rooms[quota].left += weight;
            }
        }
        for literal in self.trail.drain(length..) {
            self.is_true[literal] = false;
        }
        self.charged = self.charged.min(length);
    }
}
