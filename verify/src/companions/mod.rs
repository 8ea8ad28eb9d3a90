//! Checks the rows of the companion studies: each answer by the rules of its puzzle.

mod duality;

use minclue_analysis::Row;
use minclue_edge_matching::Board;
use minclue_instances::{Grid, Puzzle};

/// Returns whether the row had an answer to check, or else what is wrong with it.
type Check = fn(Row<'_>) -> Result<bool, String>;

/// The check for a row's method; `None` for the fewest-clue methods and other programs.
pub(crate) fn check_of(row: Row<'_>) -> Option<Check> {
    // Others may call a fewest-clue method `ilp` too, and its claims must not go unchecked.
    let claims_clues = ["puzzle", "lower_bound"]
        .iter()
        .any(|it| !row.text(it).is_empty());
    match row.text("method") {
        _ if claims_clues || row.text("status").eq_ignore_ascii_case("optimal") => None,
        "duality" => Some(duality::check),
        name if name.parse::<minclue_sparse::Method>().is_ok() => Some(sparse),
        name if name.parse::<minclue_edge_matching::Method>().is_ok() => Some(edge_matching),
        _ => None,
    }
}

fn invalid<Cause: std::fmt::Display>(column: &str) -> impl Fn(Cause) -> String {
    move |cause| format!("the {column} is invalid: {cause}")
}

/// A cell's text, unless it is empty. It may be so only if the row does not claim an answer.
fn answer<'a>(row: Row<'a>, column: &str) -> Result<Option<&'a str>, String> {
    match (row.text(column), row.text("status")) {
        ("", "solved") => Err(format!("{column} is empty, though the status is solved")),
        (text, _) => Ok(Some(text).filter(|text| !text.is_empty())),
    }
}

/// A cell that is not empty must be what the answer gives.
fn agrees(row: Row<'_>, column: &str, actual: impl ToString) -> Result<(), String> {
    match (row.text(column), actual.to_string()) {
        (stated, actual) if stated.is_empty() || stated == actual => Ok(()),
        (stated, actual) => Err(format!(
            "{column} is {stated:?}, but the answer gives {actual:?}"
        )),
    }
}

fn sparse(row: Row<'_>) -> Result<bool, String> {
    let puzzle: Puzzle = row.text("grid").parse().map_err(invalid("grid"))?;
    let Some(solution) = answer(row, "solution")? else {
        return Ok(false);
    };
    let digits = Puzzle::parse_as(puzzle.shape(), solution).map_err(invalid("solution"))?;
    let grid = Grid::new(puzzle.shape(), digits.digits().to_vec()).map_err(invalid("solution"))?;
    match puzzle
        .clues()
        .find(|&(cell, digit)| grid.digits()[cell] != digit)
    {
        Some((cell, _)) => Err(format!(
            "the solution changes the clue at {}",
            puzzle.shape().cell_name(cell)
        )),
        None => Ok(true),
    }
}

fn edge_matching(row: Row<'_>) -> Result<bool, String> {
    let puzzle = row
        .text("grid")
        .parse()
        .map_err(invalid::<String>("grid"))?;
    let Some(board) = answer(row, "board")? else {
        return Ok(false);
    };
    let board = Board::parse(&puzzle, board).map_err(invalid("board"))?;
    agrees(row, "placed", board.placed())?;
    agrees(row, "best_solution", board.cells().len() - board.placed())?;
    if row.text("status") == "solved" && !board.is_full() {
        return Err("the status is solved, but the board is not full".into());
    }
    Ok(true)
}
