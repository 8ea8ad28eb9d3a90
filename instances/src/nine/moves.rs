//! The neighbours of a puzzle: those with one solution that drop and add a clue or two.

use super::{
    board::{Board, Clue},
    candidates::{Candidates, Solutions},
};

/// The clues of a puzzle with one solution.
pub(super) type Clues = Vec<Clue>;

/// The puzzles that trade one clue for another and, with `fewer`, those that trade two for one.
pub(super) fn trades(clues: &[Clue], fewer: bool) -> Vec<Clues> {
    let mut found = Vec::new();
    let mut try_without = |dropped: &[Clue], mut too_weak: Board| {
        let rest = without(clues, dropped);
        let added = completions(Candidates::of(rest.clone()), &mut too_weak, dropped);
        found.extend(
            added
                .into_iter()
                .map(|clue| rest.clone().chain([clue]).collect()),
        );
        too_weak
    };
    let too_weak = Vec::from_iter(clues.iter().map(|&clue| try_without(&[clue], Board::NONE)));
    for second in (0..clues.len()).filter(|_| fewer) {
        for first in 0..second {
            // A clue that cannot stand in for one of the two cannot stand in for both.
            let known = too_weak[first].or(&too_weak[second]);
            try_without(&[clues[first], clues[second]], known);
        }
    }
    found
}

/// The puzzles that trade `dropped` for two clues, neither of which is enough alone.
pub(super) fn splits(clues: &[Clue], dropped: Clue) -> Vec<Clues> {
    let rest = without(clues, std::slice::from_ref(&dropped));
    let mut base = Candidates::of(rest.clone());
    let mut partners = Board::NONE;
    completions(base, &mut partners, &[dropped]);
    base.narrow();
    let mut found = Vec::new();
    while let Some(first) = partners.pop() {
        let mut ruled_out = base.board.without(&partners);
        for second in completions(base.given(first), &mut ruled_out, &[]) {
            found.push(rest.clone().chain([first, second]).collect());
        }
    }
    found
}

/// The puzzle's solution, if it has just one.
pub(super) fn solution(clues: impl IntoIterator<Item = Clue>) -> Option<Board> {
    match Candidates::of(clues).solve(&Board::NONE) {
        Solutions::One(only) => Some(only),
        _ => None,
    }
}

pub(super) fn without(clues: &[Clue], dropped: &[Clue]) -> impl Iterator<Item = Clue> + Clone {
    clues.iter().copied().filter(|clue| !dropped.contains(clue))
}

/// The clues, outside `too_weak` and `skipped`, that leave `base` one solution. Those that leave
/// several join `too_weak`.
///
/// Two solutions convict every clue that they share. The solver leans towards clues that are still
/// in question, so that a few dozen calls settle some 400 of them.
fn completions(mut base: Candidates, too_weak: &mut Board, skipped: &[Clue]) -> Vec<Clue> {
    let mut found = Vec::new();
    base.narrow();
    let mut open = base.board.without(too_weak);
    skipped.iter().for_each(|&clue| open.remove(clue));
    while let Some(clue) = open.pop() {
        match base.given(clue).solve(&open) {
            Solutions::None => {
                base.board.remove(clue);
                base.narrow();
                open = open.and(&base.board);
            }
            Solutions::One(_) => found.push(clue),
            Solutions::Several(first, second) => {
                *too_weak = too_weak.or(&first.and(&second));
                open = open.without(too_weak);
            }
        }
    }
    found
}
