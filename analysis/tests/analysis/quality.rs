//! Studies of heuristics.

use minclue_study::{Config, Instance, Study};
use serde_json::json;

use crate::{
    HEADER, Report, assert_close, dice, report_of, report_with, traces::report_of_journal,
};

/// The time and value of each solution of a run.
pub type Trace = Vec<(f64, f64)>;

/// A run directory of two configs with two seeds and a limit of 10 s. The runs are in the order of tasks.
pub fn heuristics(traces: &[Trace], flags: &str) -> Report {
    let instance = |it| Instance {
        id: format!("p{it}"),
        text: format!("file:/p{it}"),
    };
    let config = |label: &str| Config {
        label: label.into(),
        ..Config::default()
    };
    let study = Study {
        instances: (0..traces.len() / 4).map(instance).collect(),
        configs: ["greedy", "tabu"].map(config).into(),
        seeds: vec![1, 2],
        ..Study::default()
    };
    let (mut journal, mut rows) = (Vec::new(), Vec::new());
    for (number, trace) in traces.iter().enumerate() {
        let points = Vec::from_iter(
            trace
                .iter()
                .map(|it| json!({"time": it.0, "best": it.1, "bound": null})),
        );
        journal.push(json!({"result": {"task": number, "result": {"measures": {"runtime": 12.0}, "trace": points}}}));
        let (task, best) = (
            study.task(number),
            trace.last().map_or(String::new(), |it| it.1.to_string()),
        );
        rows.push(format!(
            "{},{},time_limit,12,{},{best},10",
            task.instance.id, task.config.label, task.seed
        ));
    }
    report_of_journal(&study, &journal, ",time_limit", &rows.join(" "), flags)
}

/// On whole tenths of a second, with values of both signs and of 0.
pub fn seeded_traces(seed: u64, runs: usize) -> Vec<Trace> {
    let mut roll = dice(seed);
    let trace = |_| {
        let (mut tenths, mut value) = (0, (20 + roll(30)) as f64);
        let step = |_| {
            (tenths, value) = (tenths + 1 + roll(19), value - (1 + roll(12)) as f64);
            (tenths as f64 / 10.0, value)
        };
        let mut trace = Vec::from_iter((0..5).map(step));
        trace.truncate(roll(6));
        trace
    };
    (0..runs).map(trace).collect()
}

#[test]
fn the_primal_integral_and_the_convergence_follow_bertholds_definition() {
    for seed in 0..5 {
        let traces = seeded_traces(seed, 40);
        let report = heuristics(&traces, "--metric primal_integral");
        let gap_at = |run: usize, time: f64| {
            let rivals = traces[run / 4 * 4..][..4].iter().flatten();
            let best = rivals.map(|it| it.1).fold(f64::INFINITY, f64::min);
            match traces[run].iter().rfind(|it| it.0 <= time) {
                Some(&(_, value)) if value == 0.0 && best == 0.0 => 0.0,
                Some(&(_, value)) if value * best >= 0.0 => {
                    (value - best).abs() / value.abs().max(best.abs())
                }
                _ => 1.0,
            }
        };
        for (config, name) in ["greedy", "tabu"].into_iter().enumerate() {
            let runs = Vec::from_iter((0..40).filter(|run| {
                run / 2 % 2 == config && traces[run / 4 * 4..][..4].iter().any(|it| !it.is_empty())
            }));
            let mean_gap =
                |time| runs.iter().map(|&run| gap_at(run, time)).sum::<f64>() / runs.len() as f64;
            let area = (0..100)
                .map(|tenth| 0.1 * mean_gap(0.05 + 0.1 * f64::from(tenth)))
                .sum();
            assert_close(
                &report.figures("tables/quality.csv", name)[0][6..7],
                &[area],
            );
            for point in report.figures("figures/convergence.csv", name) {
                assert_close(&point[1..], &[100.0 * mean_gap(point[0])]);
            }
        }
    }
}

#[test]
fn values_are_compared_unasked_and_late_ones_are_set_aside() {
    let traces = [
        vec![(1.0, 110.0), (10.2, 100.0)],
        vec![(1.0, 130.0)],
        vec![(2.0, 120.0), (4.0, 101.0), (10.09, 100.0)],
        vec![(11.0, 104.0)],
    ];
    let report = heuristics(&traces, "");
    assert!(
        report.opening()[1].starts_with("tabu had the best values"),
        "{}",
        report.text
    );
    report.assert_says("In 1 run, an improvement came after the time limit and is set aside.");
    report.assert_says("In 1 run, a value from after the time limit counts");
    assert!(
        report
            .rows("tables/runs.csv")
            .starts_with("p0,greedy,1,time_limit,100,")
    );
    assert_eq!(report.warnings(), [""; 0]);
    let [greedy, tabu] =
        ["greedy", "tabu"].map(|it| report.figures("tables/quality.csv", it).remove(0));
    assert_close(&greedy[..6], &[2.0, 2.0, 0.0, 10.0, 20.0, 200_f64.sqrt()]);
    assert_close(&tabu[7..], &[1.0, (4.0 + 10.0) / 2.0]);
    assert_close(
        &report.figures("tables/values.csv", "p0")[0][..5],
        &[100.0, 110.0, 120.0, 200_f64.sqrt(), 20.0],
    );
    let timed = heuristics(&traces, "--metric time_to_target --target 30%");
    assert_eq!(timed.rows("tables/costs.csv"), "p0,1,");
}

#[test]
fn a_study_that_proves_something_stays_about_time() {
    let header = format!("{HEADER},best_solution,lower_bound");
    for (rows, is_of_values) in [
        ("p,a,solved,1,500, p,b,solved,2,100,", true),
        ("p,a,feasible,1,5, p,b,time_limit,2,5,", true),
        ("p,a,solved,1,100, p,b,solved,2,100,", false),
        ("p,a,optimal,1,100, p,b,time_limit,2,500,", false),
        ("p,a,time_limit,1,100,90 p,b,time_limit,2,500,", false),
    ] {
        assert_eq!(
            report_of(&header, rows).opening()[0].contains("found a value"),
            is_of_values,
            "{rows}"
        );
    }
}

#[test]
fn a_sense_that_is_given_is_never_ignored() {
    let header = format!("{HEADER},best_solution,score,sense");
    let rows = "p,a,solved,1,8,1,min p,b,solved,2,6,2,min";
    report_with("--sense max", &header, rows).assert_says("a had the best values");
    report_with("--sense max --metric score", &header, rows).assert_says("b had the best values");
    report_with("--sense max --metric runtime", &header, rows).assert_says("a was fastest");
}
