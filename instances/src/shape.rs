//! The geometry of a grid. Cells are numbered row by row from 0.

/// The height and width of a box, which fix the rest of a grid's geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Shape {
    box_rows: usize,
    box_columns: usize,
}

impl Shape {
    /// 4x4.
    pub const FOUR: Self = Self {
        box_rows: 2,
        box_columns: 2,
    };
    /// 6x6, with boxes of 2 rows by 3 columns.
    pub const SIX: Self = Self {
        box_rows: 2,
        box_columns: 3,
    };
    /// 6x6, with boxes of 3 rows by 2 columns.
    pub const SIX_TALL: Self = Self {
        box_rows: 3,
        box_columns: 2,
    };
    /// 9x9.
    pub const NINE: Self = Self {
        box_rows: 3,
        box_columns: 3,
    };
    /// 16x16.
    pub const SIXTEEN: Self = Self {
        box_rows: 4,
        box_columns: 4,
    };

    /// The usual shape of each size comes first.
    pub(crate) const ALL: [Self; 5] = [
        Self::FOUR,
        Self::SIX,
        Self::SIX_TALL,
        Self::NINE,
        Self::SIXTEEN,
    ];

    /// The supported shape with boxes such as `3x2`: rows, then columns.
    pub fn with_boxes(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|shape| shape.boxes() == name)
    }

    pub(crate) fn boxes(self) -> String {
        format!("{}x{}", self.box_rows, self.box_columns)
    }

    pub(crate) fn with_cells(cells: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|shape| shape.cells() == cells)
    }

    /// The usual shape with this many rows.
    pub fn with_side(side: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|shape| shape.side() == side)
    }

    /// Rows in a box.
    pub const fn box_rows(self) -> usize {
        self.box_rows
    }

    /// Columns in a box.
    pub const fn box_columns(self) -> usize {
        self.box_columns
    }

    /// The number of rows, of columns, of boxes and of digits.
    pub const fn side(self) -> usize {
        self.box_rows * self.box_columns
    }

    /// The number of cells.
    pub const fn cells(self) -> usize {
        self.side() * self.side()
    }

    /// The row, column and box of a cell, each counted from 0.
    pub const fn units_of(self, cell: usize) -> [usize; 3] {
        let (row, column) = (cell / self.side(), cell % self.side());
        [
            row,
            column,
            row / self.box_rows * self.box_rows + column / self.box_columns,
        ]
    }

    /// A cell's name, such as `r1c4`.
    pub fn cell_name(self, cell: usize) -> String {
        cell_name(cell, self.side())
    }
}

/// The name of a cell of any square with `side` rows, such as `r1c4`.
pub fn cell_name(cell: usize, side: usize) -> String {
    format!("r{}c{}", cell / side + 1, cell % side + 1)
}
