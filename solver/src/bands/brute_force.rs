//! Checks the front's tree and the sieve against brute force, on random sets over a few cells.

use std::collections::BTreeSet;

use rand::seq::IteratorRandom;

use super::view::rest_of_minirow;
use super::*;
use crate::kernel::{Columns, Portable, SetList};

fn some_of(rng: &mut ChaCha8Rng, cells: u32, sizes: Range<usize>) -> u32 {
    let size = rng.random_range(sizes.start as u32..sizes.end as u32);
    let chosen = crate::cells::bits(cells).choose_multiple(rng, size as usize);
    chosen.into_iter().map(|cell| 1 << cell).sum()
}

#[test]
fn the_last_levels_list_just_the_fronts_that_hit_every_set() {
    const CELLS: u32 = 0x7f;
    let (mut rng, mut total) = (ChaCha8Rng::seed_from_u64(1), 0);
    for round in 0..60 {
        let set = |_| {
            Cells([
                some_of(&mut rng, CELLS, 1..5),
                some_of(&mut rng, CELLS, 1..6),
            ])
        };
        let sets: SetList<2> = (0..2 * round).map(set).collect();
        let view = View {
            transposed: false,
            last: 2,
        };
        let case = Case {
            view,
            clues: 9,
            budget: 3 + round % 3,
            caps: [2 + round % 4, 4],
            least: round % 5 % 4,
        };
        let (mut front, mut children) = (Front::default(), Vec::new());
        let root = Node {
            clues: Cells::EMPTY,
            live: Cells([CELLS; 2]),
        };
        if front.branch(Portable, &sets, &case, root, &mut children) && case.may_leave(case.budget)
        {
            front.add_leaf(Portable, root.clues);
        }
        front.finish(Portable, &case, &children, case.budget - 1);
        let mut leaves =
            Vec::from_iter((0..front.leaves.len()).map(|index| front.leaves.get(index)));
        leaves.sort();
        let all = (0..=CELLS).flat_map(|first| (0..=CELLS).map(move |second| [first, second]));
        let expected = Vec::from_iter(all.filter(|&clues| {
            (case.least..=case.budget).contains(&Cells(clues).len())
                && (0..2).all(|word| clues[word].count_ones() as usize <= case.caps[word])
                && sets.iter().all(|set| !set.misses(Cells(clues)))
        }));
        assert_eq!(leaves, expected, "round {round}");
        total += leaves.len();
    }
    assert!(total > 1000, "{total}");
}

#[test]
fn every_completion_is_below_a_survivor_of_the_sieve() {
    const FRONT: u32 = 0x1f;
    const LAST: u32 = 0xfff;
    let view = View {
        transposed: false,
        last: 2,
    };
    let (mut rng, mut completions, mut dropped) = (ChaCha8Rng::seed_from_u64(1), 0, 0);
    for round in 0..40 {
        let mut pool = Pool::new(&minclue_instances::random_grid(
            minclue_instances::Shape::NINE,
            0,
        ));
        for index in 0..15 + 8 * round {
            let last = match index % 4 {
                0 => rest_of_minirow(rng.random_range(0..12u32) as usize),
                _ => some_of(&mut rng, LAST, 3..7),
            };
            let [first, second] = [(); 2].map(|()| some_of(&mut rng, FRONT, 1..4));
            pool.sets.push(Cells([first, second, last]));
        }
        let (mut sets, mut sieve, mut fronts) =
            (Sets::default(), Sieve::default(), Columns::default());
        sets.absorb(view, &pool);
        // More than the sieve takes at once.
        let all = (0..=FRONT).flat_map(|first| (0..=FRONT).map(move |second| [first, second]));
        all.for_each(|front| fronts.push(front));
        let clues = 6 + round % 3;
        sieve.sift(Portable, &sets, &fronts, 0..fronts.len(), LAST, clues);
        let survivors =
            Vec::from_iter((0..sieve.survivors.len()).map(|index| sieve.survivors.get(index)));
        dropped += fronts.len() - BTreeSet::from_iter(survivors.iter().map(|it| &it[..2])).len();
        for [first, second] in (round % 7..fronts.len())
            .step_by(7)
            .map(|index| fronts.get(index))
        {
            let unhit = Vec::from_iter(
                pool.sets
                    .iter()
                    .filter(|set| set.misses(Cells([first, second, 0]))),
            );
            let starts = Vec::from_iter(survivors.iter().filter(|it| it[..2] == [first, second]));
            for last in (0..=LAST).filter(|&last| Cells([first, second, last]).len() <= clues) {
                if unhit.iter().all(|set| set.0[2] & last != 0) {
                    let is_below = |&&[.., chosen, live]: &&[u32; 5]| {
                        last & chosen == chosen && last & !(chosen | live) == 0
                    };
                    assert!(
                        starts.iter().any(is_below),
                        "round {round}: {first} {second} {last}"
                    );
                    completions += 1;
                }
            }
        }
    }
    assert!(
        completions > 1000 && dropped > 1000,
        "{completions} {dropped}"
    );
}
