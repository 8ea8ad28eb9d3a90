//! What is known of both problems.

use std::fmt;

use minclue_study::Status;
use serde_json::{Value, json};

use crate::{Problem, Signs, problem::text};

/// How one of the two problems ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Side {
    /// Its feasible set is empty.
    Empty,
    /// It has a feasible point.
    Best(Best),
    /// Time ran out before either was known.
    Unknown,
}

/// A feasible point of either problem, as digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Best {
    /// The digits row by row, with 0 for an empty cell. None clash.
    pub grid: Vec<u8>,
    /// In the primal problem the empty cells, and in the dual one the cells of the missed clues.
    pub cells: Vec<usize>,
    /// No point has fewer such cells. It is their number unless time ran out.
    pub bound: usize,
}

impl Best {
    /// Every point passes through here, so a fault in a solver cannot become a wrong answer.
    pub(crate) fn new(problem: &Problem, grid: Vec<u8>, bound: usize) -> Self {
        let found = problem.judge(&grid);
        let is_primal_or_dual = found.missed_clues.is_empty() || found.empty_cells.is_empty();
        let cells = [found.missed_clues, found.empty_cells].concat();
        let is_sound = found.clashes.is_empty() && is_primal_or_dual && bound <= cells.len();
        assert!(is_sound, "a wrong point or bound for {problem}");
        Self { grid, cells, bound }
    }

    fn value(&self) -> Option<i64> {
        (self.bound == self.cells.len()).then_some(self.bound as i64)
    }
}

/// What is known of both problems. One that was not asked for is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    pub(crate) problem: Problem,
    /// The primal problem.
    pub primal: Option<Side>,
    /// The dual problem.
    pub dual: Option<Side>,
}

fn best(side: &Option<Side>) -> Option<&Best> {
    match side {
        Some(Side::Best(best)) => Some(best),
        _ => None,
    }
}

fn is_feasible(side: &Option<Side>) -> Option<bool> {
    (side.as_ref().filter(|&it| *it != Side::Unknown)).map(|it| *it != Side::Empty)
}

impl Outcome {
    /// `TimeLimit` if anything is unproven, `Infeasible` if a feasible set is empty, or `Solved`.
    pub fn status(&self) -> Status {
        let mut sides = self.primal.iter().chain(&self.dual);
        let is_open = |side: &Side| match side {
            Side::Best(best) => best.value().is_none(),
            other => *other == Side::Unknown,
        };
        if sides.clone().any(is_open) {
            Status::TimeLimit
        } else if sides.any(|side| *side == Side::Empty) {
            Status::Infeasible
        } else {
            Status::Solved
        }
    }

    /// The fewest empty cells, if that is proven.
    pub fn primal_value(&self) -> Option<i64> {
        best(&self.primal)?.value()
    }

    /// Minus the fewest clues to drop, if that is proven.
    pub fn dual_value(&self) -> Option<i64> {
        Some(-best(&self.dual)?.value()?)
    }

    /// The primal value less the dual value. It is 0 exactly if the puzzle has a solution.
    pub fn gap(&self) -> Option<i64> {
        Some(self.primal_value()? - self.dual_value()?)
    }

    /// The best dual point.
    pub fn signs(&self) -> Option<Signs> {
        Some(Signs::of_grid(&self.problem, &best(&self.dual)?.grid))
    }

    /// Its own columns in results.
    pub fn columns(&self) -> Vec<(&'static str, Value)> {
        let (problem, signs) = (&self.problem, self.signs());
        let (primal, dual) = (best(&self.primal), best(&self.dual));
        let names = |best: Option<&Best>| json!(best.map(|it| problem.cell_names(&it.cells)));
        vec![
            ("primal_value", json!(self.primal_value())),
            ("dual_value", json!(self.dual_value())),
            ("duality_gap", json!(self.gap())),
            ("primal_feasible", json!(is_feasible(&self.primal))),
            ("dual_feasible", json!(is_feasible(&self.dual))),
            ("primal_bound", json!(primal.map(|it| it.bound))),
            ("dual_bound", json!(dual.map(|it| -(it.bound as i64)))),
            ("empty_cells", names(primal)),
            ("dropped_clues", names(dual)),
            ("primal_grid", json!(primal.map(|it| text(&it.grid)))),
            (
                "recovered_grid",
                json!(signs.as_ref().map(|it| text(&it.grid(problem)))),
            ),
            ("signs", json!(signs.as_ref().map(Signs::values))),
        ]
    }
}

/// For people: a line for each finding.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = &self.problem;
        let found = |best: &Best, sign: i64, what: &str| {
            let (count, bound) = (best.cells.len() as i64, best.bound as i64);
            let names = problem.cell_names(&best.cells).join(" ");
            match best.value() {
                Some(0) => "0".to_owned(),
                Some(_) => format!("{}; {what}: {names}", sign * count),
                None => format!(
                    "{} so far, bound {}; {what}: {names}",
                    sign * count,
                    sign * bound
                ),
            }
        };
        out.write_str(self.status().name())?;
        if let Some(gap) = self.gap() {
            write!(out, ", gap {gap}")?;
        }
        match &self.primal {
            Some(Side::Best(best)) => {
                write!(out, "\n  primal  {}", found(best, 1, "empty cells"))?;
                write!(out, "\n          {}", text(&best.grid))?;
            }
            Some(_) => {
                let clashes = problem.judge(problem.digits()).clashes;
                let pairs = clashes.iter().map(|it| problem.cell_names(it).join("="));
                let pairs = Vec::from_iter(pairs).join(" ");
                write!(
                    out,
                    "\n  primal  the feasible set is empty, since clues clash: {pairs}"
                )?;
            }
            None => {}
        }
        match &self.dual {
            Some(Side::Best(best)) => {
                let signs = Signs::of_grid(problem, &best.grid);
                write!(out, "\n  dual    {}", found(best, -1, "clues to drop"))?;
                write!(
                    out,
                    "\n          {}\n  signs   {signs}",
                    text(&signs.grid(problem))
                )
            }
            Some(Side::Empty) => {
                out.write_str("\n  dual    the feasible set is empty: no grid suits the partitions")
            }
            Some(Side::Unknown) => out.write_str("\n  dual    no feasible point so far"),
            None => Ok(()),
        }
    }
}
