//! MibS's short form, against a brute force that knows nothing of its expansion.

use minclue_milp::bilevel::{Problem, Separation};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    game::every_way,
    go_on,
    small_program::{SmallProgram, dot, factors},
    with_files,
};

struct Interdiction {
    program: SmallProgram,
    follower_costs: Vec<i64>,
    prices: Vec<i64>,
    budget: i64,
}

impl Interdiction {
    fn random(seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let count = random.random_range(1..=5);
        let ranges = Vec::from_iter((0..count).map(|_| (0, random.random_range(1..=2))));
        let rows = random.random_range(0..=2);
        let program = SmallProgram::random(random, ranges, rows).0;
        Self {
            follower_costs: match seed % 3 {
                0 => factors(random, count, 9),
                _ => program.costs.clone(),
            },
            prices: (0..count).map(|_| random.random_range(0..6)).collect(),
            budget: random.random_range(-1..9),
            program,
        }
    }

    fn auxiliary(&self, by_name: bool) -> String {
        let (count, own) = (self.prices.len(), self.program.constraints.len());
        let rows = if by_name { own } else { own + count };
        let mut text = format!("N {count}\nM {rows}\n");
        let costs = self.follower_costs.iter().enumerate();
        if by_name {
            text += "@VARSBEGIN\n";
            text.extend(costs.map(|(column, cost)| format!("v{column} {cost}\n")));
            text += "@CONSTSBEGIN\n";
            text.extend((0..rows).map(|row| format!("c{row}\n")));
        } else {
            text.extend(costs.map(|(column, cost)| format!("LC {}\nLO {cost}\n", count + column)));
            text.extend((1..=rows).map(|row| format!("LR {row}\n")));
        }
        text.extend(self.prices.iter().map(|price| format!("IC {price}\n")));
        text + &format!("IB {}\n", self.budget)
    }

    fn optimum(&self) -> Option<i64> {
        let (count, mut points) = (self.prices.len(), self.program.points());
        points.retain(|point| self.program.admits(point));
        let plans = (0..1 << count).map(|bits| Vec::from_iter((0..count).map(|it| bits >> it & 1)));
        let value = |plan: Vec<i64>| {
            let left = points.iter().filter(|point| dot(&plan, point) == 0);
            let costs =
                left.map(|it| (dot(&self.follower_costs, it), -dot(&self.program.costs, it)));
            Some(costs.min()?.1)
        };
        (plans.filter(|plan| dot(&self.prices, plan) <= self.budget))
            .filter_map(value)
            .min()
    }
}

#[test]
fn seeded_programs_equal_brute_force() {
    let (mut infeasible, mut harmed) = (0, 0);
    for seed in 0..300 {
        let game = Interdiction::random(seed);
        let (model, optimum) = (game.program.mps(), game.optimum());
        let problem = with_files(&model, &game.auxiliary(seed % 2 == 0), Problem::read).unwrap();
        for options in every_way() {
            let found = problem.solve_with(&options, &mut go_on).progress.objective;
            assert_eq!(
                found,
                optimum.map(|it| it as f64),
                "seed {seed}, {options:?}"
            );
        }
        infeasible += usize::from(optimum.is_none());
        let prices = vec![1; game.prices.len()];
        let idle = Interdiction {
            budget: 0,
            prices,
            ..game
        };
        harmed += usize::from(optimum.is_some() && optimum != idle.optimum());
    }
    assert!(infeasible > 5 && harmed > 50, "{infeasible}, {harmed}");
}

const MODEL: &str = "max\n 3 a + 2 b\nst\n k: a + b <= 4\ngeneral\n a b\nend";
const SHORT: &str = "N 2\nM 3\nLC 2\nLC 3\nLR 1\nLR 2\nLR 3\nLO 3\nLO 2\nOS -1\nIC 1\nIC 1\nIB 1";

#[test]
fn an_upper_bound_may_follow_from_the_constraints() {
    let problem = with_files(MODEL, SHORT, Problem::read).unwrap();
    let solution = problem
        .solve(Separation::Sep2, &mut go_on)
        .solution
        .unwrap();
    let expected = [("interdict_a", 1), ("interdict_b", 0), ("a", 0), ("b", 4)];
    assert_eq!(solution, expected.map(|(name, value)| (name.into(), value)));
}

#[test]
fn a_short_form_that_could_mean_something_else_is_refused() {
    for (from, to, cause) in [
        ("IB 1", "", "an IB line must give the budget"),
        (
            "IC 1\nIB",
            "IB",
            "2 variables needs an IC line, but there are 1",
        ),
        ("LC 2\nLC 3", "LC 0\nLC 1", "the indices 2 to 3"),
        ("LR 1", "LR 0", "count from 1, after the budget"),
        ("a + b", "a - b", "variable a needs an upper bound"),
    ] {
        let [model, short] = [MODEL, SHORT].map(|text| text.replace(from, to));
        let error = with_files(&model, &short, Problem::read)
            .err()
            .expect(cause);
        assert!(error.to_string().contains(cause), "{error}");
    }
}
