//! The solvers against brute force, known optima and the exact search.

mod bilevel;
mod blocking;
mod bounds;
mod fewest_clues;
mod formats;
mod game;
mod interdiction;
mod small_program;
mod sudoku;
mod written;

use std::{
    fs,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use tempfile::TempDir;

fn go_on<T>(_: &T) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Hands `read` a file `model` and a file `second` with these texts.
fn with_files<T>(model: &str, second: &str, read: impl FnOnce(&Path, &Path) -> T) -> T {
    let dir = TempDir::new().unwrap();
    let paths = ["model", "second"].map(|name| dir.path().join(name));
    fs::write(&paths[0], model).unwrap();
    fs::write(&paths[1], second).unwrap();
    read(&paths[0], &paths[1])
}
