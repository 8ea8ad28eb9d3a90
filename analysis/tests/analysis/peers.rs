//! Our figures against those of perprof-py and SciPy, on seeded tables.

use std::{
    collections::HashMap,
    path::Path,
    process::{Command, Stdio},
};

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};
use serde::{Serialize, de::DeserializeOwned};

use crate::{HEADER, Report, assert_close, report_of};

fn ask<T: DeserializeOwned>(question: &str, cases: &[impl Serialize]) -> Vec<T> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut python = Command::new(root.join("../target/report-tools/bin/python"))
        .arg(root.join("tests/analysis/peers.py"))
        .arg(question)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("scripts/report-tools installs the peers");
    serde_json::to_writer(python.stdin.take().unwrap(), cases).unwrap();
    let answers: Vec<T> =
        serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answers.len(), cases.len());
    answers
}

/// For each instance, each config's time if it solved. Few `levels` of time make many ties.
fn table<const CONFIGS: usize>(
    seed: u64,
    instances: usize,
    levels: u32,
    failures: u32,
) -> Vec<[Option<f64>; CONFIGS]> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut time = || {
        Some(f64::from(1 + random.next_u32() % levels) / 8.0)
            .filter(|_| random.next_u32() % 100 >= failures)
    };
    (0..instances)
        .map(|_| [(); CONFIGS].map(|()| time()))
        .collect()
}

/// A failed run is faster than any other.
fn report<const CONFIGS: usize>(table: &[[Option<f64>; CONFIGS]]) -> Report {
    let mut rows = Vec::new();
    for (instance, times) in table.iter().enumerate() {
        rows.extend(times.iter().enumerate().map(|(config, time)| match time {
            Some(time) => format!("p{instance},c{config},optimal,{time}"),
            None => format!("p{instance},c{config},error,0.01"),
        }));
    }
    report_of(HEADER, &rows.join(" "))
}

#[test]
#[ignore = "needs perprof-py; run scripts/report-tools"]
fn profiles_equal_those_of_perprof() {
    let (mut reports, mut cases) = (Vec::new(), Vec::new());
    for seed in 0..10 {
        let table = table::<3>(
            seed,
            40,
            [6, 100_000][seed as usize % 2],
            10 + 5 * seed as u32,
        );
        let report = report(&table);
        // perprof-py reads the table itself, and then the files that we write for it.
        let own = [0, 1, 2].map(|config| {
            let rows = table
                .iter()
                .enumerate()
                .map(|(instance, times)| match times[config] {
                    Some(time) => format!("p{instance} c {time}\n"),
                    None => format!("p{instance} d 0.01\n"),
                });
            let file = report.path(&format!("{config}.table"));
            std::fs::write(
                &file,
                format!("#Name c{config}\n{}", String::from_iter(rows)),
            )
            .unwrap();
            file
        });
        cases.extend([
            own,
            [0, 1, 2].map(|config| report.path(&format!("perprof/c{config}.table"))),
        ]);
        reports.push(report);
    }
    let answers: Vec<HashMap<String, Vec<[f64; 2]>>> = ask("profile", &cases);
    for (case, curves) in answers.into_iter().enumerate() {
        assert_eq!(curves.len(), 3);
        for (config, mut steps) in curves {
            steps.dedup_by_key(|step| step[1]);
            assert_eq!(
                reports[case / 2].figures("profile.csv", &config),
                steps,
                "case {case}"
            );
        }
    }
}

#[test]
#[ignore = "needs SciPy; run scripts/report-tools"]
fn the_wilcoxon_test_equals_that_of_scipy() {
    // SciPy changes its method after 13 pairs with ties, and after 50 without.
    let sizes = [3, 8, 13, 14, 30, 50, 51, 400];
    let kinds = sizes
        .into_iter()
        .flat_map(|size| [(size, 1_000_000, 0), (size, 5, 20)]);
    let tables = (0..)
        .zip(kinds)
        .map(|(seed, (size, levels, failures))| table::<2>(seed, size, levels, failures));
    let tables: Vec<_> = tables.collect();
    let with_penalties = |table: &Vec<[Option<f64>; 2]>| {
        let penalty = table
            .iter()
            .flatten()
            .flatten()
            .copied()
            .fold(0.0, f64::max);
        Vec::from_iter(
            table
                .iter()
                .map(|pair| pair.map(|time| time.unwrap_or(penalty))),
        )
    };
    let answers: Vec<[f64; 2]> = ask(
        "wilcoxon",
        &Vec::from_iter(tables.iter().map(with_penalties)),
    );
    for (table, expected) in tables.iter().zip(answers) {
        assert_close(
            &report(table).figures("tables/pairs.csv", "c0,c1")[0][6..8],
            &expected,
        );
    }
}

#[test]
#[ignore = "needs SciPy; run scripts/report-tools"]
fn bootstrap_intervals_agree_with_those_of_scipy() {
    let table = table::<1>(0, 50, 1000, 0);
    let [expected]: [[f64; 2]; 1] =
        ask("interval", &[Vec::from_iter(table.iter().map(|it| it[0]))])
            .try_into()
            .unwrap();
    let found = &report(&table).figures("tables/means.csv", "c0")[0][3..5];
    // The resamples differ, so the ends agree only to a small part of the width.
    let tolerance = (expected[1] - expected[0]) / 15.0;
    assert!(
        (0..2).all(|end| (found[end] - expected[end]).abs() < tolerance),
        "{found:?}, {expected:?}"
    );
}
