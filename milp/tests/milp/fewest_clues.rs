use minclue_milp::{
    Status,
    fewest_clues::{Method, Problem, Reveal},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{go_on, small_program::SmallProgram, with_files};

fn mask(bits: &[i64]) -> u32 {
    bits.iter()
        .rev()
        .fold(0, |mask, &bit| mask << 1 | bit as u32)
}

#[test]
fn seeded_programs_equal_brute_force() {
    let mut infeasible = 0;
    for seed in 0..40 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (columns, rows) = (random.random_range(1..=9), random.random_range(0..=5));
        let (program, solution) = SmallProgram::random(random, vec![(0, 1); columns], rows);
        let mut rivals = program.points();
        rivals.retain(|point| program.admits(point) && *point != solution);
        let pins_down = |clues: u32| {
            rivals
                .iter()
                .all(|rival| (mask(rival) ^ mask(&solution)) & clues != 0)
        };
        let text = String::from_iter(
            (0..)
                .zip(&solution)
                .map(|(column, bit)| format!("v{column} {bit}\n")),
        );

        for (reveal, allowed) in [(Reveal::Any, u32::MAX), (Reveal::Ones, mask(&solution))] {
            let valid =
                (0..1 << columns).filter(|&clues| clues & !allowed == 0 && pins_down(clues));
            let fewest = valid.map(|clues| clues.count_ones() as usize).min();
            infeasible += usize::from(fewest.is_none());
            let read = |model: &_, solution: &_| Problem::read(model, solution, reveal);
            let problem = with_files(&program.mps(), &text, read).unwrap();
            for &method in Method::ALL {
                let outcome = problem.solve(method, &mut go_on);
                let best = outcome.progress.best;
                let expected = (
                    fewest.map_or(Status::Infeasible, |_| Status::Optimal),
                    fewest,
                );
                assert_eq!(
                    (outcome.status, best.as_ref().map(Vec::len)),
                    expected,
                    "{seed} {reveal} {method}"
                );
                let bit = |&item: &usize| 1 << problem.clue(item).0[1..].parse::<u32>().unwrap();
                assert!(best.is_none_or(|items| pins_down(items.iter().map(bit).sum())));
            }
        }
    }
    assert!(infeasible > 0);
}

#[test]
fn a_wrong_solution_or_model_is_refused_by_name() {
    let model = "Min\nst\n one: a + b = 1\nBinary\n a b\nEnd";
    for (model, solution, cause) in [
        (model, "a 1\nb 1", "second: it breaks constraint one"),
        (
            model,
            "a 1\nc 0",
            "second, line 2: the model has no variable \"c\"",
        ),
        (model, "a 0.5", "line 1: a is 0.5, not 0 or 1"),
        (model, "a\na 0", "line 2: a is listed twice"),
        (
            &model.replace(" a b\n", " a\n"),
            "a",
            "model: variable b is not binary",
        ),
    ] {
        let error = with_files(model, solution, |a, b| Problem::read(a, b, Reveal::Any))
            .err()
            .unwrap();
        assert!(error.to_string().ends_with(cause), "{error}");
    }
}
