//! Which rows are wrong: by their own check, by the reference, or by another row's checked solution.

use std::collections::HashMap;

use crate::{
    Claim, Known, Measures, References, RunResult, Sense, Status, Study,
    results::{
        facts::{FAULT, PROVES},
        row::sense_of,
    },
};

/// The checked solutions of one instance that refute most, each with the name of its run.
#[derive(Clone, Debug, Default)]
pub struct Witnesses {
    any: Option<String>,
    /// When minimising, and when maximising.
    best: [Option<(f64, String)>; 2],
    sense: Option<Sense>,
}

impl Witnesses {
    /// Takes a checked solution: [`Known::Best`] if its value was checked too. Returns whether it refutes more.
    pub fn add(&mut self, proves: Known, sense: Option<Sense>, run: impl Fn() -> String) -> bool {
        let mut is_news = self.any.is_none() || (self.sense.is_none() && sense.is_some());
        self.any.get_or_insert_with(&run);
        self.sense = self.sense.or(sense);
        let Known::Best(value) = proves else {
            return is_news;
        };
        for side in [Sense::Min, Sense::Max] {
            let best = &mut self.best[side as usize];
            let improves =
                |&(old, _): &(f64, _)| value != old && (value < old) == (side == Sense::Min);
            if sense.is_none_or(|it| it == side) && best.as_ref().is_none_or(improves) {
                (*best, is_news) = (Some((value, run())), true);
            }
        }
        is_news
    }

    /// How they refute the claim: it calls the instance infeasible, or has a bound or an optimum
    /// that one of them beats. A run that failed claims nothing.
    pub fn refute(&self, mut claim: Claim) -> Option<String> {
        let run = self
            .any
            .as_ref()
            .filter(|_| claim.status != Status::Error)?;
        if let Some(what) = Known::Feasible.denied_by(claim) {
            return Some(format!(
                "the run says {what}, and {run} has a checked solution"
            ));
        }
        claim.sense = claim.sense.or(self.sense);
        let (value, run) = self.best[claim.sense? as usize].as_ref()?;
        let what = Known::Best(*value).denied_by(claim)?;
        Some(format!(
            "the run says {what}, and {run} has a checked solution of {value}"
        ))
    }
}

/// The witnesses of a study, by the place of their instance.
#[derive(Debug, Default)]
pub struct Disputes(HashMap<usize, Witnesses>);

impl Disputes {
    /// Takes a task's result. Returns whether other rows of its instance may have become wrong.
    pub fn add(&mut self, study: &Study, task: usize, result: &RunResult) -> bool {
        let Some(proves) = PROVES.get(&result.measures) else {
            return false;
        };
        let (place, config) = (study.instance_place(task), study.config_of(task));
        let sense = sense_of(&study.instances[place], config, &result.measures);
        let run = || match &study.seeds[..] {
            [_] => config.label.clone(),
            seeds => format!("{} seed {}", config.label, seeds[task % seeds.len()]),
        };
        self.0.entry(place).or_default().add(proves, sense, run)
    }

    /// A row that states no sense has that of its instance's checked solutions.
    pub(crate) fn sense(&self, study: &Study, task: usize, measures: &Measures) -> Option<Sense> {
        let (place, config) = (study.instance_place(task), study.config_of(task));
        (measures.sense().or_else(|| config.sense()))
            .or_else(|| self.0.get(&place)?.sense)
            .or_else(|| sense_of(&study.instances[place], config, measures))
    }

    /// The task's cell of the column `contradiction`.
    pub fn contradiction(
        &self,
        study: &Study,
        references: &References,
        task: usize,
        result: &RunResult,
    ) -> Option<String> {
        let (place, measures) = (study.instance_place(task), &result.measures);
        let instance = &study.instances[place];
        let claim = || Claim {
            status: result.status,
            best: measures.best_solution,
            bound: measures.lower_bound,
            sense: self.sense(study, task, measures),
            has_cutoff: instance.file().is_none(),
            tolerance: study.config_of(task).tolerance(),
        };
        let by_reference = || {
            let known = references.get(&instance.id)?;
            let how = known.contradiction(claim())?;
            let solution_alone = Claim {
                status: Status::Feasible,
                bound: None,
                ..claim()
            };
            let is_proven = matches!(PROVES.get(measures), Some(Known::Best(_)));
            Some(
                match is_proven && known.denied_by(solution_alone).is_some() {
                    true => how + "; the solution passed its check, so correct the reference",
                    false => how,
                },
            )
        };
        (FAULT.get(measures).or_else(by_reference)).or_else(|| self.0.get(&place)?.refute(claim()))
    }
}

#[cfg(test)]
mod tests {
    use Sense::*;
    use Status::*;

    use super::*;

    #[test]
    fn a_checked_solution_refutes_only_what_it_rules_out() {
        for (proves, status, best, bound, sense, is_refuted) in [
            ("best 10", Infeasible, None, None, None, true),
            ("feasible", Infeasible, None, None, None, true),
            ("feasible", Optimal, Some(12.0), None, None, false),
            ("best 10", Optimal, Some(12.0), None, None, true),
            ("best 10", Optimal, Some(10.0005), None, Some(Min), false),
            ("best 10", Optimal, Some(8.0), None, Some(Min), false),
            ("best 10", TimeLimit, Some(12.0), Some(9.0), None, false),
            ("best 10", TimeLimit, None, Some(11.0), None, true),
            ("best 10", Optimal, Some(8.0), None, Some(Max), false),
            ("best 10", Error, None, Some(11.0), None, false),
            ("best 10", Unbounded, None, None, None, false),
        ] {
            let mut witnesses = Witnesses::default();
            witnesses.add(proves.parse().unwrap(), Some(Min), || "a".into());
            let claim = Claim {
                status,
                best,
                bound,
                sense,
                ..Claim::default()
            };
            assert_eq!(
                witnesses.refute(claim).is_some(),
                is_refuted,
                "{proves}: {claim:?}"
            );
        }
    }
}
