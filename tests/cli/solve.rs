//! `solve` and `sets`.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::Path,
    process::Stdio,
};

use serde_json::{Value, from_str};

use crate::{expect_exit, minclue, support::*};

fn output(line: &str) -> String {
    expect_exit(0, Path::new("."), &words(line)).0
}

fn solve(arguments: &str) -> Value {
    from_str(&output(&format!("solve {arguments} --json"))).unwrap()
}

#[test]
fn solve_reads_standard_input_and_agrees_with_run() {
    let dir = with_grids(&[("four", FOUR), ("six", SIX)]);
    let grids = File::open(dir.path().join("grids.txt")).unwrap();
    let mut command = minclue(dir.path(), &words("solve - --cuts 9 --seed 3 --json"));
    let stdout = String::from_utf8(command.stdin(grids).output().unwrap().stdout).unwrap();
    let line = "run --instances grids.txt --cuts 9 --seed 3 --out out";
    expect_exit(0, dir.path(), &words(line));

    assert_eq!(stdout.lines().count(), 2);
    for (line, row) in stdout.lines().zip(rows(&dir.path().join("out"))) {
        let object: serde_json::Map<String, Value> = from_str(line).unwrap();
        assert!(object.len() == row.len() && object.keys().all(|key| row.contains_key(key)));
        for key in words("instance status best_solution node_count lazy_cuts puzzle") {
            assert_eq!(object[key].to_string().trim_matches('"'), row[key]);
        }
    }
}

#[test]
fn solve_prints_the_outcome_and_the_puzzle() {
    let text = output(&format!("solve {FOUR} --kernel portable"));
    let (outcome, puzzle) = text.trim_end().split_once('\n').unwrap();
    assert!(outcome.starts_with("0: optimal, best 4, bound 4"), "{text}");
    assert_eq!((puzzle.len(), puzzle.matches('.').count()), (16, 12));
}

#[test]
fn max_clues_decides_whether_a_puzzle_exists() {
    let none = solve(&format!("{FOUR} --max-clues 3"));
    assert_eq!(none["status"], "infeasible");
    assert_eq!(none["lower_bound"], 4);
    let some = solve(&format!("{FOUR} --max-clues 6"));
    assert_eq!(some["status"], "feasible");
    assert!(some["best_solution"].as_u64().unwrap() <= 6);
}

#[test]
fn all_lists_the_same_puzzles_as_text_and_json_on_any_number_of_threads() {
    let text = output(&format!("solve {SIX} --all"));
    let listed = Vec::from_iter(text.lines().skip(1));
    assert!(
        text.contains(&format!("in all: {}\n", listed.len())),
        "{text}"
    );
    let row = solve(&format!("{SIX} --all --threads 3"));
    assert_eq!(row["status"], "optimal");
    assert_eq!(row["puzzles"], Value::from(listed));
    for flags in ["--all --max-clues 9", "--threads 0", "--method bands"] {
        expect_exit(2, Path::new("."), &words(&format!("solve {SIX} {flags}")));
    }
}

#[test]
fn the_time_limit_covers_making_cuts() {
    let row = solve(&format!("{NINE} {ENDLESS} --time-limit 300ms"));
    assert_eq!(row["status"], "time_limit");
    assert!(row["cut_time"].as_f64().unwrap() >= 0.3);
    assert_eq!(row["runtime"], 0.0);
}

#[test]
fn sets_come_smallest_first_and_are_headed_by_ids_only_for_several_grids() {
    let text = output(&format!("sets {NINE} --count 40"));
    let sizes = Vec::from_iter(text.lines().map(|line| words(line).len()));
    assert!(sizes.len() == 40 && sizes[0] == 4 && sizes.is_sorted());
    assert!(words(&text).iter().all(|cell| cell.starts_with('r')));
    let several = output("sets quick --count 40");
    assert!(several.starts_with(&format!("# figure-1\n{text}# ")));
}

#[test]
fn sets_stops_quietly_when_its_reader_has_seen_enough() {
    let mut command = minclue(Path::new("."), &["sets", NINE, "--count", "5000000"]);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.is_some());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn jobs_keep_the_rows_and_their_order() {
    // The first grid takes longest, so the others must wait for it.
    let nine = output("instances generate --count 1 --seed 5");
    let grids = [
        nine.split_whitespace().last().unwrap(),
        FOUR,
        SIX,
        FOUR,
        SIX,
    ];
    let dir = with_files(&[("grids.txt", &grids.join("\n"))]);
    let rows_with = |jobs: usize| {
        let line = format!("solve grids.txt --max-clues 12 --cuts 200 --json --jobs {jobs}");
        let keys = words("instance grid status lower_bound node_count puzzle");
        let cells = |row: Value| Vec::from_iter(keys.iter().map(|&key| row[key].clone()));
        let stdout = expect_exit(0, dir.path(), &words(&line)).0;
        Vec::from_iter(stdout.lines().map(|line| cells(from_str(line).unwrap())))
    };
    let rows = rows_with(1);
    assert_eq!(rows.len(), 5);
    assert_eq!(rows_with(3), rows);
    assert_eq!(rows_with(100), rows);
    expect_exit(2, dir.path(), &words("solve grids.txt --jobs 0"));
}

#[test]
fn the_cuts_follow_the_question_unless_they_are_given() {
    let nine = output("instances generate --count 1 --seed 5");
    let grid = nine.split_whitespace().last().unwrap();
    for (flags, cuts) in [("", 100), (" --cuts 150", 150)] {
        let row = solve(&format!("{grid} --max-clues 14{flags}"));
        assert_eq!(
            (&row["status"], &row["cut_count"]),
            (&"infeasible".into(), &cuts.into())
        );
        assert_eq!(row["config"], format!("bands-{cuts}"));
    }
}

#[test]
fn a_16x16_grid_goes_to_anytime_unless_it_is_certified_or_its_study_began_with_search() {
    let dir = with_files(&[(
        "grids.txt",
        &output("instances generate --count 1 --size 16"),
    )]);
    let expect = |code, line: &str| {
        let line = format!("{line} --cuts 20 --time-limit 0.3");
        expect_exit(code, dir.path(), &words(&line))
    };
    let row = |line| from_str::<Value>(&expect(0, line).0).unwrap();
    let default = row("solve grids.txt --json");
    assert_eq!(default["config"], "anytime-20");
    assert_eq!(
        default["certifiable"].to_string().trim_matches('"'),
        "false"
    );
    assert_eq!(
        row("solve grids.txt --json --certificates proofs")["config"],
        "search-20"
    );
    let refusal = expect(2, "solve grids.txt --method anytime --certificates proofs").1;
    assert!(refusal.contains("anytime cannot certify"), "{refusal}");

    // This leaves the journal that the release left for a study with no method.
    expect(0, "run --instances grids.txt --out old --method search");
    expect(0, "run --instances grids.txt --out old");
    assert_eq!(
        column(&rows(&dir.path().join("old")), "config"),
        ["search-20"]
    );
    expect(2, "run --instances grids.txt --out old --method anytime");
}
