use minclue_milp::{
    Status,
    bilevel::{Problem, Separation},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    game::{Game, every_way, seeds},
    go_on, in_workspace,
    small_program::{SmallProgram, factors},
    with_files,
};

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
}

#[test]
fn seeded_programs_equal_brute_force_in_every_way() {
    let (count, mut infeasible, mut with_cuts) = (seeds(500).end, 0, 0);
    for seed in 0..count {
        let game = Game::random(seed);
        for outcome in game.assert_equals_brute_force(&game.problem(), &every_way(), seed) {
            infeasible += u64::from(outcome.status == Status::Infeasible);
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
    for options in every_way() {
        let outcome = problem.solve_with(&options, &mut go_on);
        let found = (outcome.status, outcome.progress.objective);
        assert_eq!(
            found,
            (Status::Optimal, Some(optimum)),
            "{model}, {options:?}"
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
