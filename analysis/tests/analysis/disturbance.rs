//! Runs that lost time to other work.

use crate::{HEADER, Report, report_of, report_with};

/// Ten instances, on which `b` needs `factor` times as long as `a`, and loses `lost` times that.
fn race(factor: f64, lost: f64, flags: &str) -> Report {
    let rows = (1..=10).map(f64::from).map(|time| {
        let (own, wait) = (factor * time, factor * time * lost);
        format!(
            "p{time},a,optimal,{time},{time},0 p{time},b,optimal,{},{own},{wait}",
            own + wait
        )
    });
    report_with(
        flags,
        &format!("{HEADER},cpu_time,cpu_wait"),
        &Vec::from_iter(rows).join(" "),
    )
}

#[test]
fn no_difference_is_significant_that_lost_time_could_explain() {
    for factor in [0.9, 1.0, 1.1] {
        let report = race(factor, 1.0, "");
        report.assert_says(
            "disturbed 10 runs: 10 of b, 0 of a. Make them again with --retry disturbed.",
        );
        report.assert_says("could explain the difference");
        assert!(!report.text.contains("significant"), "{}", report.text);
        assert!(report.figures("tables/pairs.csv", "a,b")[0][9] > 0.05);
    }
    // Too little to mark a run, and yet all of the difference.
    race(1.0, 0.05, "").assert_says("could explain the difference");
    race(3.0, 1.0, "")
        .assert_says("p = 0.002), even allowing for the time that disturbed runs lost.");
    race(1.1, 1.0, "--metric cpu_time").assert_says("The difference is significant");
    race(1.1, 0.0, "").assert_says("p = 0.002).\n");
}

#[test]
fn a_disturbed_run_might_have_finished_or_found_more() {
    let header = format!("{HEADER},time_limit,best_solution,cpu_wait");
    let rows = (0..10).map(|it| format!("p{it},a,optimal,8,10,5,0 p{it},b,time_limit,10,10,6,5"));
    let rows = Vec::from_iter(rows).join(" ");
    for flags in ["", "--metric best_solution", "--metric primal_integral"] {
        report_with(flags, &header, &rows).assert_says("could explain the difference");
    }
}

#[test]
fn rows_that_do_not_say_what_they_lost_show_it_in_their_cpu_time() {
    let rows =
        (1..=10).map(|it| format!("p{it},a,optimal,{it},{it} p{it},b,optimal,{},{it}", 2 * it));
    let report = report_of(
        &format!("{HEADER},cpu_time"),
        &Vec::from_iter(rows).join(" "),
    );
    report.assert_says("shares of a CPU: 50% for b, against 100% for a.");
    report.assert_says("p = 0.002), but the configs got very different shares");
    assert_eq!(race(1.0, 1.0, "").warnings(), [""; 0]);
}

#[test]
fn a_cpu_clock_makes_cpu_time_the_metric() {
    let (header, rows) = (
        format!("{HEADER},cpu_time,clock"),
        "p,a,optimal,9,1,cpu p,b,optimal,2,2,cpu",
    );
    assert_eq!(report_of(&header, rows).rows("tables/costs.csv"), "p,1,2");
    assert_eq!(
        report_with("--metric runtime", &header, rows).rows("tables/costs.csv"),
        "p,9,2"
    );
    report_of(&header, &rows.replace("2,cpu", "2,")).assert_says("mixed clocks");
}
