//! Grid and model files that an earlier release misread or refused.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::{Value, json};

use crate::{
    expect_exit,
    support::{FOUR, table, with_files, words},
};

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
        ("one.jsonl", &["a 254196783"]),
        ("state.sdk", &["0 254196783"]),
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
        ("pencilmarks.txt", "line 2: this is a grid of pencil marks"),
        ("s9b-link.txt", "line 1: this is a link in SudokuWiki's"),
        ("twelve.txt", "line 1: 12x12 grids are not supported"),
    ] {
        let (_, stderr) = expect_exit(2, &fixtures("grids"), &["instances", "list", file]);
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn an_unknown_id_gets_the_near_ones_suggested() {
    let dir = with_files(&[("grids.txt", &format!("alpha {FOUR}"))]);
    for command in ["solve", "export --out m", "sparse", "duality"] {
        let line = format!("{command} grids.txt --only alpah");
        let (_, stderr) = expect_exit(2, dir.path(), &words(&line));
        assert!(stderr.contains("did you mean \"alpha\"?"), "{stderr}");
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

/// A text as Windows, old Macs and gzip save it.
fn saved_otherwise(dir: &Path, name: &str) -> [Vec<u8>; 5] {
    let text = fs::read_to_string(dir.join(name)).unwrap();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let packed = Command::new("gzip").arg("-c").arg(dir.join(name)).output();
    [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r").into(),
        windows.into(),
        packed.unwrap().stdout,
    ]
}

#[test]
fn encodings_line_ends_and_gzip_change_no_result() {
    let dir = with_files(&[
        ("grids.csv", &format!("id,grid\n#é,{FOUR}\n")),
        (
            "s.toml",
            "instances = 'grids.csv'\n[[solver]]\nname = 'é'\ncuts = 5\n",
        ),
        (
            "times.csv",
            "instance,config,status,runtime\né,a,optimal,1.5\né,b,optimal,3\n",
        ),
        ("m.lp", "min\n é\nst\n c: é + y = 1\nbin\n é y\nend\n"),
        ("m.aux", "N 1\nM 1\nLC y\nLR c\nLO 1\n"),
        ("m.sol", "é 1\n"),
    ]);
    let dir = dir.path();
    let result = |line: &str| {
        let (stdout, _) = expect_exit(0, dir, &words(line));
        let run_dir = dir.join("run");
        if run_dir.exists() {
            let rows = table(&run_dir, "instance config best_solution");
            fs::remove_dir_all(run_dir).unwrap();
            return rows;
        }
        let without_time = |line: &str| line.split(" nodes, ").next().unwrap().to_owned();
        stdout.lines().map(without_time).collect()
    };
    for (name, line) in [
        ("grids.csv", "instances list grids.csv"),
        ("s.toml", "run s.toml --out run"),
        ("times.csv", "report times.csv"),
        ("m.lp", "bilevel m.lp"),
        ("m.aux", "bilevel m.lp"),
        ("m.sol", "fewest-clues m.lp m.sol"),
    ] {
        let clean = result(line);
        for bytes in saved_otherwise(dir, name) {
            fs::write(dir.join(name), bytes).unwrap();
            assert_eq!(result(line), clean, "{name}");
        }
    }
}

#[test]
fn a_damaged_json_line_is_not_read_as_plain_text() {
    let dir = with_files(&[("g", &format!(r#"{{"id": "a", "grid": "{FOUR}",}}"#))]);
    let (_, stderr) = expect_exit(2, dir.path(), &words("instances list g"));
    assert!(
        stderr.contains("line 1: this is not one whole JSON object"),
        "{stderr}"
    );
}
