//! Convex iteration, after Dattorro. A solution is a point x of the equations with only k = M x M
//! entries above 0. P2 minimises `y x` over the equations, and P3 minimises it over the weights y
//! in the unit box that add up to n - k.

use minclue_instances::Shuffler;
use minclue_milp::{
    SolveError,
    linear::{Answer, Deadline, Equations, Relaxation},
};

use crate::{Board, Options, Outcome, Placement, Puzzle, Rounding, Start};

/// Above this, no two placements of a feasible point can share a cell or a piece, or mismatch.
const THRESHOLD: f64 = 0.5;
/// A smaller fall of `y x` than this share is a stall.
const PROGRESS: f64 = 0.005;
/// Mild noise keeps most of a board, and strong noise leaves a dead end.
const NOISE: [f64; 3] = [0.6, 1.2, 2.0];

pub struct Iteration<'a> {
    pub puzzle: &'a Puzzle,
    pub placements: &'a [Placement],
    pub options: &'a Options,
    pub deadline: Deadline,
}

impl Iteration<'_> {
    /// Goes on until the board is full or the iterations are used up, which both give `Found`.
    pub fn run(
        &self,
        equations: &Equations,
        outcome: &mut Outcome,
        watch: &mut dyn FnMut(&Outcome),
    ) -> Result<Answer<()>, SolveError> {
        let (pieces, mut random) = (self.puzzle.pieces.len(), Shuffler::new(self.options.seed));
        let mut relaxation = Relaxation::new(equations, self.options.lp);
        let first = |_| match self.options.start {
            Start::Random => random.fraction(),
            Start::Half => 0.5,
            Start::NearHalf => 0.4 + 0.2 * random.fraction(),
        };
        let mut weights = Vec::from_iter(self.placements.iter().map(first));
        let mut stalls = Stalls::default();
        while outcome.placed_by_iteration.len() < self.options.iterations {
            let point = match relaxation.minimise(&weights, self.deadline)? {
                Answer::Found(point) => point,
                other => return Ok(other.map(drop)),
            };
            let mut ranked = Vec::from_iter(0..point.len());
            ranked.sort_by(|&a, &b| point[b].total_cmp(&point[a]));

            let taken = match self.options.rounding {
                Rounding::Threshold => ranked.partition_point(|&it| point[it] > THRESHOLD),
                Rounding::Greedy => ranked.len(),
            };
            let taken = ranked[..taken].iter().map(|&it| self.placements[it]);
            let board = Board::filled(self.puzzle, taken);
            outcome.placed_by_iteration.push(board.placed());
            outcome.offer(board);
            watch(outcome);
            if outcome.board.is_full() {
                break;
            }

            // P3 needs no solver: its optimum is 0 on the k greatest entries, and 1 elsewhere.
            weights.fill(1.0);
            ranked.iter().take(pieces).for_each(|&it| weights[it] = 0.0);
            let excess: f64 = weights.iter().zip(&point).map(|(y, x)| y * x).sum();
            if let Some(noise) = stalls.noise_after(excess) {
                let noise = self.options.noise.map_or(noise, |fixed| fixed.0);
                outcome.stalls += 1;
                for weight in &mut weights {
                    *weight = (*weight + noise * (2.0 * random.fraction() - 1.0)).clamp(0.0, 1.0);
                }
            }
        }
        Ok(Answer::Found(()))
    }
}

/// Watches `y x`, which is 0 at a solution.
#[derive(Default)]
struct Stalls {
    /// Its value one iteration ago, unless that had noise.
    last: Option<f64>,
    /// Its least value at a stall, and the stalls since then.
    record: Option<(f64, usize)>,
}

impl Stalls {
    /// How much noise the weights need, if any. It grows while stalls set no record.
    fn noise_after(&mut self, excess: f64) -> Option<f64> {
        let beats = |old: f64| excess < old * (1.0 - PROGRESS);
        if self.last.take().is_none_or(beats) {
            self.last = Some(excess);
            return None;
        }
        let (_, since) = *self.record.insert(match self.record {
            Some((least, since)) if !beats(least) => (least, since + 1),
            _ => (excess, 0),
        });
        Some(NOISE[since.min(NOISE.len() - 1)])
    }
}
