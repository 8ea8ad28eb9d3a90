//! The log of `minclue sets --log`: a row for each unavoidable set that a generator made.

use std::collections::BTreeMap;

use indexmap::IndexMap;
pub(super) use minclue_study::SET_LOG_COLUMNS as COLUMNS;

use super::{Header, Numbers, Reading};
use crate::{Error, Sheet};

/// By generator, then by instance.
pub(crate) type SetLogs = IndexMap<String, IndexMap<String, Sets>>;
/// By `k`.
pub(crate) type Sets = BTreeMap<usize, Set>;

pub(crate) struct Set {
    pub size: usize,
    pub seconds: Option<f64>,
    pub total_seconds: Option<f64>,
}

pub(super) fn has(header: &Header) -> bool {
    COLUMNS.iter().all(|name| header.has(name))
}

pub(super) fn read(reading: &mut Reading<'_>, sheet: &Sheet) -> Result<(), Error> {
    for name in COLUMNS {
        sheet.header.only_column(&sheet.file, name)?;
    }
    let columns = COLUMNS.map(|name| sheet.header.column(name));
    let numbers = Numbers::of(sheet, &columns[2..], reading.options.decimal_mark());
    let [instance, generator, k, size, seconds, total] = columns.map(Option::unwrap_or_default);
    for row in sheet.rows() {
        let count = |column| match numbers.amount(row, Some(column))? {
            Some(count) if count >= 1.0 && count.fract() == 0.0 => Ok(count as usize),
            _ => Err(row.bad_cell(column, "is not a whole number from 1 up")),
        };
        let set = Set {
            size: count(size)?,
            seconds: numbers.amount(row, Some(seconds))?,
            total_seconds: numbers.amount(row, Some(total))?,
        };
        let instance = &*row.joined_name(&[instance])?;
        reading.rows_seen += 1;
        if !reading.keeps_instance(instance) {
            reading.rows_of_other_instances += 1;
            continue;
        }
        let generator = reading.label(&row.joined_name(&[generator])?).into_owned();
        let log = reading.set_logs.entry(generator).or_default();
        let sets = log.entry(instance.to_owned()).or_default();
        if sets.insert(count(k)?, set).is_some() {
            let complaint = format!("repeats an earlier row of instance {instance:?}");
            return Err(row.bad_cell(k, &complaint));
        }
    }
    Ok(())
}
