//! Each check passes on sound rows and fails on a row with that one fault.

use std::{fs, sync::LazyLock};

use minclue_instances::{Grid, Shape, random_grid, solutions};
use minclue_verify::{Verdict, verify};

const GRID: &str = "1234341223414123";

/// Unique puzzles of `GRID`: the smallest, one of 5 clues with none to spare, and one with a spare.
static PUZZLES: LazyLock<[String; 3]> = LazyLock::new(|| {
    let grid: Grid = GRID.parse().unwrap();
    let puzzle = |mask: u32| grid.puzzle((0..16).filter(|cell| mask >> cell & 1 == 1));
    let is_unique = |mask| solutions(&puzzle(mask), 2).len() == 1;
    let has_spare = |mask: u32| (0..16).any(|c| mask >> c & 1 == 1 && is_unique(mask ^ (1 << c)));
    [(4, false), (5, false), (5, true)].map(|(clues, spare)| {
        let fits = |&m: &u32| m.count_ones() == clues && is_unique(m) && has_spare(m) == spare;
        puzzle((0..1 << 16).find(fits).unwrap()).to_string()
    })
});

fn check(rows: &[&str]) -> Verdict {
    let header = "instance,config,status,best_solution,lower_bound,gap,puzzle,grid";
    let mut text = format!("{header}\n{}\n", rows.join("\n")).replace("GRID", GRID);
    for (name, puzzle) in ["FOUR", "FIVE", "SPARE"].iter().zip(&*PUZZLES) {
        text = text.replace(name, puzzle);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    verify(file.path()).unwrap()
}

#[track_caller]
fn assert_fails(rows: &[&str], expected: &str) {
    let found: Vec<_> = check(rows).failures.iter().map(|f| f.to_string()).collect();
    assert!(
        found.len() == 1 && found[0].contains(expected),
        "{rows:?}: {found:?}"
    );
}

#[test]
fn sound_rows_of_every_status_pass() {
    let verdict = check(&[
        "p,a,optimal,4,4,0,FOUR,GRID",
        "p,b,time_limit,5,4,20,SPARE,GRID",
        "p,c,memory_limit,4,4,0,FOUR,GRID",
        "p,d,error,,,,,GRID",
        "p,e,feasible,5,0,100,FIVE,GRID",
        "p,f,infeasible,,4,,,GRID",
    ]);
    assert!(verdict.failures.is_empty(), "{verdict:?}");
    assert_eq!((verdict.rows, verdict.puzzles), (6, 4));
}

#[test]
fn a_row_that_contradicts_itself_fails() {
    for (row, expected) in [
        ("optimal,5,4,20,FIVE,GRID", "lower_bound 4 is below"),
        ("optimal,,4,,,GRID", "best_solution is empty"),
        ("optimal,4,,,FOUR,GRID", "lower_bound is empty"),
        ("time_limit,4,4,0,FOUR,GRID", "both its bounds are 4"),
        ("time_limit,,17,,,GRID", "the number of cells"),
        ("time_limit,5,4,0,FIVE,GRID", "the bounds give 20.00"),
        ("time_limit,5,4,,FIVE,GRID", "gap is empty"),
        ("time_limit,,4,20,,GRID", "best_solution is empty"),
        ("time_limit,5,4,NaN,FIVE,GRID", "gap is \"NaN\""),
        ("splendid,4,4,0,FOUR,GRID", "not a known status"),
        ("error,,-1,,,GRID", "not a whole number"),
    ] {
        assert_fails(&[&format!("p,a,{row}")], expected);
    }
    let inverted = check(&["p,a,optimal,4,5,0,FOUR,GRID"]).failures;
    assert!(inverted[0].to_string().contains("lower_bound 5 exceeds 4"));
}

#[test]
fn a_wrong_puzzle_fails() {
    let other_size = format!("1,1,0,1{},GRID", ".".repeat(35));
    for (row, expected) in [
        ("4,4,0,FIVE,GRID", "the puzzle has 5 clues"),
        ("4,4,0,,GRID", "puzzle is empty"),
        ("4,4,0,1234............,GRID", "a second solution"),
        ("4,4,0,1243............,GRID", "from the grid at r1c3"),
        ("4,4,0,1134............,GRID", "the puzzle is invalid"),
        ("4,4,0,FOUR,1234", "the grid is invalid"),
        ("5,5,0,SPARE,GRID", "stays unique without its clue"),
        (&other_size, "differ in size"),
    ] {
        assert_fails(&[&format!("p,a,optimal,{row}")], expected);
    }
}

#[test]
fn rows_that_contradict_each_other_fail() {
    let sound = "p,a,time_limit,4,3,25,FOUR,GRID";
    let refuted = "lower_bound 5 is wrong: line 3 has a valid puzzle of 4 clues";
    for row in [
        "p,b,optimal,5,5,0,FIVE,GRID",
        "p,b,time_limit,,5,,,GRID",
        "alias,b,infeasible,,5,,,GRID",
    ] {
        assert_fails(&[row, sound], refuted);
    }
    assert_fails(
        &[sound, sound],
        "line 3 (instance p, a): line 2 has the same",
    );
    assert_fails(&[sound, "p,b,error,,,,,1234341221434321"], "another grid");
}

/// A puzzle of 75 clues that the search found for the 16x16 grid of seed 1.
const SPARSE: &str = "\
    EB......6....7...A.............C..2.8.4..C0.6..D1F.7.9E..58.....\
    .....F.A.3..5...35.....1.D.7..........0......C14.............E.6\
    ..B....9...136..........5769...2.0432.B......A..5...D...08....E.\
    ..8E.3....2F..0...........1..B...69.....8..B.1A....C4.78.......5";

#[test]
fn sparse_16x16_puzzles_are_checked_in_full() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    let row = |best, bound, puzzle: &str| {
        let gap = 100.0 * f64::from(best - bound) / f64::from(best);
        format!("p,a,memory_limit,{best},{bound},{gap},{puzzle},{grid}")
    };
    // Equal bounds make it try the puzzle without each clue, too.
    let verdict = check(&[&row(75, 75, SPARSE)]);
    assert!(verdict.failures.is_empty() && verdict.puzzles == 1);
    let fewer = SPARSE.replacen(|symbol| symbol != '.', ".", 1);
    assert_fails(&[&row(74, 40, &fewer)], "second solution");
}

#[test]
fn a_puzzle_has_the_boxes_of_its_grid() {
    for seed in 0..40 {
        let grid = random_grid(Shape::SIX_TALL, seed);
        let puzzle = grid.puzzle(6..36);
        let verdict = check(&[&format!("p,a,time_limit,30,0,100,{puzzle:#},{grid}")]);
        assert!(verdict.failures.is_empty(), "{verdict:?}");
    }
}
