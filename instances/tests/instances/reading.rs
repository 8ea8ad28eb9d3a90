use std::{fs, path::Path};

use minclue_instances::{Instance, load};

use crate::shared_data;

const A: &str = "1234341221434321";
const B: &str = "1234341223414123";

fn lines(instances: Vec<Instance>) -> Vec<String> {
    instances.iter().map(ToString::to_string).collect()
}

fn read(content: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("grids.txt"), content).unwrap();
    let loaded = load("grids.txt", dir.path());
    loaded.map(lines).map_err(|error| error.to_string())
}

#[test]
fn grids_without_ids_are_numbered_from_zero() {
    let read = read(format!("# two grids\n{A}\n\n{B}"));
    assert_eq!(read.unwrap(), [format!("0 {A}"), format!("1 {B}")]);
}

#[test]
fn layout_and_encoding_change_nothing() {
    let plain = format!("a#1 {A}\né b {B}\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 10] = [
        format!("\u{feff}{plain}").into(),
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        format!("Id Sudoku Grid\n\n  a#1\t{A} # first\n# note\né b   {B}").into(),
        format!("id,grid\n\"a#1\",\"{A}\"\n,\né b;{B};\n").into(),
        [b"# caf\xe9\n", plain.as_bytes()].concat(),
        utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
        utf16(&plain, u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(read(form).unwrap(), plain.lines().collect::<Vec<_>>());
    }
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    for (line, cause) in [
        (
            "b 123434122143432",
            "16, 36, 81 or 256 cells, but this has 15",
        ),
        ("b 12343412214343x1", "r4c3 is not a digit from 1 to 4"),
        ("b 1234341221434351", "r4c3 is not a digit from 1 to 4"),
        ("b 1.34341221434321", "r1c2 is empty"),
        ("b 1134341221434321", "r1c1 and r1c2 both hold 1 in one row"),
        ("b 1234143221434321", "both hold 1 in one column"),
        ("b,c,1234341221434321", "more than one field"),
        ("a 1234341221434321", "\"a\" is already used on line 1"),
        (
            "1234341221434321 b",
            "\"b\" (the grid must be the line's last",
        ),
        ("Id Sudoku Grid", "but this has 4"),
    ] {
        let error = read(format!("a {A}\r\n\r\n{line}\r\n")).unwrap_err();
        assert!(error.contains("grids.txt, line 3: "), "{error}");
        assert!(error.contains(cause), "{error}");
    }
    let legacy = [b"caf\xe9 ", A.as_bytes()].concat();
    assert!(read(legacy).unwrap_err().contains("not UTF-8"));
    assert!(read("# nothing\n").unwrap_err().ends_with("holds no grids"));
}

#[test]
fn a_damaged_first_grid_is_not_taken_for_a_header() {
    let error = read(format!("grid 12343412\nb {B}")).unwrap_err();
    assert!(error.contains("line 1"), "{error}");
}

#[test]
fn a_name_can_be_a_grid_or_a_built_in_set() {
    let here = Path::new("");
    assert_eq!(lines(load(A, here).unwrap()), [format!("0 {A}")]);
    let quick = load("quick", here).unwrap();
    let ids: Vec<_> = quick.iter().map(|instance| &instance.id).collect();
    assert_eq!(ids, ["figure-1", "random-1", "random-2", "random-3"]);
    let error = |spec| load(spec, here).unwrap_err().to_string();
    assert!(error("12343412214343x1").contains("r4c3"));
    assert!(error("123").contains("but this has 3"));
    assert!(error("quik").contains("built-in set (quick"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn reads_the_authors_file_as_it_is() {
    let grids = load("paper/selected-instance-for-paper.txt", &shared_data()).unwrap();
    let ids: Vec<u32> = grids.iter().map(|grid| grid.id.parse().unwrap()).collect();
    assert_eq!(ids, (0..25).chain(30..55).collect::<Vec<_>>());
    assert_eq!(grids[0].grid, load("quick", Path::new("")).unwrap()[0].grid);
}
