//! Pieces, and the geometry of the board. Cells are numbered row by row from 0, and a piece's or a
//! cell's sides are top, right, bottom and left.

use std::fmt;

use minclue_instances::Shuffler;

pub(crate) const GREY: u16 = 0;
/// The model of the largest board has over a million variables.
pub(crate) const LARGEST_SIDE: usize = 24;
pub(crate) const MOST_COLOURS: u16 = 999;

/// A piece on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The cell, counted row by row from 0.
    pub cell: usize,
    /// The piece's position in the list, from 0.
    pub piece: usize,
    /// Clockwise quarter turns, from 0 to 3.
    pub turns: usize,
}

/// M x M pieces, of which some may be fixed. They have the grey edges that a frame needs.
///
/// Its text is a piece list. `{:#}` gives that on one line, with ` / ` between the lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    pub(crate) pieces: Vec<[u16; 4]>,
    pub(crate) colours: u16,
    pub(crate) fixed: Vec<Placement>,
}

impl Puzzle {
    /// Colours each inner edge of a board at random, then cuts, shuffles and turns the pieces. A
    /// seed gives the same puzzle in every release. Errors are messages for the user.
    pub fn generate(side: usize, colours: u16, seed: u64) -> Result<Self, String> {
        Self::generate_with_hints(side, colours, seed, 0)
    }

    /// The same pieces as [`Self::generate`], with some fixed where they were cut from.
    pub fn generate_with_hints(
        side: usize,
        colours: u16,
        seed: u64,
        hints: usize,
    ) -> Result<Self, String> {
        if !(2..=LARGEST_SIDE).contains(&side) {
            return Err(format!("the size must be from 2 to {LARGEST_SIDE}"));
        }
        if !(1..=MOST_COLOURS).contains(&colours) {
            return Err(format!(
                "the number of colours must be from 1 to {MOST_COLOURS}"
            ));
        }
        let (cells, mut shuffler) = (side * side, Shuffler::new(seed));
        if hints > cells {
            return Err(format!("there are only {cells} pieces to fix"));
        }
        let mut cut = vec![[GREY; 4]; cells];
        for (cell, edge) in (0..cells).flat_map(|cell| [(cell, 1), (cell, 2)]) {
            if let Some(other) = neighbour(side, cell, edge) {
                let colour = 1 + shuffler.below(colours.into()) as u16;
                (cut[cell][edge], cut[other][opposite(edge)]) = (colour, colour);
            }
        }
        let (mut pieces, mut fixed) = (Vec::new(), Vec::new());
        for (piece, cell) in shuffler.permutation(cells).into_iter().enumerate() {
            let turns = shuffler.below(4);
            cut[cell].rotate_left(turns);
            pieces.push(cut[cell]);
            fixed.extend((piece < hints).then_some(Placement { cell, piece, turns }));
        }
        Ok(Self {
            pieces,
            colours,
            fixed,
        })
    }

    /// The M of M x M.
    pub fn side(&self) -> usize {
        self.pieces.len().isqrt()
    }

    /// Each piece's colours: top, right, bottom, left. Grey is 0.
    pub fn pieces(&self) -> &[[u16; 4]] {
        &self.pieces
    }

    /// The pieces whose places are given.
    pub fn fixed(&self) -> &[Placement] {
        &self.fixed
    }

    /// The colours that a placement shows.
    pub(crate) fn faces(&self, placement: Placement) -> [u16; 4] {
        let mut faces = self.pieces[placement.piece];
        faces.rotate_right(placement.turns);
        faces
    }
}

/// The cell across an edge, unless that is the frame.
pub(crate) fn neighbour(side: usize, cell: usize, edge: usize) -> Option<usize> {
    let (row, column) = (cell / side, cell % side);
    match edge {
        0 => (row > 0).then(|| cell - side),
        1 => (column + 1 < side).then_some(cell + 1),
        2 => (row + 1 < side).then_some(cell + side),
        _ => (column > 0).then(|| cell - 1),
    }
}

pub(crate) fn opposite(edge: usize) -> usize {
    (edge + 2) % 4
}

impl fmt::Display for Puzzle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (side, end) = (self.side(), if out.alternate() { " / " } else { "\n" });
        write!(out, "colours {}", self.colours)?;
        for (piece, [top, right, bottom, left]) in self.pieces.iter().enumerate() {
            write!(out, "{end}{top} {right} {bottom} {left}")?;
            if let Some(Placement { cell, turns, .. }) =
                self.fixed.iter().find(|it| it.piece == piece)
            {
                write!(out, " {} {} {turns}", cell / side + 1, cell % side + 1)?;
            }
        }
        Ok(())
    }
}
