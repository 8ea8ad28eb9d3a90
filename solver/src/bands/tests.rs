//! Plants valid puzzles among a few decoy cells, and checks that every split finds them.

use std::collections::BTreeSet;

use minclue_instances::{Puzzle, Shape, Symmetry, solutions};
use rand::seq::IndexedRandom;

use super::*;
use crate::engine::Event;
use crate::kernel::{Kernel, WithSimd};

/// Minimal puzzles of 17 to 22 clues, chosen for their different spreads over the bands and stacks.
const PUZZLES: &str = include_str!("spreads.txt");

fn covers(case: &Case, spread: [usize; 3]) -> bool {
    let [first, second] = [0, 1].map(|word| spread[case.view.band_of(word)]);
    (case.least..=case.budget).contains(&(first + second))
        && first <= case.caps[0]
        && second <= case.caps[1]
}

fn spread(clues: Cells<3>, transposed: bool) -> [usize; 3] {
    View {
        transposed,
        last: 2,
    }
    .look(clues)
    .0
    .map(|word| word.count_ones() as usize)
}

#[test]
fn every_spread_is_in_exactly_one_case_of_every_split() {
    for clues in 0..=40 {
        for cases in plan::splits(clues) {
            for (a, b) in (0..=clues).flat_map(|a| (0..=clues - a).map(move |b| (a, b))) {
                let covering = cases
                    .iter()
                    .filter(|case| covers(case, [a, b, clues - a - b]));
                assert_eq!(covering.count(), 1, "{a} and {b} of {clues}: {cases:?}");
            }
        }
    }
}

struct Planting {
    pool: Pool<3>,
    planted: Cells<3>,
}

impl WithSimd for Planting {
    type Output = ();

    fn call<S: Simd>(mut self, simd: S) {
        let mut bands = Bands::default();
        // Generating sets takes most of the time, so one view stands for all.
        bands.sets[1..].iter_mut().for_each(Sets::skip_stocking);
        let cases = plan::splits(self.planted.len()).flatten();
        for case in cases.filter(|case| covers(case, spread(self.planted, case.view.transposed))) {
            let front = |clues| case.view.look(clues).0[..2].to_vec();
            // The search drops needless clues from the last band, but never from the front.
            let mut stop_at_planted = |event: Event<3>| match event.puzzle {
                Some(found)
                    if front(found) == front(self.planted) && (found - self.planted).is_empty() =>
                {
                    ControlFlow::Break(())
                }
                _ => ControlFlow::Continue(()),
            };
            let parts = bands.parts(simd, &self.pool, &[case]);
            let mut context = Context::new(simd, &mut self.pool, &mut stop_at_planted);
            let found = parts
                .iter()
                .try_for_each(|part| bands.explore(&mut context, part))
                .is_break();
            assert!(
                found,
                "{case:?} misses {}",
                self.pool.grid.puzzle(self.planted.iter())
            );
        }
    }
}

/// Plants the puzzle under a symmetry, as it is and with a clue more. Returns the spreads that were planted.
fn plant(text: &str, seed: u64) -> Vec<[[usize; 3]; 2]> {
    let puzzle =
        Symmetry::random(Shape::NINE, seed).apply_to_puzzle(&text.parse::<Puzzle>().unwrap());
    let [grid] = &solutions(&puzzle, 2)[..] else {
        panic!("{text} is not valid")
    };
    let (given, empty): (Vec<usize>, Vec<usize>) =
        (0..81).partition(|&cell| puzzle.digits()[cell] != 0);
    let clues: Cells<3> = given.into_iter().collect();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut pool = Pool::new(grid);
    let sparsest =
        |cell: usize| spread(clues, false)[cell / 27] + spread(clues, true)[cell % 9 / 3];
    let extra = Cells::single(*empty.iter().min_by_key(|&&cell| sparsest(cell)).unwrap());
    pool.allowed = clues | extra | empty.choose_multiple(&mut rng, 8).copied().collect();
    crate::smallest_sets(grid, seed as usize % 4 * 60, &mut |set| {
        pool.sets.push(set.iter().copied().collect());
        ControlFlow::Continue(())
    });
    let spreads = [clues, clues | extra].map(|planted| {
        Kernel::best().dispatch(Planting {
            pool: pool.clone(),
            planted,
        });
        [false, true].map(|transposed| spread(planted, transposed))
    });
    spreads.to_vec()
}

#[test]
fn finds_a_planted_puzzle_of_each_spread() {
    let spreads: Vec<_> = PUZZLES
        .lines()
        .zip(0..)
        .flat_map(|(text, seed)| plant(text, seed))
        .collect();
    assert!(spreads.contains(&[[6; 3]; 2]));
    let sorted = |mut spread: [usize; 3]| {
        spread.sort();
        spread
    };
    assert!(
        spreads
            .into_iter()
            .flatten()
            .map(sorted)
            .collect::<BTreeSet<_>>()
            .len()
            >= 45
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn finds_planted_puzzles_of_the_17_clue_list() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../shared/data/puzzles/17-clue-1000.txt"
    );
    let list = std::fs::read_to_string(path).unwrap();
    let spreads: Vec<_> = list
        .lines()
        .step_by(10)
        .zip(0..)
        .flat_map(|(text, seed)| plant(&text[..81], seed))
        .collect();
    assert!(spreads.contains(&[[6; 3]; 2]));
}
