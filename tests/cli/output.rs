//! What a solver prints never makes a run solved by accident.

use std::{fs, path::Path};

use tempfile::TempDir;

use crate::{expect_exit, released::fixture, support::*};

/// Runs a study of `fixtures/output`, with these lines added to its last solver.
fn run_case(name: &str, added: &str) -> (TempDir, String) {
    let (dir, study) = (TempDir::new().unwrap(), fixture("output").join(name));
    fs::write(
        dir.path().join("s.toml"),
        fs::read_to_string(study).unwrap() + added,
    )
    .unwrap();
    let (stdout, stderr) = expect_exit(0, dir.path(), &words("run s.toml --out out"));
    (dir, stdout + &stderr)
}

#[track_caller]
fn assert_rows(dir: &Path, names: &str, expected: &[&str]) {
    assert_eq!(table(&dir.join("out"), names), expected);
}

const FIGURES: &str = "config status best_solution lower_bound";

#[test]
fn infinity_and_indented_json_are_read() {
    let (dir, _) = run_case("json-infinity.toml", "");
    let expected = [
        "then-bye,time_limit,,3",
        "killed,time_limit,,3",
        "last-line,optimal,4,4",
        "indented,time_limit,6,",
    ];
    assert_rows(dir.path(), FIGURES, &expected);
}

#[test]
fn colours_hide_nothing() {
    let (dir, _) = run_case("colour.toml", "");
    assert_rows(
        dir.path(),
        FIGURES,
        &["json,unsolved,9,", "pattern,optimal,4,4"],
    );
}

#[test]
fn a_sentinel_is_no_value() {
    let (dir, _) = run_case("bound-1e20.toml", "");
    assert_rows(
        dir.path(),
        "best_solution lower_bound gap",
        &[",3,", "5,,", ",,"],
    );
    expect_exit(0, dir.path(), &words("verify out"));
}

#[test]
fn grace_lets_a_solver_say_goodbye() {
    let (dir, _) = run_case("grace.toml", "grace = '30s'\n");
    assert_rows(dir.path(), FIGURES, &["slow-goodbye,time_limit,5,"]);
}

#[test]
fn any_objective_has_its_gap_and_further_keys_are_columns() {
    let maximised = r#"[[solver]]
name = "told"
sense = "max"
command = ["echo", '{"status":"time_limit","best_solution":100,"lower_bound":110}']
[[solver]]
name = "telling"
command = ["echo", '{"status":"time_limit","best_solution":-0.5,"lower_bound":-0.25,"sense":"maximize"}']
"#;
    let (dir, _) = run_case("values.toml", maximised);
    assert_rows(
        dir.path(),
        "config status best_solution gap node_count lp_iterations solver_runtime sense",
        &[
            "neg,time_limit,-100,10,,,,min",
            "max,time_limit,100,,,,,min",
            "zero,time_limit,0,,,,,min",
            "tol,optimal,1000.05,0.005,,,,min",
            "extra,optimal,5,0,,77,0.5,min",
            "inf,solved,,,,,,min",
            "comma,solved,1500,,1234,,,min",
            "unb,unbounded,,,,,,min",
            "told,time_limit,100,10,,,,max",
            "telling,time_limit,-0.5,50,,,,max",
        ],
    );
    let rows = rows(&dir.path().join("out"));
    assert!(rows[1]["message"].contains(r#"sense = "max""#));
    assert_ne!(rows[4]["runtime"], "0.5");
    let (failures, _) = expect_exit(1, dir.path(), &words("verify out"));
    assert!(
        failures.lines().count() == 1 && failures.contains(", max): "),
        "{failures}"
    );
}

#[test]
fn a_solver_that_is_told_the_limit_may_print_past_it_but_has_not_solved_in_time() {
    let late =
        r#"sleep {time_limit}; sleep 0.2; printf '{"status": "optimal", "best_solution": 4}'"#;
    let dir = with_study(&[script("late", late) + "grace = '30s'\n"]);
    expect_exit(
        0,
        dir.path(),
        &words("run s.toml --out out --time-limit 0.3"),
    );
    assert_rows(dir.path(), FIGURES, &["late,time_limit,4,"]);
}

#[test]
fn patterns_are_shared_through_the_study_or_a_preset_file() {
    let body = "echo best 7 in 1,500 steps; echo cost 6; echo done";
    let dir = with_study(&[
        "patterns = { best_solution = 'best (\\d+)' }\ncolumns = { steps = '(\\S+) steps' }\n"
            .into(),
        script("shared", body),
        script("own", body) + "patterns = { best_solution = ['none (.)', 'cost (\\d+)'] }\n",
        script("preset", body) + "preset = 'mine.toml'\n",
        script("without", body) + "preset = 'mine.toml'\npatterns = { optimal = '' }\n",
    ]);
    let preset = "[patterns]\noptimal = 'done'\nbest_solution = 'cost (\\d+)'\n";
    fs::write(dir.path().join("mine.toml"), preset).unwrap();
    expect_exit(0, dir.path(), &words("run s.toml --out out"));
    let expected = [
        "solved,7,1500",
        "solved,6,1500",
        "optimal,6,1500",
        "solved,6,1500",
    ];
    assert_rows(dir.path(), "status best_solution steps", &expected);
}
