//! Finds a model's variable by the name that a solution gives it.

use std::{cell::OnceCell, collections::HashMap};

use crate::formats::model::Model;

pub struct Names<'a> {
    model: &'a Model,
    /// `None` where several columns are alike but for their punctuation.
    by_letters: OnceCell<HashMap<String, Option<usize>>>,
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model) -> Self {
        let by_letters = OnceCell::new();
        Self { model, by_letters }
    }

    /// Writers replace the punctuation that a format forbids: Pyomo's `x[1,u]` is `x(1_u)` in its models.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        self.model.find(name).or_else(|unknown| {
            let by_letters = self.by_letters.get_or_init(|| {
                let mut all = HashMap::new();
                for (index, column) in self.model.columns.iter().enumerate() {
                    let entry = all.entry(letters(&column.name));
                    entry.and_modify(|it| *it = None).or_insert(Some(index));
                }
                all
            });
            (by_letters.get(&letters(name)).copied().flatten()).ok_or(unknown)
        })
    }
}

fn letters(name: &str) -> String {
    name.replace(|symbol: char| !symbol.is_alphanumeric(), "_")
}
