//! The trusted search against brute force, and the reader. Damage to real certificates is tested
//! with the solver, which this crate must not know.

use super::trusted::bound::{Plan, find};
use super::{Certificate, Rejection};

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    fn subset(&mut self, cells: &[usize], one_in: usize) -> Vec<usize> {
        cells.iter().copied().filter(|_| self.below(one_in) == 0).collect()
    }
}

fn fewest_by_brute_force(used: &[usize], sets: &[Vec<usize>]) -> usize {
    let bit = |cell| 1 << used.iter().position(|other| other == cell).unwrap();
    let masks: Vec<u32> = sets.iter().map(|set| set.iter().map(bit).sum()).collect();
    let hitters = (0..1u32 << used.len()).filter(|clues| masks.iter().all(|set| set & clues != 0));
    hitters.map(u32::count_ones).min().unwrap() as usize
}

/// The sets use up to 14 cells, spread over `0..cells` so that every word has some.
fn equals_brute_force<const W: usize>(seed: u64, is_spread: bool) {
    let mut random = Random(seed);
    let (count, step) = (6 + random.below(9), if is_spread { 64 * W / 14 } else { 1 });
    let (cells, used) = (count * step, (0..count).map(|n| n * step).collect::<Vec<_>>());
    // Small sets make the hitters large. Many sets reach past the heads of the lists.
    let (size, most_sets) = [(2, 40), (3, 60), (4, 400), (7, 400)][random.below(4)];
    let mut sets = Vec::new();
    for _ in 0..=random.below(most_sets) {
        let mut set: Vec<usize> = (0..size).map(|_| used[random.below(count)]).collect();
        set.sort();
        set.dedup();
        sets.push(set);
    }
    let fewest = fewest_by_brute_force(&used, &sets);
    let all: Vec<usize> = (0..cells).collect();
    for most in [fewest - 1, fewest, random.below(count + 1)] {
        let cases = match random.below(3) {
            // Thirds whose thresholds cover all cases, or nearly do.
            0 => (0..3)
                .map(|n| {
                    (
                        all[n * cells / 3..(n + 1) * cells / 3].to_vec(),
                        (most + 3 + random.below(3) - n) / 3,
                    )
                })
                .collect(),
            _ => (0..random.below(5))
                .map(|_| (random.subset(&all, 2), random.below(most + 3)))
                .collect(),
        };
        let weights: Vec<u32> =
            (0..random.below(sets.len() + 3)).map(|_| random.below(4) as u32).collect();
        let plan =
            Plan { cases, weights: &weights, threads: random.below(3), progress: &|_, _| {} };
        let found = find::<W>(cells, &sets, most, &plan);
        assert_eq!(found.is_some(), most >= fewest, "seed {seed}, {most} cells");
        if let Some(hitter) = found {
            assert!(hitter.len() <= most, "seed {seed}");
            assert!(sets.iter().all(|set| set.iter().any(|cell| hitter.contains(cell))));
        }
    }
}

#[test]
fn the_search_equals_brute_force_under_any_hints() {
    (0..1200).for_each(|seed| equals_brute_force::<2>(seed, false));
    (0..150).for_each(|seed| equals_brute_force::<2>(seed, true));
    (0..150).for_each(|seed| equals_brute_force::<4>(seed, true));
}

#[test]
fn weights_that_only_reach_the_bound_prove_nothing() {
    let (sets, weights) = ([vec![0, 1], vec![2, 3]], [u32::MAX; 2]);
    let plan = Plan { cases: Vec::new(), weights: &weights, threads: 1, progress: &|_, _| {} };
    assert_eq!(find::<2>(4, &sets, 1, &plan), None);
    assert_eq!(find::<2>(4, &sets, 2, &plan), Some(vec![0, 2]));
}

const HEAD: &str = "minclue-certificate 1\ngrid 1234341221434321\n";
const RIVAL: &str = "rival 2134341212434321\n";

fn check(text: &str) -> Result<(), Rejection> {
    text.parse::<Certificate>().unwrap().check(1, &|_| {})
}

#[test]
fn a_failed_claim_names_its_cells() {
    let rejection = check(&format!("{HEAD}bound 2\n{RIVAL}")).unwrap_err().to_string();
    assert!(rejection.ends_with(": r1c1 (as clues: 1...............)"), "{}", rejection);
    assert!(check(&format!("{HEAD}bound {}\n{RIVAL}", usize::MAX)).is_err());
    assert_eq!(check(&format!("{HEAD}bound 0\n")), Ok(()));
}

#[test]
fn text_from_other_hands_is_read() {
    let text = format!("\u{feff}{HEAD}\n# A note\n bound\t1 \nhint of a later kind\n{RIVAL}");
    assert_eq!(check(text.replace('\n', "\r\n").trim_end()), Ok(()));
}

#[test]
fn what_is_no_certificate_is_refused_with_its_line() {
    let refused = |text: &str, expected: &str| {
        let message = text.parse::<Certificate>().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{}", message);
    };
    refused("", "line 1: a certificate has `minclue-certificate 1`");
    refused("minclue-certificate 2\n", "line 1: this checker reads only version 1");
    refused(HEAD, "line 3: a certificate has `bound K`");
    refused(&format!("{HEAD}bound -1"), "line 3: \"-1\" is not a whole number");
    for (record, cause) in [
        ("bound 9", "a certificate has only one"),
        ("grid 2134341212434321", "a certificate has only one"),
        ("rival 21343412", "a grid has 16, 36, 81 or 256 cells"),
        ("rival 213434121243432é", "'é' is not a digit"),
        ("rival 2134341212434321:3x3", "what follows the colon"),
        ("rival 123456456123231564564231312645645312", "this has another size"),
        ("hint case band 3 1", "this grid has no band 3"),
        ("hint case band 1", "a case is written"),
        ("hint weight 4294967296", "\"4294967296\" is not"),
        ("riva", "expected `rival GRID`"),
    ] {
        refused(&format!("{HEAD}bound 1\n{record}"), &format!("line 4: {cause}"));
    }
}

#[test]
fn a_rival_is_held_to_the_boxes_of_its_grid() {
    let wide = "123456456123231564564231312645645312";
    let tall = "142536253614361425415263526341634152";
    let claim = |grid, rival| format!("minclue-certificate 1\ngrid {grid}\nbound 1\nrival {rival}");
    let other = "123456456123231564564231645312312645";
    assert_eq!(check(&claim(wide, other)), Ok(()));
    assert_eq!(check(&claim(wide, tall)), Err(Rejection::InvalidRival(4)));
}

#[test]
fn the_sets_are_exported_whole() {
    let certificate: Certificate = format!("{HEAD}bound 1\n{RIVAL}").parse().unwrap();
    assert_eq!(certificate.to_hgr().unwrap(), "p hs 16 1\n1 2 9 10\n");
    assert!(certificate.to_lp().unwrap().contains("\n line4: r1c1 + r1c2 + r3c1 + r3c2 >= 1\n"));
}

#[test]
fn the_trusted_part_stays_short_and_to_itself() {
    let dir = concat!(env!("CARGO_MANIFEST_DIR"), "/src/trusted");
    let read = |entry: std::io::Result<std::fs::DirEntry>| std::fs::read_to_string(entry?.path());
    let text: String = std::fs::read_dir(dir).unwrap().flat_map(read).collect();
    assert!((100..400).contains(&text.lines().count()));
    assert!(!text.contains("crate::") && !text.contains("super::super"));
}
