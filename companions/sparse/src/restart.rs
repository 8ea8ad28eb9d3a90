//! The warm restart. Every puzzle that it makes keeps the first one's clues, so a solution of any
//! is a solution of that.

use minclue_instances::{Puzzle, Shuffler};

use crate::{Halt, Options, Outcome, norm::Minimiser};

pub fn run(
    puzzle: &Puzzle,
    options: &Options,
    minimiser: &mut Minimiser,
    outcome: &mut Outcome,
) -> Result<(), Halt> {
    let Some(mut digits) = minimiser.guess(puzzle)? else {
        return Ok(());
    };
    for step in [1, 2] {
        outcome.step = step;
        match minimiser.guess(&without_clashes(puzzle, &digits))? {
            Some(next) if next != digits => digits = next,
            // The next step would solve the same puzzle.
            _ => break,
        }
    }
    let survivors = without_clashes(puzzle, &digits);
    let is_new = |&(cell, _): &(usize, u8)| puzzle.digits()[cell] == 0;
    let mut candidates = Vec::from_iter(survivors.clues().filter(is_new));
    Shuffler::new(options.seed).shuffle(&mut candidates);
    for (cell, digit) in candidates.into_iter().take(options.tries) {
        (outcome.step, outcome.tries) = (3, outcome.tries + 1);
        let mut clues = puzzle.digits().to_vec();
        clues[cell] = digit;
        let extended = Puzzle::new(puzzle.shape(), clues).expect("a survivor suits every clue");
        if let Some(digits) = minimiser.guess(&extended)? {
            minimiser.guess(&without_clashes(&extended, &digits))?;
        }
    }
    Ok(())
}

/// The clues, and the digits that stand once in their row, column and box. `digits` has the clues.
fn without_clashes(puzzle: &Puzzle, digits: &[u8]) -> Puzzle {
    let shape = puzzle.shape();
    let clashes = |cell: usize| {
        let shares_unit =
            |other| (shape.units_of(cell).iter().zip(shape.units_of(other))).any(|(a, b)| *a == b);
        (0..digits.len())
            .any(|other| other != cell && digits[other] == digits[cell] && shares_unit(other))
    };
    let kept = (0..digits.len()).map(|cell| match clashes(cell) {
        true => puzzle.digits()[cell],
        false => digits[cell],
    });
    Puzzle::new(shape, kept.collect()).expect("of two digits that clash, at most one is a clue")
}
