use std::{collections::HashSet, fs};

use minclue_analysis::write_report;

use crate::{HEADER, report, report_of};

#[test]
fn a_bad_row_is_named_with_its_line_and_cause() {
    for (row, cause) in [
        ("q,a,optimal,-1", "runtime is negative"),
        ("q,a,optimal,soon", "runtime is \"soon\""),
        ("p,a,error,2", "same seed on line 2"),
        ("q,,optimal,1", "config is empty"),
        ("q,a,opti", "3 cells, but the header has 4"),
    ] {
        for end in ["\n", "\r\n"] {
            let error = report([HEADER, "p,a,optimal,1", "", row].join(end)).unwrap_err();
            assert!(error.contains("results.csv, line 4: "), "{error}");
            assert!(error.contains(cause), "{error}");
        }
    }
    let error = report("instance,config,status\n").unwrap_err();
    assert!(error.contains("no column \"runtime\""), "{error}");
    let error = report([HEADER.as_bytes(), b"\ncaf\xe9,a,optimal,1"].concat()).unwrap_err();
    assert!(error.contains("line 2: the text is not UTF-8"), "{error}");
}

#[test]
fn a_file_saved_by_a_spreadsheet_gives_the_same_report() {
    let plain = format!("{HEADER}\np,é,optimal,1.5\np,b,optimal,3\n");
    let marked = format!("\u{feff}{plain}");
    let forms: [Vec<u8>; 5] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        plain.replace(',', ";").into(),
        plain.replace('\n', "\r\n,,,\r\n").into(),
        plain.replace(HEADER, &HEADER.to_uppercase()).into(),
    ];
    for form in forms {
        assert_eq!(report(form).unwrap(), report(&plain).unwrap());
    }
}

#[test]
fn labels_stay_text() {
    let report = report_of(
        HEADER,
        "p,'=1+1,optimal,1 p,<b>&\u{1b},optimal,2 p,''x,optimal,2",
    );
    for csv in [&report.summary, &report.profile] {
        assert!(csv.contains("\n'=1+1,") && csv.contains("\n''x,"), "{csv}");
    }
    assert!(report.text.contains("\n=1+1 ") && report.text.contains("\n'x "));
    assert!(report.svg.contains("&lt;b&gt;&amp;"));
    assert!(!report.svg.contains('\u{1b}') && !report.text.contains('\u{1b}'));
}

#[test]
fn every_config_has_its_own_colour_and_extreme_ratios_are_drawn() {
    let rows = "p,a,optimal,1e-300 p,b,optimal,1e300 p,c,optimal,1 p,d,error,";
    let svg = report_of(HEADER, rows).svg;
    let curves = svg.lines().filter(|l| l.contains("stroke-width=\"2\""));
    let colours: HashSet<_> = curves.map(|l| &l.split_once('#').unwrap().1[..6]).collect();
    assert_eq!(colours.len(), 4);
    assert!(svg.contains("log scale"));
}

#[test]
fn a_study_without_results_yet_has_an_empty_report() {
    let report = report(HEADER).unwrap();
    assert!(report.text.contains("no runs"));
    assert_eq!(report.profile, "config,tau,fraction\n");
}

#[test]
fn bad_results_leave_the_last_report_alone() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("summary.csv"), "earlier").unwrap();
    fs::write(dir.path().join("results.csv"), "nonsense").unwrap();
    assert!(write_report(dir.path()).is_err());
    assert_eq!(
        fs::read(dir.path().join("summary.csv")).unwrap(),
        b"earlier"
    );
}
