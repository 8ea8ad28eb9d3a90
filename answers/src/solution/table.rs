//! A table whose header says where the names and the values are, as pandas or a spreadsheet saves it.

use std::borrow::Cow;

use minclue_instances::fields;

use super::entry::Entries;
use crate::text::{Fault, lines};

const NAMES: [&str; 3] = ["name", "variable", "var"];
const VALUES: [&str; 3] = ["value", "solution", "val"];

/// `None` without such a header. A name and then a value are left to the plain listing, where a
/// name needs no quotes for its commas.
pub fn entries(text: &str, out: &mut Entries) -> Option<Result<(), Fault>> {
    let rows = lines(text, '#').filter(|(_, text)| !text.starts_with("sep="));
    let rows = rows.map(|(line, text)| (line, fields(text)));
    let mut rows = rows.filter(|(_, cells)| !cells.is_empty());
    let (_, header) = rows.next()?;
    let place = |known: [&str; 3]| {
        let is_known = |title: &&str| known.iter().any(|it| it.eq_ignore_ascii_case(title));
        header.iter().position(is_known)
    };
    let (name, value) = (place(NAMES)?, place(VALUES)?);
    let entry = |(line, cells): (usize, Vec<&str>)| {
        let cell = |at| cells.get(at).copied().unwrap_or("");
        out.named(Some(line), cell(name), &with_point(cell(value)))
    };
    (header.len() > 2 || value < name).then(|| rows.try_for_each(entry))
}

/// No solver sets thousands apart in a solution, so a comma can only stand before decimals.
pub fn with_point(value: &str) -> Cow<'_, str> {
    let dotted = value.contains(',').then(|| value.replacen(',', ".", 1));
    (dotted.filter(|it| it.parse::<f64>().is_ok())).map_or(value.into(), Cow::Owned)
}
