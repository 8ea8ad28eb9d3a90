//! Other tools' formats, beyond their simplest cases.

use std::fs;

use crate::{HEADER, Report, assert_close, assert_refused, csv, report, report_of, report_with};

#[track_caller]
fn read(name: &str, text: &str, flags: &str) -> Report {
    Report::new(&[(name, text)], flags).unwrap()
}

/// The first file is the input, and the others lie beside it.
fn read_beside(files: &[(&str, &str)], flags: &str) -> Result<Report, String> {
    let dir = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(dir.path().join(name), text).unwrap();
    }
    Report::of_files(&[dir.path().join(files[0].0)], flags)
}

#[test]
fn a_wide_table_keeps_its_solvers_and_names_what_it_leaves() {
    let table = "Results of May;;;;;\n;family;Rows;A 1.0;B;C\np;knap;10;1,5;>60;timeout\nq;flow;20;;1e20;crash\n";
    let report = read("t.csv", table, "");
    assert_eq!(
        report.file("tables/costs.csv"),
        "instance,A 1.0,B,C\np,1.5,,\nq,,,\n"
    );
    report.assert_says("\"A 1.0\", \"B\", \"C\", and without \"family\", \"Rows\".");
    report.assert_says("missing runs of A 1.0");
    assert_close(&[report.mean("B")], &[60.0]);
}

#[test]
fn a_wide_tables_instances_need_not_come_first() {
    for table in ["#,Name,A\n1,p,5\n2,10teams,6\n", "A,MIP\n5,p\n6,10teams\n"] {
        assert_eq!(
            read("t.csv", table, "").file("tables/costs.csv"),
            "instance,A\np,5\n10teams,6\n"
        );
    }
}

#[test]
fn a_usual_success_can_be_named_a_failure() {
    let report = report_with("--failure feasible", HEADER, "p,a,feasible,1 q,a,optimal,2");
    assert_eq!(report.rows("tables/costs.csv"), "p, q,2");
    assert_eq!(report.warnings(), [""; 0]);
}

#[test]
fn a_time_at_the_limit_of_a_wide_table_is_no_success() {
    let table = "name,A,B\np,3600,3601.5\nq,5,7\n";
    read("t.csv", table, "").assert_says("2 runs end at about 3,600 s, and count as solved");
    assert_eq!(
        read("t.csv", table, "--time-limit 1h").rows("tables/costs.csv"),
        "p,, q,5,7"
    );
}

#[test]
fn a_table_of_runs_is_never_taken_for_a_wide_one() {
    for table in [
        "problem,secs\np,1\n",
        "problem,how,t\np,optimal,1\n",
        "problem,who,t\np,first,1\np,second,2\n",
    ] {
        assert_refused(report(table), "--instance-column");
    }
}

#[test]
fn benchexec_run_sets_are_told_apart_and_wrong_verdicts_are_not_solved() {
    let table = "tool,,,V 1,V 1,V 2,V 2,V 2,V 2,V 2\n\
                 run set,,,all,all,all,all,all,all,all\n\
                 tasks/,,,status,cputime (ms),status,walltime (s),status,category,CPU Time (s)\n\
                 t.yml,reach,true,true,1500,false(reach),2,true,wrong,3\n\
                 t.yml,leak,false,false(leak),500,OUT OF MEMORY,9,,,\n";
    let report = read("t.csv", &table.replace(',', "\t"), "");
    assert_eq!(
        report.file("tables/costs.csv"),
        "instance,V 1 all,V 2 all #2,V 2 all #3\nt.yml reach true,1.5,,\nt.yml leak false,0.5,,\n"
    );
    report.assert_says("2 runs that contradict what is known");
    assert!(!report.text.contains("--success"), "{}", report.text);
}

#[test]
fn a_gams_run_succeeds_only_if_both_its_statuses_say_so() {
    let trace = "* Trace Record Definition\n* GamsSolve\n\
                 * InputFileName,SolverName,OptionFile,Direction,ModelStatus\n\
                 *  ,SolverStatus,ObjectiveValue,ObjectiveValueEstimate,SolverTime,NumberOfIterations\n\
                 *\n* TIMELIMIT,100\n\
                 a.gms.gz,S,1,1,1,1,-914.55,NA,1.234,5\nb,S,1,1,8,3,100,110,100.2,6\n\
                 c,S,1,0,19,1,0,1E+50,3,7\nd,S,1,0,1,10,0,NA,1,8\ne,S,1,0,5,1,4,NA,1,9\n";
    let report = read("x.txt", trace, "");
    assert_eq!(
        report.rows("tables/runs.csv"),
        "a,S.1,,optimal,-914.55,-914.55,0,1.234,, b,S.1,,time_limit,100,110,10,100.2,, \
         c,S.1,,infeasible,,,,3,, d,S.1,,error,,,,1,, e,S.1,,locally_infeasible,,,,1,,"
    );
    assert_eq!(report.warnings(), [""; 0]);
    report.assert_says("An unsolved instance counts as 100 s");
    let by_iterations = read("x.txt", trace, "--metric NumberOfIterations");
    assert_eq!(by_iterations.rows("tables/costs.csv"), "a,5 b, c,7 d, e,");

    let undefined = "a,LP,S,X,Y,1,0,8,9,0,8,0,,1,1,5.5E+04,,1.5E+01,3,0,,# \n";
    assert_eq!(
        read("x.trc", undefined, "").rows("tables/costs.csv"),
        "a,15"
    );
    assert_refused(
        Report::new(&[("x.trc", "a,LP,S\n")], ""),
        "line 1: the line ends before its SolverTime",
    );
}

#[test]
fn an_aslib_scenario_gives_its_limit_and_its_sense() {
    let runs = "% a comment\n@relation R\n@attribute instance_id string\n@attribute repetition numeric\n\
                @attribute algorithm string\n@attribute PAR10 numeric\n@attribute 'hit rate' numeric\n\
                @attribute runstatus {ok, timeout}\n@data\n\
                'p, 1', 1, A, 3, 0.5, ok\n'p, 1', 1, \"B\", 630, 0.25, timeout\n'p, 1',1,C,1,?,crash\n";
    let description = "performance_measures:\n  - PAR10\n  - hit rate\nmaximize:\n  - false\n  - true\n\
                       performance_type: [runtime, solution_quality]\nalgorithm_cutoff_time: 63\n\
                       algorithm_cutoff_memory: '?'\n";
    let files = [
        ("algorithm_runs.arff", runs),
        ("description.txt", description),
    ];
    for files in [&files[..], &files[..1]] {
        let report = read_beside(files, "").unwrap();
        assert_close(
            &["A", "B", "C"].map(|it| report.mean(it)),
            &[3.0, 63.0, 63.0],
        );
    }
    let by_quality = read_beside(&files, "--metric hit_rate").unwrap();
    assert_eq!(by_quality.rows("tables/costs.csv"), "\"p, 1\",1,1.5,");
    assert_refused(
        report(format!("{runs}q,1,A\n")),
        "line 13: the row has 3 values for 6 attributes",
    );
}

#[test]
fn a_subset_that_cannot_apply_is_an_error() {
    let table = ("a.table", "---\nsubset: few\n---\np_1 c 1\nq c 2\n");
    assert_eq!(
        read_beside(&[table, ("few", "p-1\n")], "")
            .unwrap()
            .rows("tables/costs.csv"),
        "p_1,1"
    );
    assert_refused(
        read_beside(&[table], ""),
        "line 2: subset names the file \"few\"",
    );
    assert_refused(
        read_beside(&[table, ("few", "r\n")], ""),
        "holds none of this file's problems",
    );
    let listed = table.1.replace("few", "[q]");
    assert_eq!(read("a.table", &listed, "").rows("tables/costs.csv"), "q,2");
}

#[test]
fn columns_join_to_name_an_instance() {
    let (header, rows) = (
        "family,n,config,status,runtime",
        "k,1,a,optimal,1 k,2,a,optimal,2",
    );
    let report = report_with("--instance-column family,n", header, rows);
    assert_eq!(report.rows("tables/costs.csv"), "k-1,1 k-2,2");
}

#[test]
fn only_the_columns_that_are_compared_can_stop_a_report() {
    let report = report_of(
        &format!("{HEADER},gap,node_count"),
        "p,a,optimal,1,Large,-1 q,a,timeout,TO,,",
    );
    assert_eq!(report.rows("tables/costs.csv"), "p,1 q,");
    report.assert_says("2 cells that cannot be read (node_count, gap)");
    assert_refused(
        crate::report(csv(&format!("{HEADER},Runtime"), "p,a,optimal,1,2")),
        "two columns are named \"runtime\"",
    );
}

#[test]
fn nothing_is_left_out_without_a_word() {
    let inputs = [
        (
            "sorted.csv",
            format!(
                "a,x,optimal,1\n{}",
                csv(HEADER, "p,x,optimal,1 q,x,optimal,1")
            ),
        ),
        ("other.csv", csv(HEADER, "p,y,optimal,1")),
        ("empty.csv", HEADER.to_owned()),
    ];
    let report = Report::new(&inputs, "--configs x --only p").unwrap();
    report.assert_says("the rows above it are left out (lines 1)");
    report.assert_says("--configs leaves out y (1 row).");
    report.assert_says("--only leaves out 1 row.");
    let every_warning = report.file("tables/warnings.csv");
    assert!(
        every_warning.contains("leaves out all of")
            && every_warning.contains("empty.csv has no runs")
    );
    read("b.table", "---\nalgname: B\n---\n", "").assert_says("b.table has no runs");
}
