//! The subcommands and study keys that run on HiGHS.

use std::{fs, path::Path};

use serde_json::Value;

use crate::{
    expect_exit,
    support::{FOUR, NINE, column, rows, with_grids, words},
};

fn json(dir: &Path, line: &str) -> Value {
    let (stdout, _) = expect_exit(0, dir, &words(&format!("{line} --json")));
    serde_json::from_str(&stdout).unwrap()
}

#[test]
fn an_exported_model_reads_back_with_the_same_optimum() {
    let dir = with_grids(&[("four", FOUR), ("nine", NINE)]);
    for (flags, optimum) in [
        ("", 4.0),
        ("--by-name", 4.0),
        ("--formulation coupling-free", 4.0 - 16.0),
    ] {
        let export = format!("export grids.txt --only four --cuts 3 --out out/a.b {flags}");
        expect_exit(0, dir.path(), &words(&export));
        let answer = json(dir.path(), "bilevel out/a.b.mps out/a.b.aux");
        assert_eq!(
            (&answer["status"], &answer["objective"]),
            (&"optimal".into(), &optimum.into())
        );
    }
    let (_, stderr) = expect_exit(2, dir.path(), &words("export grids.txt --out both"));
    assert!(stderr.contains("--only"), "{stderr}");
    let (_, stderr) = expect_exit(2, dir.path(), &words("bilevel out/a.b.mps grids.txt"));
    assert!(stderr.contains("grids.txt, line 1"), "{stderr}");
}

#[test]
fn the_examples_need_the_same_clues_by_both_methods() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/fewest-clues");
    for (name, reveal, clues) in [("queens", "ones", 2), ("tomography", "any", 6)] {
        for method in ["branch-and-cut", "bilevel"] {
            let answer = json(
                &dir,
                &format!("fewest-clues {name}.lp {name}.sol --reveal {reveal} --method {method}"),
            );
            assert_eq!(answer["status"], "optimal");
            assert_eq!(
                answer["clues"].as_object().unwrap().len(),
                clues,
                "{name} {method}"
            );
        }
    }
}

#[test]
fn every_method_keeps_its_time_limit_and_its_bounds() {
    let dir = with_grids(&[("nine", NINE)]);
    let methods = "bilevel,bilevel-coupling-free,cutting-plane,branch-and-cut";
    let line = format!(
        "run --instances grids.txt --method {methods} --cuts 20 --time-limit 0.5 --out run"
    );
    expect_exit(0, dir.path(), &words(&line));
    let rows = rows(&dir.path().join("run"));
    assert_eq!(column(&rows, "status"), ["time_limit"; 4]);
    let mut bounds = column(&rows, "lower_bound")
        .into_iter()
        .flat_map(str::parse::<i32>);
    assert!(bounds.all(|bound| (0..=17).contains(&bound)), "{rows:?}");

    expect_exit(
        0,
        dir.path(),
        &words("export grids.txt --cuts 20 --out nine"),
    );
    assert_eq!(
        json(dir.path(), "bilevel nine.mps nine.aux --time-limit 0.2")["status"],
        "time_limit"
    );
}

#[test]
fn both_generators_log_each_set_in_a_study_and_alone() {
    let dir = with_grids(&[("=a/b", FOUR)]);
    let solver = |(method, generator)| {
        format!(
            "[[solver]]\nmethod = '{method}'\ngenerator = '{generator}'\ncuts = 5\nset_log = 'logs'\n"
        )
    };
    let solvers = [("search", "ilp"), ("bilevel", "search")]
        .map(solver)
        .concat();
    fs::write(
        dir.path().join("study.toml"),
        format!("instances = 'grids.txt'\n{solvers}"),
    )
    .unwrap();
    expect_exit(0, dir.path(), &words("run study.toml --out run"));
    assert_eq!(
        column(&rows(&dir.path().join("run")), "best_solution"),
        ["4", "4"]
    );
    expect_exit(
        0,
        dir.path(),
        &words("sets grids.txt --count 5 --generator ilp --log alone.csv"),
    );

    for (file, generator) in [
        ("alone.csv", "ilp"),
        ("logs/sets_%3Da%2Fb_search-5_0.csv", "ilp"),
        ("logs/sets_%3Da%2Fb_bilevel-5_0.csv", "search"),
    ] {
        let log = fs::read_to_string(dir.path().join(file)).unwrap();
        let lines = Vec::from_iter(log.lines());
        assert_eq!(
            (lines[0], lines.len()),
            ("instance,generator,k,size,seconds,total_seconds", 6)
        );
        assert!(
            lines[5].starts_with(&format!("'=a/b,{generator},5,4,")),
            "{log}"
        );
    }
}

#[test]
fn the_studies_of_the_thesis_are_built_in() {
    let dir = with_grids(&[("four", FOUR)]);
    for (study, configs) in [("separations", 3), ("formulations", 4)] {
        expect_exit(0, dir.path(), &["run", study, "--instances", "grids.txt"]);
        let rows = rows(&dir.path().join("runs").join(study));
        assert_eq!(column(&rows, "best_solution"), vec!["4"; configs]);
    }
    let (_, stderr) = expect_exit(
        2,
        dir.path(),
        &words("solve six --method bilevel --separation sep3"),
    );
    assert!(stderr.contains("sep1, sep2, mix"), "{stderr}");
}
