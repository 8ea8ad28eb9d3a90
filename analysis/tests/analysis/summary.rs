use std::{fs, path::Path};

use crate::{HEADER, figures, report, report_of};

#[test]
fn means_are_geometric_and_over_solved_runs() {
    let report = report_of(
        "instance,config,cut_count,status,runtime,cut_time,node_count,gap",
        "p,b,500,optimal,2,1,0,0 q,b,500,optimal,8,9,400,0 r,b,500,time_limit,60,1,7,10 \
         s,b,500,memory_limit,9,1,7,20 p,a,,error,,,,",
    );
    let lines: Vec<&str> = report.summary.lines().collect();
    assert_eq!(
        lines[0],
        "config,cut_count,runs,solved,nodes_geomean,time_per_node_geomean,runtime_geomean,\
         cut_time_geomean,unsolved_gap_mean"
    );
    assert_eq!(lines[2], "a,,1,0,,,,,");
    let expected = [500.0, 4.0, 2.0, 20.0, 0.2, 4.0, 3.0, 15.0];
    for (found, expected) in figures(&report.summary, "b")[0].iter().zip(expected) {
        assert!((found - expected).abs() < 1e-9, "{}", lines[1]);
    }
    assert_eq!(
        report.text.lines().take(3).collect::<Vec<_>>(),
        [
            "config  cuts  runs  solved  nodes  s/node  runtime s  cuts s  gap %",
            "b        500     4       2   20.0   0.200       4.00    3.00   15.0",
            "a          -     1       0      -       -          -       -      -",
        ]
    );
    assert!(
        report
            .text
            .contains("1 error, 1 memory_limit, 1 time_limit")
    );
}

#[test]
fn a_file_without_successes_lists_its_statuses() {
    let text = report_of(HEADER, "p,a,converged,1 q,a,converged,1 r,a,time_limit,2").text;
    assert!(text.contains("none counts as solved"), "{text}");
    assert!(text.contains("2 converged, 1 time_limit"), "{text}");
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_authors_results_give_their_tables_and_profile() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/paper/9by9.csv");
    let results = fs::read_to_string(file).unwrap();
    let report = report(results.replacen("cut_count", "config", 1)).unwrap();
    let configs = ["500", "1000", "3000", "5000"];
    let rows = configs.map(|config| figures(&report.summary, config).remove(0));
    assert_eq!(rows.each_ref().map(|row| row[2]), [37.0, 43.0, 36.0, 29.0]);
    let [nodes, per_node, runtime] = [rows[1][3], rows[1][4] * 1000.0, rows[1][5]].map(f64::trunc);
    assert_eq!([nodes, runtime], [2_097_150.0, 64_941.0]);
    assert!((30.0..=31.0).contains(&per_node));
    let wins = configs.map(|config| figures(&report.profile, config)[0][1]);
    assert_eq!(wins, [0.20, 0.54, 0.10, 0.06]);
}
