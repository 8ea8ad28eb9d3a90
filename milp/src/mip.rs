//! Integer programs handed whole to HiGHS.

use std::ops::ControlFlow::{self, Continue};

use crate::{
    Poll,
    engine::{Claim, Engine},
    program::{Program, rounded},
};

/// HiGHS ended a solve with neither a solution nor a proof, or with a wrong solution.
#[derive(Debug, thiserror::Error)]
#[error("HiGHS failed on {0}")]
pub struct SolveError(pub(crate) &'static str);

/// Turns off what costs more than it saves on a run of small programs.
pub(crate) fn tune_for_small_programs(engine: &mut Engine) {
    engine.set("mip_detect_symmetry", false);
    engine.set("mip_allow_restart", false);
    for heuristic in ["feasibility_jump", "rins", "rens", "root_reduced_cost"] {
        engine.set(&format!("mip_heuristic_run_{heuristic}"), false);
    }
    engine.set("mip_pscost_minreliable", 0);
    engine.set("mip_allow_cut_separation_at_nodes", false);
    engine.set("mip_pool_soft_limit", 1);
}

/// HiGHS's optimum, checked to be feasible. `None` proves nothing.
pub(crate) fn propose(program: &Program, poll: Poll) -> ControlFlow<(), Option<Vec<i64>>> {
    let mut domain = program.domain.clone();
    if !domain.propagate(&program.rows) {
        return Continue(None);
    }
    let mut engine = Engine::with_columns(&program.costs, domain.float_ranges(), true);
    tune_for_small_programs(&mut engine);
    engine.add_rows(&program.rows);
    let solved = engine.run_mip(&mut |_, _| poll())? == Claim::Optimal;
    let point = solved.then(|| rounded(&engine.solution().0));
    Continue(point.filter(|point| program.admits(point)))
}
