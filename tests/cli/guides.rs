//! The commands of the guides, as a reader would paste them.

use std::{fs, path::Path};

use tempfile::TempDir;

use crate::install::{shell, shell_blocks};

/// Runs a guide's commands beside the checkout's `examples`, and returns where, and their output.
pub fn follow(guide: &str) -> (TempDir, String) {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(guide)).unwrap();
    let (dir, start) = (
        TempDir::new().unwrap(),
        "ln -s \"$CHECKOUT/examples\"\n".to_owned(),
    );
    let output = shell(
        dir.path(),
        &(start + &String::from_iter(shell_blocks(&page))),
    );
    (dir, output)
}

#[test]
fn comparing_heuristics_ends_in_their_convergence() {
    let (dir, output) = follow("docs/guides/compare-heuristics.md");
    assert!(
        output.contains("had the best values") && output.contains("mean of primal integral"),
        "{output}"
    );
    let table = fs::read_to_string(dir.path().join("runs/tours/tables/values.csv")).unwrap();
    assert!(
        table.starts_with("instance,n,best_known,") && table.lines().count() == 9,
        "{table}"
    );
    assert!(dir.path().join("runs/tours/figures/against.svg").is_file());
}

#[test]
fn the_guard_passes_a_harmless_change_and_fails_a_bad_one() {
    let (_, output) = follow("docs/guides/guard-against-regressions.md");
    let verdicts = output
        .lines()
        .filter(|it| it.starts_with("new is ") || it.starts_with("exit"));
    let [good, bad, status] = Vec::from_iter(verdicts)[..] else {
        panic!("{output}");
    };
    assert_eq!(
        [good, status],
        ["new is no worse than old.", "exit status 1"]
    );
    assert!(bad.contains("lost instance"), "{output}");
}
