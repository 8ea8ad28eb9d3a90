use std::{fs, path::Path};

use crate::{HEADER, Report, assert_refused, csv, options, report, report_with};

#[test]
fn a_bad_row_is_named_with_its_line_and_cause() {
    for (row, cause) in [
        ("q,a,optimal,-1", "runtime is negative"),
        ("q,a,error,-inf", "runtime is negative"),
        ("q,a,optimal,soon", "runtime is \"soon\""),
        ("q,a,optimal,1.2.3", "runtime is \"1.2.3\""),
        (
            "p,a,error,2",
            "instance \"p\" has a run of \"a\" with the same seed on line 2",
        ),
        ("q,,optimal,1", "config is empty"),
        ("q,a,opti", "the row has 3 cells, but the header has 4"),
        ("q,a,optimal,1,5", "the row has 5 cells"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let results = [HEADER, "p,a,optimal,1", "", row].join(end);
            assert_refused(report(results), &format!("results.csv, line 4: {cause}"));
        }
    }
    assert_refused(
        report("instance,config,status\n"),
        "no column \"runtime\" (it has instance, config, status)",
    );
    assert_refused(report(""), "the file is empty");
    let latin = [HEADER.as_bytes(), b"\ncaf\xe9,a,optimal,1"].concat();
    assert_refused(report(latin), "line 2: the text is not UTF-8");
}

#[test]
fn a_file_saved_by_a_spreadsheet_gives_the_same_report() {
    let plain = format!("{HEADER}\np,é,optimal,1.5\np,b,optimal,3000.25\n");
    let (marked, semicolons) = (format!("\u{feff}{plain}"), plain.replace(',', ";"));
    let forms: [Vec<u8>; 11] = [
        (marked.replace(',', "\t").encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect(),
        marked.into(),
        format!("sep=;\n{semicolons}").into(),
        semicolons.replace('.', ",").into(),
        semicolons.replace('.', ",").replace("3000", "3.000").into(),
        plain.replace("3000.25", "\"3,000.25\"").into(),
        plain.replace('\n', "\r\n,,,\r\n").into(),
        format!("Runs, by status; May\n\n{plain}").into(),
        plain.replace(HEADER, &HEADER.to_uppercase()).into(),
        plain.replace("optimal", " OPTIMAL ").into(),
        plain.replace("\np,b", &format!("\n{HEADER}\np,b")).into(),
    ];
    let expected = report(&plain).unwrap().file("tables/runs.csv");
    assert!(expected.contains("3000.25"));
    for form in forms {
        assert_eq!(report(form).unwrap().file("tables/runs.csv"), expected);
    }
}

#[test]
fn a_number_that_could_be_read_two_ways_is_not_guessed() {
    let header = HEADER.replace(',', ";");
    for (number, with_comma, with_point) in [("1,234", "1.234", "1234"), ("1.234", "1234", "1.234")]
    {
        let row = format!("p;a;optimal;{number}");
        assert_refused(
            report(csv(&header, &row)),
            &format!("line 2: runtime is \"{number}\", which is ambiguous"),
        );
        let cost = |flags, rows: &str| report_with(flags, &header, rows).rows("tables/costs.csv");
        assert_eq!(cost("--decimal comma", &row), format!("p,{with_comma}"));
        assert_eq!(cost("--decimal point", &row), format!("p,{with_point}"));
        assert_eq!(
            cost("", &format!("{row} q;a;optimal;0,5")),
            format!("p,{with_comma} q,0.5")
        );
    }
}

#[test]
fn another_solvers_file_is_read_by_naming_its_columns() {
    let theirs = "Problem,Solver,Mode,Exit,Secs,Iters\nq,x,fast,ok,4,10\np,x,fast,ok,1,30\np,x,slow,ok,3,10\n";
    let inputs = [
        ("theirs.csv", theirs.to_owned()),
        ("ours.csv", csv(HEADER, "p,a,optimal,2 q,a,optimal,1")),
    ];
    let names = "--instance-column problem --config-column solver,mode --status-column exit --success ok,optimal";
    let both = Report::new(&inputs, &format!("{names} --runtime-column secs")).unwrap();
    assert_eq!(
        both.file("tables/costs.csv"),
        "instance,x-fast,x-slow,a\nq,4,,1\np,1,3,2\n"
    );
    let alone = Report::new(&inputs[..1], &format!("{names} --metric iters")).unwrap();
    assert_eq!(alone.rows("tables/costs.csv"), "q,10, p,30,10");

    assert_refused(
        Report::new(&inputs, ""),
        "Name the instance column with --instance-column",
    );
    assert_refused(
        Report::new(&inputs[1..], "--seed-column sead"),
        "no input has the column \"sead\"",
    );
    assert_refused(
        Report::new(&inputs[1..], "--metric iters"),
        "which --metric names",
    );
}

#[test]
fn a_file_without_a_config_column_is_named_after_itself() {
    let report = Report::new(
        &[("mine.csv", "instance,status,runtime\np,optimal,1\n")],
        "",
    );
    assert_eq!(report.unwrap().rows("profile.csv"), "mine,1,1");
}

#[test]
fn the_same_run_in_two_inputs_needs_prefixes() {
    let inputs = [
        ("1.csv", csv(HEADER, "p,a,optimal,2")),
        ("2.csv", csv(HEADER, "p,a,optimal,1")),
    ];
    assert_refused(
        Report::new(&inputs, ""),
        "1.csv, line 2. To compare the two",
    );
    assert_refused(
        Report::new(&inputs, "--prefix old"),
        "a name for each input",
    );
    let report = Report::new(&inputs, "--prefix old,new").unwrap();
    assert_eq!(report.rows("profile.csv"), "old a,1,0 old a,2,1 new a,1,1");
}

#[test]
fn configs_and_instances_can_be_chosen() {
    let rows = "p,a,optimal,1 p,b,optimal,2 p,c,optimal,4 q,b,optimal,1";
    assert_eq!(
        report_with("--configs c,b --only p", HEADER, rows).rows("profile.csv"),
        "c,1,0 c,2,1 b,1,1"
    );
    for (flags, cause) in [
        ("--configs d", "no input has the"),
        ("--baseline d", "no input has the"),
        ("--only d", "no instance \"d\" (it has p, q)"),
    ] {
        assert_refused(Report::new(&[("r.csv", csv(HEADER, rows))], flags), cause);
    }
}

#[test]
fn perprof_files_are_read_with_their_headers() {
    let alpha = "---\nalgname: 'Alpha 1'\nsuccess: # either\n  - ok\n  - fine\ncol_time: 4\nmintime: 2\nmaxtime: 50\n---\n\
                 p ok x 1\nq fine x 8\nr bad x 1\ns ok x 60\n";
    let inputs = [
        ("a.txt", alpha),
        ("b.txt", "#Name beta\nq c 4\np d 1\n"),
        ("gamma.table", "r c 3\n"),
    ];
    let report = Report::new(&inputs, "").unwrap();
    let costs = "instance,Alpha 1,beta,gamma\np,2,,\nq,8,4,\nr,,,3\ns,,,\n";
    assert_eq!(report.file("tables/costs.csv"), costs);

    let written = ["Alpha-1", "beta", "gamma"]
        .map(|name| (name, report.file(&format!("perprof/{name}.table"))));
    assert_eq!(
        Report::new(&written, "").unwrap().file("tables/costs.csv"),
        costs
    );
    assert_refused(
        Report::new(&[("a.table", "p c 1\nq c -1\n")], ""),
        "line 2: the cost is negative",
    );
    assert_refused(
        Report::new(&[("a", "---\nalgname: a\n")], ""),
        "line 1: no `---` ends",
    );
}

#[test]
fn an_unfinished_run_directory_gives_its_missing_runs_traces_and_set_logs() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cli/fixtures/format-1");
    let report = report(HEADER).unwrap();
    let dir = report.dir.path();
    for name in ["journal", "results.csv", "study.json"] {
        fs::copy(fixture.join(name), dir.join(name)).unwrap();
    }
    let log = "instance,generator,k,size,seconds,total_seconds\nfirst,search,1,4,1,1\n";
    fs::write(dir.join("any-name.csv"), log).unwrap();
    let text = minclue_analysis::report(&[dir], &report.path(""), &options("")).unwrap();
    assert!(
        text.contains("missing runs of search-10, which count as unsolved: 1 (instances second)"),
        "{text}"
    );
    let bounds = report.rows("figures/bounds/first.csv");
    assert!(
        bounds.starts_with("search-0,0.000189,,0 search-0,0.000248,5,0 "),
        "{bounds}"
    );
    assert!(bounds.ends_with(" search-10,0.000561,4,4"), "{bounds}");
    assert_eq!(report.rows("tables/set-sizes.csv"), "first,search,1");

    fs::remove_file(dir.join("results.csv")).unwrap();
    let text = minclue_analysis::report(&[dir], &report.path(""), &options("")).unwrap();
    assert!(
        text.contains("unsolved: 2 (instances first, second)"),
        "{text}"
    );
    assert!(!report.path("figures/bounds/first.csv").exists());
}
