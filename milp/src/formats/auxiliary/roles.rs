//! Looks up in the model what an auxiliary file lists.

use std::collections::{HashMap, HashSet};

use super::listing::{Listing, Reference};
use crate::formats::{
    Fault,
    model::{Model, Roles},
};

pub fn resolve(listing: &Listing, model: &Model) -> Result<Roles, Fault> {
    // `None` for a name that several constraints share.
    let mut row_names = HashMap::new();
    for (row, constraint) in model.constraints.iter().enumerate() {
        let entry = row_names.entry(constraint.name.as_str());
        entry.and_modify(|row| *row = None).or_insert(Some(row));
    }
    let row_named = |name: &str| {
        let found = row_names.get(name).copied().flatten();
        found.ok_or_else(|| format!("the model has no single constraint {name:?}"))
    };
    let column_named = |name: &str| model.find(name);
    let (width, height) = (model.columns.len(), model.constraints.len());
    let columns = places(&listing.columns, "variable", width, column_named)?;
    let rows = places(&listing.rows, "constraint", height, row_named)?;
    listing.check_counts()?;
    let sign = if listing.maximise { -1.0 } else { 1.0 };
    let costs = listing.costs.iter().map(|cost| sign * cost);
    Ok(Roles {
        columns: columns.into_iter().zip(costs).collect(),
        rows,
    })
}

fn places(
    references: &[Reference],
    kind: &str,
    count: usize,
    named: impl Fn(&str) -> Result<usize, String>,
) -> Result<Vec<usize>, Fault> {
    let mut taken = HashSet::new();
    let mut place = |reference: &Reference| {
        let place = match reference.index {
            Some(index) if index < count => index,
            Some(index) => {
                return Err(format!(
                    "index {index} is too large: the model has {count}, counted from 0"
                ));
            }
            None => named(reference.text)?,
        };
        match taken.insert(place) {
            true => Ok(place),
            false => Err(format!("{kind} {} is listed twice", reference.text)),
        }
    };
    (references.iter())
        .map(|it| place(it).map_err(|cause| (Some(it.line), cause)))
        .collect()
}
