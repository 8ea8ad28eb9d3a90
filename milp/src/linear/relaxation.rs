//! The linear program of a system, solved again and again with new costs.

use super::{Answer, Deadline, Equations, is_past};
use crate::{
    SolveError,
    choice::named,
    engine::{Claim, Engine},
};

/// Where the first-order method ends. Its points are only rounded or ranked, so they may be rough.
const PDLP_TOLERANCE: f64 = 1e-3;
const PDLP_ITERATIONS: i32 = 500;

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
    /// The first-order method's last point and row duals. HiGHS forgets them when costs change.
    last: Option<(Vec<f64>, Vec<f64>)>,
    trivial: Option<Answer<Vec<f64>>>,
}

impl Relaxation {
    /// Hands the system to HiGHS.
    pub fn new(equations: &Equations, algorithm: Algorithm) -> Self {
        let mut engine = equations.engine(f64::INFINITY, false);
        engine.set("solver", algorithm.name());
        engine.set("presolve", "off");
        engine.set("run_crossover", "off");
        if algorithm == Algorithm::Pdlp {
            engine.set("kkt_tolerance", PDLP_TOLERANCE);
            engine.set("pdlp_iteration_limit", PDLP_ITERATIONS);
        }
        Self {
            engine,
            algorithm,
            last: None,
            trivial: equations.obvious_answer(),
        }
    }

    /// The best point for these costs, one a column. They must be bounded below on the system.
    pub fn minimise(
        &mut self,
        costs: &[f64],
        deadline: Deadline,
    ) -> Result<Answer<Vec<f64>>, SolveError> {
        if let Some(answer) = &self.trivial {
            return Ok(answer.clone());
        }
        self.engine.set_real_costs(costs);
        if let Some((point, duals)) = self.last.take() {
            self.engine.resume_from(&point, &duals);
        }
        if let Some(answer) = self.attempt(deadline) {
            return Ok(answer);
        }
        // Numerical trouble, or an interior point method that stalls on a system without a point.
        self.engine.forget_basis();
        self.engine.set("solver", "simplex");
        let answer = self.attempt(deadline);
        self.engine.set("solver", self.algorithm.name());
        answer.ok_or(SolveError("a linear program"))
    }

    fn attempt(&mut self, deadline: Deadline) -> Option<Answer<Vec<f64>>> {
        if is_past(deadline) {
            return Some(Answer::Stopped);
        }
        self.engine.stop_at(deadline);
        match self.engine.run() {
            Claim::Optimal | Claim::IterationLimit | Claim::Unsure
                if self.algorithm == Algorithm::Pdlp =>
            {
                let (point, _) = self.last.insert(self.engine.solution());
                Some(Answer::Found(point.clone()))
            }
            Claim::Optimal => Some(Answer::Found(self.engine.solution().0)),
            Claim::Infeasible => Some(Answer::Infeasible),
            Claim::TimeLimit => Some(Answer::Stopped),
            _ => None,
        }
    }
}
