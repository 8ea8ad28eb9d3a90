//! Run directories that releases wrote. Each lacks the result of its last task.
//! Never regenerate a fixture: users have such directories.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::Command,
};

use crate::{expect_exit, minclue, support::*};

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cli/fixtures")
        .join(name)
}

/// A fixture's files, in a directory of their own.
pub fn unpacked(name: &str) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    copy_tree(&fixture(name).join("."), dir.path());
    dir
}

fn copy_tree(from: &Path, to: &Path) {
    assert!(
        Command::new("cp")
            .arg("-R")
            .args([from, to])
            .status()
            .unwrap()
            .success()
    );
}

/// Copies a fixture to `dir/out`, without the `results.csv` that its release derived from it.
pub fn copy(name: &str, dir: &Path) -> PathBuf {
    let out = dir.join("out");
    copy_tree(&fixture(name), &out);
    fs::remove_file(out.join("results.csv")).unwrap();
    out
}

#[track_caller]
fn assert_kept(old: &[Row], new: &[Row]) {
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(new) {
        assert!(old.iter().all(|(name, cell)| new[name] == *cell), "{new:?}");
    }
}

#[test]
fn a_study_of_our_methods_resumes() {
    let dir = with_grids(&[("first", FOUR), ("second", SIX)]);
    let out = copy("format-1", dir.path());
    let line = "run --instances grids.txt --method search --cuts 0,10 --time-limit 1m --out out";
    let (_, log) = expect_exit(0, dir.path(), &words(line));
    assert!(log.contains("3 of 4 are done"), "{log}");
    let new = rows(&out);
    assert_kept(&rows(&fixture("format-1")), &new[..3]);
    assert_eq!(new[3]["status"], "optimal");
}

#[test]
fn a_certified_study_resumes_and_verifies() {
    let dir = with_grids(&[("first", FOUR), ("second", SIX)]);
    let out = copy("format-1-certified", dir.path());
    let line = "run --instances grids.txt --method search --cuts 0,10 --certify --out out";
    let (_, log) = expect_exit(0, dir.path(), &words(line));
    assert!(log.contains("3 of 4 are done"), "{log}");
    assert_kept(&rows(&fixture("format-1-certified")), &rows(&out)[..3]);
    let (verdict, _) = expect_exit(0, dir.path(), &words("verify out"));
    assert!(verdict.contains("4 certified"), "{verdict}");

    let (version, _) = expect_exit(0, dir.path(), &["--version"]);
    let builds = table(&out, "version build");
    assert_eq!(builds[2], "0.1.0,");
    assert_eq!(
        format!("minclue {}\n", builds[3].replace(',', "+")),
        version
    );
}

#[test]
fn an_extended_and_reparsed_study_of_files_opens_whole() {
    let dir = tempfile::tempdir().unwrap();
    let out = copy("format-1-files/out", dir.path());
    expect_exit(0, dir.path(), &["report", "out"]);
    assert_kept(&rows(&fixture("format-1-files/out")), &rows(&out));
}

#[test]
fn a_study_keeps_its_own_column_of_a_name_that_we_came_to_use() {
    let solver = script("s", "echo {build}") + "parameters.build = ['debug']\n";
    let dir = with_study(&[solver]);
    expect_exit(0, dir.path(), &words("run s.toml --out out"));
    let row = rows(&dir.path().join("out")).remove(0);
    assert_eq!((&*row["build"], row["minclue.build"].len()), ("debug", 16));
}

#[test]
fn commands_retries_and_unmerged_shards_open_whole_and_resume() {
    let retry = "--retry time_limit --time-limit 1m";
    for (name, flags, last_status) in [
        ("format-1-command", "", "time_limit"),
        ("format-1-retry", retry, "optimal"),
        ("format-1-shards", retry, "optimal"),
    ] {
        let dir = tempfile::tempdir().unwrap();
        let (out, old) = (copy(name, dir.path()), rows(&fixture(name)));
        expect_exit(0, dir.path(), &["report", "out"]);
        assert_kept(&old, &rows(&out));

        let line = format!("run /dev/stdin --out out {flags}");
        let study = File::open(fixture("format-1-study.toml")).unwrap();
        let output = minclue(dir.path(), &words(&line))
            .stdin(study)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && log.contains("3 of 4 are done"),
            "{name}: {log}"
        );
        let new = rows(&out);
        assert_kept(&old[..3], &new[..3]);
        assert_eq!(column(&new[3..], "status"), [last_status], "{name}");
    }
}
