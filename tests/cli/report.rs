//! `minclue report`.

use std::fs;

use crate::{
    expect_exit,
    support::{FOUR, with_grids, words},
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
