//! Grid and model files that an earlier release misread or refused.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::{expect_exit, support::words};

fn fixtures(kind: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cli/fixtures")
        .join(kind)
}

#[test]
fn grid_files_give_all_their_grids() {
    for (file, starts) in [
        ("id-hash.csv", &["#1 1234", "#2 1234", "c 5134"][..]),
        ("dash9.txt", &["0 539684271"]),
        ("minus-one.txt", &["0 539684271"]),
        ("hodoku-plus.txt", &["0 539684271"]),
        ("cand729.txt", &["0 539684271"]),
        ("urls.txt", &["0 539684271", "1 ", "2 "]),
    ] {
        let (stdout, _) = expect_exit(0, &fixtures("grids"), &["instances", "list", file]);
        assert_eq!(stdout.lines().count(), starts.len(), "{file}: {stdout}");
        let mut pairs = stdout.lines().zip(starts);
        assert!(
            pairs.all(|(line, start)| line.starts_with(start)),
            "{file}: {stdout}"
        );
    }
}

#[test]
fn grid_files_are_refused_with_their_true_cause() {
    for (file, cause) in [
        ("id-comma.csv", "line 2: the id \"Smith, 2019\" has a comma"),
        (
            "id-newline.csv",
            "line 2: the id \"alpha\\nsecond line\" has a line break",
        ),
        ("spaces6.txt", "line 1: a space is no cell; write ."),
        ("twelve.txt", "line 1: 12x12 grids are not supported"),
    ] {
        let (_, stderr) = expect_exit(2, &fixtures("grids"), &["instances", "list", file]);
        assert!(stderr.contains(cause), "{stderr}");
    }
}

fn answer(line: &str) -> Value {
    let (stdout, _) = expect_exit(0, &fixtures("models"), &words(&format!("{line} --json")));
    serde_json::from_str(&stdout).unwrap()
}

#[test]
fn models_give_their_optima() {
    for files in [
        "empty-semi.lp x.sol",
        "empty-semi.lp highs.sol",
        "empty-semi.lp miplib-obj.sol",
        "pulp-dummy.lp pulp-dummy.sol",
    ] {
        let answer = answer(&format!("fewest-clues {files}"));
        assert_eq!(
            json!([answer["status"], answer["best_solution"]]),
            json!(["optimal", 1])
        );
    }
    for (files, expected) in [
        ("interdiction.lp", json!(["optimal", 2.0])),
        (
            "infeasible-no-bounds.lp none.aux",
            json!(["infeasible", null]),
        ),
        ("bound-not-proven.lp none.aux", json!(["optimal", -3.0])),
    ] {
        let answer = answer(&format!("bilevel {files}"));
        assert_eq!(
            json!([answer["status"], answer["objective"]]),
            expected,
            "{files}"
        );
    }
}

/// Its bounds once took a thousand LPs, and the limit passed before the first node.
#[test]
fn a_model_without_bounds_is_searched_within_its_time_limit() {
    let answer = answer("bilevel time-limit-500.lp none.aux --time-limit 1s");
    assert!(answer["node_count"].as_u64() > Some(0), "{answer}");
}
