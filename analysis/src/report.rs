//! Writes the report of a run directory.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
    process,
};

use crate::{Error, figures, profile, runs::Runs, summary};

/// Reads `results.csv` in `run_dir`, replaces `summary.csv`, `profile.csv` and `profile.svg` beside
/// it, and returns the summary as text that ends with a newline.
pub fn write_report(run_dir: &Path) -> Result<String, Error> {
    let runs = Runs::read(&run_dir.join("results.csv"))?;
    let floor = runs.time_floor();
    let summary = summary::table(&runs);
    let curves = profile::curves(&runs, |run| Some(floor.raise(run.runtime?)));
    let figure = figures::profile::draw(&curves, "runtime", runs.instance_count());
    for (name, content) in [
        ("summary.csv", summary.to_csv()),
        ("profile.csv", profile::table(&curves).to_csv()),
        ("profile.svg", figure.map(String::into_bytes)),
    ] {
        let file = run_dir.join(name);
        content
            .and_then(|bytes| replace(&file, &bytes))
            .map_err(|cause| Error::Write { file, cause })?;
    }
    let notes = summary::notes(&runs).join("\n");
    Ok(format!("{}\n\n{notes}\n", summary.to_text()))
}

/// A reader sees the old file or the new one, even if we are killed.
fn replace(file: &Path, content: &[u8]) -> io::Result<()> {
    let mut draft = file.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", process::id()));
    let written = File::create(&draft).and_then(|mut out| {
        out.write_all(content)?;
        out.sync_all()?;
        fs::rename(&draft, file)
    });
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}
