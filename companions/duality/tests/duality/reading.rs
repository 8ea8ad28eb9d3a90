use std::fs;

use minclue_duality::{Problem, Signs, load};

const FOUR: &str = "11..............";
const REGIONS: &str = "aaabcabbccdbcddd";

fn read(text: &str, partitions: Option<&str>) -> Result<Vec<String>, String> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("p.txt"), text).unwrap();
    let partitions = partitions.map(|it| it.parse().unwrap());
    let loaded = load("p.txt", dir.path(), partitions.as_ref())?;
    for (_, problem) in &loaded {
        assert_eq!(&problem.to_string().parse::<Problem>().unwrap(), problem);
    }
    Ok(loaded
        .iter()
        .map(|(id, problem)| format!("{id} {problem}"))
        .collect())
}

#[test]
fn grid_files_and_lines_with_partitions_are_read() {
    let five = format!("12345{}", ".".repeat(20));
    let six = ".".repeat(36);
    for (text, partitions, expected) in [
        (
            "1 1|. .\n. .|. .\n---+---\n. .|. .\n0 0|0 0\n".into(),
            None,
            vec![format!("0 {FOUR}")],
        ),
        (
            format!("quiz,solution\n{FOUR},1234341221434321"),
            None,
            vec![format!("0 {FOUR}")],
        ),
        (
            format!("a {six}:3x2\nb {six}:2x3"),
            None,
            vec![format!("a {six}:3x2"), format!("b {six}")],
        ),
        (
            format!("a {FOUR}"),
            Some(REGIONS),
            vec![format!("a {FOUR}:{REGIONS}")],
        ),
        (
            format!("{five}\r\n"),
            Some("latin"),
            vec![format!("0 {five}:latin")],
        ),
        (
            "1 2 3 4 5\n.....\n.....\n0,0,0,0,0\n.....".into(),
            Some("latin"),
            vec![format!("0 {five}:latin")],
        ),
        (
            format!("\"my one\",{FOUR}:{REGIONS} # jigsaw\n1..1:latin\nc {FOUR}"),
            Some("columns,rows,boxes"),
            vec![
                format!("my one {FOUR}:{REGIONS}"),
                "1 1..1:latin".into(),
                format!("c {FOUR}:columns:rows:boxes"),
            ],
        ),
        (
            format!("sep=;\nRegions;rating;Puzzle;id\n{REGIONS};7;{FOUR};a\n;8;{FOUR};b"),
            None,
            vec![format!("a {FOUR}:{REGIONS}"), format!("b {FOUR}")],
        ),
        (
            format!("puzzle,id\n{FOUR}:latin,latin"),
            None,
            vec![format!("latin {FOUR}:latin")],
        ),
    ] {
        assert_eq!(read(&text, partitions), Ok(expected), "{text}");
    }
}

#[test]
fn bad_puzzles_name_their_line_and_cause() {
    for (line, cause) in [
        (
            format!("{FOUR}:aaaaabbbccccdddd"),
            "the group a has 5 cells",
        ),
        (format!("{FOUR}:aaaabbbbccccddd"), "each of the 16 cells"),
        (format!("{FOUR}:abc"), "each of the 16 cells"),
        (format!("{FOUR}:rows:rows"), "one partition or three"),
        (format!("{FOUR}:2x3"), "no boxes of 2x3"),
        (format!("a {FOUR}:latin"), "already used on line 1"),
        (format!("b {FOUR}:latin 7.5"), "but this has 3"),
        (
            "5...............:latin".into(),
            "r1c1 is not a symbol from 1 to 4",
        ),
        ("1....:latin".into(), "but this has 5"),
        (
            format!("b {FOUR}:{REGIONS} 1234341221434321"),
            "must end the line",
        ),
        (format!("{FOUR},latin"), "what stands beside"),
        (".".repeat(25), "5x5 grid has no boxes"),
    ] {
        let error = read(&format!("a {FOUR}:latin\n\n{line}"), None).unwrap_err();
        assert!(
            error.contains("p.txt, line 3: ") && error.contains(cause),
            "{line}: {error}"
        );
    }
}

#[test]
fn a_slip_in_the_regions_is_never_passed_over() {
    for regions in ["aaab", "latn", "aaabcabbccdbcdd", "1112312233423444x"] {
        assert!(
            read(&format!("{FOUR}:{regions}"), None).is_err(),
            "{regions}"
        );
    }
}

#[test]
fn regions_beside_a_puzzle_need_a_header() {
    for regions in [REGIONS, "1112312233423444", "0001201122312333"] {
        let line = format!("{FOUR} {regions}");
        assert!(
            read(&line, None)
                .unwrap_err()
                .contains("line 1: what stands beside")
        );
        let found = read(&format!("puzzle regions\n{line}"), None);
        assert_eq!(found, Ok(vec![format!("0 {FOUR}:{regions}")]));
    }
    assert!(read(&format!("{FOUR} latin"), None).is_err());
    assert!(
        read(&format!("{FOUR} 2..............."), None)
            .unwrap_err()
            .contains("two grids")
    );
}

#[test]
fn a_clash_does_not_pick_the_boxes_of_a_6x6_puzzle() {
    let puzzle = format!("1.......1{}", ".".repeat(27));
    assert!(
        read(&puzzle, None)
            .unwrap_err()
            .contains("line 1: clues clash in 2x3")
    );
    assert_eq!(
        read(&puzzle, Some("boxes")),
        Ok(vec![format!("0 {puzzle}")])
    );
    assert_eq!(
        read(&format!("{puzzle}:2x3"), None),
        Ok(vec![format!("0 {puzzle}")])
    );
}

#[test]
fn signs_are_read_as_people_write_them() {
    let problem: Problem = "....:latin".parse().unwrap();
    for text in ["+-", "+ -", "1,-1", "(+1, \u{2212}1)", "[1.0, -1.0]"] {
        assert_eq!(
            Signs::parse(&problem, text).unwrap().values(),
            [1, -1],
            "{text}"
        );
    }
    for (text, cause) in [
        ("+", "takes 2 signs, not 1"),
        ("1 0", "\"0\" is not"),
        ("1-1", "is not"),
        ("1,(1)", "spreadsheet"),
    ] {
        assert!(
            Signs::parse(&problem, text).unwrap_err().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn an_id_under_a_header_may_start_with_a_hash() {
    let dir = tempfile::tempdir().unwrap();
    let text = "id,puzzle,regions\n#1,1...............,latin # first\n# a remark\nb #2,2...............,latin\n";
    for text in [text, &format!("```csv\n{text}```\n")] {
        std::fs::write(dir.path().join("p.csv"), text).unwrap();
        let problems = minclue_duality::load("p.csv", dir.path(), None).unwrap();
        assert_eq!(
            Vec::from_iter(problems.iter().map(|it| &it.0)),
            ["#1", "b #2"]
        );
    }
}
