//! The minlex form: the least grid, read row by row, among all images of a grid.
//!
//! Relabelling makes any first row `1 2 3 ...`, so the second row decides first. Given the two top
//! rows, a cell of the second holds the place of the column that has its digit in the first. So the
//! columns are placed from left to right, and that other column, if still free, takes the first
//! place open to it, since any later place makes a larger grid. Few orders survive the second row,
//! and for those the other rows only need sorting.

use crate::{Grid, Shape, Symmetry};

const MAX_SIDE: usize = 16;
const FREE: u8 = u8::MAX;

type Row = [u8; MAX_SIDE];

impl Grid {
    /// The least image under all symmetries. Two grids of one shape are equivalent exactly when
    /// they have the same.
    pub fn minlex(&self) -> Self {
        to_minlex(self).apply_to_grid(self)
    }
}

/// A symmetry that takes the grid to its minlex form.
pub(crate) fn to_minlex(grid: &Grid) -> Symmetry {
    let shape = grid.shape();
    let (side, height) = (shape.side(), shape.box_rows());
    let mut best = Image {
        digits: [[FREE; MAX_SIDE]; MAX_SIDE],
        transposed: false,
        rows: [0; MAX_SIDE],
        columns: [0; MAX_SIDE],
    };
    let square = height == shape.box_columns();
    for transposed in [false, true].into_iter().filter(|&flip| square || !flip) {
        let digits = rows_of(grid, transposed);
        for first in 0..side {
            let mut column_of = [0; MAX_SIDE];
            for column in 0..side {
                column_of[usize::from(digits[first][column])] = column as u8;
            }
            let band = first - first % height;
            for second in (band..band + height).filter(|&row| row != first) {
                let top = TopRows {
                    shape,
                    digits: &digits,
                    transposed,
                    rows: [first, second],
                    column_of,
                };
                top.extend(Order::EMPTY, 0, &mut best);
            }
        }
    }
    let lines = |order: &Row| Vec::from_iter(order[..side].iter().map(|&line| usize::from(line)));
    Symmetry::of_lines(
        shape,
        &lines(&best.rows),
        &lines(&best.columns),
        best.transposed,
    )
    .with_first_row_in_order(grid)
}

/// Digits count from 0 here.
fn rows_of(grid: &Grid, transposed: bool) -> [Row; MAX_SIDE] {
    let mut rows = [[0; MAX_SIDE]; MAX_SIDE];
    for (row, digits) in grid.digits().chunks(grid.shape().side()).enumerate() {
        for (column, digit) in digits.iter().enumerate() {
            let (row, column) = if transposed {
                (column, row)
            } else {
                (row, column)
            };
            rows[row][column] = digit - 1;
        }
    }
    rows
}

/// The least image so far, and where its lines come from.
struct Image {
    digits: [Row; MAX_SIDE],
    transposed: bool,
    rows: Row,
    columns: Row,
}

/// A partial order of the columns, and the part of the second row that it fixes.
#[derive(Clone, Copy)]
struct Order {
    column_at: Row,
    place_of: Row,
    /// For each stack that has a place, its first free one.
    next_in_stack: [u8; 4],
    next_stack: u8,
    second_row: Row,
}

impl Order {
    const EMPTY: Self = Self {
        column_at: [FREE; MAX_SIDE],
        place_of: [FREE; MAX_SIDE],
        next_in_stack: [FREE; 4],
        next_stack: 0,
        second_row: [0; MAX_SIDE],
    };

    /// The column's place or, if it has none, the first that it could take.
    fn first_place(&self, column: u8, width: u8) -> u8 {
        let in_stack = self.next_in_stack[usize::from(column / width)];
        match self.place_of[usize::from(column)] {
            FREE => in_stack.min(self.next_stack),
            place => place,
        }
    }

    fn settle(&mut self, column: u8, width: u8) -> u8 {
        let place = self.first_place(column, width);
        if self.place_of[usize::from(column)] == FREE {
            if place == self.next_stack {
                self.next_stack += width;
            }
            self.next_in_stack[usize::from(column / width)] = place + 1;
            self.place_of[usize::from(column)] = place;
            self.column_at[usize::from(place)] = column;
        }
        place
    }
}

/// A choice of the first two rows.
struct TopRows<'a> {
    shape: Shape,
    digits: &'a [Row; MAX_SIDE],
    transposed: bool,
    rows: [usize; 2],
    /// Where each digit stands in the first row.
    column_of: Row,
}

impl TopRows<'_> {
    fn extend(&self, mut order: Order, start: usize, best: &mut Image) {
        let (side, width) = (self.shape.side(), self.shape.box_columns() as u8);
        for place in start..side {
            let column = order.column_at[place];
            if column == FREE {
                for column in 0..side as u8 {
                    if usize::from(order.first_place(column, width)) == place {
                        let mut longer = order;
                        longer.settle(column, width);
                        self.extend(longer, place, best);
                    }
                }
                return;
            }
            let digit = self.digits[self.rows[1]][usize::from(column)];
            order.second_row[place] = order.settle(self.column_of[usize::from(digit)], width);
            // The places still to come hold 0, so this is a lower bound.
            if u128::from_be_bytes(order.second_row) > u128::from_be_bytes(best.digits[1]) {
                return;
            }
        }
        self.complete(&order, best);
    }

    fn complete(&self, order: &Order, best: &mut Image) {
        let (side, height) = (self.shape.side(), self.shape.box_rows());
        let label = |row: u8, place: usize| {
            let digit = self.digits[usize::from(row)][usize::from(order.column_at[place])];
            order.place_of[usize::from(self.column_of[usize::from(digit)])]
        };
        // The first column tells all rows apart, and the first row has 0 in it. The second row
        // might not be next in its band, but then another choice of the top rows is less.
        let mut rows: Row = std::array::from_fn(|row| row as u8);
        let mut least_in_band = [FREE; 4];
        for &row in &rows[..side] {
            let least = &mut least_in_band[usize::from(row) / height];
            *least = label(row, 0).min(*least);
        }
        rows[..side]
            .sort_unstable_by_key(|&row| (least_in_band[usize::from(row) / height], label(row, 0)));
        let mut digits = [[0; MAX_SIDE]; MAX_SIDE];
        for (image, &row) in digits.iter_mut().zip(&rows[..side]) {
            for (place, digit) in image[..side].iter_mut().enumerate() {
                *digit = label(row, place);
            }
        }
        if digits < best.digits {
            *best = Image {
                digits,
                transposed: self.transposed,
                rows,
                columns: order.column_at,
            };
        }
    }
}
