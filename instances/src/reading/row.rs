//! Reads a line as a row of its header's table.

use super::{
    LineError,
    cells::Cells,
    dialects,
    header::Table,
    line::{Line, Record},
    table,
    words::{self, has_grid},
};

/// Whether the first line is a comment, and not the start of a row with a line break in a field.
pub(super) fn starts_with_comment(text: &str, table: &Table) -> bool {
    let row = || Some(&text[..table::row_length(text, table.delimiter).ok()?]);
    is_comment(text.lines().next().unwrap_or(""), table)
        && row().is_none_or(|row| is_comment(row, table))
}

/// A `#` starts a comment only where the line cannot be a row.
fn is_comment(line: &str, table: &Table) -> bool {
    let Some(rest) = line.trim_start().strip_prefix('#') else {
        return false;
    };
    let fields = table::fields(line, table.delimiter);
    if table.id_column != Some(0) && holds_grid(&fields[0].replacen('#', "", 1)) {
        return true;
    }
    let is_spread_grid = || matches!(Line::without_id(&fields[1..].join("\t")), Ok(Line::Grid(_)));
    let is_row = fields.len() == table.columns && (!rest.starts_with(' ') || is_spread_grid());
    !is_row && !fields[1..].iter().any(|field| holds_grid(field))
}

/// What stands before the grid of a row, and would be its id if there were no header.
pub(super) fn label(text: &str) -> Option<String> {
    match Line::read(text.trim_start().trim_start_matches('#')) {
        Ok(Line::Grid(record)) => record.id,
        _ => None,
    }
}

/// A line up to its comment, which cannot start within the id.
pub(super) fn without_comment<'a>(line: &'a str, table: &Table) -> &'a str {
    let fields = table::fields(line, table.delimiter);
    let is_remark = |id| is_comment(line, table) || id > 0 && line.trim_start().starts_with('#');
    let through_id = match table
        .id_column
        .filter(|&id| id < fields.len() && !is_remark(id))
    {
        Some(id) => id + fields[..=id].iter().map(|it| it.len()).sum::<usize>(),
        None => 0,
    };
    &line[..through_id + words::without_comment(&line[through_id..]).len()]
}

/// `None` if the line is in some other form, for forms may be mixed.
pub(super) fn read(text: &str, table: &Table) -> Result<Option<Line>, LineError> {
    let mut fields = table::fields(text, table.delimiter);
    if let (1, Some(own)) = (fields.len(), words::delimiter(text)) {
        fields = table::fields(text, own);
    }
    while fields.len() > table.columns && fields.pop_if(|it| it.trim().is_empty()).is_some() {}
    let count = fields.len();
    if count != table.columns && (count == 1 || !fields.iter().any(|it| holds_grid(it))) {
        return Ok(None);
    }
    if fields.iter().all(|it| table::unquoted(it).is_empty()) {
        return Ok(Some(Line::EmptyFields));
    }
    // R names no column for its row names, which then stand before the grid like any id.
    if count > table.columns && table.id_column.is_none() {
        return Ok(None);
    }
    if table.is_id_guessed && holds_grid(fields[0]) {
        return Ok(None);
    }
    let id_column = table.id_column.filter(|&column| column < count);
    // A delimiter within the id would cut it short, and push the grid to the right.
    let is_in_place = |id| (table.grid_column).is_some_and(|at| id < at && holds_grid(fields[at]));
    if count > table.columns && !id_column.is_none_or(is_in_place) {
        let columns = table.columns;
        return Err(LineError::Fields { count, columns });
    }
    let id = id_column.map(|column| table::unquoted(fields.remove(column)));
    let mut others = Vec::new();
    for field in fields {
        let field = field.replace(['\t', '\n'], " ");
        others.push(words::without_comment(&dialects::plain_words(&field)?).to_owned());
    }
    let grids = match Line::without_id(&others.join("\t"))? {
        Line::Grid(record) => record.grids,
        Line::Row { cells, .. } if cells.len() == 16 && id.is_some() => vec![cells],
        row @ Line::Row { .. } => return Ok(Some(row)),
        _ => return Ok(Some(Line::Text(Cells::default()))),
    };
    Ok(Some(Line::Grid(Record {
        id: id.map(words::checked_id).transpose()?.flatten(),
        is_id_declared: !table.is_id_guessed,
        grids,
    })))
}

fn holds_grid(field: &str) -> bool {
    dialects::plain_words(field).map_or(true, |plain| has_grid(&plain))
}
