//! Checks the pieces of one puzzle against each other.

use super::{Located, columns::Piece};
use crate::{
    Board, Placement, Puzzle,
    puzzle::{GREY, LARGEST_SIDE, opposite},
};

pub struct Draft {
    pub id: String,
    pub line: usize,
    pub colours: Option<u16>,
    /// Each after its line.
    pub pieces: Vec<(usize, Piece)>,
}

impl Draft {
    pub fn new(id: String, line: usize) -> Self {
        Self {
            id,
            line,
            colours: None,
            pieces: Vec::new(),
        }
    }

    pub fn finish(self) -> Result<(String, Puzzle), Located> {
        let (count, side) = (self.pieces.len(), self.pieces.len().isqrt());
        if side * side != count || !(2..=LARGEST_SIDE).contains(&side) {
            let needed = format!("M x M for M from 2 to {LARGEST_SIDE}");
            return Err((
                self.line,
                format!("the puzzle that starts here has {count} pieces, not {needed}"),
            ));
        }
        self.check_grey(side)?;
        let mut puzzle = Puzzle {
            colours: self.check_colours()?,
            pieces: self.pieces.iter().map(|(_, it)| it.colours).collect(),
            fixed: Vec::new(),
        };
        let mut board = Board::empty(&puzzle);
        for (piece, (line, written)) in self.pieces.iter().enumerate() {
            let Some([row, column, turns]) = written.place.map(|it| it.map(usize::from)) else {
                continue;
            };
            if row > side || column > side {
                return Err((
                    *line,
                    format!("a {side}x{side} board has no cell r{row}c{column}"),
                ));
            }
            let cell = (row - 1) * side + column - 1;
            let placement = Placement { cell, piece, turns };
            board
                .place(&puzzle, placement)
                .map_err(|cause| (*line, cause))?;
            puzzle.fixed.push(placement);
        }
        Ok((self.id, puzzle))
    }

    fn check_grey(&self, side: usize) -> Result<(), Located> {
        let mut with_grey = [0; 3];
        for (line, Piece { colours, .. }) in &self.pieces {
            if (0..2).any(|edge| colours[edge] == GREY && colours[opposite(edge)] == GREY) {
                let cause = "the piece is grey (0) on opposite edges, so it fits nowhere; if the \
                             columns are not top, right, bottom, left, name them in a header";
                return Err((*line, cause.into()));
            }
            with_grey[colours.iter().filter(|&&colour| colour == GREY).count()] += 1;
        }
        let ([_, edges, corners], needed) = (with_grey, 4 * (side - 2));
        if (corners, edges) != (4, needed) {
            let cause = format!(
                "a {side}x{side} board needs 4 pieces with two grey (0) edges and {needed} with \
                 one, but the puzzle that starts here has {corners} and {edges}"
            );
            return Err((self.line, cause));
        }
        Ok(())
    }

    /// Returns the number of colours.
    fn check_colours(&self) -> Result<u16, Located> {
        let edges = || {
            self.pieces
                .iter()
                .flat_map(|(line, it)| it.colours.map(|colour| (*line, colour)))
        };
        let highest = edges().map(|it| it.1).max().unwrap_or(GREY);
        let colours = self.colours.unwrap_or(highest);
        let mut counts = vec![0_usize; usize::from(highest) + 1];
        edges().for_each(|(_, colour)| counts[usize::from(colour)] += 1);
        if let Some((line, colour)) = edges().find(|it| it.1 > colours) {
            return Err((
                line,
                format!("the colour {colour} is above the {colours} that were declared"),
            ));
        }
        match edges().find(|it| counts[usize::from(it.1)] % 2 == 1) {
            Some((line, colour)) => {
                let count = counts[usize::from(colour)];
                let cause = format!(
                    "the colour {colour}, first seen here, is on {count} edges, so one has no match"
                );
                Err((line, cause))
            }
            None => Ok(colours),
        }
    }
}
