use std::ops::ControlFlow;

use minclue_milp::{
    Status,
    bilevel::{Problem, Separation},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    go_on, in_workspace,
    small_program::{SmallProgram, dot, factors},
    with_files,
};

/// The follower has the last columns and the first rows.
struct Game {
    program: SmallProgram,
    leaders: usize,
    follower_costs: Vec<i64>,
    follower_rows: usize,
}

impl Game {
    fn random(seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (most, width) = [(5, 1), (3, 3), (2, 8)][seed as usize % 3];
        let [leaders, followers] = [(); 2].map(|()| random.random_range(1..=most));
        let range = |_| {
            let lower = if width == 1 {
                0
            } else {
                random.random_range(-3..=1)
            };
            (lower, lower + width)
        };
        let ranges = (0..leaders + followers).map(range).collect();
        let follower_rows = random.random_range(2..=5);
        let rows = follower_rows + random.random_range(0..=2);
        let program = SmallProgram::random(random, ranges, rows).0;
        // A follower that opposes the leader makes for the most cuts.
        let follower_costs = match seed % 4 {
            0 => factors(random, followers, 9),
            _ => program.costs[leaders..].iter().map(|cost| -cost).collect(),
        };
        Self {
            program,
            leaders,
            follower_costs,
            follower_rows,
        }
    }

    fn problem(&self) -> Problem {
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

/// `MINCLUE_PROGRAMS` asks for more than 500.
#[test]
fn seeded_programs_equal_brute_force_under_each_separation() {
    let count = std::env::var("MINCLUE_PROGRAMS").map_or(500, |count| count.parse().unwrap());
    let (mut infeasible, mut with_cuts) = (0, 0);
    for seed in 0..count {
        let game = Game::random(seed);
        let (problem, feasible) = (game.problem(), game.bilevel_feasible_points());
        let optimum = feasible
            .iter()
            .map(|point| dot(&game.program.costs, point) as f64)
            .reduce(f64::min);
        infeasible += u64::from(optimum.is_none());
        for &separation in Separation::ALL {
            let outcome = problem.solve(separation, &mut |now| {
                assert!(
                    optimum.is_none() || now.bound <= optimum,
                    "seed {seed}, {separation}: {now:?}"
                );
                ControlFlow::Continue(())
            });
            let status = optimum.map_or(Status::Infeasible, |_| Status::Optimal);
            let found = (
                outcome.status,
                outcome.progress.objective,
                outcome.progress.bound,
            );
            assert_eq!(
                found,
                (status, optimum, optimum),
                "seed {seed}, {separation}"
            );
            let point = outcome
                .solution
                .map(|named| Vec::from_iter(named.iter().map(|it| it.1)));
            assert!(
                point.is_none_or(|point| feasible.contains(&point)),
                "seed {seed}, {separation}"
            );
            with_cuts += u64::from(outcome.progress.cuts > 0);
        }
    }
    assert!(
        infeasible > 0 && with_cuts > count,
        "{infeasible} infeasible, {with_cuts} solves with cuts"
    );
}

fn assert_optimum(model: &str, auxiliary: &str, optimum: f64) {
    let problem = Problem::read(&in_workspace(model), &in_workspace(auxiliary)).unwrap();
    for &separation in Separation::ALL {
        let outcome = problem.solve(separation, &mut go_on);
        let found = (outcome.status, outcome.progress.objective);
        assert_eq!(
            found,
            (Status::Optimal, Some(optimum)),
            "{model}, {separation}"
        );
    }
}

#[test]
fn the_example_of_the_thesis_gives_minus_22() {
    assert_optimum(
        "examples/bilevel/moore-bard.lp",
        "examples/bilevel/moore-bard.aux",
        -22.0,
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_programs_of_mibs_have_their_known_optima() {
    for (name, optimum) in [
        ("moore90", -22.0),
        ("moore90_2", 5.0),
        ("linderoth", -2.0),
        ("knapsack", 2.0),
    ] {
        let stem = format!("../shared/data/bilevel/{name}");
        assert_optimum(&format!("{stem}.mps"), &format!("{stem}.txt"), optimum);
    }
}

#[test]
fn the_follower_may_answer_outside_the_leaders_constraints() {
    // The follower takes y = 5 + x, which the leader's constraint always forbids.
    let model = "Min\n x\nst\n own: y - x <= 5\n leader: y <= 4\nBinary\n x\nGeneral\n y\nEnd";
    let problem = with_files(model, "N 1\nM 1\nLC y\nLR own\nLO -1", Problem::read).unwrap();
    assert_eq!(
        problem.solve(Separation::Sep2, &mut go_on).status,
        Status::Infeasible
    );
}
