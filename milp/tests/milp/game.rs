//! Bilevel programs that are small enough for brute force.

use std::ops::{ControlFlow, Range};

use minclue_milp::{
    Status,
    bilevel::{Options, Outcome, Problem, Separation},
};

use crate::{
    small_program::{SmallProgram, dot},
    with_files,
};

/// The follower has the last columns and the first rows.
pub struct Game {
    pub program: SmallProgram,
    pub leaders: usize,
    pub follower_costs: Vec<i64>,
    pub follower_rows: usize,
}

/// `MINCLUE_PROGRAMS` asks for another count.
pub fn seeds(count: u64) -> Range<u64> {
    0..std::env::var("MINCLUE_PROGRAMS").map_or(count, |count| count.parse().unwrap())
}

/// Each separation, plain and not.
pub fn every_way() -> Vec<Options> {
    let both = |&it| [false, true].map(|plain| Options::asking_for(Some(it), Some(plain)));
    Separation::ALL.iter().flat_map(both).collect()
}

impl Game {
    pub fn problem(&self) -> Problem {
        let mut auxiliary = format!(
            "N {}\nM {}\nOS -1\n",
            self.follower_costs.len(),
            self.follower_rows
        );
        for (column, cost) in (self.leaders..).zip(&self.follower_costs) {
            auxiliary += &format!("LC {column}\nLO {}\n", -cost);
        }
        auxiliary.extend((0..self.follower_rows).map(|row| format!("LR {row}\n")));
        with_files(&self.program.mps(), &auxiliary, Problem::read).unwrap()
    }

    /// Checks the status, the optimum, the solution, and every bound on the way.
    pub fn assert_equals_brute_force(
        &self,
        problem: &Problem,
        ways: &[Options],
        seed: u64,
    ) -> Vec<Outcome> {
        let feasible = self.bilevel_feasible_points();
        let values = feasible.iter().map(|it| dot(&self.program.costs, it));
        let optimum = values.min().map(|it| it as f64);
        let status = optimum.map_or(Status::Infeasible, |_| Status::Optimal);
        let solve = |options: &Options| {
            let outcome = problem.solve_with(options, &mut |now| {
                let is_true = optimum.is_none() || now.progress.bound <= optimum;
                assert!(is_true, "seed {seed}, {options:?}: {now:?}");
                ControlFlow::Continue(())
            });
            let found = (
                outcome.status,
                outcome.progress.objective,
                outcome.progress.bound,
            );
            assert_eq!(
                found,
                (status, optimum, optimum),
                "seed {seed}, {options:?}"
            );
            if let Some(named) = &outcome.solution {
                let point = Vec::from_iter(named.iter().map(|it| it.1));
                assert!(feasible.contains(&point), "seed {seed}, {options:?}");
            }
            outcome
        };
        ways.iter().map(solve).collect()
    }

    fn bilevel_feasible_points(&self) -> Vec<Vec<i64>> {
        let mut points = self.program.points();
        let rows = &self.program.constraints[..self.follower_rows];
        points.retain(|point| rows.iter().all(|row| row.holds(point)));
        let cost = |point: &Vec<i64>| dot(&self.follower_costs, &point[self.leaders..]);
        let by_leader = points.chunk_by(|a, b| a[..self.leaders] == b[..self.leaders]);
        let best_answers = by_leader.flat_map(|answers| {
            let least = answers.iter().map(cost).min();
            answers
                .iter()
                .filter(move |point| Some(cost(point)) == least)
        });
        best_answers
            .filter(|point| self.program.admits(point))
            .cloned()
            .collect()
    }
}
