//! Answers that must not count, and what `verify` holds against them.

use std::{fs, path::Path, process::Command};

use tempfile::TempDir;

use crate::{
    expect_exit,
    released::{fixture, unpacked},
    support::*,
};

/// Runs a case with its study changed, and returns these columns and the summary.
fn outcome(name: &str, change: impl Fn(String) -> String, columns: &str) -> (Vec<String>, String) {
    let dir = unpacked(&format!("answers/{name}"));
    let study = dir.path().join("study.toml");
    fs::write(&study, change(fs::read_to_string(&study).unwrap())).unwrap();
    let (summary, _) = expect_exit(0, dir.path(), &words("run study.toml --out out"));
    (table(&dir.path().join("out"), columns), summary)
}

fn as_it_is(name: &str, columns: &str) -> Vec<String> {
    outcome(name, |it| it, columns).0
}

#[test]
fn what_a_solver_disowns_or_never_found_is_no_solution() {
    for name in ["scip-disowned", "highs-disowned"] {
        assert_eq!(as_it_is(name, "status best_solution"), ["error,"], "{name}");
    }
    assert_eq!(
        as_it_is("scip-cutoff", "best_solution gap lower_bound"),
        [",,10"]
    );
}

#[test]
fn a_solvers_own_words_are_read_by_patterns_or_statuses() {
    assert_eq!(
        as_it_is("own-status-words", "status best_solution"),
        ["optimal,35"]
    );
    let mapped = |it: String| {
        it.replace("optimal = 'OPTIMAL_SOLUTION', ", "")
            + "statuses = { OPTIMAL_SOLUTION = 'optimal' }"
    };
    assert_eq!(outcome("own-status-words", mapped, "status").0, ["optimal"]);
}

#[test]
fn an_exact_tolerance_finds_a_value_that_is_nearly_right() {
    assert_eq!(as_it_is("exact-values", "contradiction"), [""]);
    let (rows, _) = outcome(
        "exact-values",
        |it| format!("tolerance = 0\n{it}"),
        "contradiction",
    );
    assert!(rows[0].contains("1000000"), "{rows:?}");
}

#[test]
fn an_assignment_that_breaks_a_clause_fails() {
    let (rows, summary) = outcome("false-model", |it| it, "check contradiction");
    assert!(
        rows[0].starts_with("failed,") && rows[0].contains("clause"),
        "{rows:?}"
    );
    assert!(
        summary.lines().next().unwrap().contains("wrong answer"),
        "{summary}"
    );
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn real_solvers_that_disown_give_up_or_answer_by_exit_code_are_read() {
    assert_eq!(as_it_is("cbc-disowned", "status"), ["error"]);
    assert_eq!(as_it_is("minisat", "status"), ["feasible"]);
    assert_eq!(
        outcome("gave-up", |it| it + "preset = 'smt'", "status").0,
        ["unsolved"]
    );
    assert!(
        outcome("gave-up", |it| it, "status")
            .1
            .contains("exit code")
    );
    let (rows, summary) = outcome(
        "maxsat",
        |it| it.replace("dimacs", "maxsat"),
        "status best_solution check",
    );
    assert_eq!(rows, ["optimal,3,passed", "feasible,3,passed"]);
    assert!(summary.starts_with("exact solved the most"), "{summary}");
    assert!(as_it_is("maxsat", "message")[0].contains("maxsat"));
}

const MODEL: &str = "min\n obj: 2 x + 3 y\nst\n need: x + y >= 1\nbin\n x y\nend\n";

fn claiming(name: &str, status: &str, value: &str, solution: &str) -> String {
    let json = format!(r#"{{"status": "{status}", "best_solution": {value}}}"#);
    format!(
        "[[solver]]\nname = '{name}'\nsolution = '{{out}}/s.sol'\nshell = '''{solution}; echo '{json}' '''\n"
    )
}

fn run_on_model(solvers: &str) -> (TempDir, String) {
    let dir = with_files(&[
        ("m.lp", MODEL),
        ("s.toml", &format!("files = 'm.lp'\n{solvers}")),
    ]);
    let (_, log) = expect_exit(0, dir.path(), &words("run s.toml --out out --workers 1"));
    (dir, log)
}

#[test]
fn a_checked_solution_settles_disputes_and_verify_checks_it_again() {
    let (dir, log) = run_on_model(
        &[
            claiming("denies", "infeasible", "null", "true"),
            claiming("overstates", "optimal", "3", "echo y 1 > {solution}"),
            claiming("breaks", "optimal", "0", "echo x 0 > {solution}"),
            claiming("forgets", "optimal", "2", "true"),
            claiming("right", "optimal", "2", "echo x 1 > {solution}"),
        ]
        .concat(),
    );
    let (out, verify) = (dir.path().join("out"), words("verify out"));
    assert_eq!(
        table(&out, "check"),
        ["", "passed", "failed", "failed", "passed"]
    );
    let causes = table(&out, "contradiction");
    assert!(
        causes[..2]
            .iter()
            .all(|it| it.contains("has a checked solution"))
            && causes[4].is_empty(),
        "{causes:?}"
    );
    assert!(
        causes[2].contains("row need") && causes[3].contains("missing"),
        "{causes:?}"
    );
    assert_eq!(log.matches("contradiction: ").count(), 4, "{log}");
    assert!(
        expect_exit(0, dir.path(), &words("status out"))
            .0
            .contains("wrong answers")
    );
    expect_exit(1, dir.path(), &verify);

    let (dir, _) = run_on_model(&claiming("right", "optimal", "2", "echo x 1 > {solution}"));
    expect_exit(0, dir.path(), &verify);
    expect_exit(1, dir.path(), &words("verify out --strict"));
    let folder = fs::read_dir(dir.path().join("out/out"))
        .unwrap()
        .next()
        .unwrap();
    fs::write(folder.unwrap().path().join("s.sol"), "x 0\n").unwrap();
    assert!(expect_exit(1, dir.path(), &verify).0.contains("row need"));
}

#[test]
fn a_checker_passes_fails_or_leaves_the_run_unchecked() {
    let solver = |(name, checker): (&str, &str)| {
        claiming(name, "optimal", "2", "echo x 1 > {solution}")
            + &format!("checker = ['sh', '-c', '{checker}']\nchecker_time_limit = '1s'\n")
    };
    let checkers = [
        ("a", "exit 0"),
        ("b", "echo too long; exit 1"),
        ("c", "exit 7"),
        ("d", "sleep 60"),
    ];
    let (dir, _) = run_on_model(&checkers.map(solver).concat());
    let rows = rows(&dir.path().join("out"));
    assert_eq!(column(&rows, "check"), ["passed", "failed", "", ""]);
    assert!(rows[1]["contradiction"].ends_with("too long"));
    for (row, cause) in rows[2..].iter().zip(["ended with", "did not end"]) {
        assert!(
            row["contradiction"].is_empty() && row["message"].contains(cause),
            "{row:?}"
        );
    }
}

#[test]
fn value_lines_are_checked_where_the_log_is_cut() {
    let study = "files = 'f.cnf'\n[[solver]]\npreset = 'dimacs'\nparameters.second = ['2', '-2']\nlog_limit = '1M'\n\
        shell = 'pad() { yes c padding | head -n 200000 || true; }; pad; echo s SATISFIABLE; echo v 1 {second} 0; pad'";
    let dir = with_files(&[("f.cnf", "p cnf 2 2\n1 0\n-1 2 0\n"), ("s.toml", study)]);
    expect_exit(0, dir.path(), &words("run s.toml --out out"));
    assert_eq!(
        table(&dir.path().join("out"), "check"),
        ["passed", "failed"]
    );
}

#[test]
fn verify_holds_every_row_against_every_certificate() {
    let dir = unpacked("verify/below-bound");
    expect_exit(0, dir.path(), &words("run study.toml --certify --out out"));
    let (verdict, _) = expect_exit(1, dir.path(), &words("verify out"));
    assert!(
        verdict.contains("wrong") && verdict.contains("certifi"),
        "{verdict}"
    );
    let (verdict, _) = expect_exit(1, &fixture("verify"), &words("verify refuted"));
    assert!(verdict.contains("earlier.cert"), "{verdict}");
}

#[test]
#[ignore = "compiles the checker"]
fn the_stand_alone_checker_reads_the_same_line_ends() {
    let (dir, certificate) = (TempDir::new().unwrap(), fixture("verify/cr-only.cert"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("checker/src/main.rs");
    let built = Command::new("rustc")
        .arg(source)
        .args(["-o", "checker"])
        .current_dir(&dir)
        .status();
    assert!(built.unwrap().success());
    let alone = Command::new(dir.path().join("checker"))
        .arg(&certificate)
        .output()
        .unwrap();
    expect_exit(
        alone.status.code().unwrap(),
        dir.path(),
        &["check", certificate.to_str().unwrap()],
    );
}

/// The logs are those of the presets' own commands, on models of ours whose values HiGHS confirms.
#[test]
fn recorded_logs_of_four_more_solvers_are_read() {
    let mip = ["optimal,379,379", "optimal,-365,-365"];
    for (preset, stopped, solved) in [
        ("gurobi", "time_limit,5081,5134", mip),
        ("cplex", "time_limit,5092,5134.299380498551", mip),
        ("cp-sat", "feasible,5080,5139", mip),
        (
            "minizinc",
            "feasible,1593,",
            ["optimal,215,215", "optimal,205,205"],
        ),
    ] {
        let dir = unpacked(&format!("presets/{preset}"));
        let study = format!(
            "files = '*.log'\n[[solver]]\npreset = '{preset}'\ncommand = ['cat', '{{file}}']"
        );
        fs::write(dir.path().join("s.toml"), study).unwrap();
        expect_exit(0, dir.path(), &words("run s.toml --out out"));
        let found = table(&dir.path().join("out"), "status best_solution lower_bound");
        assert_eq!(
            found,
            ["infeasible,,", stopped, solved[0], solved[1]],
            "{preset}"
        );
        assert_eq!(
            table(&dir.path().join("out"), "sense")[1],
            "max",
            "{preset}"
        );
    }
}
