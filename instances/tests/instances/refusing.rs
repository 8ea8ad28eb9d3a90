//! Bad input gets a message with its file, line and cause.

use std::{fs::File, io};

use minclue_instances::{Puzzle, Shape, load, random_grid, read_from, solutions};
use proptest::{collection::vec, prelude::*, sample::Index, test_runner::RngSeed};

use crate::writing::{A, B, NINE, PUZZLE, drawn, each, lines, rows, sixteen_forms};

#[track_caller]
fn assert_error(text: impl AsRef<[u8]>, line: usize, cause: &str) {
    let error = lines(text).expect_err(cause);
    assert!(
        error.starts_with(&format!("grids.txt, line {line}: ")),
        "{error}"
    );
    assert!(error.contains(cause), "{error} lacks {cause}");
}

#[test]
fn a_bad_grid_on_one_line() {
    let rounded = format!("{}{}", &NINE[..15], "0".repeat(66));
    for (line, cause) in [
        (
            "b 123434122143432",
            "16, 36, 81 or 256 cells, but this has 15",
        ),
        (&NINE[1..], "but this has 80"),
        (&format!("b {NINE}1 2.5"), "but this has 82"),
        (&each(&NINE[1..], ","), "but this has 80"),
        ("b 12343412214343x1", "r4c3 is not a digit from 1 to 4"),
        (
            &NINE.replacen('6', "é", 1),
            "r1c4 is not a digit from 1 to 9",
        ),
        ("1234341221434351", "r4c3 is not a digit from 1 to 4"),
        ("b 1134341221434321", "r1c1 and r1c2 both hold 1 in one row"),
        ("b 1234143221434321", "both hold 1 in one column"),
        ("b 1....1..........", "r1c1 and r2c2 both hold 1 in one box"),
        ("b 123....4....1...", "r1c1 and r4c1"),
        (
            "b 123....4...1....",
            "no solution: no grid has the clues at r1c",
        ),
        ("\"b,c\",1234341221434321", "the id \"b,c\" has a comma"),
        (&format!("{A} {B}"), "two grids that differ at r3c2"),
        (
            "b,7.93645E+80",
            "spreadsheet has turned the grid into the number 7.93645E+80",
        ),
        ("b;7,93645E+80", "number 7,93645E+80"),
        (&rounded, "spreadsheet"),
        ("hello world", "\"hello world\" is not a grid"),
    ] {
        assert_error(format!("a {A}\r\n\r\n{line}\r\n"), 3, cause);
    }
    assert_error([b"caf\xe9 ", A.as_bytes()].concat(), 1, "not UTF-8");
    assert_error(format!("grid 12343412\nb {B}"), 1, "but this has 8");
    assert_error("some words", 1, "is not a grid");
    assert!(
        lines("# nothing\n")
            .unwrap_err()
            .ends_with("holds no grids")
    );
    assert!(
        lines(b"PK\x03\x04...")
            .unwrap_err()
            .contains("save it as CSV")
    );
}

#[test]
fn a_bad_drawn_grid_names_the_line_of_its_row() {
    let good = drawn(NINE, 3, 3);
    assert_error(good.replace("7 9 3", "7 NaN NaN"), 1, "is not a grid");
    assert_error(
        good.replace("9 6 1", "9 9 1"),
        6,
        "r5c1 and r5c2 both hold 9 in one row",
    );
    assert_error(good.replace("9 6 1", "9 x 1"), 6, "r5c2 is not a digit");
    assert_error(
        good.replace(' ', "").replace("961", "9x1"),
        6,
        "r5c2 is not a digit",
    );
    assert_error(
        good.replace("9 6 1", "9 1"),
        6,
        "row 5 of the grid has 8 cells",
    );
    assert_error(
        format!("\n{}", rows(NINE, 9)[..8].join("\n")),
        2,
        "ends after 8 of its 9 rows",
    );
}

#[test]
fn a_clash_in_a_16x16_grid_shows_the_symbol_as_written() {
    let mut digits = random_grid(Shape::SIXTEEN, 1).digits().to_vec();
    let at = digits.iter().position(|&digit| digit == 12).unwrap();
    digits[at ^ 1] = 12;
    let forms = sixteen_forms(&digits);
    for (form, symbol) in [(&forms[0], "C"), (&forms[20], "L"), (&forms[30], "12")] {
        assert_error(form, 1, &format!("both hold {symbol} in one row"));
    }
}

#[test]
fn a_puzzle_with_several_solutions_shows_two() {
    let puzzle = PUZZLE.replacen('6', ".", 1);
    let error = lines(&puzzle).unwrap_err();
    assert!(
        error.contains("line 1: the puzzle has several solutions"),
        "{error}"
    );
    let shown = Vec::from_iter(error.lines().skip(1).map(str::trim));
    assert!(shown.len() == 2 && shown[0] != shown[1]);
    for grid in shown {
        assert_eq!(solutions(&grid.parse::<Puzzle>().unwrap(), 2).len(), 1);
        assert!(
            puzzle
                .chars()
                .zip(grid.chars())
                .all(|(clue, digit)| clue == '.' || clue == digit)
        );
    }
}

#[test]
fn input_past_the_limits_is_refused() {
    let endless = read_from("endless", io::repeat(b'1')).unwrap_err();
    assert!(
        endless
            .to_string()
            .contains("line 1: the line is longer than the limit of 64 KiB")
    );
    assert_error(format!("{A}\n{}\n", "1".repeat(70_000)), 2, "64 KiB");
    let dir = tempfile::tempdir().unwrap();
    File::create(dir.path().join("sparse"))
        .unwrap()
        .set_len(2 << 30)
        .unwrap();
    assert!(
        load("sparse", dir.path())
            .unwrap_err()
            .to_string()
            .contains("limit of 1 GiB")
    );
}

fn samples() -> Vec<String> {
    let six = format!("{:#}", random_grid(Shape::SIX_TALL, 1).puzzle(3..36));
    let mut samples = vec![
        format!("id,quizzes,solutions\n\"a\",{PUZZLE},{NINE}\nb,{A},{A} # c\n"),
        format!(
            "Grid 01\n{}{six}:3x2 1.5\n{}",
            drawn(PUZZLE, 3, 3),
            drawn(&six, 3, 2)
        ),
        Vec::from_iter(
            rows(PUZZLE, 9)
                .iter()
                .map(|row| each(row, ",").replace('.', "")),
        )
        .join("\n"),
        format!("7\t{}\n{A}\n{B}\n", each(NINE, "\t")),
    ];
    samples.extend(
        sixteen_forms(random_grid(Shape::SIXTEEN, 1).digits())
            .into_iter()
            .step_by(9),
    );
    samples
}

fn damage() -> impl Strategy<Value = Vec<u8>> {
    let marks = vec(
        prop::sample::select(&b"019.AGP_*,;:|\t\n\r \"#-+Ee[x"[..]),
        0..4,
    );
    prop_oneof![4 => marks, 1 => vec(any::<u8>(), 0..3), 1 => Just("é─\u{feff}".into())]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_text_gives_grids_or_a_message(
        sample in prop::sample::select(samples()),
        edits in vec((any::<Index>(), prop_oneof![4 => 0..3usize, 1 => 0..200usize], damage()), 1..5),
    ) {
        let mut bytes = sample.into_bytes();
        for (place, length, insert) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), insert);
        }
        let _ = String::from_utf8_lossy(&bytes).lines().map(str::parse::<Puzzle>).count();
        match lines(&bytes) {
            Ok(listed) => prop_assert!(!listed.is_empty()),
            Err(error) => prop_assert!(error.starts_with("grids.txt"), "{error}"),
        }
    }
}
