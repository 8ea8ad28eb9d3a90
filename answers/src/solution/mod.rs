//! A solution of a model, as solvers and modelling tools write it. The content tells which did.

mod cbc;
mod cplex;
mod entry;
mod glpk;
mod highs;
mod listing;
mod modelling;
mod table;

pub use entry::{Heading, Variable};

use self::entry::{Entries, Take};
use crate::{
    names::Names,
    text::{Fault, lines},
};

/// Hands each value that the text lists to `take`. `names` are those of the model's columns.
pub fn read_entries(text: &str, names: &Names, take: Take<'_>) -> Result<Heading, Fault> {
    let first = lines(text, '#').next().map_or("", |line| line.1.trim());
    let has_line = |start: &str| text.lines().any(|line| line.starts_with(start));
    let is_glpk = |start| has_line(start) || first.starts_with("c Problem:");
    let heading = Heading::default();
    let out = &mut Entries { take, heading };
    if first.starts_with('{') {
        modelling::json(text, out)
    } else if first.starts_with('<') && text.contains("<CPLEXSolution") {
        cplex::entries(text, out)
    } else if first == "Model status" {
        highs::raw(text, out)
    } else if first == "Columns" && has_line("Model status") {
        highs::pretty(text, out)
    } else if first.contains(" - objective value") {
        cbc::entries(text, names, out)
    } else if first.starts_with(['c', 's'])
        && ["s mip ", "s bas ", "s ipt "].into_iter().any(is_glpk)
    {
        glpk::raw(text, names.count(), out)
    } else if first.starts_with("Problem:") && has_line("Status:") {
        glpk::printable(text, out)
    } else if has_line("Solution:") || first.starts_with("Problem:") {
        modelling::yaml(text, out)
    } else {
        listing::entries(text, names, out)
    }?;
    Ok(std::mem::take(&mut out.heading))
}
