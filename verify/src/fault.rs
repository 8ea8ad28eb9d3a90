//! Every way in which a row can be wrong.

use minclue_instances::GridError;
use minclue_study::{Known, Sense};

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{column} is {text:?}, which is not {expected}")]
    Cell {
        column: &'static str,
        text: String,
        expected: &'static str,
    },
    #[error("the {0} is invalid: {1}")]
    Digits(&'static str, GridError),
    #[error("{missing} is empty, though the row has {reason}")]
    Missing {
        missing: &'static str,
        reason: &'static str,
    },
    #[error("lower_bound {bound} exceeds {limit}, {meaning}")]
    BoundTooHigh {
        bound: usize,
        limit: usize,
        meaning: &'static str,
    },
    #[error("the status is optimal, but lower_bound {bound} is below best_solution {best}")]
    NotProven { bound: usize, best: usize },
    #[error("the status is time_limit, but both its bounds are {0}")]
    StoppedButProven(usize),
    #[error("gap is {stated}, but the bounds give {actual:.2}")]
    Gap { stated: f64, actual: f64 },
    #[error("best_solution is {stated}, but the puzzle has {actual} clues")]
    ClueCount { stated: usize, actual: usize },
    #[error("the puzzle and the grid differ in size")]
    Shapes,
    #[error("the puzzle differs from the grid at {0}")]
    ForeignClue(String),
    #[error("the puzzle has a second solution, {0}")]
    SecondSolution(String),
    #[error("lower_bound {bound} is wrong: the puzzle stays unique without its clue at {cell}")]
    SpareClue { bound: usize, cell: String },
    #[error("{0}")]
    Companion(String),
    #[error(
        "lower_bound {bound} is on the wrong side of best_solution {best} for the sense {sense}; a solver that maximises needs sense = \"max\""
    )]
    Crossed { best: f64, bound: f64, sense: Sense },
    #[error(
        "the status is optimal, but best_solution {best} and lower_bound {bound} are further apart than the tolerance"
    )]
    OpenGap { best: f64, bound: f64 },
    #[error("the status is infeasible, but best_solution is {0}")]
    InfeasibleWithSolution(f64),
    #[error("{0}")]
    Stated(String),
    #[error("{0} is taken on trust")]
    OnTrust(String),
    #[error("it contradicts line {line}, which has for this instance: {known}")]
    Contradicted { line: u64, known: Known },
    #[error("line {0} has the other sense for this instance")]
    OtherSense(u64),
    #[error("line {0} has the same instance, config and seed")]
    Repeated(u64),
    #[error("line {0} gives this instance another grid")]
    OtherGrid(u64),
    #[error(
        "lower_bound {bound} is wrong: line {line} has a valid puzzle of {clues} clues for this grid"
    )]
    Refuted {
        bound: usize,
        line: u64,
        clues: usize,
    },
}
