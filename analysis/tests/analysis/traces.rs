//! Bounds over time, from journals that are written here.

use std::fs;

use minclue_study::{Config, Instance, Numbering, Study, records};
use serde_json::{Value, json};

use crate::{HEADER, Report, csv, options, report};

fn study(configs: &[&str]) -> Study {
    let instance = |id: &str| Instance {
        id: id.into(),
        text: format!("file:/{id}.mps"),
    };
    let config = |&label: &&str| Config {
        label: label.into(),
        ..Config::default()
    };
    Study {
        instances: ["p", "q"].map(instance).into(),
        configs: configs.iter().map(config).collect(),
        seeds: vec![0],
        ..Study::default()
    }
}

/// A run of 9 s whose best solution takes these values, a second apart.
fn finished(task: usize, values: &[f64]) -> Value {
    let point = |(time, best)| json!({"time": time, "best": best, "bound": null});
    let trace = Vec::from_iter((1..).zip(values).map(point));
    json!({"task": task, "result": {"measures": {"runtime": 9.0}, "trace": trace}})
}

fn report_of_directory(study: &Study, journal: &[Value], rows: &str) -> Report {
    report_of_journal(study, journal, "", rows, "")
}

pub fn report_of_journal(
    study: &Study,
    journal: &[Value],
    more_columns: &str,
    rows: &str,
    flags: &str,
) -> Report {
    let mut report = report(csv(
        &format!("{HEADER},seed,best_solution{more_columns}"),
        rows,
    ))
    .unwrap();
    let (dir, mut lines) = (report.dir.path(), Vec::new());
    journal
        .iter()
        .for_each(|it| records::encode(it, &mut lines));
    fs::write(dir.join("journal"), lines).unwrap();
    fs::write(dir.join("study.json"), json!(study).to_string()).unwrap();
    report.text = minclue_analysis::report(&[dir], &report.path(""), &options(flags)).unwrap();
    report
}

#[test]
fn traces_follow_their_runs_through_an_extension() {
    let grown = study(&["a", "b"]);
    let numbering = Numbering::new(&study(&["a"])).extended_to(&grown);
    let result = |task: usize| json!({"result": finished(task, &[task as f64])});
    let revision = json!({"revision": {"study": grown, "numbering": numbering, "round": 0}});
    let journal = [result(0), result(1), revision, result(2), result(3)];
    let rows = "p,a,solved,9,0,0 p,b,solved,9,0,2 q,a,solved,9,0,1 q,b,solved,9,0,3";
    let report = report_of_directory(&grown, &journal, rows);
    assert_eq!(report.rows("figures/bounds/p.csv"), "a,1,0, b,1,2,");
    assert_eq!(report.rows("figures/bounds/q.csv"), "a,1,1, b,1,3,");
}

#[test]
fn a_trace_that_a_new_reading_of_the_log_belies_is_dropped() {
    let journal = ["result", "reparsed"]
        .map(|kind| [0, 1].map(|task| json!({kind: finished(task, &[7.0, 5.0])})));
    let rows = "p,a,solved,9,0,5 q,a,solved,9,0,50";
    let report = report_of_directory(&study(&["a"]), &journal.concat(), rows);
    assert_eq!(report.rows("figures/bounds/p.csv"), "a,1,7, a,2,5,");
    assert!(!report.path("figures/bounds/q.csv").exists());
}

#[test]
fn a_plot_of_bounds_shows_the_range_where_they_end() {
    let journal = [json!({"result": finished(0, &[5e6, 0.75, 0.5, 0.25])})];
    let report = report_of_directory(&study(&["a"]), &journal, "p,a,solved,9,0,0.25");
    let svg = report.file("figures/bounds/p.svg");
    assert!(svg.contains(">0.5") && svg.contains(">0.7"), "{svg}");
    assert!(
        report
            .rows("figures/bounds/p.csv")
            .starts_with("a,1,5000000,")
    );
}
