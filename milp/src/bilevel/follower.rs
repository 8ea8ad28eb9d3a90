//! The follower's problem, and the three programs that look for a better answer than a point's.

use super::Separation;
use crate::{
    program::{Domain, Program, Row, dot},
    ranges::LARGEST,
    tree::Site,
};

const LARGEST_WEIGHT: i64 = 1_000_000;

/// A follower's constraint: `own.terms + leader >= own.least`.
struct Constraint {
    /// Over the columns of the high-point relaxation.
    leader: Vec<(usize, i64)>,
    /// Over the follower's own numbering.
    own: Row,
}

impl Constraint {
    fn leader_part(&self, point: &[i64]) -> i64 {
        let product = |&(column, factor): &(usize, i64)| factor * point[column];
        self.leader.iter().map(product).sum()
    }

    fn own_part(&self, answer: &[i64]) -> i64 {
        let product = |&(place, factor): &(usize, i64)| factor * answer[place];
        self.own.terms.iter().map(product).sum()
    }
}

/// The follower, which minimises. An *answer* holds a value for each of its columns.
pub struct Follower {
    /// The leader's columns that appear in its constraints.
    pub linking: Vec<usize>,
    columns: Vec<usize>,
    costs: Vec<i64>,
    /// Within its own bounds, and holds every answer that could beat a high point's.
    domain: Domain,
    constraints: Vec<Constraint>,
}

impl Follower {
    /// `rows` and `domain` are over the columns of the high-point relaxation.
    pub fn new(columns: Vec<usize>, costs: Vec<i64>, rows: &[Row], domain: &Domain) -> Self {
        let (mut places, mut own_domain) = (vec![None; domain.columns()], Domain::default());
        for (place, &column) in columns.iter().enumerate() {
            places[column] = Some(place);
            own_domain.push(domain.lower[column], domain.upper[column]);
        }
        let constraints = Vec::from_iter(rows.iter().map(|row| {
            let terms = row.terms.iter().copied();
            let own = terms
                .clone()
                .filter_map(|(column, factor)| Some((places[column]?, factor)));
            Constraint {
                leader: terms.filter(|term| places[term.0].is_none()).collect(),
                own: Row::at_least(own, row.least),
            }
        }));
        let mut linking = Vec::from_iter(
            constraints
                .iter()
                .flat_map(|it| &it.leader)
                .map(|term| term.0),
        );
        linking.sort_unstable();
        linking.dedup();
        Self {
            linking,
            columns,
            costs,
            domain: own_domain,
            constraints,
        }
    }

    /// The follower's objective, over the columns of the high-point relaxation.
    pub fn objective(&self) -> impl Iterator<Item = (usize, i64)> {
        self.columns.iter().copied().zip(self.costs.iter().copied())
    }

    /// Each of its columns, with the range that holds all answers that matter.
    pub fn ranges(&self) -> impl Iterator<Item = (usize, (i64, i64))> {
        self.columns.iter().copied().zip(self.domain.ranges())
    }

    pub fn value(&self, point: &[i64]) -> i64 {
        self.objective()
            .map(|(column, cost)| cost * point[column])
            .sum()
    }

    pub fn with_answer(&self, mut point: Vec<i64>, answer: &[i64]) -> Vec<i64> {
        for (&column, &value) in self.columns.iter().zip(answer) {
            point[column] = value;
        }
        point
    }

    /// The answers to the point's leader with a value below `value`, for the follower to minimise.
    pub fn problem(&self, point: &[i64], value: i64) -> Program {
        let fixed = |constraint: &Constraint| Row {
            terms: constraint.own.terms.clone(),
            least: constraint.own.least - constraint.leader_part(point),
        };
        let better = Row::at_most(self.costs.iter().copied().enumerate(), value - 1);
        Program {
            costs: self.costs.clone(),
            domain: self.domain.clone(),
            rows: self.constraints.iter().map(fixed).chain([better]).collect(),
        }
    }

    /// The program whose optimum starts with the answer that the separation wants.
    pub fn separation_problem(
        &self,
        separation: Separation,
        point: &[i64],
        value: i64,
        site: &Site,
    ) -> Program {
        let mut program = self.problem(point, value);
        if separation == Separation::Sep1 {
            return program;
        }
        // SEP2, (2.13): count the constraints that some other leader could make the answer break.
        // The follower's own objective breaks ties, unless its span would dwarf the count.
        let widths = self.costs.iter().zip(self.domain.ranges());
        let mut weight = 1 + widths
            .map(|(cost, (lower, upper))| cost.abs() * (upper - lower))
            .sum::<i64>();
        if weight > LARGEST_WEIGHT {
            program.costs.fill(0);
            weight = 1;
        }
        for (constraint, row) in self.constraints.iter().zip(&mut program.rows) {
            // Over the node's bounds, except that a binary's own keep the cut global.
            let worst = |&(column, factor): &(usize, i64)| {
                let binary = site.root.upper[column] - site.root.lower[column] == 1;
                factor * if binary { site.root } else { site.node }.end(column, factor < 0)
            };
            let spread =
                constraint.leader_part(point) - constraint.leader.iter().map(worst).sum::<i64>();
            if spread > 0 && spread < LARGEST {
                row.terms.push((program.costs.len(), spread));
                row.least += spread;
                program.costs.push(weight);
                program.domain.push(0, 1);
            }
        }
        program
    }

    /// The exits of Theorem 2.8's polyhedron, the objective's first: a bilevel-feasible point is
    /// as good for the follower as `answer`, or its leader makes `answer` break a constraint.
    pub fn exits(&self, answer: &[i64]) -> Vec<Row> {
        let as_good = Row::at_most(self.objective(), dot(&self.costs, answer));
        let broken = self.constraints.iter().map(|constraint| {
            let needed = constraint.own.least - constraint.own_part(answer);
            Row::at_most(constraint.leader.iter().copied(), needed - 1)
        });
        [as_good].into_iter().chain(broken).collect()
    }

    /// For Xu's polyhedron: a better answer, reached by the step from the point's own that
    /// uses up the least slack in the constraints and bounds.
    pub fn step_problem(&self, point: &[i64]) -> Program {
        let start = Vec::from_iter(self.columns.iter().map(|&column| point[column]));
        let mut program = self.problem(point, self.value(point));
        program.costs.fill(0);
        let constraints = self
            .constraints
            .iter()
            .map(|it| Row::at_least(it.own.terms.clone(), it.own_part(&start)));
        let bounds = (start.iter().enumerate()).flat_map(|(place, &value)| {
            [1, -1].map(|sign| Row::at_least([(place, sign)], sign * value))
        });
        for mut no_loss in constraints.chain(bounds) {
            let largest_loss =
                Row::at_most(no_loss.terms.clone(), no_loss.least).room(&self.domain);
            if largest_loss > 0 {
                no_loss.terms.push((program.costs.len(), 1));
                program.costs.push(1);
                program.domain.push(0, largest_loss as i64);
                program.rows.push(no_loss);
            }
        }
        program
    }

    /// The exits of Xu's polyhedron. The step from the point to `answer` improves any answer, so
    /// from a bilevel-feasible point it must break a constraint or bound whose slack it lowers.
    pub fn step_exits(&self, point: &[i64], answer: &[i64]) -> Vec<Row> {
        let step = Vec::from_iter(
            self.columns
                .iter()
                .zip(answer)
                .map(|(&column, to)| to - point[column]),
        );
        let mut exits = Vec::new();
        for constraint in &self.constraints {
            let change = constraint.own_part(&step);
            if change < 0 {
                let own = (constraint.own.terms.iter())
                    .map(|&(place, factor)| (self.columns[place], factor));
                let terms = own.chain(constraint.leader.iter().copied());
                exits.push(Row::at_most(terms, constraint.own.least - change - 1));
            }
        }
        for (place, (lower, upper)) in self.domain.ranges().enumerate() {
            let column = [(self.columns[place], 1)];
            match step[place] {
                0 => {}
                change @ ..0 => exits.push(Row::at_most(column, lower - change - 1)),
                change => exits.push(Row::at_least(column, upper - change + 1)),
            }
        }
        exits
    }
}
