//! The inputs in `cases/`, each of which stands for a kind that once went wrong.

use std::path::Path;

use crate::{Report, assert_close, assert_refused};

#[track_caller]
fn case(files: &str, flags: &str) -> Report {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/analysis/cases");
    let files = Vec::from_iter(files.split(' ').map(|name| dir.join(name)));
    Report::of_files(&files, flags).unwrap()
}

#[test]
fn a_perprof_subset_names_a_file() {
    let report = case("subset-a.table subset-b.table", "");
    assert_eq!(
        report.file("tables/costs.csv"),
        "instance,A,B\np1,1,2\np2,2,1\np3,,6\n"
    );
    report.assert_says("subset-a.table: its subset leaves out 1 row.");
}

#[test]
fn a_sentinel_is_no_time() {
    let report = case("fail-1e20-fast.table fail-1e20-slow.table", "");
    let expected = (2_f64.powi(9) * 51.0).powf(0.1) - 1.0;
    let means = ["fail-1e20-fast", "fail-1e20-slow"].map(|it| report.mean(it));
    assert_close(&means, &[expected, 50.0]);
    report.assert_says("≥ 1.76");
}

#[test]
fn an_unsolved_run_is_charged_its_own_limit() {
    let both = "short-limit.csv long-limit.csv";
    let report = case(both, "");
    assert_close(&[report.mean("b")], &[(1.5_f64 * 3.0 * 3.0).cbrt() - 1.0]);
    let first = report.text.lines().next().unwrap();
    assert!(
        first.contains("different instances") && first.contains("--common"),
        "{first}"
    );
    report.assert_says("The comparison favours the shorter one");

    let (common, alone) = (case(both, "--common"), case("short-limit.csv", ""));
    for name in ["tables/means.csv", "summary.csv"] {
        assert!(common.file(name).starts_with(&alone.file(name)), "{name}");
    }
    let pair = |report: &Report| report.figures("tables/pairs.csv", "a,b")[0][..8].to_vec();
    assert_eq!(pair(&common), pair(&alone));
    common.assert_says("--common keeps 2 of 3 instances, and leaves out p3.");
}

#[test]
fn answers_that_rule_each_other_out_are_named() {
    let report = case("bounds-disagree.csv", "");
    report.assert_says("but the answers conflict on 2 instances");
    let [optima, denial] = report.warnings()[..] else {
        panic!("{}", report.text);
    };
    assert!(
        optima.contains("instance a with x") && optima.contains("two optima: its 100, and the 90")
    );
    assert!(
        denial.contains("instance b with x")
            && denial.contains("it is infeasible, but instance b with y")
    );
}

#[test]
fn an_unknown_status_is_named_with_its_remedy() {
    let report = case("unknown-status.csv", "");
    let [warning] = report.warnings()[..] else {
        panic!("{}", report.text);
    };
    assert!(warning.contains("\"optimal solution found\"") && warning.contains("--success"));
    report.assert_says("not counting 2 runs of an unknown status");
    for flags in [
        "--success optimal,infeasible,optimal_solution_found",
        "--failure optimal_solution_found",
    ] {
        assert_eq!(case("unknown-status.csv", flags).warnings(), [""; 0]);
    }
}

#[test]
fn twin_columns_that_are_not_needed_block_nothing() {
    assert_eq!(
        case("twin-columns.csv", "").rows("tables/costs.csv"),
        "p1,1.5,2.5"
    );
}

#[test]
fn a_solver_may_have_a_column() {
    let report = case("wide-times.csv", "");
    assert_eq!(
        report.file("tables/costs.csv"),
        "instance,solverA,solverB\np1,12,30\np2,,8\np3,5,\n"
    );
    assert_eq!(report.warnings(), [""; 0]);
}

#[test]
fn a_benchexec_table_has_a_config_for_each_run_set() {
    let report = case("wide-benchexec.csv", "");
    assert_eq!(
        report.file("tables/costs.csv"),
        "instance,one,two\nt1.c,1.5,3\nt2.c,,7\n"
    );
    assert!(
        report
            .rows("tables/setup.csv")
            .contains("solver version,X 1,all")
    );
}

#[test]
fn gams_traces_and_arff_files_are_read() {
    assert_eq!(
        case("gams.trc", "").rows("tables/runs.csv"),
        "p1,A,,optimal,,,,2.5,, p2,A,,time_limit,,,,60.2,,"
    );
    let arff = case("runs.arff", "");
    assert_eq!(arff.file("tables/costs.csv"), "instance,A,B\np1,2,\n");
    assert_eq!(arff.warnings(), [""; 0]);
}

#[test]
fn a_time_out_does_not_make_a_config_faster_in_its_group() {
    let report = case("families.csv", "");
    let mean = |config| report.figures("tables/groups.csv", config)[0][6];
    let expected = [2.0 * 3.0 * 61.0, 3.0 * 5.0 * 101.0].map(|it: f64| it.cbrt() - 1.0);
    assert_close(&[mean("f,steady"), mean("f,quitter")], &expected);
    assert!(
        report
            .file("tables/groups.md")
            .contains("| f | steady | 3 | **3** | **6.15** |")
    );
}

#[test]
fn the_sense_holds_for_any_metric() {
    case("score.csv", "--metric score --sense max").assert_says("good had the best values");
    case("score.csv", "--metric score").assert_says("bad was lowest");
}

#[test]
fn what_is_no_instance_and_no_solver_is_left_out_with_a_note() {
    let totals = case("summary-rows.csv", "--time-limit 100");
    assert_eq!(totals.rows("tables/costs.csv"), "p1,12,3 p2,,5 p3,4,9");
    totals.assert_says("the rows \"solved\", \"geomean\" sum up the others");
    let answers = case("answer-column.csv", "--time-limit 100");
    assert_eq!(
        answers.rows("tables/costs.csv"),
        "aa01,12.5,3.1 aa02,,5.2 aa03,4,9.9"
    );
    answers.assert_says("and without \"vresult\"");
}

#[test]
fn tables_for_people_are_read() {
    for (file, costs) in [
        ("markdown.md", "p1,12,3 p2,4,9"),
        ("aligned.txt", "p1,12,3 p2,,5"),
    ] {
        assert_eq!(
            case(file, "--time-limit 100").rows("tables/costs.csv"),
            costs
        );
    }
}

#[test]
fn statistics_are_not_ranked_and_the_flags_to_read_them_work() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/analysis/cases/statistics.csv");
    let advice = "--runtime-column mean --status-column none";
    assert_refused(Report::of_files(&[file], ""), advice);
    let flags = format!("{advice} --instance-column parameter_f --config-column parameter_s");
    assert_eq!(
        case("statistics.csv", &flags).rows("tables/costs.csv"),
        "p1,2,1 p2,4,3"
    );
}
