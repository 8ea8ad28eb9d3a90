use std::{collections::HashSet, fs, process::Command};

use minclue_analysis::write_report;

use crate::{HEADER, csv, options, report, report_of};

const LABELS: &str = "../p,'=1+1,optimal,1 ../p,</script>&\u{1b},optimal,2 ../p,''x,optimal,2 ../p,[a_b%|é,optimal,2";

#[test]
fn labels_stay_text() {
    let report = report_of(HEADER, LABELS);
    for name in ["summary.csv", "profile.csv", "tables/pairs.csv"] {
        let csv = report.file(name);
        assert!(csv.contains("\n'=1+1,") && csv.contains("\n''x,"), "{csv}");
    }
    assert!(
        report
            .file("tables/costs.csv")
            .starts_with("instance,'=1+1,")
    );
    assert!(report.text.contains("\n=1+1 ") && report.text.contains("\n'x "));
    for (name, escaped) in [
        ("profile.svg", "&lt;/script&gt;&amp;\u{fffd}"),
        ("report.html", "<td>&lt;/script&gt;&amp;\u{fffd}</td>"),
        ("summary.md", r"| \[a\_b%\|é |"),
        ("summary.tex", r"{[}a\_b\%\textbar{}é &"),
        ("summary.tex", r"\textless{}/script\textgreater{}\&? &"),
    ] {
        let text = report.file(name);
        assert!(text.contains(escaped), "{text}");
        assert!(
            !text.contains('\u{1b}') && !text.contains("</script>&"),
            "{name}"
        );
    }
    assert!(!report.text.contains('\u{1b}'));
}

#[test]
#[ignore = "needs pdftotext and pdffonts"]
fn a_pdf_holds_its_labels_and_its_font() {
    let pdf = report_of(HEADER, LABELS).dir;
    let pdf = pdf.path().join("out/profile.pdf");
    let read = |tool, more: &[&str]| {
        let output = Command::new(tool).arg(&pdf).args(more).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        String::from_utf8(output.stdout).unwrap()
    };
    let text = read("pdftotext", &["-"]);
    for label in ["=1+1", "[a_b%|é", "τ: runtime relative to the best"] {
        assert!(text.contains(label), "{text}");
    }
    let fonts = read("pdffonts", &[]);
    assert!(
        fonts.contains("+DejaVuSans") && fonts.contains("yes yes yes"),
        "{fonts}"
    );
}

#[test]
fn every_config_has_its_own_colour_and_dashes() {
    let rows = Vec::from_iter((0..8).map(|config| format!("p,{config},error,1")));
    let svg = report_of(HEADER, &rows.join(" ")).file("profile.svg");
    let curves = Vec::from_iter(
        svg.split("<g class=\"curve\"")
            .skip(1)
            .map(|it| it.lines().nth(1).unwrap()),
    );
    for attribute in [" stroke=\"", " stroke-dasharray=\""] {
        let values = curves
            .iter()
            .map(|it| it.split_once(attribute)?.1.split('"').next());
        assert_eq!(HashSet::<_>::from_iter(values).len(), 8, "{attribute}");
    }
}

#[test]
fn a_study_without_results_yet_has_an_empty_report() {
    let report = report(HEADER).unwrap();
    report.assert_says("no runs");
    assert!(
        report
            .file("tables/warnings.tex")
            .contains("{tabular}{@{}l@{}}")
    );
    assert_eq!(report.file("profile.csv"), "config,tau,fraction\n");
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

#[test]
fn a_new_report_removes_only_what_the_last_one_wrote() {
    let report = report_of(HEADER, "p,a,optimal,1 p,b,optimal,2");
    let (stale, own) = (
        report.path("figures/scatter/a-vs-b.svg"),
        report.path("figures/scatter/mine.svg"),
    );
    fs::copy(&stale, &own).unwrap();
    fs::write(report.path("results.csv"), csv(HEADER, "p,a,optimal,1")).unwrap();
    write_report(&report.path("")).unwrap();
    assert!(own.exists() && !stale.exists());
}

#[test]
fn a_report_never_replaces_its_input() {
    let report = report_of(HEADER, "p,a,optimal,1");
    let (input, results) = (report.path("summary.csv"), csv(HEADER, "q,b,optimal,2"));
    fs::write(&input, &results).unwrap();
    let error = minclue_analysis::report(&[input], &report.path(""), &options("")).unwrap_err();
    assert!(
        error.to_string().contains("would replace its input"),
        "{error}"
    );
    assert_eq!(report.file("summary.csv"), results);
}
