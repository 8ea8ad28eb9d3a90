//! A 9x9 solver that stops at the second solution.

use super::{
    board::{Board, Clue},
    lanes::Lanes,
};

pub(super) enum Solutions {
    None,
    One(Board),
    Several(Board, Board),
}

/// The clues that a puzzle's solutions may still have.
#[derive(Clone, Copy)]
pub(super) struct Candidates {
    pub board: Board,
    /// Nothing more follows from a digit's places while they equal these.
    settled: Board,
}

impl Candidates {
    pub fn of(clues: impl IntoIterator<Item = Clue>) -> Self {
        let all = Self {
            board: Board([Lanes::FULL; 9]),
            settled: Board([Lanes::FULL; 9]),
        };
        clues.into_iter().fold(all, Self::given)
    }

    /// Keeps only this place for the digit in its row. Narrowing draws the other consequences.
    #[inline(always)]
    pub fn given(mut self, clue: Clue) -> Self {
        let cell = Lanes::cell(clue.cell.into());
        let places = &mut self.board.0[usize::from(clue.digit)];
        *places = *places & (!cell.rows() | cell);
        self
    }

    /// Guesses the clues of `preferred` first.
    pub fn solve(self, preferred: &Board) -> Solutions {
        let mut first = None;
        match (self.search(preferred, &mut first), first) {
            (Some(second), Some(first)) => Solutions::Several(first, second),
            (_, Some(only)) => Solutions::One(only),
            (_, None) => Solutions::None,
        }
    }

    /// Stores the first solution, and returns the second.
    fn search(mut self, preferred: &Board, first: &mut Option<Board>) -> Option<Board> {
        loop {
            let cells = self.narrow()?;
            let mut choices = self.board.and(&Board([cells; 9]));
            let Some(guess) = choices.and(preferred).pop().or_else(|| choices.pop()) else {
                if first.is_some() {
                    return Some(self.board);
                }
                *first = Some(self.board);
                return None;
            };
            if let Some(second) = self.given(guess).search(preferred, first) {
                return Some(second);
            }
            self.board.remove(guess);
        }
    }

    /// Applies singles and locked candidates. Returns the open cells with the fewest candidates,
    /// or `None` on a contradiction.
    pub fn narrow(&mut self) -> Option<Lanes> {
        loop {
            while self.narrow_digits()? {}
            let [mut once, mut twice, mut thrice, mut more] = [Lanes::EMPTY; 4];
            for places in self.board.0 {
                more = more | thrice & places;
                thrice = thrice | twice & places;
                twice = twice | once & places;
                once = once | places;
            }
            if once != Lanes::FULL {
                return None;
            }
            let mut lost = Lanes::EMPTY;
            for places in &mut self.board.0 {
                let singles = *places & !twice;
                let rows = singles.rows();
                let kept = *places & !rows | singles;
                // Of two singles in one row the second goes, which leaves its cell empty.
                let kept = kept & !(kept.after_row_firsts() & rows);
                lost = lost | *places & !kept;
                *places = kept;
            }
            if lost.is_empty() {
                let fewest = [twice & !thrice, thrice & !more];
                return Some(
                    fewest
                        .into_iter()
                        .find(|cells| !cells.is_empty())
                        .unwrap_or(more),
                );
            }
        }
    }

    /// One pass over the digits whose places changed. Returns whether there were any.
    #[inline(always)]
    fn narrow_digits(&mut self) -> Option<bool> {
        let mut busy = false;
        for digit in 0..9 {
            let before = self.board.0[digit];
            if before == self.settled.0[digit] {
                continue;
            }
            busy = true;
            let halfway = before.locked_down();
            let places = halfway.locked_across();
            if places.misses_a_band() {
                return None;
            }
            let free = !places | places.after_row_firsts().rows();
            for others in &mut self.board.0 {
                *others = *others & free;
            }
            self.board.0[digit] = places;
            self.settled.0[digit] = halfway;
        }
        Some(busy)
    }
}
