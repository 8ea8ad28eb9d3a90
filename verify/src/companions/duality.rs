//! Checks a row of method `duality`: both points, and all that the row says of them.

use minclue_analysis::Row;
use minclue_duality::{Problem, Signs};

use super::{agrees, answer, invalid};

pub(super) fn check(row: Row<'_>) -> Result<bool, String> {
    let problem: Problem = row.text("grid").parse().map_err(invalid("grid"))?;
    let clues_clash = !problem.judge(problem.digits()).clashes.is_empty();
    agrees(row, "primal_feasible", !clues_clash)?;
    let [empty, missed] = [empty_cells(row, &problem)?, missed_clues(row, &problem)?];
    let primal = value(row, "primal", empty, 1)?;
    let dual = value(row, "dual", missed, -1)?;
    let gap = primal
        .zip(dual)
        .map(|(primal, dual)| (primal - dual).to_string());
    agrees(row, "duality_gap", gap.unwrap_or_default())?;

    let has_point = empty.or(missed).is_some();
    let has_empty_set = ["primal_feasible", "dual_feasible"]
        .iter()
        .any(|it| row.text(it) == "false");
    let is_proven = primal.is_some() == empty.is_some() && dual.is_some() == missed.is_some();
    match row.text("status") {
        "solved" if !has_point => answer(row, "primal_grid").map(|_| false),
        status @ ("solved" | "infeasible")
            if !is_proven || has_empty_set != (status == "infeasible") =>
        {
            Err(format!(
                "the status is {status}, but the values and feasible sets do not bear that out"
            ))
        }
        _ => Ok(has_point),
    }
}

/// The optimal value that the row states, given the cells that its point counts.
fn value(row: Row<'_>, side: &str, cells: Option<usize>, sign: i64) -> Result<Option<i64>, String> {
    let [value, bound, feasible] = ["value", "bound", "feasible"].map(|it| format!("{side}_{it}"));
    let Some(cells) = cells.map(|it| it as i64) else {
        return agrees(row, &value, "").map(|()| None);
    };
    agrees(row, &feasible, true)?;
    agrees(row, &value, sign * cells)?;
    let is_stated = !row.text(&value).is_empty();
    let least = if is_stated { cells } else { 0 };
    match row.text(&bound).parse::<i32>() {
        Ok(stated) if (least..=cells).contains(&(sign * i64::from(stated))) => {
            Ok(is_stated.then_some(sign * cells))
        }
        _ => Err(format!(
            "{bound} does not suit a point of value {}",
            sign * cells
        )),
    }
}

fn empty_cells(row: Row<'_>, problem: &Problem) -> Result<Option<usize>, String> {
    if row.text("primal_grid").is_empty() {
        return Ok(None);
    }
    let grid = problem.read_grid(row.text("primal_grid"));
    let found = problem.judge(&grid.map_err(invalid("primal_grid"))?);
    if let Some(cells) = (found.clashes.first().map(|it| &it[..])).or(found.missed_clues.get(..1)) {
        let cells = names(problem, cells);
        return Err(format!(
            "the primal_grid breaks a rule or a clue at {cells}"
        ));
    }
    agrees(row, "empty_cells", names(problem, &found.empty_cells))?;
    Ok(Some(found.empty_cells.len()))
}

fn missed_clues(row: Row<'_>, problem: &Problem) -> Result<Option<usize>, String> {
    if row.text("signs").is_empty() {
        return Ok(None);
    }
    let signs = Signs::parse(problem, row.text("signs")).map_err(invalid("sign vector"))?;
    let grid = signs.grid(problem);
    let found = problem.judge(&grid);
    if let Some(cells) = found.clashes.first() {
        return Err(format!(
            "the signs give one digit to {}",
            names(problem, cells)
        ));
    }
    if problem.read_grid(row.text("recovered_grid")) != Ok(grid) {
        return Err("the recovered_grid is not that of the signs".into());
    }
    agrees(row, "dropped_clues", names(problem, &found.missed_clues))?;
    Ok(Some(found.missed_clues.len()))
}

fn names(problem: &Problem, cells: &[usize]) -> String {
    problem.cell_names(cells).join(" ")
}
