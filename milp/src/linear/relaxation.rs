//! The linear program of a system, solved again and again with new costs.

use std::time::{Duration, Instant};

use super::{Answer, Deadline, Equations, is_past};
use crate::{
    SolveError,
    choice::named,
    engine::{Claim, Engine},
};

/// Where the first-order method ends. Its points are only rounded or ranked, so they may be rough.
const PDLP_TOLERANCE: f64 = 1e-3;
const PDLP_ITERATIONS: usize = 500;
/// A large system needs more of them, or its points wander.
const NONZEROS_AN_ITERATION: usize = 1000;
/// For each nonzero and iteration, some 20 times what it takes. Only a time limit ends cuPDLP-C's
/// search for a step once its numbers overflow, as they can on a system without a point.
const PDLP_PATIENCE: Duration = Duration::from_nanos(200);
/// Duals beyond this are on their way to such an overflow.
const DIVERGED: f64 = 1e6;

/// One of HiGHS's ways to solve a linear program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Ends at a vertex, and starts from the last one.
    Simplex,
    /// The interior point method without crossover: it ends inside the optimal face.
    Ipm,
    /// The first-order method cuPDLP-C, cut short and resumed from its last point. That may be
    /// neither feasible nor optimal.
    Pdlp,
}

named!(Algorithm { Simplex => "simplex", Ipm => "ipm", Pdlp => "pdlp" });

/// Minimises costs over `A x = b, x >= 0`.
pub struct Relaxation {
    engine: Engine,
    algorithm: Algorithm,
    obvious: Option<Answer<Vec<f64>>>,
    patience: Duration,
    /// The first-order method's last point and row duals. HiGHS forgets them when costs change.
    last: Option<(Vec<f64>, Vec<f64>)>,
}

impl Relaxation {
    /// Hands the system to HiGHS.
    pub fn new(equations: &Equations, algorithm: Algorithm) -> Self {
        let mut engine = equations.engine(f64::INFINITY, false);
        engine.set("presolve", "off");
        engine.set("run_crossover", "off");
        let nonzeros = equations.nonzeros();
        let iterations = PDLP_ITERATIONS.max(nonzeros / NONZEROS_AN_ITERATION);
        if algorithm == Algorithm::Pdlp {
            engine.set("kkt_tolerance", PDLP_TOLERANCE);
            engine.set("pdlp_iteration_limit", iterations as i32);
        }
        Self {
            engine,
            algorithm,
            obvious: equations.obvious_answer(),
            patience: Duration::from_secs(2) + PDLP_PATIENCE * nonzeros as u32 * iterations as u32,
            last: None,
        }
    }

    /// The best point for these costs, one a column. None may be negative.
    pub fn minimise(
        &mut self,
        costs: &[f64],
        deadline: Deadline,
    ) -> Result<Answer<Vec<f64>>, SolveError> {
        if let Some(answer) = &self.obvious {
            return Ok(answer.clone());
        }
        self.engine.set_real_costs(costs);
        if let Some(answer) = self.attempt(self.algorithm, deadline) {
            return Ok(answer);
        }
        // Numerical trouble, or a method that stalls or diverges on a system without a point.
        self.engine.forget_basis();
        (self.attempt(Algorithm::Simplex, deadline)).ok_or(SolveError("a linear program"))
    }

    fn attempt(&mut self, algorithm: Algorithm, deadline: Deadline) -> Option<Answer<Vec<f64>>> {
        if is_past(deadline) {
            return Some(Answer::Stopped);
        }
        let is_rough = algorithm == Algorithm::Pdlp;
        if let Some((point, duals)) = self.last.take() {
            self.engine.resume_from(&point, &duals);
        }
        let patience = is_rough.then(|| Instant::now() + self.patience);
        self.engine
            .stop_at(deadline.into_iter().chain(patience).min());
        self.engine.set("solver", algorithm.name());
        match self.engine.run() {
            Claim::Infeasible | Claim::NoOptimum => Some(Answer::Infeasible),
            // cuPDLP-C's clock counts whole seconds, so it may stop before the deadline.
            Claim::TimeLimit if !is_rough || is_past(deadline) => Some(Answer::Stopped),
            Claim::Optimal if !is_rough => Some(Answer::Found(self.engine.solution().0)),
            Claim::Optimal | Claim::TimeLimit | Claim::IterationLimit | Claim::Unsure
                if is_rough =>
            {
                self.rough_point().map(Answer::Found)
            }
            _ => None,
        }
    }

    fn rough_point(&mut self) -> Option<Vec<f64>> {
        let (point, duals) = self.engine.solution();
        let is_sane = |values: &[f64]| values.iter().all(|it| it.abs() < DIVERGED);
        if !is_sane(&point) {
            return None;
        }
        match is_sane(&duals) {
            true => self.last = Some((point.clone(), duals)),
            false => self.engine.forget_basis(),
        }
        Some(point)
    }
}
