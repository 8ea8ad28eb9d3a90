//! Why grids could not be read.

use std::io;

use super::{MAX_FILE_BYTES, MAX_GRIDS, MAX_LINE_BYTES};
use crate::{Grid, GridError, builtin};

/// Why grids could not be loaded. Each message is complete, so none has a source error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The name is neither a file, a built-in set nor a grid.
    #[error("{0}: no such file, and not a grid or a built-in set ({sets})", sets = builtin::names())]
    Unknown(String),
    /// The file could not be read.
    #[error("cannot read {file}: {cause}")]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        cause: io::Error,
    },
    /// The named file is past the limit on size.
    #[error("{0} is larger than the limit of {limit} GiB; split it", limit = MAX_FILE_BYTES >> 30)]
    TooLarge(String),
    /// The named file is a workbook or an archive.
    #[error("{0} is a workbook or an archive, not text; save it as CSV, or unpack it")]
    Packed(String),
    /// A line of the file is wrong.
    #[error("{file}, line {line}: {cause}")]
    Line {
        /// The file's name.
        file: String,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: LineError,
    },
    /// A grid given in place of a file is wrong.
    #[error("invalid grid: {0}")]
    Literal(LineError),
    /// The named file has no grids.
    #[error("{0} holds no grids")]
    NoGrids(String),
}

/// What is wrong with a line, or with the grid that starts on it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LineError {
    /// The grid breaks a rule.
    #[error(transparent)]
    Grid(#[from] GridError),
    /// The line has cells, but neither those of a grid nor those of a row.
    #[error("{} (and a row has 4, 6, 9 or 16)", GridError::Length(*.0))]
    Length(usize),
    /// A row is not as long as the first.
    #[error("row {row} of the grid has {cells} cells, but its first row has {side}")]
    RowLength {
        /// The row, counted from 1.
        row: usize,
        /// Its cells.
        cells: usize,
        /// The cells of the first row.
        side: usize,
    },
    /// A grid written as rows ends early.
    #[error("a {side}x{side} grid starts here, but ends after {rows} of its {side} rows")]
    MissingRows {
        /// The rows that it has.
        rows: usize,
        /// The rows that it needs.
        side: usize,
    },
    /// The line, of which this is the start, holds no cells.
    #[error("{0:?} is not a grid (start a comment with #)")]
    Text(String),
    /// The line has this form, which is not read.
    #[error("this is {0}")]
    Form(&'static str),
    /// A spreadsheet took the grid for this number.
    #[error(
        "a spreadsheet has turned the grid into the number {0}, and its digits are lost; format the \
         column as text, then enter or import the grids again"
    )]
    Spreadsheet(String),
    /// No two clues clash, yet the puzzle has no solution.
    #[error("the puzzle has no solution{}", conflict(.0))]
    NoSolution(Vec<String>),
    /// The puzzle has these solutions, and perhaps more.
    #[error("the puzzle has several solutions; these two differ at {}:\n  {}\n  {}", difference(.0), .0[0], .0[1])]
    SeveralSolutions(Box<[Grid; 2]>),
    /// The line has two grids, or a puzzle and a grid, that differ at this cell.
    #[error("the line holds two grids that differ at {0}; give each its own line")]
    TwoGrids(String),
    /// The puzzle names regions where only Sudoku's can be used.
    #[error(
        "what follows the colon is not a box shape, and only `minclue duality` takes other regions"
    )]
    Regions,
    /// The id has a character that sets fields apart.
    #[error("the id {:?} has {}, which would set two ids apart; remove it", start(.0), forbidden(.0))]
    Id(String),
    /// The id is in an encoding that the file does not declare.
    #[error("the id is not UTF-8; save the file as UTF-8")]
    Encoding,
    /// An earlier line has the same id.
    #[error("the id {id:?} is already used on line {first_line}")]
    DuplicateId {
        /// The repeated id.
        id: String,
        /// Where it first stands.
        first_line: usize,
    },
    /// A quoted field of a table does not end.
    #[error("a field starts with a quote, and no quote ends it")]
    OpenQuote,
    /// A row of a table has too many fields to tell its id.
    #[error(
        "the row has {count} fields, but the header has {columns}; is there a delimiter in its id?"
    )]
    Fields {
        /// The row's fields.
        count: usize,
        /// The header's.
        columns: usize,
    },
    /// The grid has this many rows.
    #[error("{0}x{0} grids are not supported (sizes: 4x4, 6x6, 9x9, 16x16)")]
    Size(usize),
    /// Spaces seem to stand for empty cells.
    #[error("a space is no cell; write . for each empty cell")]
    Spaces,
    /// This symbol seems to stand for empty cells.
    #[error("{0:?} is no cell; write . for each empty cell")]
    Blank(char),
    /// Every grid of the file stands in a comment.
    #[error(
        "each grid is in a comment; an id may start with # only under a header such as id,grid"
    )]
    OnlyComments,
    /// A link is given in place of a grid, and holds none.
    #[error("the link holds no puzzle, and links are never fetched")]
    Link,
    /// The line is past the limit on length.
    #[error("the line is longer than the limit of {} KiB", MAX_LINE_BYTES >> 10)]
    TooLong,
    /// The file is past the limit on grids.
    #[error("the file has more than the limit of {MAX_GRIDS} grids; split it")]
    TooMany,
}

fn start(id: &str) -> String {
    id.chars().take(60).collect()
}

fn forbidden(id: &str) -> &'static str {
    match id.chars().find(|&it| it.is_control() || ",;".contains(it)) {
        Some(',') => "a comma",
        Some(';') => "a semicolon",
        Some('\t') => "a tab",
        Some('\n') => "a line break",
        _ => "a control character",
    }
}

fn conflict(cells: &[String]) -> String {
    match cells {
        [] => String::new(),
        _ => format!(": no grid has the clues at {}", cells.join(" ")),
    }
}

fn difference([one, other]: &[Grid; 2]) -> String {
    let mut pairs = one.digits().iter().zip(other.digits());
    one.shape()
        .cell_name(pairs.position(|(a, b)| a != b).unwrap_or(0))
}
