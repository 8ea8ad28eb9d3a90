//! What the terminal shows of each kind of study. `UPDATE_SNAPSHOTS=1` rewrites the files.

use std::{env, fs, path::Path};

use crate::{HEADER, Report, dice, quality::heuristics, report_of};

#[track_caller]
fn assert_is(name: &str, report: &Report) {
    let file =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/analysis/snapshots/{name}.txt"));
    let text = report
        .text
        .replace(&format!("{}/", report.dir.path().display()), "");
    if env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(&file, &text).unwrap();
    }
    assert!(
        text == fs::read_to_string(file).unwrap(),
        "{name} is now:\n{text}"
    );
}

#[test]
fn an_exact_study() {
    let mut roll = dice(1);
    let rows = (0..36).map(|run| {
        let (instance, config) = (run / 3, run % 3);
        let time = (1 << instance) as f64 * (10 + 6 * config + roll(9)) as f64 / 100.0;
        let (name, nodes) = (
            ["default", "no-cuts", "no-presolve"][config],
            (time * 70.0) as u64,
        );
        match time < 300.0 {
            _ if run == 7 => format!("p{instance},{name},error,0.1,,,,300,"),
            true => format!("p{instance},{name},optimal,{time},{nodes},50,50,300,passed"),
            false => format!("p{instance},{name},time_limit,300,{nodes},52,48,300,"),
        }
    });
    let header = format!("{HEADER},node_count,best_solution,lower_bound,time_limit,check");
    assert_is(
        "exact",
        &report_of(&header, &Vec::from_iter(rows).join(" ")),
    );
}

#[test]
fn a_study_of_heuristics() {
    let mut roll = dice(2);
    let traces = (0..32).map(|run| {
        let mut value = |least| (least + roll(40)) as f64;
        match run % 4 {
            0 | 1 => vec![(0.01, value(1100))],
            _ => vec![
                (0.5, value(1300)),
                (3.0, value(1050)),
                (8.0 + f64::from(run) / 12.0, value(1000)),
            ],
        }
    });
    assert_is("heuristic", &heuristics(&Vec::from_iter(traces), ""));
}

#[test]
fn a_sudoku_study() {
    let mut roll = dice(3);
    let rows = (0..24).map(|run| {
        let cuts = [500, 1000, 5000][run % 3];
        let (time, nodes) = (
            (20 + roll(20) + 20_000 / cuts) as f64 / 10.0,
            9_000_000 / cuts + roll(999),
        );
        format!(
            "{},search-{cuts},optimal,{time},{cuts},{},{nodes},4,4,1......2...34...,search,0,10",
            run / 3,
            cuts / 1000
        )
    });
    let header = format!(
        "{HEADER},cut_count,cut_time,node_count,best_solution,lower_bound,puzzle,method,lazy_cuts,time_limit"
    );
    assert_is(
        "sudoku",
        &report_of(&header, &Vec::from_iter(rows).join(" ")),
    );
}
