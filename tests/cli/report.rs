//! `minclue report`.

use std::fs;

use crate::{
    expect_exit, minclue,
    support::{FOUR, table, with_files, with_grids, words},
};

#[test]
fn a_run_ends_with_the_page_and_shares_a_report_with_other_results() {
    let dir = with_grids(&[("four", FOUR)]);
    let run = |status, line| expect_exit(status, dir.path(), &words(line));
    let (after_run, _) = run(0, "run --instances grids.txt --cuts 5 --out ours");
    for name in [
        "report.html",
        "figures/bounds/four.pdf",
        "figures/puzzles/four.svg",
    ] {
        assert!(dir.path().join("ours").join(name).is_file(), "{name}");
    }
    assert_eq!(run(0, "report ours").0, after_run);

    fs::write(dir.path().join("theirs.table"), "four c 1000\n").unwrap();
    let (summary, log) = run(0, "report ours theirs.table");
    assert!(
        summary.contains("\nsearch-5 ") && summary.contains("\ntheirs "),
        "{summary}"
    );
    assert!(log.contains("report/report.html"), "{log}");

    assert!(run(2, "report ours ours").1.contains("--prefix"));
    assert!(run(2, "report nowhere.csv").1.contains("nowhere.csv"));
    assert!(
        run(1, "report ours --out grids.txt")
            .1
            .contains("cannot write")
    );
}

/// The `reference` of each row of a study of the files `a` and `b`, or the refusal.
fn references(text: &str) -> Result<Vec<String>, String> {
    let study = "files = '*.txt'\nreference = 'known'\n[[solver]]\ncommand = ['true']\n";
    let dir = with_files(&[
        ("s.toml", study),
        ("known", text),
        ("a.txt", ""),
        ("b.txt", ""),
    ]);
    let output = minclue(dir.path(), &words("run s.toml --out out"))
        .output()
        .unwrap();
    match output.status.success() {
        true => Ok(table(&dir.path().join("out"), "reference")),
        false => Err(String::from_utf8(output.stderr).unwrap()),
    }
}

#[test]
fn known_values_are_read_as_tables_of_results_are() {
    for (text, expected) in [
        (
            "Known optima, June\n\ninstance,optimum,status\na,\"1,300\",optimal\nb,n/a,\n",
            ["optimal 1300", ""],
        ),
        (
            "=best=     a   12.5\n=bestdual= a   11.0\n=best dual= a 11\n",
            ["best 12.5", ""],
        ),
        (
            "Optima, June\nName,Best\na,1 300.5\nb,#N/A\n",
            ["best 1300.5", ""],
        ),
        (
            "# by us\na;-1.300,5\nb;inf\n",
            ["optimal -1300.5", "infeasible"],
        ),
        (
            "instance,optimum,status\na,7\nb,,sat\n",
            ["optimal 7", "feasible"],
        ),
    ] {
        assert_eq!(references(text).unwrap(), expected, "{text}");
    }
    for (text, cause) in [
        ("a,1,5\n", "known, line 1: the row has 3 cells"),
        (
            "a;1.300\n",
            "known, line 1: optimum is \"1.300\", which is ambiguous",
        ),
        (
            "a,5\ninstance,optimum\nb,6\n",
            "known, line 1: this row stands above the header",
        ),
        ("=opt= a\n", "known, line 1: \"\" is not a number"),
    ] {
        let error = references(text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
