//! Tests of the report, from a results file to the files beside it.

mod files;
mod profile;
mod summary;

use std::fs;

use minclue_analysis::write_report;

const HEADER: &str = "instance,config,status,runtime";

#[derive(Debug, PartialEq)]
struct Report {
    text: String,
    summary: String,
    profile: String,
    svg: String,
}

fn report(results: impl AsRef<[u8]>) -> Result<Report, String> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("results.csv"), results).unwrap();
    let text = write_report(dir.path()).map_err(|error| error.to_string())?;
    assert_eq!(fs::read_dir(&dir).unwrap().count(), 4, "a draft was left");
    let read = |name| fs::read_to_string(dir.path().join(name)).unwrap();
    Ok(Report {
        text,
        summary: read("summary.csv"),
        profile: read("profile.csv"),
        svg: read("profile.svg"),
    })
}

/// The report of rows that are set apart by spaces.
fn report_of(header: &str, rows: &str) -> Report {
    report(format!("{header}\n{}\n", rows.replace(' ', "\n"))).unwrap()
}

/// The figures in the rows of a config, with NaN for an empty cell.
fn figures(csv: &str, config: &str) -> Vec<Vec<f64>> {
    let prefix = format!("{config},");
    let figure = |cell: &str| {
        if cell.is_empty() {
            f64::NAN
        } else {
            cell.parse().unwrap()
        }
    };
    csv.lines()
        .filter_map(|line| line.strip_prefix(&prefix))
        .map(|cells| cells.split(',').map(figure).collect())
        .collect()
}
