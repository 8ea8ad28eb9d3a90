//! The companion studies: their subcommands, and their way through `run`, the report and `verify`.

use std::{fs, path::Path};

use serde_json::{Value, json};

use crate::{
    expect_exit,
    support::{FOUR, column, rows, script, with_grids, words},
};

const SOLVABLE: &str = "1..4.4...1.34.2.";
const UNSOLVABLE: &str = "12....3.........";

fn objects(dir: &Path, line: &str) -> Vec<Value> {
    let (stdout, _) = expect_exit(0, dir, &words(&format!("{line} --json")));
    stdout
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect()
}

fn refusal(dir: &Path, line: &str) -> String {
    expect_exit(2, dir, &words(line)).1
}

/// Runs a study into `run`, verifies it, and returns its success table without the times.
fn study(dir: &Path, line: &str) -> Vec<String> {
    let (stdout, _) = expect_exit(0, dir, &words(&format!("run {line} --out run")));
    assert!(stdout.contains("success %"), "{stdout}");
    let page = fs::read_to_string(dir.join("run/report.html")).unwrap();
    assert!(page.contains("Success rate and mean time"));
    expect_exit(0, dir, &words("verify run"));
    let table = fs::read_to_string(dir.join("run/tables/success.csv")).unwrap();
    table
        .lines()
        .skip(1)
        .map(|it| it.rsplit_once(',').unwrap().0.into())
        .collect()
}

/// What `verify` says once a text in the results is changed.
fn forged(dir: &Path, old: &str, new: &str) -> String {
    let results = fs::read_to_string(dir.join("run/results.csv")).unwrap();
    assert!(results.contains(old), "{old} is not in {results}");
    fs::write(dir.join("forged.csv"), results.replacen(old, new, 1)).unwrap();
    expect_exit(1, dir, &words("verify forged.csv")).0
}

#[test]
fn sparse_prints_a_line_a_puzzle_and_refuses_only_clashes() {
    let dir = with_grids(&[("a", SOLVABLE), ("b", UNSOLVABLE)]);
    for method in [
        "l1",
        "weighted-l1 --epsilon 30",
        "warm-restart --tries 2",
        "ilp",
    ] {
        let found = objects(dir.path(), &format!("sparse grids.txt --method {method}"));
        let found = found
            .iter()
            .map(|it| json!([it["instance"], it["status"], it["solution"]]));
        assert_eq!(
            Value::from_iter(found),
            json!([["a", "solved", FOUR], ["b", "unsolved", null]])
        );
    }
    assert!(refusal(dir.path(), "sparse grids.txt --tries 2").contains("l1 takes no --tries"));
    assert!(refusal(dir.path(), "sparse grids.txt --only c").contains("\"c\""));
    let dir = with_grids(&[("a", SOLVABLE), ("b", "11..............")]);
    fs::write(dir.path().join("latin.txt"), format!("{UNSOLVABLE}:latin")).unwrap();
    assert!(refusal(dir.path(), "sparse latin.txt").contains("line 1: what follows the colon"));
    assert!(refusal(dir.path(), "sparse grids.txt").contains("grids.txt, line 2: r1c1 and r1c2"));
}

#[test]
fn the_sparse_study_gives_rates_by_set_and_method() {
    let dir = with_grids(&[("a", SOLVABLE), ("b", UNSOLVABLE)]);
    let table = study(
        dir.path(),
        "sparse --instances grids.txt,puzzles-easy --only grids,7",
    );
    assert_eq!(table.len(), 2 * 9);
    assert_eq!(
        [&table[0], &table[17]],
        ["grids,l1,2,1,50", "puzzles-easy,ilp,1,1,100"]
    );
    assert!(forged(dir.path(), FOUR, "2134341212434321").contains("changes the clue at r1c1"));
    assert!(forged(dir.path(), ",unsolved,", ",optimal,").contains("the grid is invalid"));
    assert!(forged(dir.path(), ",unsolved,", ",solved,").contains("solution is empty"));
}

#[test]
fn studies_of_different_sets_share_a_report_but_different_problems_share_no_study() {
    let dir = with_grids(&[("a", SOLVABLE)]);
    let dir = dir.path();
    fs::write(dir.join("other.txt"), format!("a {UNSOLVABLE}")).unwrap();
    let solvers = script("echo", "echo {grid} > seen") + "[[solver]]\nmethod = 'l1'\n";
    fs::write(
        dir.join("s.toml"),
        format!("instances = ['other.txt']\n{solvers}"),
    )
    .unwrap();
    expect_exit(0, dir, &words("run s.toml --out one"));
    assert_eq!(
        fs::read_to_string(dir.join("seen")).unwrap().trim(),
        UNSOLVABLE
    );
    expect_exit(0, dir, &words("verify one"));
    expect_exit(
        0,
        dir,
        &words("run --instances grids.txt --method l1 --out two"),
    );
    expect_exit(0, dir, &words("report one two --configs l1"));
    let table = fs::read_to_string(dir.join("report/tables/success.csv")).unwrap();
    assert!(
        table.contains("\ngrids,l1,1,1,100,") && table.contains("\nother,l1,1,0,0,"),
        "{table}"
    );

    for flags in ["grids.txt --method l1,lip", "m4-l22 --method mpi"] {
        assert!(refusal(dir, &format!("run --instances {flags}")).contains("unknown method"));
    }
    for methods in ["search,l1", "l1,duality", "ilp,bands"] {
        let error = refusal(
            dir,
            &format!("run --instances grids.txt --method {methods}"),
        );
        assert!(error.contains("cannot share a study"), "{error}");
    }
    assert!(
        refusal(dir, "run sparse --instances grids.txt,gone.txt")
            .contains("gone.txt: no such file")
    );
    assert!(refusal(dir, "run sparse --instances grids.txt,./grids.txt").contains("called grids"));
}

#[test]
fn several_sets_of_grids_are_told_apart_and_one_keeps_its_ids() {
    let dir = with_grids(&[("a", FOUR)]);
    for copy in ["more.txt", "x,y.txt"] {
        fs::copy(dir.path().join("grids.txt"), dir.path().join(copy)).unwrap();
    }
    for (sets, ids) in [
        ("grids.txt,more.txt", &["grids/a", "more/a"][..]),
        ("x,y.txt", &["a"]),
    ] {
        let found = objects(dir.path(), &format!("solve {sets}"));
        assert_eq!(Vec::from_iter(found.iter().map(|it| &it["instance"])), ids);
    }
}

#[test]
fn duality_gives_both_values_and_checks_the_signs_that_it_gave() {
    let dir = with_grids(&[("a", UNSOLVABLE)]);
    let answer = |line: &str| objects(dir.path(), &format!("duality {line}")).remove(0);
    let values = |it: &Value| {
        json!([
            it["status"],
            it["primal_value"],
            it["dual_value"],
            it["gap"]
        ])
    };
    let found = answer("grids.txt");
    assert_eq!(values(&found), json!(["solved", 2, -1, 3]));
    assert_eq!(
        values(&answer(&format!("{UNSOLVABLE} --regions latin"))),
        json!(["solved", 0, 0, 0])
    );
    assert_eq!(
        values(&answer("11..:latin")),
        json!(["infeasible", null, -1, null])
    );
    assert_eq!(
        values(&answer("....:abba")),
        json!(["infeasible", 2, null, null])
    );

    let checked = answer(&format!("grids.txt --signs {}", found["signs"]));
    assert_eq!(
        json!([checked["feasible"], checked["solves"], checked["objective"]]),
        json!([true, false, -1])
    );
    assert_eq!(checked["missed_clues"], found["dropped_clues"]);
    assert_eq!(checked["recovered_grid"], found["recovered_grid"]);
    assert_eq!(
        answer(&format!("grids.txt --signs {}", "-".repeat(24)))["feasible"],
        false
    );
    fs::write(dir.path().join("signs.txt"), "+ - +\n1 2").unwrap();
    assert!(
        refusal(dir.path(), "duality grids.txt --signs signs.txt")
            .contains("signs.txt, line 2: \"2\"")
    );
}

#[test]
fn the_duality_study_ends_in_a_report_that_verifies() {
    let dir = with_grids(&[]);
    let table = study(dir.path(), "duality --only 1");
    assert_eq!(table.len(), 5 * 3);
    assert!(table.iter().all(|it| it.ends_with(",1,1,100")), "{table:?}");
    let rows = rows(&dir.path().join("run"));
    assert_eq!(
        column(&rows, "duality_gap")[..6],
        ["", "", "0", "", "", "3"]
    );
    assert!(forged(dir.path(), ",solved,", ",infeasible,").contains("do not bear that out"));
    assert!(
        forged(dir.path(), ",-1,true,-1,", ",-7,true,-1,").contains("dual_bound does not suit")
    );
    let wrong = &rows[5];
    assert!(
        forged(dir.path(), &wrong["primal_grid"], &wrong["recovered_grid"])
            .contains("breaks a rule or a clue")
    );
    let (signs, zeros) = (&wrong["signs"], ["1"; 324].join(" "));
    assert!(forged(dir.path(), signs, &zeros).contains("the signs give one digit to"));
}

#[test]
fn generated_pieces_are_solved_and_drawn() {
    let dir = with_grids(&[]);
    let dir = dir.path();
    let (pieces, _) = expect_exit(
        0,
        dir,
        &words("edge-matching generate --size 4 --count 2 --fixed 1"),
    );
    fs::write(
        dir.join("pieces.txt"),
        pieces.replace("puzzle 2", "puzzle ../<b>"),
    )
    .unwrap();
    for flags in [
        "--method mip",
        "--elimination lp",
        "--start half --svg out/board.svg",
    ] {
        let found = objects(dir, &format!("edge-matching solve pieces.txt {flags}"));
        assert_eq!(
            Value::from_iter(found.iter().map(|it| it["placed"].clone())),
            json!([16, 16])
        );
    }
    for name in ["out/board-1.svg", "out/board-b.svg"] {
        assert!(
            fs::read_to_string(dir.join(name))
                .unwrap()
                .contains("16 of 16 pieces")
        );
    }
    let sizes = objects(dir, "edge-matching model m6-l22 --only 1");
    assert_eq!(
        json!([sizes[0]["equalities"], sizes[0]["variables"]]),
        json!([1393, 5184])
    );
    assert!(refusal(dir, "edge-matching generate --size 1").contains("from 2 to 24"));
}

#[test]
fn the_edge_matching_study_ends_in_a_report_and_boards() {
    let dir = with_grids(&[]);
    let table = study(dir.path(), "edge-matching --only 1");
    assert_eq!(table.len(), 3 * 5);
    assert!(table.iter().all(|it| it.ends_with(",1,1,100")), "{table:?}");
    let (files, _) = expect_exit(0, dir.path(), &words("edge-matching draw run"));
    assert_eq!(
        files
            .lines()
            .filter(|it| dir.path().join(it).is_file())
            .count(),
        15
    );
    let board = &rows(&dir.path().join("run"))[0]["board"];
    let (first, rest) = board.split_once(' ').unwrap();
    assert!(forged(dir.path(), board, &format!("{rest} {first}")).contains("to the frame"));
    assert!(forged(dir.path(), board, &format!(". {rest}")).contains("the answer gives \"15\""));
}

#[test]
fn a_run_that_meets_its_time_limit_keeps_its_board() {
    let dir = with_grids(&[]);
    let line = "--instances m8-l8 --only 1 --method convex-iteration,mip --time-limit 3";
    expect_exit(0, dir.path(), &words(&format!("run {line} --out run")));
    expect_exit(0, dir.path(), &words("verify run"));
    let rows = rows(&dir.path().join("run"));
    assert_eq!(column(&rows, "status"), ["time_limit"; 2]);
    assert_eq!(column(&rows, "pieces"), ["64"; 2]);
    let counts = words(&rows[0]["placed_by_iteration"])
        .into_iter()
        .flat_map(str::parse::<usize>);
    assert_eq!(counts.max().unwrap_or(0).to_string(), rows[0]["placed"]);
}
