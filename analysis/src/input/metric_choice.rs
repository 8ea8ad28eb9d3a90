//! What the report compares, and in which direction, once all rows are known.

use minclue_study::Sense;

use super::Reading;
use crate::{
    Error,
    metric::Metric,
    progress,
    runs::{Run, Runs},
    text::normal,
};

const BEST: &str = "best_solution";

impl Reading<'_> {
    pub(super) fn settle_metric(&mut self) -> Result<(), Error> {
        match self.runs.metric.column().map(str::to_owned) {
            Some(column) => self.settle_column(column),
            None if self.options.metric.is_none() => self.choose_metric(),
            None => {}
        }
        let runs = &self.runs;
        if runs.metric.is_of_progress() && !runs.rows.is_empty() && !has_values(runs) {
            return Err(Error::Options(format!(
                "the {} is of solutions, and no run has a best_solution. \
                 Name another column of values with --objective-column",
                runs.metric.name()
            )));
        }
        if runs.compares_solutions || runs.metric.is_of_progress() {
            self.overrule_sense();
        }
        progress::fill_metric(&mut self.runs, self.options.target());
        Ok(())
    }

    fn choose_metric(&mut self) {
        let (runs, options) = (&mut self.runs, self.options);
        let defines_success = !options.success.is_empty() || options.gap.is_some();
        if !defines_success && has_values(runs) && proves_nothing(runs) {
            (runs.metric, runs.compares_solutions) = (Metric::Objective(BEST.into()), true);
            let note = "no run proves a bound, so configs are compared by their values. \
                        --metric runtime compares their times.";
            self.notes.push(note.into());
        } else if !runs.rows.is_empty() && runs.rows.iter().all(|it| it.figures.has_cpu_clock) {
            runs.metric = Metric::Column("cpu_time".into());
            (runs.rows.iter_mut()).for_each(|run| run.figures.metric = run.figures.cpu_time);
        }
    }

    /// A column holds costs, unless its name, its signs or `--sense max` say otherwise.
    fn settle_column(&mut self, column: String) {
        let (runs, options) = (&mut self.runs, self.options);
        let is_best = column == BEST
            || options.objective_column.as_deref().map(normal) == Some(column.clone());
        let is_negative =
            |run: &Run| run.is_solved() && run.figures.metric.is_some_and(|it| it < 0.0);
        let is_declared = is_best || self.is_of_objective || runs.metric.has_name_of_objective();
        // Beside objective values, the sense is theirs: nobody wants more time or more nodes.
        let is_effort = !runs.metric.may_be_negative() && has_values(runs);
        let is_score = options.sense == Some(Sense::Max) && !is_effort;
        if is_score && !is_declared {
            (self.notes).push(format!("with --sense max, a higher {column} is better."));
        }
        if is_declared || is_score || runs.rows.iter().any(is_negative) {
            runs.metric_sense = options.sense.filter(|_| !is_declared);
            (runs.metric, runs.compares_solutions) = (Metric::Objective(column), is_best);
            if is_declared && !is_best {
                self.overrule_sense();
            }
        }
    }

    /// `--sense` is for the rows that state none. If all state the other, it is meant for them.
    fn overrule_sense(&mut self) {
        let (runs, Some(sense)) = (&mut self.runs, self.options.sense) else {
            return;
        };
        if runs.rows.iter().all(|run| run.sense != Some(sense)) {
            (self.notes).push(format!(
                "--sense {sense} overrules the sense that the rows state."
            ));
            runs.rows.iter_mut().for_each(|it| it.sense = Some(sense));
            (runs.instances.values_mut()).for_each(|it| it.sense = Some(sense));
        }
    }
}

fn has_values(runs: &Runs) -> bool {
    runs.rows.iter().any(|run| run.figures.best.is_some())
}

/// Whether the runs are those of heuristics. `solved` is the word of exact solvers too, so it is a
/// proof where all configs say it, and only of the best known value. A program's `infeasible` among
/// heuristics proves nothing of their values.
fn proves_nothing(runs: &Runs) -> bool {
    let is_proof = |run: &Run| {
        let is_own_word = !["solved", "feasible"].contains(&runs.status(run)) || runs.is_ours(run);
        let is_exact = run.claims_success && is_own_word && runs.can_have_value(run);
        is_exact || run.figures.bound.or(run.figures.gap).is_some()
    };
    let is_optimal = |instance: usize| {
        let solved = runs.of_instance(instance).filter(|run| run.is_solved());
        let best = runs.best_known(instance);
        (solved.filter_map(|run| run.figures.best.zip(best)))
            .all(|it| runs.distance(it.0, it.1) == 0.0)
    };
    let solves_any =
        |config| (runs.of_config(config)).any(|it| it.is_solved() && it.figures.best.is_some());
    let acts_exact = || {
        let is_contest = runs.configs.len() > 1 && (0..runs.configs.len()).all(solves_any);
        is_contest && (0..runs.instances.len()).all(is_optimal)
    };
    !runs.rows.iter().any(is_proof) && !acts_exact()
}
