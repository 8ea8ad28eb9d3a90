use std::{fs, path::Path};

use crate::{HEADER, Report, csv};

fn authors(name: &str) -> (&str, String) {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/paper");
    (name, fs::read_to_string(dir.join(name)).unwrap())
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_authors_results_give_their_tables_and_profile() {
    let report = Report::new(&[authors("9by9.csv")], "").unwrap();
    assert_eq!(
        report.rows("tables/outcomes.csv"),
        "paper-500,37,13,0 paper-1000,43,7,0 paper-3000,36,14,0 paper-5000,29,21,0"
    );
    for (config, nodes, per_node, runtime, wins) in [
        ("paper-500", 2_503_382.0, 0.028, 70_312.0, 0.20),
        ("paper-1000", 2_097_150.0, 0.031, 64_941.0, 0.54),
        ("paper-3000", 1_126_612.0, 0.082, 92_931.0, 0.10),
        ("paper-5000", 887_962.0, 0.139, 123_472.0, 0.06),
    ] {
        // The paper cuts off the digits that it does not show.
        let row = &report.figures("summary.csv", config)[0];
        assert_eq!([row[3].trunc(), row[5].trunc()], [nodes, runtime]);
        assert!((row[4] - per_node).abs() < 0.001, "{row:?}");
        assert_eq!(report.figures("profile.csv", config)[0], [1.0, wins]);
    }
    report.assert_says("paper-1000 solved the most: 43 of 50 instances, against 37 for paper-500.");
    let warnings = report.warnings();
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert!(
        warnings
            .iter()
            .all(|it| it.starts_with("warning: instance 34 with paper-500 ("))
    );
    assert_eq!(
        report.figures("tables/groups.csv", "17 clues,paper-1000")[0][0],
        25.0
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_authors_results_share_a_report_with_ours() {
    let ours = ("ours.csv", csv(HEADER, "0,search,optimal,1"));
    let report = Report::new(&[authors("16by16.csv"), ours], "").unwrap();
    assert_eq!(report.figures("profile.csv", "paper-500"), [[1.0, 0.0]]);
    assert_eq!(report.figures("profile.csv", "search"), [[1.0, 0.1]]);
    report.assert_says("Statuses seen: \"time_limit\"");
}
