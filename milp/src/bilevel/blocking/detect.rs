//! Finds a blocking game in the rows of a program, whatever their names and order.

use super::{Column, Game, Image};
use crate::{
    bilevel::Problem,
    program::{Domain, Program, Row, divide_up, gcd},
};

/// Each open node holds a dense tableau over the leader's columns.
const MOST_COLUMNS: usize = 1024;

/// A linear form over the whole program, split among the players.
struct Parts {
    constant: i64,
    leader: Vec<(usize, i64)>,
    follower: Vec<(usize, i64)>,
}

fn split(terms: impl IntoIterator<Item = (usize, i64)>, images: &[Image]) -> Parts {
    let (mut constant, mut leader, mut follower) = (0, Vec::new(), Vec::new());
    for (column, factor) in terms.into_iter().filter(|term| term.1 != 0) {
        let image = images[column];
        constant += factor * image.base;
        match image.column {
            Column::Fixed => {}
            Column::Leader(column) => leader.push((column, factor * image.sign)),
            Column::Follower(column) => follower.push((column, factor * image.sign)),
        }
    }
    Parts {
        constant,
        leader,
        follower,
    }
}

impl<'a> Game<'a> {
    pub fn find(problem: &'a Problem) -> Option<Self> {
        let whole = &problem.program;
        let mut high_points = whole.domain.clone();
        if !high_points.propagate(&whole.rows) {
            return None;
        }
        // The leader's rows may narrow the leader's columns, but the follower does not see them.
        let (mut domain, mut is_followers) = (high_points.clone(), vec![false; whole.costs.len()]);
        for (column, range) in problem.follower.ranges() {
            (domain.lower[column], domain.upper[column]) = range;
            is_followers[column] = true;
        }
        let has_answer = |row: &Row| {
            (row.terms.iter()).any(|term| is_followers[term.0] && !domain.is_fixed(term.0))
        };
        // A follower's row without the follower's columns only limits the leader.
        let (mut leader_rows, mut follower_rows) = (Vec::new(), Vec::new());
        for (index, row) in whole.rows.iter().enumerate() {
            match problem.leader_rows.binary_search(&index).is_err() && has_answer(row) {
                _ if !row.can_fail(&domain) => {}
                true => follower_rows.push(row),
                false => leader_rows.push(row),
            }
        }

        let mut game = Self::with_columns(whole, &domain, &is_followers, &follower_rows)?;
        for row in follower_rows {
            game.add_follower_row(row)?;
        }
        game.add_value(problem, &high_points);
        let objective = split(whole.costs.iter().copied().enumerate(), &game.images);
        game.offset = objective.constant;
        game.leader.costs = vec![0; game.leader.domain.columns()];
        // Negated, since a cost is the better the lower it is.
        let gains = split(whole.costs.iter().map(|it| -it).enumerate(), &game.images);
        for (column, gain) in game.through_value(gains)? {
            game.leader.costs[column] = -gain;
        }
        for row in leader_rows {
            let parts = split(row.terms.iter().copied(), &game.images);
            let least = row.least - parts.constant;
            let row = Row::at_least(game.through_value(parts)?, least);
            game.leader.rows.push(row);
        }
        Some(game)
    }

    /// Numbers each player's free columns, and turns them so that the follower likes 0 best.
    /// `None` unless each linking column is binary, and has one value that suits all its rows.
    fn with_columns(
        whole: &'a Program,
        domain: &Domain,
        is_followers: &[bool],
        follower_rows: &[&Row],
    ) -> Option<Self> {
        // Whether some row of the follower's gains as the column falls, and as it rises.
        let mut helps = vec![[false; 2]; domain.columns()];
        for &(column, factor) in follower_rows.iter().flat_map(|row| &row.terms) {
            helps[column][usize::from(factor > 0)] = true;
        }
        let is_item = |column: usize| !is_followers[column] && helps[column] != [false; 2];
        let fixed = |base| Image {
            base,
            sign: 1,
            column: Column::Fixed,
        };
        let empty = || Program {
            costs: Vec::new(),
            domain: Domain::default(),
            rows: Vec::new(),
        };
        let mut game = Self {
            whole,
            images: domain.lower.iter().copied().map(fixed).collect(),
            leader: empty(),
            offset: 0,
            follower: empty(),
            links: Vec::new(),
            droppable: Vec::new(),
        };
        let mut free = Vec::from_iter((0..domain.columns()).filter(|&it| !domain.is_fixed(it)));
        free.sort_by_key(|&column| !is_item(column));
        for column in free {
            let (image, width) = (
                &mut game.images[column],
                domain.upper[column] - domain.lower[column],
            );
            if helps[column] == [false, true] {
                (image.base, image.sign) = (domain.upper[column], -1);
            }
            let is_one_sided = helps[column] != [true; 2];
            if is_followers[column] {
                image.column = Column::Follower(game.droppable.len());
                game.droppable.push(is_one_sided);
                game.follower.domain.push(0, width);
                continue;
            }
            image.column = Column::Leader(game.leader.domain.columns());
            game.leader.domain.push(0, width);
            if is_item(column) {
                (width == 1 && is_one_sided).then(|| game.links.push(Vec::new()))?;
            }
        }
        (game.leader.domain.columns() <= MOST_COLUMNS).then_some(game)
    }

    /// `None` if the row has several items: no single one could then be said to block an answer.
    fn add_follower_row(&mut self, row: &Row) -> Option<()> {
        let parts = split(row.terms.iter().copied(), &self.images);
        let untaken = Row::at_least(parts.follower, row.least - parts.constant);
        match parts.leader[..] {
            [] => {}
            [(item, factor)] => {
                self.links[item].push(Row::at_least(untaken.terms.clone(), untaken.least - factor));
            }
            _ => return None,
        }
        if untaken.can_fail(&self.follower.domain) {
            self.follower.rows.push(untaken);
        }
        Some(())
    }

    /// Sets the follower's costs, without a common divisor, and gives the leader the value's
    /// column. Every solution is a high point, so their box bounds it.
    fn add_value(&mut self, problem: &Problem, high_points: &Domain) {
        let parts = split(problem.follower.objective(), &self.images);
        let divisor = (parts.follower.iter()).fold(0, |divisor, it| gcd(divisor, it.1.into()));
        let divisor = divisor.max(1);
        self.follower.costs = vec![0; self.droppable.len()];
        for (column, cost) in parts.follower {
            self.follower.costs[column] = cost / divisor as i64;
        }
        let above = Row::at_least(problem.follower.objective(), parts.constant);
        let below = Row::at_most(problem.follower.objective(), parts.constant);
        let lowest = divide_up(-below.room(high_points), divisor);
        let highest = above.room(high_points).div_euclid(divisor);
        self.leader.domain.push(lowest as i64, highest as i64);
    }

    /// A form over the leader's columns and the value. `None` unless its part over the follower's
    /// columns is a multiple of the follower's objective, and not a negative one.
    fn through_value(&self, mut parts: Parts) -> Option<Vec<(usize, i64)>> {
        let costs = &self.follower.costs;
        if let Some(&(column, factor)) = parts.follower.first() {
            let multiple = factor.checked_div(costs[column]).filter(|&it| it > 0)?;
            let fits = |term: &(usize, i64)| costs[term.0].checked_mul(multiple) == Some(term.1);
            let is_whole = parts.follower.len() == costs.iter().filter(|&&it| it != 0).count();
            (is_whole && parts.follower.iter().all(fits)).then_some(())?;
            parts.leader.push((self.value_column(), multiple));
        }
        Some(parts.leader)
    }
}
