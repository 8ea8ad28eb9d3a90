//! Tables, and the forms of other programs and sites.

use std::path::Path;

use minclue_instances::{Shape, load, random_grid, read_from};

use crate::writing::{A, B, NINE, PUZZLE, drawn, each, lines, rows, sixteen_forms, warnings};

#[track_caller]
fn assert_ids(text: &str, ids: &[&str]) {
    let set = read_from("grids.txt", text.as_bytes()).unwrap_or_else(|it| panic!("{it}\n{text}"));
    assert_eq!(
        Vec::from_iter(set.instances.iter().map(|it| &it.id)),
        ids,
        "{text}"
    );
}

#[track_caller]
fn assert_only(text: &str, grid: impl ToString) {
    assert_eq!(
        lines(text),
        Ok(vec![format!("0 {}", grid.to_string())]),
        "{text}"
    );
    assert_eq!(warnings(text), [""; 0], "{text}");
}

#[track_caller]
fn assert_error(text: &str, cause: &str) {
    let error = lines(text).expect_err(text);
    assert!(error.contains(cause), "{error}\n{text}");
}

#[test]
fn a_table_under_a_header_is_csv() {
    for delimiter in [",", ";", "\t"] {
        let table = |text: String| text.replace('|', delimiter);
        for (text, ids) in [
            (
                format!("id|grid\n#1|{A}\n# a remark\n\"# 2\"|{B}"),
                ["#1", "# 2"],
            ),
            (format!("name|board\na #1|{A}\n#b|{B}|"), ["a #1", "#b"]),
            (
                format!("the name of it|its whole Sudoku grid\n# 1|{A}\n#b|{B}"),
                ["# 1", "#b"],
            ),
            (format!("grid|id\n{A}|#1\n{B}|-1"), ["#1", "-1"]),
            (
                format!("id|note|grid\na:|#x|{A}\nb|\"one, two;\n\n# \"\"3\"\"\"|{B}"),
                ["a:", "b"],
            ),
            (
                format!("id|grid|note\na|{A}|it is 5\" wide\nb|{B}"),
                ["a", "b"],
            ),
            (format!("id|grid\na|{A}|2.5\n=\"007\"|{B}"), ["a", "007"]),
            (format!("grid|rating\n7|{A}|1\n8|{B}|2"), ["7", "8"]),
            (format!("grid|name\n{A};x\n{B}\ty"), ["x", "y"]),
            (format!("Nummer|Gitter\n\n#a|{A}\nb|{B}"), ["#a", "b"]),
            (
                format!("id|note|grid\n#1|\"x\ny\"|{A}\n# a|\"remark\nb||{B}"),
                ["#1", "b"],
            ),
            (
                format!("Nummer|Gitter\n#a|{}\nb|{B}", PUZZLE.replace('.', "-")),
                ["#a", "b"],
            ),
            (format!("Stufe|Gitter\nx|{A}\nx|{B}"), ["0", "1"]),
            (format!("some|prose\na|{A}\n{B}|2.5"), ["a", "1"]),
            (format!("set_id|id|grid\ns|a|{A}\ns|b|{B}"), ["a", "b"]),
            (format!("grid|no. of clues\n{A}|4\n{B}|4"), ["0", "1"]),
            (format!("grid no|grid\n7|{A}\n8|{B}"), ["7", "8"]),
            (
                format!("id|grid\n# 1|{}\nb|{B}", each(NINE, " ")),
                ["# 1", "b"],
            ),
            (
                format!("quiz|solution\n{A}|{A}\n#{PUZZLE}|{NINE}\n{B}|{B}"),
                ["0", "1"],
            ),
            (format!("grid|id\n{A}|a\n#{NINE}|old\n{B}|b"), ["a", "b"]),
            (format!("source|grid\n#x|{A}\n#x|{B}"), ["0", "1"]),
        ] {
            assert_ids(&table(text), &ids);
        }
        for (text, cause) in [
            (format!("id|grid\na|{A}\n#2|"), "line 3: \"#2"),
            (format!("id|grid\na|{A}\nb|---"), "line 3: "),
            (format!("id|grid\n8|{A}\n9|\n10|{NINE}"), "line 3: \"9"),
            (format!("2|{A}\n3|\n4|{NINE}"), "line 2: \"3"),
            (
                format!("id|grid\n\"a\nb\"|{A}"),
                "line 2: the id \"a\\nb\" has a line break",
            ),
            (
                format!("id|grid\nSmith|2019|{A}"),
                "line 2: the row has 3 fields",
            ),
            (
                format!("id|grid|note\na|{A}|\"x\nb|{B}|\"y\""),
                "line 2: a field starts with a quote",
            ),
            (
                format!("id|grid|note\na|{A}|\"x\ny\"\na|{B}|"),
                "line 4: the id \"a\" is already used",
            ),
        ] {
            assert_error(&table(text), cause);
        }
    }
    assert_error(&format!("id,grid\na;b,{A}"), "has a semicolon");
}

#[test]
fn a_comment_that_looks_like_a_grid_with_an_id_gets_a_warning() {
    let found = warnings(format!("#1 {A}\n#{A}\n# old {A}\n#2 {A}\nb {B}"));
    assert!(
        found.len() == 1 && found[0].contains("line 1: skipped \"#1 "),
        "{found:?}"
    );
    assert!(found[0].ends_with("(lines skipped: 2)"), "{found:?}");
    assert_error(
        &format!("#1 {A}\n#2 {B}"),
        "line 1: each grid is in a comment",
    );
}

#[test]
fn a_header_never_drops_a_row_or_an_id_in_silence() {
    for (text, warning) in [
        (
            format!("code,grid\nx1,{A}"),
            "line 2: no column is called id or name, so \"x1\" is no id",
        ),
        (format!("a,lost\nb,{A}"), "line 1: skipped \"a,lost\""),
    ] {
        let found = warnings(text);
        assert!(found.len() == 1 && found[0].contains(warning), "{found:?}");
    }
    assert_only(&format!("puzzle,solution,rating\n{PUZZLE},{NINE},2"), NINE);
}

#[test]
fn a_count_may_stand_above_a_list() {
    for count in ["2", "1000", "49151", "100000"] {
        let text = format!("{count}\n{PUZZLE}\n{A}");
        assert_ids(&text, &["0", "1"]);
        assert!(warnings(text)[0].contains(&format!("skipped \"{count}\"")));
    }
}

#[test]
fn labels_that_repeat_are_no_ids() {
    let text = format!("easy {A}\nhard {NINE}\neasy {B}");
    assert_ids(&text, &["0", "1", "2"]);
    assert!(warnings(text)[0].contains("line 3: \"easy\" also stands before the grid on line 1"));
}

#[test]
fn dashes_are_empty_cells_in_every_layout() {
    // Its sixth row has no clue, and so looks like a rule.
    let dashes = PUZZLE.replace('.', "-");
    let plain = rows(&dashes, 9).join("\n");
    let banded = Vec::from_iter(
        rows(&dashes, 27)
            .iter()
            .map(|band| rows(band, 9).join("\n")),
    );
    let spaced = Vec::from_iter(rows(&dashes, 9).iter().map(|row| each(row, " "))).join("\n");
    for text in [
        dashes.clone(),
        format!("id,grid\n0,{dashes}"),
        each(&dashes, ","),
        each(&dashes, " ").replace('-', "-1"),
        rows(&dashes, 9).join(" "),
        plain.clone(),
        banded.join("\n\n"),
        banded.join("\n---+---+---\n"),
        drawn(&dashes, 3, 3),
        drawn(&dashes, 3, 3).replace(' ', ""),
        spaced.replace('-', "-1"),
        spaced.replace('-', "-1").replace(' ', ","),
        spaced,
    ] {
        assert_only(&text, NINE);
    }
    assert_eq!(lines(format!("{plain}\n{plain}")).unwrap().len(), 2);
    let some = NINE.replace('7', "-");
    let banded = Vec::from_iter(rows(&some, 27).iter().map(|band| rows(band, 9).join("\n")));
    assert_only(&banded.join("\n---------\n"), NINE);
    assert_only("----\n3-12\n2143\n4321", A);
    assert_ids(
        &format!("2020-01-31 {A}\n1-2 - {B}"),
        &["2020-01-31", "1-2 -"],
    );

    let grid = random_grid(Shape::SIXTEEN, 1);
    let puzzle = grid.puzzle((16..256).filter(|cell| cell % 17 != 0));
    let forms = sixteen_forms(puzzle.digits());
    for text in forms.iter().filter(|text| text.contains('.')) {
        assert_only(&text.replace('.', "-"), &grid);
    }
    let number = |&digit: &u8| {
        if digit == 0 {
            "-1".into()
        } else {
            digit.to_string()
        }
    };
    let row = |row: &[u8]| Vec::from_iter(row.iter().map(number)).join("\t");
    let table = Vec::from_iter(puzzle.digits().chunks(16).map(row)).join("\n");
    assert_only(&format!("4\n1\n{table}"), &grid);
    assert_only(&format!("16 16\n{}", table.replace("-1", "-")), &grid);
}

#[test]
fn a_size_may_stand_above_each_grid() {
    let table = rows(PUZZLE, 9).join("\n");
    for size in ["9", "3", "3 3", "9x9", "9,9", "81", "1\n\n9"] {
        assert_only(&format!("{size}\n{table}"), NINE);
    }
    assert_only(&format!("Sudoku, easy\n9\n{table}"), NINE);
    assert_ids(&format!("9\n{table}\n4\n{A}"), &["0", "1"]);
    assert!(warnings(format!("7\n{table}"))[0].contains("skipped \"7\""));
    assert_error(&format!("{A}\n123\n{B}"), "line 2");
}

#[test]
fn library_lines_keep_clues_apart_from_placed_digits() {
    let placed = format!("+7+9{}", &PUZZLE[2..]);
    let text = format!(":0100:7:{placed}:512 613:714::");
    let set = read_from("", text.as_bytes()).unwrap();
    assert_eq!(set.instances[0].to_string(), format!("0 {NINE}"));
    assert_eq!(set.into_puzzles()[0].to_string(), PUZZLE);
    assert_only(&placed, NINE);
}

#[test]
fn candidates_stand_for_the_one_grid_that_they_allow() {
    let written = |is_candidate: &dyn Fn(usize, u8) -> bool| {
        let marks = (0..81).flat_map(|cell| (b'1'..=b'9').map(move |digit| (cell, digit)));
        String::from_iter(marks.map(|it| {
            if is_candidate(it.0, it.1) {
                char::from(it.1)
            } else {
                '.'
            }
        }))
    };
    let (puzzle, grid) = (PUZZLE.as_bytes(), NINE.as_bytes());
    let with_clues = written(&|cell, digit| [b'.', digit].contains(&puzzle[cell]));
    assert_only(&with_clues, NINE);
    assert_only(&format!("{} 2.5", with_clues.replace('.', "0")), NINE);
    let other = |cell: usize| if grid[cell] == b'1' { b'2' } else { b'1' };
    let is_extra = |cell: usize, digit| digit == other(cell) && puzzle[cell] != b'.';
    let pairs = written(&|cell, digit| {
        digit == grid[cell] || is_extra(cell, digit) || cell == 0 && digit == b'9'
    });
    assert_only(&pairs, NINE);
    assert_error(&with_clues.replacen('7', ".", 1), "no solution");
    assert_error(&written(&|_, _| true), "several solutions");
}

#[test]
fn a_link_stands_for_its_puzzle() {
    let zeros = PUZZLE.replace('.', "0");
    for link in [
        format!("https://example.org/sudoku.htm?bd={zeros}&level=3"),
        format!("http://example.org/2020/puzzle-{zeros}.html"),
        format!("https://example.org/#{PUZZLE}"),
        format!("www.example.org/?q=p%3D{}", PUZZLE.replace('.', "%2E")),
    ] {
        assert_only(&link, NINE);
        assert_ids(&format!("id,puzzle\nx,\"{link}\""), &["x"]);
        assert_ids(&format!("x <{link}>"), &["x"]);
        assert_eq!(
            load(&link, Path::new("")).unwrap()[0].grid.to_string(),
            NINE
        );
    }
    assert_ids(
        &format!("https://example.org/7 {A}"),
        &["https://example.org/7"],
    );
    let error = load("https://example.org/7", Path::new("")).unwrap_err();
    assert!(error.to_string().contains("never fetched"), "{error}");
}

#[test]
fn a_size_that_is_not_supported_is_named() {
    for side in [5, 8, 10, 12, 25] {
        let digits = Vec::from_iter((0..side * side).map(|it| (it / side + it % side) % side));
        let symbol = |it: &usize| char::from(b"123456789ABCDEFGHIJKLMNOP"[*it]).to_string();
        let number = |it: &usize| {
            if *it == 2 {
                ".".into()
            } else {
                (it + 1).to_string()
            }
        };
        let symbols = Vec::from_iter(digits.iter().map(symbol));
        let numbers = Vec::from_iter(digits.iter().map(number));
        let table = |cells: &[String], gap| {
            Vec::from_iter(cells.chunks(side).map(|it| it.join(gap))).join("\n")
        };
        for text in [
            symbols.concat(),
            table(&symbols, ""),
            table(&symbols, " "),
            table(&numbers, ","),
            format!("{side}\n{}", table(&numbers, " ")),
            format!("{A}\nbig {}", numbers.join(" ")),
        ] {
            assert_error(&text, &format!("{side}x{side} grids are not supported"));
        }
    }
}

#[test]
fn other_symbols_for_empty_cells_get_advice() {
    let spaces = PUZZLE.replace('.', " ");
    let trimmed = Vec::from_iter(rows(&spaces, 9).into_iter().map(str::trim_end));
    for text in [&spaces, &rows(&spaces, 9).join("\n"), &trimmed.join("\n")] {
        assert_error(text, "write . for each empty cell");
    }
    for symbol in ["x", "?", "–"] {
        let text = format!("a {}", PUZZLE.replace('.', symbol));
        assert_error(&text, &format!("'{symbol}' is no cell; write ."));
    }
}
