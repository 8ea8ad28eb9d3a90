//! `solve --certificates`, `--certify`, `check`, and what `verify` makes of certificates.

use std::{
    fs, os::unix::fs::OpenOptionsExt, path::Path, process::Command, thread::sleep, time::Duration,
};

use serde_json::Value;

use crate::{expect_exit, minclue, support::*};

const O_NONBLOCK: i32 = 0o4000;

#[track_caller]
fn call(status: i32, dir: &Path, line: &str) -> String {
    let (out, errors) = expect_exit(status, dir, &words(line));
    out + &errors
}

#[track_caller]
fn assert_says(status: i32, dir: &Path, line: &str, expected: &str) {
    let said = call(status, dir, line);
    assert!(said.contains(expected), "{said}");
}

fn edit(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(old), "{text}");
    fs::write(file, text.replacen(old, new, 1)).unwrap();
}

#[test]
fn check_tells_true_false_and_unreadable_certificates_apart() {
    let scratch = with_grids(&[("a", FOUR), ("../b", SIX)]);
    let dir = scratch.path();
    call(0, dir, "solve grids.txt --cuts 20 --certificates proofs");
    assert_says(0, dir, "check proofs", "All 2 certificates hold");
    assert_says(
        0,
        dir,
        "check proofs/a.cert",
        &format!("holds: {FOUR} needs exactly 4 clues"),
    );
    assert!(dir.join("proofs/%2E.%2Fb.cert").exists());

    edit(&dir.join("proofs/a.cert"), "bound 4", "bound 5");
    assert_says(
        1,
        dir,
        "check proofs --threads 9",
        "a.cert: FAILS: every set is hit by",
    );
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let unheard = minclue(dir, &["check", "proofs"]).stdout(closed).output();
    assert_eq!(unheard.unwrap().status.code(), Some(1));

    assert_says(2, dir, "check proofs grids.txt", "grids.txt, line 1: ");
    assert_says(2, dir, "check nowhere.cert", "nowhere.cert");
    fs::create_dir(dir.join("empty")).unwrap();
    assert_says(2, dir, "check empty", "holds no .cert file");
}

#[test]
fn a_solve_that_meets_its_limit_certifies_its_bound() {
    let scratch = with_grids(&[("a", NINE)]);
    let line = "solve grids.txt --method search --cuts 50 --threads 2 --time-limit 0.3s --certificates . --json";
    let row: Value = serde_json::from_str(&call(0, scratch.path(), line)).unwrap();
    assert_eq!(row["status"], "time_limit");
    let head = format!(
        "minclue-certificate 1\ngrid {NINE}\nbound {}\n",
        row["lower_bound"]
    );
    assert!(
        fs::read_to_string(scratch.path().join("a.cert"))
            .unwrap()
            .starts_with(&head)
    );
    call(0, scratch.path(), "check a.cert");
}

#[test]
fn what_cannot_be_certified_or_written_is_said() {
    let scratch = with_grids(&[("a", FOUR)]);
    let dir = scratch.path();
    let refusal = "method bilevel cannot certify";
    assert_says(
        2,
        dir,
        "solve grids.txt --method bilevel --certificates proofs",
        refusal,
    );
    assert_says(
        2,
        dir,
        "run --instances grids.txt --method bilevel --certify",
        refusal,
    );
    assert_says(
        2,
        dir,
        "solve grids.txt --certificates grids.txt",
        "cannot make the folder",
    );
    fs::create_dir_all(dir.join("proofs/a.cert")).unwrap();
    let said = call(1, dir, "solve grids.txt --certificates proofs");
    assert!(
        said.contains("a: optimal") && said.contains("cannot write the certificate"),
        "{said}"
    );
}

#[test]
fn verify_holds_the_certificates_of_a_study_against_its_rows() {
    let scratch = with_grids(&[("a", FOUR), ("b", SIX)]);
    let dir = scratch.path();
    let run = "run --instances grids.txt --cuts 20 --out out";
    call(0, dir, &format!("{run} --certify"));
    assert_says(0, dir, "verify out", "2 certified, 0 taken on trust");
    assert_says(2, dir, run, "started with --certify");
    call(0, dir, &format!("{run} --certify --seeds 0,1 --extend"));
    assert_says(0, dir, "check out", "All 4 certificates hold");

    let file = |name: &str| dir.join(format!("out/certificates/{name}.cert"));
    let (a, b) = (file("a_search-20_0"), file("b_search-20_0"));
    fs::remove_file(file("a_search-20_1")).unwrap();
    assert_says(0, dir, "verify out", "4 certified, 0 taken on trust");
    edit(&a, "bound 4\npuzzle", "bound 3\n# puzzle");
    assert_says(1, dir, "verify out", "proves only 3");
    edit(&a, "bound 3", "bound 5");
    assert_says(1, dir, "verify out", "does not hold");
    fs::copy(b, &a).unwrap();
    assert_says(1, dir, "verify out", "is about another grid");
    fs::write(&a, "minclue-cert").unwrap();
    assert_says(1, dir, "verify out", "a_search-20_0.cert, line 1");
    fs::remove_file(a).unwrap();
    assert_says(0, dir, "verify out", "2 certified, 2 taken on trust");
}

#[test]
fn writing_is_not_timed_nor_cut_short_and_a_kill_during_it_repeats_the_run() {
    let solver = "time_limit = '1s'\n[[solver]]\nmethod = 'search'\ncuts = 9\ngrace = '0.1s'\n";
    let scratch = with_study(&[solver.into()]);
    let dir = scratch.path();
    // The writer first looks at the file that it replaces, so a pipe there holds it up like a slow disk.
    let pipe = dir.join("out/certificates/a_search-9_0.cert");
    fs::create_dir_all(pipe.parent().unwrap()).unwrap();
    assert!(
        Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let mut run = Background::start(dir, "run s.toml --certify --workers 1 --out out");
    let mut when_read = fs::File::options();
    when_read.write(true).custom_flags(O_NONBLOCK);
    let hold = || wait_for("the writer", || when_read.open(&pipe).ok());

    let (held, (_, solver)) = (hold(), run.worker_and_solver());
    signal("KILL", solver);
    wait_until_gone(solver);
    drop(held);
    let (held, (_, solver)) = (hold(), run.worker_and_solver());
    sleep(Duration::from_millis(1500));
    assert!(!is_gone(solver));
    drop(held);
    assert_eq!(run.exit_code(), Some(0));
    let row = &rows(&dir.join("out"))[0];
    assert_eq!([&row["status"], &row["attempts"]], ["optimal", "2"]);
    assert!(row["runtime"].parse::<f64>().unwrap() < 1.5);
    assert_says(0, dir, "verify out", "1 certified");
}

#[test]
fn a_remote_worker_certifies_what_it_can_of_a_mixed_study() {
    let scratch = with_study(&[
        "[[solver]]\nmethod = 'search'\n".into(),
        script("other", "true"),
    ]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, "serve s.toml --certify --out out --listen 127.0.0.1:0");
    wait_for("the coordinator", || {
        dir.join("out/access.json").exists().then_some(())
    });
    call(0, dir, "worker out");
    assert_eq!(serve.exit_code(), Some(0));
    assert_says(0, dir, "verify out", "1 certified, 0 taken on trust");
    assert_says(0, dir, "run s.toml --certify --out out", "cannot certify");
}

#[test]
fn highs_finds_the_same_bounds_from_the_exported_sets() {
    let scratch = with_grids(&[]);
    let dir = scratch.path();
    let (grids, _) = expect_exit(
        0,
        dir,
        &words("instances generate --count 3 --size 6 --seed 16"),
    );
    fs::write(dir.join("grids.txt"), grids).unwrap();
    let (solved, _) = expect_exit(
        0,
        dir,
        &words("solve grids.txt --cuts 20 --certificates . --json"),
    );
    let mut bounds = Vec::new();
    for line in solved.lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let id = row["instance"].as_str().unwrap();
        call(
            0,
            dir,
            &format!("check {id}.cert --export sets/{id}.lp --export {id}.hgr"),
        );
        assert!(
            fs::read_to_string(dir.join(format!("{id}.hgr")))
                .unwrap()
                .starts_with("p hs 36 ")
        );
        bounds.push(row["lower_bound"].as_f64().unwrap());
    }
    call(0, dir, "run --files sets --method highs --out out");
    assert_eq!(table(&dir.join("out"), "status"), ["optimal"; 3]);
    let found = table(&dir.join("out"), "best_solution");
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| it.parse::<f64>().unwrap().round())),
        bounds
    );
}

#[test]
#[ignore = "compiles the checker"]
fn the_checker_builds_alone_with_plain_rustc() {
    let scratch = with_grids(&[("a", SIX)]);
    let dir = scratch.path();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/checker/src/main.rs");
    let status = |command: &mut Command| command.current_dir(dir).output().unwrap().status.code();
    assert_eq!(
        status(Command::new("rustc").args([source, "-o", "alone"])),
        Some(0)
    );
    call(0, dir, "solve grids.txt --cuts 20 --certificates .");
    let alone = |file| status(Command::new(dir.join("alone")).arg(file));
    assert_eq!([alone("a.cert"), alone("grids.txt")], [Some(0), Some(2)]);
    edit(&dir.join("a.cert"), "\nbound ", "\nbound 1");
    assert_eq!(alone("a.cert"), Some(1));
}

mod slurm {
    use super::*;

    #[test]
    #[ignore = "needs SLURM: run it under scripts/with-slurm"]
    fn jobs_certify_with_and_without_a_coordinator() {
        assert!(
            std::env::var_os("WITH_SLURM_INSIDE").is_some(),
            "run this under scripts/with-slurm"
        );
        let scratch = with_grids(&[("a", FOUR), ("b", SIX)]);
        let study =
            "--instances grids.txt --cuts 20 --time-limit 10s --memory-limit 200M --certify";
        for (out, mode) in [("served", ""), ("shards", "--static")] {
            call(
                0,
                scratch.path(),
                &format!("slurm submit {study} --workers 1 --wait --out {out} {mode}"),
            );
            assert_says(
                0,
                scratch.path(),
                &format!("verify {out}"),
                "2 certified, 0 taken on trust",
            );
        }
    }
}
