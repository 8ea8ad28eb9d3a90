use crate::{HEADER, assert_close, report_of, report_with};

#[test]
fn means_are_geometric_and_over_solved_runs() {
    let report = report_of(
        "instance,config,cut_count,status,runtime,cut_time,node_count,gap",
        "p,b,500,optimal,2,1,0,0 q,b,500,optimal,8,9,400,0 r,b,500,time_limit,60,1,7,10 \
         s,b,500,memory_limit,9,1,7,20 p,a,,error,,,,",
    );
    let summary = report.file("summary.csv");
    let lines: Vec<&str> = summary.lines().collect();
    assert_eq!(
        lines[0],
        "config,cut_count,runs,solved,nodes_geomean,time_per_node_geomean,runtime_geomean,\
         cut_time_geomean,unsolved_gap_mean"
    );
    assert_eq!(lines[2], "a,,1,0,,,,,");
    let expected = [500.0, 4.0, 2.0, 20.0, 0.2, 4.0, 3.0, 15.0];
    assert_close(&report.figures("summary.csv", "b")[0], &expected);
    report.assert_says(concat!(
        "                            ------- mean of solved runs --------  unsolved\n",
        "config  cuts  runs  solved  nodes  s/node  runtime (s)  cuts (s)     gap %\n",
        "b        500     4       2   20.0   0.200         4.00      3.00     15.00\n",
        "a          -     1       0      -       -            -         -         -\n",
    ));
    assert_eq!(
        report.file("tables/outcomes.csv"),
        "config,optimal,error,memory_limit,time_limit,no_row\nb,2,0,1,1,0\na,0,1,0,0,3\n"
    );
    report.assert_says("Unsolved runs: 1 error, 1 memory_limit, 1 time_limit.");
    assert_eq!(
        report.rows("tables/gaps.csv"),
        "b,2,2,10,15,20,15 a,1,0,,,,"
    );
    assert!(
        report
            .file("summary.md")
            .contains("\n| b | 500 | 4 | 2 | 20.0 |")
    );
    assert!(
        report
            .file("summary.tex")
            .contains("\\midrule\nb & 500 & 4 & 2 & 20.0 &")
    );
}

#[test]
fn every_kind_of_answer_is_a_success() {
    let rows = "p,a,optimal,1 q,a,solved,1 r,a,feasible,1 s,a,infeasible,1 t,a,unsolved,1";
    assert_eq!(report_of(HEADER, rows).rows("profile.csv"), "a,1,0.8");
}

#[test]
fn shifted_means_count_an_unsolved_instance_as_the_time_limit() {
    let header = "instance,config,status,runtime,time_limit";
    let rows = "p,a,optimal,3,63 q,a,optimal,15,63 r,a,error,1,63 p,b,optimal,7,63 q,b,optimal,7,63 r,b,optimal,7,63";
    let report = report_of(header, rows);
    let [a, b] = ["a", "b"].map(|it| report.figures("tables/means.csv", it).remove(0));
    assert_close(&[a[2], a[5], a[6]], &[15.0, 2.0, 7.0]);
    assert_close(&a[3..5], &[3.0, 63.0]);
    assert_close(&b, &[3.0, 3.0, 7.0, 7.0, 7.0, 2.0, 7.0, 7.0, 7.0]);
    report.assert_says("An unsolved instance counts as 63 s");

    let unshifted = report_with("--shift 0", header, rows).figures("tables/means.csv", "a");
    assert_close(&[unshifted[0][6]], &[45_f64.sqrt()]);
}

#[test]
fn pairs_are_resampled_together_and_their_tests_corrected() {
    let rows = (1..=6).map(|n| {
        format!(
            "{n},a,optimal,{n} {n},b,optimal,{} {n},c,optimal,{n}",
            2 * n
        )
    });
    let rows = Vec::from_iter(rows).join(" ");
    let report = report_with("--shift 0", HEADER, &rows);
    let pair = |names| report.figures("tables/pairs.csv", names).remove(0);
    let p = 2.0 / 64.0;
    assert_close(
        &pair("a,b"),
        &[6.0, 0.0, 0.0, 0.5, 0.5, 0.5, 0.0, p, 3.0 * p],
    );
    assert_close(&pair("a,c"), &[0.0, 6.0, 0.0, 1.0, 1.0, 1.0, 0.0, 1.0, 1.0]);
    assert!(report.path("figures/scatter/b-vs-c.pdf").is_file());

    let against_b = report_with("--baseline b", HEADER, &rows).file("tables/pairs.csv");
    assert_eq!(
        Vec::from_iter(against_b.lines().skip(1).map(|row| &row[..3])),
        ["a,b", "c,b"]
    );
}

#[test]
fn the_order_of_rows_changes_no_interval() {
    let mut rows = Vec::from_iter((1..9).map(|n| format!("{n},a,optimal,{}", n * n)));
    let means = |rows: &[String]| report_of(HEADER, &rows.join(" ")).file("tables/means.csv");
    let forwards = means(&rows);
    rows.reverse();
    assert_eq!(means(&rows), forwards);
}

#[test]
fn an_interval_from_batches_of_instances_is_that_of_the_normal_theory() {
    // The logarithms are 0 and 2 in turn, so their mean is 1 and their deviation is 1.
    let count = 6400;
    let rows = (0..count).map(|n| format!("{n},a,optimal,{}", f64::from(n % 2 * 2).exp()));
    let report = report_with("--shift 0", HEADER, &Vec::from_iter(rows).join(" "));
    let row = &report.figures("tables/means.csv", "a")[0];
    let [mean, low, high] = [row[2], row[3], row[4]].map(f64::ln);
    let reach = 1.96 / f64::from(count).sqrt();
    assert_close(&[mean], &[1.0]);
    for found in [mean - low, high - mean] {
        assert!((found / reach - 1.0).abs() < 0.1, "{found} is not {reach}");
    }
}
