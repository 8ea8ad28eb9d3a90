//! What one row claims, and whether its status, bounds and gap agree.

use minclue_analysis::Row;
use minclue_instances::{Grid, Puzzle};

use crate::fault::Fault;

/// In percentage points: it allows a gap rounded to one decimal.
pub(crate) const GAP_TOLERANCE: f64 = 0.051;

#[derive(Clone, Copy)]
enum Status {
    Optimal,
    TimeLimit,
    /// Allows any bounds: a run can break its memory limit, or crash, after its proof.
    Failed,
    Feasible,
    Infeasible,
}

pub(crate) struct Claim<'a> {
    pub row: Row<'a>,
    pub grid: Grid,
    pub puzzle: Option<Puzzle>,
    pub best: Option<usize>,
    pub bound: Option<usize>,
    status: Status,
    gap: Option<f64>,
}

impl<'a> Claim<'a> {
    pub fn read(row: Row<'a>) -> Result<Self, Fault> {
        check_amounts(row)?;
        let grid = row.text("grid").parse::<Grid>();
        let grid = grid.map_err(|cause| Fault::Digits("grid", cause))?;
        let puzzle = Some(row.text("puzzle")).filter(|text| !text.is_empty());
        let puzzle = puzzle
            .map(|text| Puzzle::parse_as(grid.shape(), text))
            .transpose();
        Ok(Self {
            row,
            grid,
            puzzle: puzzle.map_err(|cause| Fault::Digits("puzzle", cause))?,
            best: count(row, "best_solution")?,
            bound: bound(row)?,
            status: status(row)?,
            gap: figure(row, "gap")?,
        })
    }

    pub fn check_status(&self) -> Result<(), Fault> {
        let (limit, meaning) = match self.best {
            Some(best) => (best, "its best_solution"),
            None => (self.grid.shape().cells(), "the number of cells"),
        };
        let missing = |missing, reason| Err(Fault::Missing { missing, reason });
        let foreign = is_foreign(self.row);
        match (self.status, self.bound, self.best) {
            (_, Some(bound), _) if bound > limit => Err(Fault::BoundTooHigh {
                bound,
                limit,
                meaning,
            }),
            // Another program need not print its bounds, and may be killed after its proof.
            (_, None, _) | (_, _, None) | (Status::TimeLimit, _, _) if foreign => Ok(()),
            (Status::Optimal | Status::Feasible, _, None) => {
                missing("best_solution", "a status that needs it")
            }
            (Status::Optimal | Status::Infeasible, None, _) => {
                missing("lower_bound", "a status that needs it")
            }
            (Status::Optimal, Some(bound), Some(best)) if bound < best => {
                Err(Fault::NotProven { bound, best })
            }
            (Status::TimeLimit, Some(bound), Some(best)) if bound == best => {
                Err(Fault::StoppedButProven(best))
            }
            _ => Ok(()),
        }
    }

    pub fn check_gap(&self) -> Result<(), Fault> {
        let missing = |missing, reason| Err(Fault::Missing { missing, reason });
        match (self.gap, self.bound, self.best) {
            (Some(stated), Some(bound), Some(best)) => {
                let bound = self.row.text("lower_bound").parse().unwrap_or(bound as f64);
                let actual = 100.0 * (best as f64 - bound) / best as f64;
                if (stated - actual).abs() <= GAP_TOLERANCE {
                    Ok(())
                } else {
                    Err(Fault::Gap { stated, actual })
                }
            }
            (None, Some(_), Some(_)) => missing("gap", "both bounds"),
            (Some(_), None, _) => missing("lower_bound", "a gap"),
            (Some(_), _, None) => missing("best_solution", "a gap"),
            (None, _, _) => Ok(()),
        }
    }
}

/// Times and counts are never negative.
pub(crate) fn check_amounts(row: Row<'_>) -> Result<(), Fault> {
    for column in ["runtime", "cut_time", "cpu_time"] {
        figure(row, column)?;
    }
    for column in ["node_count", "lazy_cuts"] {
        count(row, column)?;
    }
    Ok(())
}

/// Whether the row is that of a `command` solver.
pub(crate) fn is_foreign(row: Row<'_>) -> bool {
    row.text("method") == "command"
}

/// Another program's bound may be that of a relaxation, which proves the next whole number.
fn bound(row: Row<'_>) -> Result<Option<usize>, Fault> {
    match row.text("lower_bound").parse::<f64>() {
        Ok(bound) if is_foreign(row) && bound.is_finite() => {
            Ok(Some((bound - 1e-6).ceil() as usize))
        }
        _ => count(row, "lower_bound"),
    }
}

fn status(row: Row<'_>) -> Result<Status, Fault> {
    match row.text("status").to_lowercase().as_str() {
        "optimal" => Ok(Status::Optimal),
        "time_limit" => Ok(Status::TimeLimit),
        "memory_limit" | "error" | "solved" | "unsolved" | "unbounded" => Ok(Status::Failed),
        "feasible" => Ok(Status::Feasible),
        "infeasible" => Ok(Status::Infeasible),
        _ => Err(bad_cell(row, "status", "a known status")),
    }
}

pub(crate) fn figure(row: Row<'_>, column: &'static str) -> Result<Option<f64>, Fault> {
    let text = row.text(column);
    match text.parse::<f64>() {
        _ if text.is_empty() => Ok(None),
        Ok(value) if value.is_finite() && value >= 0.0 => Ok(Some(value)),
        _ => Err(bad_cell(row, column, "a number from 0 up, such as 1234.5")),
    }
}

fn count(row: Row<'_>, column: &'static str) -> Result<Option<usize>, Fault> {
    match figure(row, column) {
        Ok(None) => Ok(None),
        Ok(Some(value)) if value.fract() == 0.0 => Ok(Some(value as usize)),
        _ => Err(bad_cell(row, column, "a whole number from 0 up")),
    }
}

pub(crate) fn bad_cell(row: Row<'_>, column: &'static str, expected: &'static str) -> Fault {
    Fault::Cell {
        column,
        text: row.text(column).to_owned(),
        expected,
    }
}
