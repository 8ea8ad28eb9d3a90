//! Minimises the plain or weighted L1 norm, and rounds the result to digits.

use minclue_instances::{Grid, Puzzle};
use minclue_milp::linear::{Answer, Deadline, Relaxation};

use crate::{Halt, Method, Options, model::Model};

/// The rounds end once no value moves by more than this, which is HiGHS's own tolerance.
const SETTLED: f64 = 1e-7;

pub struct Minimiser<'a> {
    options: &'a Options,
    deadline: Deadline,
    pub lp_solves: u64,
}

/// A model in HiGHS's hands.
struct Program(Model, Relaxation);

impl<'a> Minimiser<'a> {
    pub fn new(options: &'a Options, deadline: Deadline) -> Self {
        Self {
            options,
            deadline,
            lp_solves: 0,
        }
    }

    /// A digit for every cell, of which some clash; `None` if `A x = b` has no solution at all.
    /// Halts as soon as none clash.
    pub fn guess(&mut self, puzzle: &Puzzle) -> Result<Option<Vec<u8>>, Halt> {
        // The values of every point add up to the number of cells. So the points without a
        // negative value, if there are any, are those of least norm, and a smaller model finds one.
        let mut small = self.program(Model::non_negative(puzzle));
        let mut signed = None;
        let mut first = self.minimise(&mut small, |_| 1.0)?;
        if first.is_none() {
            let signed = signed.insert(self.program(Model::signed(puzzle)));
            first = self.minimise(signed, |_| 1.0)?;
        }
        let Some(mut values) = first else {
            return Ok(None);
        };
        let mut digits = round(puzzle, &values)?;
        let (epsilon, rounds) = match self.options.method {
            Method::L1 => (1.0, 1),
            _ => (self.options.epsilon.0, self.options.rounds.0),
        };
        for _ in 1..rounds {
            let signed = signed.get_or_insert_with(|| self.program(Model::signed(puzzle)));
            // Scaled by 1 + epsilon, so that a value of 1 has weight 1.
            let weight = |choice: usize| (1.0 + epsilon) / (values[choice].abs() + epsilon);
            let Some(next) = self.minimise(signed, weight)? else {
                break;
            };
            digits = round(puzzle, &next)?;
            if (next.iter().zip(&values)).all(|(new, old)| (new - old).abs() < SETTLED) {
                break;
            }
            values = next;
        }
        Ok(Some(digits))
    }

    fn program(&self, model: Model) -> Program {
        let relaxation = Relaxation::new(&model.equations, self.options.lp);
        Program(model, relaxation)
    }

    fn minimise(
        &mut self,
        Program(model, relaxation): &mut Program,
        weight: impl Fn(usize) -> f64,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let costs = Vec::from_iter(model.columns.iter().map(|&(choice, _)| weight(choice)));
        self.lp_solves += 1;
        let answer = relaxation.minimise(&costs, self.deadline);
        match answer.map_err(Halt::Failed)? {
            Answer::Found(point) => Ok(Some(model.choices(&point))),
            Answer::Infeasible => Ok(None),
            Answer::Stopped => Err(Halt::OutOfTime),
        }
    }
}

/// Gives each cell its clue, or else its digit of greatest value. Halts if that obeys the rules.
pub fn round(puzzle: &Puzzle, values: &[f64]) -> Result<Vec<u8>, Halt> {
    let greatest = |cell: &[f64]| (0..cell.len()).max_by(|&a, &b| cell[a].total_cmp(&cell[b]));
    let cells = values.chunks(puzzle.shape().side()).zip(puzzle.digits());
    let digits = Vec::from_iter(cells.map(|(cell, &clue)| match clue {
        0 => greatest(cell).map_or(0, |index| index as u8 + 1),
        _ => clue,
    }));
    match Grid::new(puzzle.shape(), digits.clone()) {
        Ok(grid) => Err(Halt::Solved(grid)),
        Err(_) => Ok(digits),
    }
}
