//! Breaks a pruning rule on purpose, to show that certificates expose the wrong bound.

use std::cell::Cell;
use std::ops::ControlFlow;

use minclue_checker::{Certificate, Rejection};

use crate::{Method, Options, Status, solve_with_proof};

thread_local! {
    static IS_BROKEN: Cell<bool> = const { Cell::new(false) };
}

/// When broken, the packing rule counts one clue too few.
pub(crate) fn clues_left(left: usize) -> usize {
    left.saturating_sub(usize::from(IS_BROKEN.get()))
}

#[test]
fn a_broken_pruning_rule_is_caught() {
    let grid = "963745218128639457475182396789563142631427985254918763342896571596271834817354629";
    let puzzle =
        "...74.2..1.8.............9.....6.....3....9......18..........7159.2........3.....";
    let clues = puzzle.matches(char::is_numeric).count();
    let options = Options {
        method: Method::Bands,
        max_clues: Some(clues),
        ..Options::default()
    };
    IS_BROKEN.set(true);
    let (outcome, proof) = solve_with_proof(&grid.parse().unwrap(), &options, &mut |_| {
        ControlFlow::Continue(())
    });
    IS_BROKEN.set(false);
    assert_eq!(
        outcome.status,
        Status::Infeasible,
        "the fault has no effect"
    );
    let mut text = Vec::new();
    proof.write(&mut text).unwrap();
    let certificate: Certificate = String::from_utf8(text).unwrap().parse().unwrap();
    let verdict = certificate.check(1, &|_| {});
    assert!(matches!(verdict, Err(Rejection::Hit(cells, _)) if cells.len() <= clues));
}
