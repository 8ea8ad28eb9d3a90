//! The commands of the guides, as a reader would paste them.

use std::{fs, path::Path};

use tempfile::TempDir;

use crate::{
    install::{shell, shell_blocks},
    support::*,
};

/// Runs a guide's commands beside the checkout's `examples`, and returns where, and their output.
pub fn follow(guide: &str) -> (TempDir, String) {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(guide)).unwrap();
    let (dir, start) = (
        TempDir::new().unwrap(),
        // A test is run by `make`, so those commands are only checked.
        "ln -s \"$CHECKOUT/examples\"\nmake() { command make -n -C \"$CHECKOUT\" \"$@\"; }\n"
            .to_owned(),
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

#[test]
#[ignore = "needs scripts/solver-tools"]
fn comparing_exact_solvers_ends_in_a_profile() {
    let (dir, _) = follow("docs/guides/compare-exact-solvers.md");
    let out = dir.path().join("runs/study");
    assert_eq!(table(&out, "status check"), ["optimal,passed"; 32]);
    assert_eq!(
        table(&out, "root_seconds")
            .iter()
            .filter(|it| !it.is_empty())
            .count(),
        16
    );
}

#[test]
fn reproducing_the_paper_proves_a_grid_with_its_method() {
    let (dir, output) = follow("docs/guides/reproduce-the-paper.md");
    assert!(output.contains("certified, 0 taken on trust"), "{output}");
    assert_eq!(
        table(&dir.path().join("runs/small"), "method status"),
        ["bilevel,optimal"; 12]
    );
}

mod slurm {
    use super::*;

    #[test]
    #[ignore = "needs SLURM: run it under scripts/with-slurm"]
    fn going_to_a_cluster_ends_in_a_report() {
        let (dir, output) = follow("docs/guides/go-to-a-cluster.md");
        assert!(output.contains("finished: 48 of 48"), "{output}");
        assert_eq!(
            table(&dir.path().join("runs/study"), "status"),
            ["optimal"; 48]
        );
    }
}
