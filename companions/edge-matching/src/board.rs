//! A board that holds its pieces to the rules.

use std::fmt;

use minclue_instances::cell_name;

use crate::{
    Placement, Puzzle,
    puzzle::{GREY, neighbour, opposite},
};

/// A full or partial board that obeys the rules, with the fixed pieces on it.
///
/// Its text has a word a cell, row by row: `.` if it is empty, or else `PIECE:TURNS` with the pieces
/// counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board {
    cells: Vec<Option<Placement>>,
}

impl Board {
    pub(crate) fn empty(puzzle: &Puzzle) -> Self {
        let cells = vec![None; puzzle.pieces.len()];
        Self { cells }
    }

    /// The fixed pieces, and then each of these that breaks no rule.
    pub(crate) fn filled(puzzle: &Puzzle, more: impl IntoIterator<Item = Placement>) -> Self {
        let mut board = Self::empty(puzzle);
        for placement in puzzle.fixed.iter().copied().chain(more) {
            if board.cells[placement.cell].is_none() {
                let _ = board.place(puzzle, placement);
            }
        }
        board
    }

    /// The only way onto a board. The error says which rule the piece would break.
    pub(crate) fn place(&mut self, puzzle: &Puzzle, new: Placement) -> Result<(), String> {
        let (side, piece) = (puzzle.side(), new.piece + 1);
        let name = |cell| cell_name(cell, side);
        let refuse = |cause: String| Err(format!("piece {piece} at {} {cause}", name(new.cell)));
        for old in self.cells.iter().flatten() {
            if old.cell == new.cell {
                return refuse(format!("lies on piece {}", old.piece + 1));
            }
            if old.piece == new.piece {
                return refuse(format!("is at {} too", name(old.cell)));
            }
        }
        for (edge, colour) in puzzle.faces(new).into_iter().enumerate() {
            match neighbour(side, new.cell, edge).map(|cell| self.cells[cell]) {
                None if colour != GREY => return refuse("turns a colour to the frame".into()),
                Some(_) if colour == GREY => return refuse("turns a grey edge inwards".into()),
                Some(Some(other)) if puzzle.faces(other)[opposite(edge)] != colour => {
                    return refuse(format!("does not match the piece at {}", name(other.cell)));
                }
                _ => {}
            }
        }
        self.cells[new.cell] = Some(new);
        Ok(())
    }

    /// Reads a board's text, and checks it. Errors are messages for the user.
    pub fn parse(puzzle: &Puzzle, text: &str) -> Result<Self, String> {
        let (words, count) = (Vec::from_iter(text.split_whitespace()), puzzle.pieces.len());
        if words.len() != count {
            return Err(format!("it has {} cells, not {count}", words.len()));
        }
        let mut board = Self::empty(puzzle);
        for (cell, word) in words.into_iter().enumerate().filter(|it| it.1 != ".") {
            let placement = word.split_once(':').and_then(|(piece, turns)| {
                let piece = piece.parse::<usize>().ok()?.checked_sub(1)?;
                let turns = turns.parse().ok()?;
                (piece < count && turns < 4).then_some(Placement { cell, piece, turns })
            });
            board.place(
                puzzle,
                placement.ok_or(format!("{word:?} is not PIECE:TURNS"))?,
            )?;
        }
        match puzzle
            .fixed
            .iter()
            .find(|&&it| board.cells[it.cell] != Some(it))
        {
            Some(moved) => Err(format!(
                "the fixed piece {} is not in its place",
                moved.piece + 1
            )),
            None => Ok(board),
        }
    }

    /// What lies on each cell.
    pub fn cells(&self) -> &[Option<Placement>] {
        &self.cells
    }

    /// The number of pieces on it.
    pub fn placed(&self) -> usize {
        self.cells.iter().flatten().count()
    }

    /// Whether it is a solution.
    pub fn is_full(&self) -> bool {
        self.placed() == self.cells.len()
    }
}

/// `{:#}` gives a row a line.
impl fmt::Display for Board {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, end) = if out.alternate() { (5, "\n") } else { (0, " ") };
        let word = |cell: &Option<Placement>| {
            let word = cell.map_or(".".into(), |it| format!("{}:{}", it.piece + 1, it.turns));
            format!("{word:>width$}")
        };
        let rows = self.cells.chunks(self.cells.len().isqrt());
        let rows = rows.map(|row| Vec::from_iter(row.iter().map(word)).join(" "));
        out.write_str(&Vec::from_iter(rows).join(end))
    }
}
