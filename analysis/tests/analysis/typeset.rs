//! Tables that were made for people, and the rows and columns that sum them up.

use crate::{HEADER, Report, assert_refused, report, report_of, report_with};

#[track_caller]
fn costs(table: &str) -> String {
    report(table).unwrap().file("tables/costs.csv")
}

#[test]
fn every_layout_gives_the_same_table() {
    for table in [
        "# Results\n\nIn seconds, on one core.\n\n| Name | a | b |\n|:--|--:|:-:|\n| `p_1` | **1,200** | 3 |\n| q | t | 5 |\n\nThe end.\n",
        "Name | a | b\n--- | --- | ---\np\\_1 | 1200 | 3\nq | - | 5\n",
        "+---+---+---+\n| n | a | b |\n+===+===+===+\n| p_1 | 1200 | 3 |\n+---+---+---+\n| q | t | 5 |\n+---+---+---+\n",
        "Times in seconds\nname a b\np_1 1200 3\nq timeout 5\n",
        "     a     b\np_1  1,200   3\nq    t       5\n",
        "-----\nname   a   b\n-----\ngeo mean   7   4\n# solved   1   2\n-----\np_1   1200   3\nq   time out   5\n",
    ] {
        assert_eq!(costs(table), "instance,a,b\np_1,1200,3\nq,,5\n", "{table}");
    }
    let long = "instance  config  status   runtime\np  my solver  optimal  2\nq  my solver  time limit  9\n";
    assert_eq!(costs(long), "instance,my solver\np,2\nq,\n");
    assert_refused(
        report("name a b\np 1 2\nq 3 4\nr 5\n"),
        "line 4: the row has 2 cells",
    );
}

#[test]
fn a_reports_own_markdown_reads_back() {
    let first = report_of(HEADER, "p_1,a,optimal,2 q|2,a,optimal,3");
    let again = report(
        first
            .file("tables/runs.md")
            .replace("runtime (s)", "runtime"),
    )
    .unwrap();
    assert_eq!(again.rows("tables/costs.csv"), "p_1,2 q|2,3");
    again.assert_says("the text around the table is left out (lines 6)");
}

#[test]
fn totals_go_and_their_lookalikes_stay() {
    let table = "name,a,max-flow,a stddev,best,speedup\nShifted geom. mean (10 s),1,1,,,\n\
                 sum,1,2,0.1,1,2\nmean1,3,4,0.1,3,1\npar8-1-c,5,6,0.2,5,1\nPAR-2,9,9,,,\nMax,5,6,,,\n#Solved,3/3,3/3,,,\n";
    assert_eq!(
        costs(table),
        "instance,a,max-flow\nsum,1,2\nmean1,3,4\npar8-1-c,5,6\n"
    );
    assert_refused(
        report("name,result,cpu,mem\np,sat,1,2\nq,unsat,2,3\n"),
        "--instance-column",
    );
}

#[test]
fn only_takes_either_half_of_an_id() {
    let rows = "x/p,a,optimal,1 x/q,a,optimal,2 y/p,a,optimal,3 q,a,optimal,4";
    for (only, kept) in [
        ("x", "x/p,1 x/q,2"),
        ("p", "x/p,1 y/p,3"),
        ("q,y/p", "y/p,3 q,4"),
    ] {
        assert_eq!(
            report_with(&format!("--only {only}"), HEADER, rows).rows("tables/costs.csv"),
            kept
        );
    }
}

#[test]
fn where_keeps_the_rows_that_match_and_misses_no_other() {
    let header = format!("{HEADER},seed,n");
    let rows =
        "p,dfs-1,optimal,1,1,5 p,dfs-1,error,1,2,5 q,dfs-1,optimal,2,1,9 p,bfs,optimal,3,1,5";
    let report = report_with(
        "--where config=dfs-* --where seed=1 --where n=5",
        &header,
        rows,
    );
    assert_eq!(report.file("tables/costs.csv"), "instance,dfs-1\np,1\n");
    assert_eq!(report.warnings(), [""; 0]);
    report.assert_says("leaves out 3 rows");
    let inputs = [("r.csv", crate::csv(&header, rows))];
    assert_refused(
        Report::new(&inputs, "--where m=5"),
        "no input has the column \"m\"",
    );
    assert_refused(
        Report::new(&inputs, "--where n=6"),
        "no row matches --where n=6",
    );
}
