//! Bad input exits with 2 and its cause, before any work starts.

use std::{fs, path::Path};

use crate::{expect_exit, support::*};

#[track_caller]
fn assert_refused(dir: &Path, line: &str, causes: &[&str]) {
    let (stdout, stderr) = expect_exit(2, dir, &words(line));
    for cause in causes {
        assert!(stderr.contains(cause), "{line}: {stderr}");
    }
    assert!(stdout.is_empty() && !dir.join("runs").exists(), "{line}");
}

#[test]
fn bad_grids() {
    for (grid, cause) in [
        ("123434122143432", "15"),
        ("1234341221434311", "both hold 1"),
        ("1234341221434325", "r4c4"),
    ] {
        let dir = with_grids(&[("good", FOUR), ("bad", grid)]);
        for command in ["run --instances", "solve", "sets"] {
            let line = format!("{command} grids.txt");
            assert_refused(dir.path(), &line, &["grids.txt, line 2", cause]);
            assert_refused(dir.path(), &format!("{command} {grid}"), &[cause]);
        }
    }
}

#[test]
fn bad_flags() {
    let dir = with_grids(&[]);
    for (flags, cause) in [
        ("--method magic", "unknown method \"magic\""),
        ("--time-limit soon", "\"soon\" is not a time limit"),
        ("--time-limit -5s", "\"-5s\" is not a time limit"),
        ("--time-limit 0", "\"0\" is not a time limit"),
        ("--memory-limit 16", "\"16\" is not a memory limit"),
        ("--cuts many", "--cuts"),
        ("--only 99", "no instance \"99\""),
        ("--only figur1", "did you mean \"figure-1\"?"),
    ] {
        for command in ["run", "solve quick"] {
            assert_refused(dir.path(), &format!("{command} {flags}"), &[cause]);
        }
    }
    for (line, cause) in [
        ("run --workers 0", "--workers"),
        ("run --cuts 5,5", "two configs are called"),
        ("run missing.toml", "missing.toml"),
        ("run /dev/zero", "limit of 16 MiB"),
        ("run --instances /dev/zero", "limit of 64 KiB"),
        ("report /dev/zero", "line 1: the line is longer"),
        ("verify /dev/zero", "line 1: the line is longer"),
        ("bilevel /dev/zero /dev/zero", "limit of 32 MiB"),
        ("run --out grids.txt", "is a file"),
        ("solve quick --kernel abacus", "abacus"),
    ] {
        assert_refused(dir.path(), line, &[cause]);
    }
}

#[test]
fn bad_study_files() {
    let dir = with_grids(&[]);
    for (text, line, cause) in [
        ("time_limit = 'soon'", 2, "not a time limit"),
        ("memory_limit = 16", 2, "not a memory limit"),
        ("timelimit = '1s'", 2, "unknown field `timelimit`"),
        ("time_limt = '1s'", 2, "did you mean \"time_limit\"?"),
        ("[[solvers]]", 2, "did you mean \"solver\"?"),
        ("[[solver]]\nkernal = 'avx2'", 2, "did you mean \"kernel\"?"),
        (
            "[[solver]]\nmethod = 'serch'",
            2,
            "did you mean \"search\"?",
        ),
        (
            "[[solver]]\ntime_limit = 5",
            2,
            "above the first [[solver]]",
        ),
        ("seed = ", 2, ""),
        ("\n[[solver]]\nmethod = 'magic'", 3, "unknown method"),
        ("[[solver]]\ncut = 5", 2, "no key \"cut\""),
        ("[[solver]]\ncuts = [-1]", 3, "cut count -1"),
        ("[[solver]]\ncuts = []", 3, "empty"),
        ("[[solver]]\n[[solver]]", 3, "two configs"),
    ] {
        let text = format!("instances = 'quick'\n{text}\n");
        fs::write(dir.path().join("s.toml"), text).unwrap();
        let place = format!("s.toml, line {line}:");
        assert_refused(dir.path(), "run s.toml", &[&place, cause]);
    }
}

#[test]
fn a_cut_count_that_is_out_of_reach_gets_a_warning() {
    let dir = with_grids(&[("four", FOUR)]);
    for command in [
        "sets grids.txt --count",
        "export grids.txt --out m --cuts",
        "solve grids.txt --cuts",
        "run --instances grids.txt --cuts",
    ] {
        let (_, stderr) = expect_exit(0, dir.path(), &words(&format!("{command} 10000000")));
        assert_eq!(
            stderr.matches("10000000 sets are far too many").count(),
            1,
            "{command}: {stderr}"
        );
    }
}
