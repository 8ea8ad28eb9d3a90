//! Each form of a file gives the grids of the clean one.

use std::{fs, path::Path};

use minclue_instances::{Grid, Shape, Symmetry, load, random_grid, read_from};

use crate::{
    shared_data,
    writing::{A, B, NINE, PUZZLE, drawn, each, lines, rows, sixteen_forms, warnings},
};

#[track_caller]
fn assert_grid(text: impl AsRef<str>, id: &str, grid: impl ToString) {
    let text = text.as_ref();
    assert_eq!(
        lines(text),
        Ok(vec![format!("{id} {}", grid.to_string())]),
        "{text}"
    );
}

#[test]
fn grids_without_ids_are_numbered_from_zero() {
    let read = lines(format!("# two grids\n{A}\n\n{B}"));
    assert_eq!(read.unwrap(), [format!("0 {A}"), format!("1 {B}")]);
}

#[test]
fn layout_and_encoding_change_nothing() {
    let plain = format!("a#1 {A}\né b {B}\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 11] = [
        format!("\u{feff}{plain}").into(),
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        format!("Id Sudoku Grid\n\n  a#1\t{A} # first\n# note\né b   {B}").into(),
        format!("id,grid\n\"a#1\",\"{A}\"\n,\né b;{B};\n").into(),
        format!("\u{feff}Id Grid\na#1 {A}\n\u{feff}Id Grid\né b\u{a0}{B}\u{a0}").into(),
        [b"# caf\xe9\n", plain.as_bytes()].concat(),
        utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
        utf16(&plain, u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(lines(&form).unwrap(), plain.lines().collect::<Vec<_>>());
        assert_eq!(warnings(form), [""; 0]);
    }
}

#[test]
fn one_a_line_with_ids_ratings_and_columns() {
    let zeros = PUZZLE.replace('.', "0");
    for (text, id) in [
        (format!("{NINE} 11.9"), "0"),
        (format!("{PUZZLE} ED=11.9/1.2/1.2 by someone"), "0"),
        (format!("{PUZZLE};11.80;11.80;2.60;a list;7"), "0"),
        (format!("{PUZZLE}#easy"), "0"),
        (format!("17 {NINE}\t2.5 # hard"), "17"),
        (format!("first: {NINE}"), "first"),
        (format!("Puzzle #3,{NINE}"), "Puzzle #3"),
        (format!("1234567890123456 {NINE}"), "1234567890123456"),
        (format!("quizzes,solutions\n{zeros},{NINE}"), "0"),
        (format!("x\t{zeros}\t{NINE}"), "x"),
        (
            format!("source,question,answer,grid_rating\nforum,{PUZZLE},{NINE},3"),
            "0",
        ),
        (
            format!("grid,name,note\n{NINE},\"a \"\"b\"\"\",\"x, y\""),
            "a \"b\"",
        ),
        (format!("rating;id;grid\n3,5;z;=\"{NINE}\""), "z"),
        (format!(",puzzle\n7,'{zeros}"), "7"),
        (rows(NINE, 9).join(" "), "0"),
        (format!("g {} 2.5", rows(PUZZLE, 9).join("/")), "g"),
    ] {
        assert_grid(text, id, NINE);
    }
    assert_grid(format!("12 {A} 3"), "12", A);
}

#[test]
fn a_puzzle_stands_for_its_solution() {
    for blank in [".", "0", "_", "*"] {
        let puzzle = PUZZLE.replace('.', blank);
        assert_grid(&puzzle, "0", NINE);
        assert_grid(rows(&puzzle, 9).join("\n"), "0", NINE);
        assert_grid(drawn(&puzzle, 3, 3), "0", NINE);
    }
    let sdm = format!("{}\n{}\n", PUZZLE.replace('.', "0"), "0234301221034320");
    assert_eq!(lines(sdm).unwrap(), [format!("0 {NINE}"), format!("1 {A}")]);
}

#[test]
fn one_cell_a_field() {
    let names = Vec::from_iter((0..81).map(|cell| Shape::NINE.cell_name(cell))).join(",");
    let numbers = Vec::from_iter((0..81).map(|cell| cell.to_string())).join(",");
    for delimiter in [",", ";", "\t", ", "] {
        for cells in [NINE, PUZZLE] {
            let gaps = |text: &str| each(text, delimiter).replace('.', "");
            assert_grid(each(cells, delimiter), "0", NINE);
            assert_grid(gaps(cells), "0", NINE);
            assert_grid(format!("first{delimiter}{}", gaps(cells)), "first", NINE);
            let table = Vec::from_iter(rows(cells, 9).into_iter().map(gaps));
            assert_grid(table.join("\r\n"), "0", NINE);
            assert_grid(table.join(&format!("{delimiter}\n")) + delimiter, "0", NINE);
        }
    }
    let cells = each(NINE, ",");
    assert_grid(format!("7,{cells}"), "7", NINE);
    assert_grid(format!("{names}\n{cells}"), "0", NINE);
    assert_grid(format!("{numbers}\n{cells}"), "0", NINE);
    assert_grid(format!("{names},id\n{cells},7"), "7", NINE);
    assert_grid(each(A, ","), "0", A);
    assert_grid(",2.0,3,4\n3.0,,1,2\n2.0,1.0,4,3\n4.0,3.0,2,1", "0", A);
    assert_grid(",,,\n3,,1,2\n2,1,4,3\n4,3,2,1", "0", A);
}

#[test]
fn rows_as_programs_and_forums_write_them() {
    let plain = rows(PUZZLE, 9).join("\n");
    let ruled = drawn(PUZZLE, 3, 3);
    let framed = |top: &str, side: &str| {
        let body = ruled.lines().map(|line| format!(" {side} {line} {side}\n"));
        format!("{top}\n{}{top}\n", String::from_iter(body))
    };
    for text in [
        format!("#Asomeone\n#D a description\n[Puzzle]\n{plain}\n"),
        ruled.replace(' ', ""),
        ruled.replace('|', "!"),
        ruled.replace(['-', '+'], "").replace('|', " "),
        ruled.replace('|', "│").replace('-', "─").replace('+', "┼"),
        framed("*-----------*", "|"),
        framed(".-------.-------.", ":"),
        format!(
            "Has anyone solved this one? It has 17 clues.\n[code]\n{ruled}[/code]\nThanks, and have fun"
        ),
        format!(
            "[[{}]]",
            Vec::from_iter(rows(NINE, 9).iter().map(|row| each(row, ", "))).join("],\n [")
        ),
    ] {
        assert_grid(text, "0", NINE);
    }
    let titled = format!("Grid 01\n{plain}\nGrid 02\n{}", rows(A, 4).join("\n"));
    assert_eq!(
        lines(&titled).unwrap(),
        [format!("Grid 01 {NINE}"), format!("Grid 02 {A}")]
    );
    assert_eq!(warnings(titled), [""; 0]);
    assert_grid(drawn(A, 2, 2).replace(' ', ""), "0", A);
}

#[test]
fn six_by_six_in_either_box_shape() {
    for shape in [Shape::SIX, Shape::SIX_TALL] {
        for seed in 0..100 {
            let grid = random_grid(shape, seed);
            assert_grid(grid.to_string(), "0", &grid);
            let puzzle = format!("{:#}", grid.puzzle((0..36).filter(|cell| cell % 7 != 0)));
            assert_grid(
                drawn(&puzzle, shape.box_rows(), shape.box_columns()),
                "0",
                &grid,
            );
        }
        let grids = Vec::from_iter((0..100).map(|seed| random_grid(shape, seed)));
        let unmarked = String::from_iter(grids.iter().map(|grid| format!("{grid:#}\n")));
        let read = read_from("", unmarked.as_bytes()).unwrap().instances;
        assert!(read.iter().map(|instance| &instance.grid).eq(&grids));
    }
}

#[test]
fn sixteen_by_sixteen_in_each_alphabet() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    // The first row keeps only symbols that a 4x4 grid could have.
    let kept = |&cell: &usize| {
        if cell < 16 {
            grid.digits()[cell] < 4
        } else {
            cell % 9 != 0
        }
    };
    let puzzle = grid.puzzle((0..256).filter(kept));
    for digits in [grid.digits(), puzzle.digits()] {
        for text in sixteen_forms(digits) {
            assert_grid(text, "0", &grid);
        }
    }
    assert_grid(format!("big {grid} 7.5"), "big", &grid);
    let many =
        String::from_iter((0..16).map(|seed| format!("{}\n", random_grid(Shape::FOUR, seed))));
    assert_eq!(lines(many).unwrap().len(), 16);
}

#[test]
fn equivalent_grids_and_skipped_text_are_warnings() {
    let image = |seed| Symmetry::random(Shape::NINE, seed).apply_to_grid(&NINE.parse().unwrap());
    let other = random_grid(Shape::NINE, 1);
    let text = format!("My collection\na {NINE}\nb {other}\nc {}", image(1));
    let expected = [
        "grids.txt, line 1: skipped \"My collection\", which is not a grid (lines skipped: 1)",
        "grids.txt, line 4: grid \"c\" is equivalent to grid \"a\" on line 2",
    ];
    assert_eq!(warnings(text), expected);
    let copies = warnings(String::from_iter(
        (0..100).map(|seed| format!("{}\n", image(seed))),
    ));
    assert!(
        copies.len() == 6 && copies[5].contains("line 7: more grids"),
        "{copies:?}"
    );
    for shape in crate::SHAPES {
        for seed in 0..20 {
            let grid = random_grid(shape, seed);
            let image = Symmetry::random(shape, seed).apply_to_grid(&grid);
            let found = warnings(format!("{grid}\n{image}"));
            assert!(
                found
                    .iter()
                    .any(|warning| warning.contains("is equivalent")),
                "{grid}"
            );
        }
    }
}

#[test]
fn a_name_can_be_a_file_a_grid_or_a_built_in_set() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("grids.sdk"), rows(PUZZLE, 9).join("\n")).unwrap();
    let grid = |spec: &str| load(spec, dir.path()).unwrap().remove(0).grid;
    for spec in ["grids.sdk", "quick", NINE, &PUZZLE.replace('.', "_")] {
        assert_eq!(grid(spec).to_string(), NINE);
    }
    let large: Grid = random_grid(Shape::SIXTEEN, 2);
    assert_eq!(grid(&large.to_string()), large);
    let quick = load("quick", dir.path()).unwrap();
    let ids: Vec<_> = quick.iter().map(|instance| &instance.id).collect();
    assert_eq!(ids, ["figure-1", "random-1", "random-2", "random-3"]);
    let error = |spec| load(spec, dir.path()).unwrap_err().to_string();
    assert!(error("12343412214343x1").contains("r4c3"));
    assert!(error("123").contains("but this has 3"));
    assert!(error("7.93645E+80").contains("spreadsheet"));
    assert!(error("quik").contains("built-in set (quick"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn reads_published_files_as_they_are() {
    let grids = load("paper/selected-instance-for-paper.txt", &shared_data()).unwrap();
    let ids: Vec<u32> = grids.iter().map(|grid| grid.id.parse().unwrap()).collect();
    assert_eq!(ids, (0..25).chain(30..55).collect::<Vec<_>>());
    assert_eq!(grids[0].grid, load("quick", Path::new("")).unwrap()[0].grid);
    for name in ["puzzles/17-clue-1000.txt", "puzzles/hardest-1000.txt"] {
        let set = minclue_instances::read(name, &shared_data()).unwrap();
        assert_eq!(set.instances.len(), 1000);
        for (instance, puzzle) in set.instances.iter().zip(set.puzzles.iter().flatten()) {
            assert_eq!(
                &instance.grid.puzzle(puzzle.clues().map(|(cell, _)| cell)),
                puzzle
            );
        }
    }
}
