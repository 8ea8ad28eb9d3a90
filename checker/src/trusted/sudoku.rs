//! The rules of Sudoku.

/// The rows and the columns of a box. A grid is a digit from 1 for each cell, row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boxes(pub usize, pub usize);

impl Boxes {
    pub fn side(self) -> usize {
        self.0 * self.1
    }

    /// A digit in a cell meets four demands: that the cell is filled, and that its row, its column
    /// and its box have the digit. A valid grid meets each of the 4 * side * side demands once.
    fn demands(self, cell: usize, digit: u8) -> [usize; 4] {
        let side = self.side();
        let (row, column) = (cell / side, cell % side);
        let block = row / self.0 * self.0 + column / self.1;
        let has = |kind: usize, unit: usize| (kind * side + unit) * side + usize::from(digit) - 1;
        [cell, has(1, row), has(2, column), has(3, block)]
    }

    pub fn is_valid(self, grid: &[u8]) -> bool {
        let mut met = vec![false; 4 * grid.len()];
        let mut is_new = |&demand: &usize| !::std::mem::replace(&mut met[demand], true);
        grid.len() == self.side() * self.side()
            && grid.iter().all(|&d| d >= 1 && d as usize <= self.side())
            && (0..grid.len()).all(|cell| self.demands(cell, grid[cell]).iter().all(&mut is_new))
    }

    /// Whether exactly one valid grid agrees with the puzzle, in which 0 is an empty cell.
    pub fn has_one_solution(self, puzzle: &[u8]) -> bool {
        let mut moves = Vec::new();
        for (cell, &clue) in puzzle.iter().enumerate() {
            let digits = (1..=self.side() as u8).filter(|&digit| clue == 0 || clue == digit);
            moves.extend(digits.map(|digit| self.demands(cell, digit)));
        }
        solutions(&moves, &(0..4 * puzzle.len()).collect::<Vec<_>>()) == 1
    }
}

/// Counts the ways to meet each open demand once, and stops when it has two.
fn solutions(moves: &[[usize; 4]], open: &[usize]) -> usize {
    let mut ways = [0; 4 * 256];
    moves.iter().flatten().for_each(|&demand| ways[demand] += 1);
    let Some(demand) = open.iter().min_by_key(|&&demand| ways[demand]) else {
        return 1;
    };
    // A solution has just one move that meets this demand, and no move that overlaps that one.
    let mut found = 0;
    for made in moves.iter().filter(|made| made.contains(demand)) {
        if found < 2 {
            let (mut moves, mut open) = (moves.to_vec(), open.to_vec());
            moves.retain(|other| (0..4).all(|kind| other[kind] != made[kind]));
            open.retain(|demand| !made.contains(demand));
            found += solutions(&moves, &open);
        }
    }
    found
}
