use std::fs;

use minclue_edge_matching::{Board, Puzzle, load};

const PIECES: &str = "0 1 2 0\n0 0 3 1\n2 4 0 0\n3 0 0 4\n";

fn read(text: &str) -> Result<Vec<(String, Puzzle)>, String> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("p.txt"), text).unwrap();
    load("p.txt", dir.path())
}

#[test]
fn a_seed_always_gives_the_same_puzzle_and_both_texts_read_back() {
    assert_eq!(
        format!("{:#}", Puzzle::generate(2, 22, 1).unwrap()),
        "colours 22 / 4 0 0 14 / 0 4 3 0 / 8 0 0 3 / 0 8 14 0"
    );
    for seed in 0..20 {
        let puzzle =
            Puzzle::generate_with_hints(2 + seed as usize % 5, 9, seed, seed as usize % 5).unwrap();
        assert_eq!(format!("{puzzle:#}").parse().as_ref(), Ok(&puzzle));
        assert_eq!(read(&puzzle.to_string()), Ok(vec![("0".into(), puzzle)]));
    }
}

#[test]
fn headers_separators_and_names_are_understood() {
    let expected = read(&PIECES.replacen("\n", " 2 2 2\n", 1))
        .unwrap()
        .remove(0)
        .1;
    for text in [
        "\u{feff}# mine\r\n0,1,2,0,2,2,2\r\n0,0,3,1,,,\r\n\r\n2;4;0;0\r\n3\t0\t0\t4 # last",
        "N S W E row col turns\n0 2 0 1 2 2 2\n0 3 1 0\n2 0 0 4\n3 0 4 0",
        ",row,column,turns,top,right,bottom,left\n0,2.0,2.0,2.0,0,1,2,0\n1,,,,0,0,3,1\n2,,,,2,4,0,0\n3,,,,3,0,0,4",
        "row\tcolumn\tturns\ttop\tright\tbottom\tleft\n2\t2\t2\t0\t1\t2\t0\n\t\t\t0\t0\t3\t1\n\t\t\t2\t4\t0\t0\n\t\t\t3\t0\t0\t4",
    ] {
        assert_eq!(
            read(text),
            Ok(vec![("0".into(), expected.clone())]),
            "{text}"
        );
    }
    let several = read(&format!("{PIECES}puzzle my one\n{PIECES}Puzzle\n{PIECES}")).unwrap();
    assert_eq!(
        Vec::from_iter(several.iter().map(|it| &*it.0)),
        ["0", "my one", "2"]
    );
}

#[test]
fn bad_lists_name_their_line_and_cause() {
    for (old, new, expected) in [
        ("2 4 0 0", "2 4 0", "line 3: a piece is 4 numbers"),
        ("2 4 0 0", "2 -4 0 0", "line 3: the colour \"-4\" is not"),
        (
            "2 4 0 0",
            "2 0 4 0",
            "line 3: the piece is grey (0) on opposite edges",
        ),
        (
            "2 4 0 0",
            "2 4 4 0",
            "line 1: a 2x2 board needs 4 pieces with two grey",
        ),
        (
            "2 4 0 0",
            "2 5 0 0",
            "line 3: the colour 5, first seen here, is on 1 edge",
        ),
        (
            "2 4 0 0\n",
            "",
            "line 1: the puzzle that starts here has 3 pieces",
        ),
        (
            "2 4 0 0",
            "2 4 0 0 3 1 0",
            "line 3: a 2x2 board has no cell r3c1",
        ),
        (
            "2 4 0 0",
            "2 4 0 0 1 1 0",
            "line 3: piece 3 at r1c1 turns a colour to the frame",
        ),
        (
            "2 4 0 0",
            "2 4 0 0 1 1 4",
            "line 3: the number of turns \"4\"",
        ),
        (
            "0\n3 0 0 4",
            "0 1 1 1\n3 0 0 4 1 1 2",
            "line 4: piece 4 at r1c1 lies on piece 3",
        ),
        (
            "0\n3 0 0 4",
            "0 1 1 1\n3 0 0 4 1 2 3",
            "line 4: piece 4 at r1c2 does not match",
        ),
        (
            "0 1 2 0",
            "colours 3\n0 1 2 0",
            "line 4: the colour 4 is above the 3",
        ),
        (
            "0 1 2 0",
            "top right bottom lft\n0 1 2 0",
            "line 1: the column \"lft\" is unknown",
        ),
        (
            "3 0 0 4",
            "3 0 0 4\npuzzle 0",
            "line 5: the name \"0\" is already used on line 1",
        ),
    ] {
        let error = read(&PIECES.replace(old, new)).unwrap_err();
        assert!(
            error.contains(&format!("p.txt, {expected}")),
            "{new}: {error}"
        );
    }
    assert!(read("# nothing").unwrap_err().contains("holds no pieces"));
    assert!(
        load("m99-l22", "".as_ref())
            .unwrap_err()
            .contains("from 2 to 24")
    );
}

#[test]
fn a_board_that_breaks_a_rule_is_refused() {
    let puzzle: Puzzle = PIECES.replacen("\n", " 1 1 0\n", 1).parse().unwrap();
    assert!(Board::parse(&puzzle, "1:0 2:0 3:0 4:0").unwrap().is_full());
    for (board, cause) in [
        ("1:0 4:3 . .", "does not match"),
        ("1:0 . . 1:2", "is at r1c1 too"),
        ("1:0 2:1 . .", "to the frame"),
        (". 2:0 . .", "fixed piece 1"),
        ("1:0 5:0 . .", "not PIECE:TURNS"),
        ("1:0 . .", "3 cells"),
    ] {
        assert!(
            Board::parse(&puzzle, board).unwrap_err().contains(cause),
            "{board}"
        );
    }
}
