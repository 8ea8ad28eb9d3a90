//! The solver through its public interface, checked against the plain Sudoku solver.

mod anytime;
mod bands;
mod certificates;
mod damage;
mod optimum;
mod sets;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use minclue_instances::{Grid, Puzzle, solutions};
use minclue_solver::{Options, Outcome, solve};

fn run(grid: &Grid, change: impl FnOnce(&mut Options)) -> Outcome {
    let mut options = Options::default();
    change(&mut options);
    let outcome = solve(grid, &options, &mut |_| ControlFlow::Continue(()));
    if let Some(puzzle) = &outcome.progress.best {
        assert_valid(grid, puzzle);
    }
    outcome
}

fn assert_valid(grid: &Grid, puzzle: &Puzzle) {
    assert_eq!(solutions(puzzle, 2), std::slice::from_ref(grid), "{puzzle}");
}

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../shared/data")
        .join(name)
}

/// The rows of one of the paper's tables, each with its grid.
fn paper_table(name: &str) -> Vec<(Grid, Vec<String>)> {
    let instances =
        minclue_instances::load("selected-instance-for-paper.txt", &shared("paper")).unwrap();
    let table = std::fs::read_to_string(shared("paper").join(name)).unwrap();
    let row = |line: &str| {
        let fields: Vec<String> = line.split(',').map(str::to_owned).collect();
        (
            instances
                .iter()
                .find(|instance| instance.id == fields[0])
                .unwrap()
                .grid
                .clone(),
            fields,
        )
    };
    table.lines().skip(1).map(row).collect()
}

fn all_4x4_grids() -> Vec<Grid> {
    let grids = solutions(&"................".parse().unwrap(), 1000);
    assert_eq!(grids.len(), 288);
    grids
}

/// The cells in which each other grid differs from this one.
fn differences(grid: &Grid, others: &[Grid]) -> Vec<u64> {
    let difference = |other: &Grid| {
        let pairs = grid.digits().iter().zip(other.digits()).enumerate();
        pairs.map(|(cell, (a, b))| u64::from(a != b) << cell).sum()
    };
    others
        .iter()
        .filter(|other| *other != grid)
        .map(difference)
        .collect()
}
