//! Columns such as `n` and `m`, which describe an instance and not a run.

use indexmap::IndexMap;

use crate::{Row, runs::Runs};

/// An appendix with more would have no room for its results.
const MOST_SHOWN: usize = 6;

/// By column: whether each instance has had one value there so far.
#[derive(Default)]
pub(crate) struct Traits(IndexMap<String, bool>);

impl Traits {
    /// The index of the column with this title.
    pub fn index(&mut self, title: &str) -> usize {
        let entry = self.0.entry(title.to_owned());
        let index = entry.index();
        entry.or_insert(true);
        index
    }

    /// Takes a row's cells into the `values` of its instance. `columns` pairs their places in the
    /// row with their indices. An empty cell says nothing, as a killed run may have left it so.
    pub fn note(&mut self, values: &mut Vec<Box<str>>, row: Row<'_>, columns: &[(usize, usize)]) {
        for &(place, index) in columns {
            let cell = row.cell(Some(place));
            if !self.0[index] || cell.is_empty() {
                continue;
            }
            values.resize(values.len().max(index + 1), Box::default());
            match &*values[index] {
                "" => values[index] = cell.into(),
                earlier => self.0[index] = earlier == cell,
            }
        }
    }
}

/// The title of each column that tells instances apart, and each instance's value in it.
pub(crate) fn shown(runs: &Runs) -> Vec<(&str, Vec<&str>)> {
    let columns = runs.traits.0.iter().enumerate();
    let columns = columns.filter(|(_, (_, is_fixed))| **is_fixed);
    let with_values = columns.map(|(index, (title, _))| {
        let values = runs.instances.values().map(|it| it.traits.get(index));
        let values = values.map(|value| value.map_or("", |it| &**it));
        (title.as_str(), Vec::from_iter(values))
    });
    let differ = |values: &[&str]| {
        let mut filled = values.iter().filter(|it| !it.is_empty());
        filled
            .next()
            .is_some_and(|first| filled.any(|it| it != first))
    };
    let telling = with_values.filter(|(_, values)| differ(values));
    telling.take(MOST_SHOWN).collect()
}
