//! `minclue report`.

use std::{fs, path::Path};

use tempfile::TempDir;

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

/// Runs a study of `fixtures/report` into `out`, and returns the lines that open its report.
fn opening_of(case: &str) -> (TempDir, Vec<String>) {
    let study = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("tests/cli/fixtures/report/{case}/study.toml"));
    let dir = TempDir::new().unwrap();
    let (text, _) = expect_exit(
        0,
        dir.path(),
        &[
            "run",
            study.to_str().unwrap(),
            "--out",
            "out",
            "--workers",
            "4",
        ],
    );
    (
        dir,
        text.lines()
            .take_while(|it| !it.is_empty())
            .map(String::from)
            .collect(),
    )
}

#[test]
fn a_config_with_one_bad_seed_solves_nothing_and_its_logs_are_linked() {
    let (dir, opening) = opening_of("one-bad-seed");
    assert!(
        opening[0].starts_with("s-buggy gave 8 wrong answers"),
        "{opening:?}"
    );
    assert_eq!(
        opening[1],
        "s-sound solved the most: all 8 instances, against 0 for s-buggy."
    );
    expect_exit(0, dir.path(), &words("report out --out else/where"));
    for report in ["out", "else/where"].map(|it| dir.path().join(it)) {
        let page = fs::read_to_string(report.join("report.html")).unwrap();
        let (row, _) = page.split_once("\">log</a>").unwrap();
        let (row, link) = row.rsplit_once("href=\"").unwrap();
        assert!(row.contains("<td>the run says the optimum is 150"));
        assert!(
            fs::read_to_string(report.join(link))
                .unwrap()
                .contains("150")
        );
    }
}

#[test]
fn a_value_from_after_the_limit_does_not_win() {
    let (_, opening) = opening_of("late");
    assert!(
        opening[1].starts_with("h-honest had the best values"),
        "{opening:?}"
    );
    assert!(
        opening
            .iter()
            .any(|it| it.starts_with("In 2 runs, an improvement came after"))
    );
}

#[test]
fn a_fast_heuristic_with_bad_values_does_not_win() {
    assert!(opening_of("fast-but-bad").1[1].starts_with("tabu had the best values"));
}

#[test]
fn an_open_gap_is_not_solved() {
    assert!(opening_of("open-gap").1[0].starts_with("cat solved none of the 1 instance"));
}

const QUIET_AND_PLAIN: &str = "files = '*.txt'\n\
    [[solver]]\nname = 'quiet'\ncommand = ['echo', 'unknown']\n\
    [[solver]]\nname = 'plain'\ncommand = ['echo', '{\"status\": \"solved\", \"steps\": 3}']\n";

#[test]
fn the_opening_says_when_only_the_exit_code_was_read() {
    let dir = with_files(&[("s.toml", QUIET_AND_PLAIN), ("a.txt", "")]);
    let (text, _) = expect_exit(0, dir.path(), &words("run s.toml"));
    assert!(
        text.contains("In 1 run (1 of quiet), \"solved\" rests on the exit code alone."),
        "{text}"
    );
}

#[test]
fn a_studys_report_table_holds_for_later_reports_and_is_no_part_of_the_study() {
    let dir = with_files(&[("a.txt", "")]);
    let run = |status, table: &str, line| {
        fs::write(
            dir.path().join("s.toml"),
            format!("{QUIET_AND_PLAIN}{table}"),
        )
        .unwrap();
        expect_exit(status, dir.path(), &words(line))
    };
    let (_, error) = run(
        2,
        "[report]\ncommon = true\nmetrik = 'steps'\n",
        "run s.toml",
    );
    assert!(
        error.contains("s.toml, line 10") && error.contains("--metric"),
        "{error}"
    );
    assert!(!dir.path().join("runs").exists());

    let table = "[report]\nmetric = 'steps'\nwhere = { config = 'p*' }\n";
    for line in ["run s.toml", "report runs/s"] {
        assert!(run(0, table, line).0.starts_with(
            "plain solved 1 of 1 instance.\nIts shifted geometric mean of steps is 3.00."
        ));
    }
    assert!(
        run(0, table, "report runs/s --metric runtime")
            .0
            .contains("Its shifted geometric mean of runtime")
    );
    let rows = fs::read(dir.path().join("runs/s/results.csv")).unwrap();
    assert!(
        run(0, "[report]\nbaseline = 'gone'\n", "run s.toml")
            .0
            .contains("[report] is not used")
    );
    assert!(run(0, "", "run s.toml").0.starts_with("Both configs"));
    assert_eq!(
        fs::read(dir.path().join("runs/s/results.csv")).unwrap(),
        rows
    );
}

#[test]
fn compare_keeps_status_1_for_a_new_side_that_is_worse() {
    let header = "instance,status,runtime\n";
    let dir = with_files(&[
        ("good.csv", &format!("{header}p,optimal,1\n")),
        ("bad.csv", &format!("{header}p,error,1\n")),
    ]);
    for (status, line) in [
        (0, "bad.csv good.csv"),
        (1, "good.csv bad.csv"),
        (2, "good.csv nowhere.csv"),
        (2, "good.csv good.csv --out bad.csv"),
    ] {
        expect_exit(status, dir.path(), &words(&format!("compare {line}")));
    }
    assert!(dir.path().join("comparison/report.html").is_file());
}
