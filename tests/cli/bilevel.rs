//! Bilevel programs from files: alone, in a study, and for MibS.

use std::{fs, process::Command};

use tempfile::TempDir;

use crate::{expect_exit, support::*};

const MOORE: [&str; 2] = [
    include_str!("../../examples/bilevel/moore-bard.lp"),
    include_str!("../../examples/bilevel/moore-bard.aux"),
];
const MAXIMISED: &str =
    "max\n x + 0.5 y\nst\n own: y - x >= -1\nbounds\n x <= 3\n y <= 9\ngen\n x y\nend";
const FOLLOWER: &str = "N 1\nM 1\nLC y\nLR own\nLO 1\n";

fn library(solvers: &str) -> TempDir {
    with_files(&[
        ("s.toml", &format!("files = 'lib'\n[[solver]]\n{solvers}")),
        ("lib/README.txt", "Three programs."),
        ("lib/moore.lp", MOORE[0]),
        ("lib/moore.aux", MOORE[1]),
        ("lib/more/max.lp", MAXIMISED),
        ("lib/more/max.txt", FOLLOWER),
        (
            "lib/more/real.lp",
            &MAXIMISED.replace("gen\n x y", "gen\n x"),
        ),
        ("lib/more/real.lp.aux", FOLLOWER),
    ])
}

#[test]
fn a_study_compares_the_separations_on_a_folder_of_programs() {
    let dir = library("method = 'bilevel'\nparameters = { separation = ['sep1', 'mix'] }");
    let out = dir.path().join("out");
    let _ = crate::minclue(dir.path(), &words("run s.toml --out out")).output();
    assert_eq!(
        table(
            &out,
            "instance config separation status best_solution lower_bound sense"
        ),
        [
            "moore,bilevel-sep1,sep1,optimal,-22,-22,min",
            "moore,bilevel-mix,mix,optimal,-22,-22,min",
            "more/max,bilevel-sep1,sep1,optimal,4,4,max",
            "more/max,bilevel-mix,mix,optimal,4,4,max",
            "more/real,bilevel-sep1,sep1,error,,,",
            "more/real,bilevel-mix,mix,error,,,",
        ]
    );
    assert!(rows(&out)[4]["message"].contains("variable y is continuous"));
    expect_exit(0, dir.path(), &words("verify out"));
    let (report, _) = expect_exit(0, dir.path(), &words("report out"));
    assert!(report.contains("bilevel-mix"), "{report}");
}

#[test]
fn a_changed_or_missing_auxiliary_file_is_named() {
    let dir = library("method = 'bilevel'\n[[solver]]\ncommand = ['test', '-f', '{aux}']");
    let run = |status, flags: &str| {
        let line = format!("run s.toml --out out --only more/max {flags}");
        expect_exit(status, dir.path(), &words(&line)).1
    };
    run(0, "");
    let auxiliary = dir.path().join("lib/more/max.txt");
    fs::write(&auxiliary, FOLLOWER.replace("LO 1", "LO -1")).unwrap();
    assert!(run(2, "--extend --seeds 0,1").contains("max.txt"));
    run(0, "--extend --seeds 0,1 --allow-changed");
    let out = dir.path().join("out");
    let found = table(&out, "status best_solution");
    assert_eq!(found, ["optimal,4", "optimal,7.5", "solved,", "solved,"]);
    let hashes = table(&out, "aux_hash");
    assert!(
        hashes[0] != hashes[1] && hashes[..2] == hashes[2..],
        "{hashes:?}"
    );
    fs::remove_file(auxiliary).unwrap();
    assert!(run(2, "").contains("max.lp has no auxiliary file beside it"));
}

#[test]
fn the_time_limit_holds_while_reading() {
    let dir = with_files(&[("second", "")]);
    let made = Command::new("mkfifo")
        .arg(dir.path().join("silent"))
        .status();
    assert!(made.unwrap().success());
    for command in ["bilevel", "fewest-clues"] {
        let line = format!("{command} silent second --time-limit 0.05");
        let (stdout, _) = expect_exit(0, dir.path(), &words(&line));
        assert!(stdout.starts_with("# time_limit: "), "{stdout}");
    }
}

#[test]
fn an_export_has_no_equation_and_states_the_followers_sense() {
    let dir = with_grids(&[("four", FOUR)]);
    let text = |name| fs::read_to_string(dir.path().join(name)).unwrap();
    for (flag, sense) in [("", "\nOS 1\n"), ("--by-name", "\n@OBJSENSE\nMIN\n")] {
        expect_exit(
            0,
            dir.path(),
            &words(&format!("export grids.txt --out m {flag}")),
        );
        assert!(text("m.mps").contains("\n G  V1\n") && !text("m.mps").contains("\n E "));
        assert!(text("m.aux").contains(sense));
    }
}

#[test]
fn plain_or_a_separation_asks_for_the_algorithm_of_the_thesis() {
    let dir = with_files(&[(
        "s.toml",
        "instances = '1234341221434321'\n[[solver]]\nmethod = 'bilevel'\ncuts = 0\nplain = true",
    )]);
    let output = |line: &str| expect_exit(0, dir.path(), &words(line)).0;
    let work = |line: &str, cuts: &str| {
        let row: serde_json::Value = serde_json::from_str(&output(line)).unwrap();
        assert_eq!(row["status"], "optimal", "{line}");
        format!("{},{}", row["node_count"], row[cuts])
    };
    output("export 1234341221434321 --cuts 0 --out m");
    output("run s.toml --out out");
    let in_study = table(&dir.path().join("out"), "node_count lazy_cuts").concat();
    for (line, cuts) in [
        ("bilevel m.mps", "cuts"),
        (
            "solve 1234341221434321 --method bilevel --cuts 0",
            "lazy_cuts",
        ),
    ] {
        let with = |flags: &str| work(&format!("{line} --json {flags}"), cuts);
        assert_eq!(with("--plain"), in_study);
        assert_eq!(with("--separation sep2"), in_study);
        assert_ne!(with(""), in_study);
    }
}
