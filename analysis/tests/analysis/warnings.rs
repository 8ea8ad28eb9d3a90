use crate::{HEADER, Report, csv, report_of};

const BOUNDED: &str =
    "instance,config,status,best_solution,lower_bound,gap,runtime,node_count,time_limit";

#[test]
fn sound_rows_raise_no_warning() {
    let rows = "p,a,optimal,18,17.2,4.44,5,9,60 p,b,time_limit,20,17,15,60,9,60 p,c,memory_limit,18,18,0,3,9,60";
    let report = report_of(BOUNDED, rows);
    assert!(!report.text.contains("warning"), "{}", report.text);
    assert_eq!(report.rows("tables/warnings.csv"), "");
}

#[test]
fn a_row_that_contradicts_itself_or_another_is_named() {
    for (row, doubt) in [
        (
            "optimal,20,17,15,5,9,600",
            "its status is optimal, but its bounds are 17 and 20",
        ),
        (
            "time_limit,18,18,0,600,9,600",
            "its status is time_limit, but its gap is 0",
        ),
        (
            "error,18,19,,5,9,600",
            "its bound 19 exceeds its best solution 18",
        ),
        (
            "error,20,15,5,5,9,600",
            "its gap is 5%, but its bounds give 25.00%",
        ),
        (
            "time_limit,20,15,25,100,9,600",
            "its status is time_limit, but it took 100 s of 600 s",
        ),
        (
            "optimal,18,18,0,900,9,600",
            "its status is optimal, but it took 900 s of 600 s",
        ),
        (
            "optimal,19,19,0,5,9,600",
            "there are two optima: its 19, and the 18 of instance p with a",
        ),
        (
            "error,20,19,5,5,9,600",
            "its bound 19 exceeds the solution 18 of instance p with a",
        ),
        (
            "optimal,18,18,0,123.456789,5000,600",
            "it repeats the runtime and node count of instance p with a",
        ),
    ] {
        let report = report_of(
            BOUNDED,
            &format!("p,a,optimal,18,18,0,123.456789,5000,600 p,b,{row}"),
        );
        report.assert_says("warning: instance p with b (");
        report.assert_says(&format!("results.csv, line 3): {doubt}"));
        assert!(report.file("report.html").contains(doubt));
    }
    let report = report_of(
        "instance,config,status,runtime,best_solution,puzzle,grid",
        "p,a,optimal,1,5,1......2...34...,1234341221434321 p,b,error,1,,,2134341212434321",
    );
    report.assert_says("its best solution is 5, but its puzzle has 4 clues");
    report.assert_says("line 3): an earlier row gives this instance another grid");
}

#[test]
fn mixed_conditions_and_missing_runs_are_named() {
    let report = report_of(
        "instance,config,status,runtime,cpu_type,time_limit,memory_limit_mb",
        "p,a,optimal,1,Xeon,60,100 q,a,optimal,1,Xeon,60.0,100 p,b,optimal,1,EPYC,,200",
    );
    report.assert_says("mixed CPU types: Xeon (runs: 2), EPYC (runs: 1).");
    report.assert_says("mixed time limits: 60 s (runs: 2), none (runs: 1).");
    report.assert_says("mixed memory limits: 100 MB (runs: 2), 200 MB (runs: 1).");
    report.assert_says("missing runs of b, which count as unsolved: 1 (instances q).");
}

#[test]
fn a_file_without_successes_lists_its_statuses_even_beside_another() {
    let theirs = csv(HEADER, "p,a,converged,1 q,a,diverged,2");
    let inputs = [
        ("ours.csv", csv(HEADER, "p,b,optimal,1")),
        ("theirs.csv", theirs),
    ];
    let report = Report::new(&inputs, "").unwrap();
    report.assert_says("theirs.csv: no status is known as a success");
    report.assert_says("Statuses seen: \"converged\", \"diverged\".");
    let report = Report::new(&inputs, "--success optimal,Converged").unwrap();
    assert_eq!(report.rows("profile.csv"), "b,1,0.5 a,1,0.5");
}

#[test]
fn one_of_our_methods_under_several_builds_is_named() {
    let warnings = |more: &str, rows: &str| {
        let header = format!("{HEADER},lazy_cuts,method,version,{more}");
        report_of(&header, rows).warnings().concat()
    };
    let rows = "p,a,optimal,1,,search,0.1.1,x p,b,optimal,1,,search,0.1.1,y";
    assert!(warnings("build", rows).contains("search ran under several builds of minclue"));
    let versions = rows.replace("0.1.1,y", "0.1.0,");
    assert!(warnings("build", &versions).contains("0.1.1 (runs: 1), 0.1.0 (runs: 1)"));
    assert_eq!(warnings("build", &rows.replace("search", "command")), "");
    assert_eq!(warnings("build", &rows.replace("0.1.1", "0.1.0")), "");
    let own = rows.replace(",x", ",x,z").replace(",y", ",y,z");
    assert_eq!(warnings("build,minclue.build", &own), "");
}
