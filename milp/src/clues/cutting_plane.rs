//! The thesis's Algorithm 7: a smallest hitting set of the known sets, then a set that it misses.

use std::ops::ControlFlow::{self, Continue};

use good_lp::{Expression, ProblemVariables, variable};

use super::{Rivals, Tracker};
use crate::{
    SolveError,
    engine::{Claim, Engine},
    mip::tune_for_small_programs,
    program::Row,
};

const FAILED: SolveError = SolveError("a hitting-set program");

/// Runs until the tracker breaks, which it does when the bounds meet, or until HiGHS fails.
pub fn solve(
    rivals: &mut dyn Rivals,
    sets: &[Vec<usize>],
    tracker: &mut Tracker,
) -> ControlFlow<(), SolveError> {
    let Some(mut engine) = fewest_items(rivals.items()) else {
        return Continue(FAILED);
    };
    engine.add_rows(&Vec::from_iter(sets.iter().map(|set| Row::cover(set))));
    if let Some(clues) = rivals.guess() {
        tracker.offer(clues);
    }
    loop {
        // More sets never need fewer clues, so a solution as small as the last one is optimal.
        engine.set(
            "objective_target",
            tracker.progress.lower_bound as f64 + 0.5,
        );
        let earlier_nodes = tracker.progress.nodes;
        let claim = engine.run_mip(&mut |nodes, bound| {
            tracker.progress.nodes = earlier_nodes + nodes;
            if bound.is_finite() {
                tracker.raise_bound((bound - 1e-3).ceil() as usize);
            }
            tracker.poll()
        })?;
        tracker.progress.nodes = earlier_nodes + engine.mip_nodes();
        let point = engine.solution().0;
        let clues = Vec::from_iter((0..point.len()).filter(|&item| point[item] > 0.5));
        // Valid clues hit every set, so an optimum outside our bounds would be HiGHS's mistake.
        let most = match claim {
            Claim::Optimal => tracker.progress.best.as_ref().map_or(usize::MAX, Vec::len),
            Claim::OnTarget => tracker.progress.lower_bound,
            _ => return Continue(FAILED),
        };
        if !(tracker.progress.lower_bound..=most).contains(&clues.len()) {
            return Continue(FAILED);
        }
        tracker.raise_bound(clues.len());
        match rivals.unhit_set(&clues, &mut || tracker.poll())? {
            Some(set) => {
                engine.add_rows([&Row::cover(&set)]);
                tracker.progress.lazy_cuts += 1;
            }
            None => tracker.offer(clues),
        }
    }
}

fn fewest_items(items: usize) -> Option<Engine> {
    let mut variables = ProblemVariables::new();
    let chosen = variables.add_vector(variable().binary(), items);
    let problem = variables.minimise(chosen.iter().sum::<Expression>());
    let mut engine = Engine::new(problem.using(good_lp::highs).try_into_inner().ok()?);
    tune_for_small_programs(&mut engine);
    // The bound rests on this solve, and the presolve of HiGHS 1.16.0 can lose solutions.
    engine.set("presolve", "off");
    Some(engine)
}
