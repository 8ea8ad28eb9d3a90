//! No damage to a certificate makes a false claim pass.

use minclue_checker::{Certificate, Rejection};
use minclue_instances::{Grid, Puzzle, Shape, random_grid, solutions};
use minclue_solver::Method;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::certificates::certified;

/// A certificate that holds, in pieces.
struct Sample {
    grid: Grid,
    optimum: usize,
    puzzle: String,
    rivals: Vec<String>,
    rng: ChaCha8Rng,
}

impl Sample {
    fn of(grid: Grid, seed: u64) -> Self {
        let (outcome, text) = certified(&grid, |it| it.cuts = 20, |_| false);
        let rivals = text.lines().filter_map(|line| line.strip_prefix("rival "));
        Self {
            grid,
            optimum: outcome.progress.lower_bound,
            puzzle: format!("{:#}", outcome.progress.best.unwrap()),
            rivals: rivals.map(str::to_owned).collect(),
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// `records` come on line 4, before the rivals.
    fn text(&self, bound: usize, records: &str) -> String {
        let rivals = String::from_iter(self.rivals.iter().map(|it| format!("rival {it}\n")));
        format!(
            "minclue-certificate 1\ngrid {}\nbound {bound}\n{records}{rivals}",
            self.grid
        )
    }

    fn check(&self, bound: usize, records: &str) -> Result<(), Rejection> {
        let certificate: Certificate = self.text(bound, records).parse().unwrap();
        certificate.check(2, &|_| {})
    }

    #[track_caller]
    fn assert_hit(&self, bound: usize, records: &str) {
        let Err(Rejection::Hit(cells, clues)) = self.check(bound, records) else {
            panic!("no cells were found: {} {records}", self.grid);
        };
        assert!(cells.len() < bound);
        assert!(self.rivals.iter().all(|rival| !solves(rival, &clues)));
    }

    fn cell(&mut self) -> usize {
        self.rng.random_range(0..self.puzzle.len())
    }

    fn random_hints(&mut self) -> String {
        let mut hints = String::new();
        for _ in 0..self.rng.random_range(1..6) {
            let kind = ["band", "stack"][self.rng.random_range(0..2)];
            let (place, least) = (self.rng.random_range(1..3), self.rng.random_range(0..7));
            hints += &format!("hint case {kind} {place} {least}\n");
        }
        hints + &format!("hint weight {}\n", self.rng.random::<u32>())
    }
}

fn solves(grid: &str, puzzle: &str) -> bool {
    (grid.chars().zip(puzzle.chars())).all(|(digit, clue)| clue == '.' || clue == digit)
}

fn with(text: &str, place: usize, symbol: char) -> String {
    format!("{}{symbol}{}", &text[..place], &text[place + 1..])
}

fn samples() -> impl Iterator<Item = Sample> {
    let shapes = [Shape::FOUR, Shape::SIX, Shape::SIX_TALL];
    (0..9).map(move |seed| Sample::of(random_grid(shapes[seed as usize % 3], seed), seed))
}

#[test]
fn a_bound_too_high_fails_and_a_true_one_holds_under_any_hints() {
    for mut sample in samples() {
        sample.assert_hit(sample.optimum + 1, &format!("puzzle {}\n", sample.puzzle));
        for _ in 0..10 {
            sample.rivals.shuffle(&mut sample.rng);
            let hints = sample.random_hints();
            sample.assert_hit(sample.optimum + 1, &hints);
            assert_eq!(sample.check(sample.optimum, &hints), Ok(()));
        }
    }
}

#[test]
fn without_a_needed_rival_the_cells_that_it_ruled_out_are_found() {
    for mut sample in samples() {
        let clue = sample.puzzle.find(|symbol| symbol != '.').unwrap();
        let fewer = with(&sample.puzzle, clue, '.');
        sample.rivals.retain(|rival| !solves(rival, &fewer));
        sample.assert_hit(sample.optimum, "");
    }
}

#[test]
fn a_false_rival_is_named_though_it_would_prove_more() {
    for mut sample in samples() {
        let (grid, side) = (format!("{:#}", sample.grid), sample.grid.shape().side());
        let verdict = |sample: &Sample, rival: &str| {
            sample.check(sample.optimum + 1, &format!("rival {rival}\n"))
        };
        assert_eq!(verdict(&sample, &grid), Err(Rejection::OwnRival(4)));
        let mut false_rivals = vec![
            with(&grid, sample.cell(), '.'),
            with(&grid, sample.cell(), '9'),
        ];
        // Two cells swapped keep their row or column right. Two rows or columns swapped keep all but the boxes.
        let swaps = (0..40).map(|_| vec![(sample.cell(), sample.cell())]);
        let rows = Vec::from_iter((0..side).map(|n| (n, side * (side - 1) + n)));
        let columns = Vec::from_iter((0..side).map(|n| (side * n, side * n + side - 1)));
        for swaps in swaps.chain([rows, columns]) {
            let mut symbols = Vec::from_iter(grid.chars());
            swaps.iter().for_each(|&(a, b)| symbols.swap(a, b));
            false_rivals.push(String::from_iter(symbols));
        }
        let is_valid =
            |text: &str| !text.contains('.') && Puzzle::parse_as(sample.grid.shape(), text).is_ok();
        for rival in false_rivals.iter().filter(|rival| !is_valid(rival)) {
            assert_eq!(verdict(&sample, rival), Err(Rejection::InvalidRival(4)));
        }
    }
}

#[test]
fn a_puzzle_is_accepted_just_when_the_plain_solver_accepts_it() {
    for mut sample in samples() {
        let grid = format!("{:#}", sample.grid);
        for _ in 0..60 {
            let [from, to, source] = [(); 3].map(|()| sample.cell());
            let digit = grid.as_bytes()[if source % 4 == 0 { source } else { to }];
            let text = with(&with(&sample.puzzle, from, '.'), to, digit.into());
            let is_right = Puzzle::parse_as(sample.grid.shape(), &text).is_ok_and(|puzzle| {
                puzzle.clue_count() == sample.optimum
                    && solutions(&puzzle, 2) == [sample.grid.clone()]
            });
            let verdict = sample.check(sample.optimum, &format!("puzzle {text}\n"));
            assert_eq!(verdict.is_ok(), is_right, "{text}");
        }
    }
}

#[test]
fn a_cut_or_garbled_file_proves_nothing_false() {
    for mut sample in samples() {
        let hints = sample.random_hints();
        let text = sample.text(sample.optimum + 1, &hints);
        for round in 0..200 {
            let place = sample
                .rng
                .random_range(0..text.len().min(100 + round * round));
            let symbol = b"0123456789. \n#:x"[sample.rng.random_range(0..16)];
            let damaged = match round % 3 {
                0 => text[..place].to_owned(),
                1 => with(&text, place, symbol.into()),
                _ => [&text[..place], &text[place + 1..]].concat(),
            };
            if let Ok(certificate) = damaged.parse::<Certificate>()
                && certificate.check(1, &|_| {}).is_ok()
            {
                assert!(certificate.bound() <= sample.optimum, "{damaged}");
            }
        }
    }
}

#[test]
fn a_split_that_leaves_a_case_out_hides_no_hitter() {
    for sample in samples().filter(|it| it.grid.shape() == Shape::SIX) {
        // Many of these splits have no case for any hitter, and some miss only one spread of the clues.
        for thresholds in 0..64 {
            let case = |band: usize| {
                format!(
                    "hint case band {} {}\n",
                    band + 1,
                    3 + (thresholds >> (2 * band) & 3)
                )
            };
            let hints = String::from_iter((0..2 + usize::from(thresholds % 5 > 0)).map(case));
            sample.assert_hit(sample.optimum + 1, &hints);
        }
    }
}

/// The verdict on a certificate with another bound, and with only the lines that `keep` accepts.
fn check_edited(
    text: &str,
    bound: usize,
    mut keep: impl FnMut(&str) -> bool,
) -> Result<(), Rejection> {
    let edit = |line: &str| match line.starts_with("bound ") {
        true => format!("bound {bound}\n"),
        false => format!("{line}\n"),
    };
    let text = String::from_iter(text.lines().filter(|line| keep(line)).map(edit));
    text.parse::<Certificate>().unwrap().check(2, &|_| {})
}

#[test]
fn a_9x9_verdict_is_the_same_with_any_of_its_cases_left_out() {
    let (outcome, text) = certified(
        &random_grid(Shape::NINE, 18),
        |it| (it.method, it.max_clues, it.cuts) = (Method::Bands, Some(13), 40),
        |_| false,
    );
    assert_eq!(text.matches("hint case").count(), 3);
    let fails = |&bound: &usize| check_edited(&text, bound, |_| true).is_err();
    let too_high = (outcome.progress.lower_bound..).find(fails).unwrap();
    for kept in 0..8 {
        let verdict = |bound| {
            let mut cases = (0..3).map(|case| kept >> case & 1 == 1);
            let keep = |line: &str| !line.starts_with("hint case") || cases.next().unwrap();
            check_edited(&text, bound, keep)
        };
        assert_eq!(verdict(too_high - 1), Ok(()));
        assert!(matches!(verdict(too_high), Err(Rejection::Hit(..))));
    }
}

#[test]
fn a_damaged_16x16_certificate_fails_without_a_search() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    let (outcome, text) = certified(&grid, |it| it.cuts = 200, |it| it.lower_bound > 0);
    let bound = outcome.progress.lower_bound;
    assert_eq!(
        check_edited(&text, bound + 1, |_| true),
        Err(Rejection::WeakWeights(bound))
    );
    let mut lines = (0..text.lines().count()).rev();
    let cut = check_edited(&text, bound, |_| lines.next() >= Some(40));
    assert!(matches!(cut, Err(Rejection::WeakWeights(proven)) if proven < bound));

    let Err(Rejection::Hit(_, clues)) = check_edited(&text, 60, |_| true) else {
        panic!("no cells were found");
    };
    let mut rivals = text.lines().filter_map(|line| line.strip_prefix("rival "));
    assert!(rivals.all(|rival| !solves(rival, &clues)));
}
