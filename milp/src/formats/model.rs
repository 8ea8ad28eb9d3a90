//! A linear model with names, as files hold it.

use std::collections::{HashMap, HashSet};

use minclue_answers::internal::{self as answers, add};

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub integer: bool,
}

impl Column {
    /// The integer that its bounds fix it at.
    pub fn constant(&self) -> Option<i64> {
        (self.lower == self.upper && self.lower.fract() == 0.0).then_some(self.lower as i64)
    }
}

#[derive(Clone)]
pub struct Constraint {
    pub name: String,
    /// No column comes twice.
    pub terms: Vec<(usize, f64)>,
    pub lower: f64,
    pub upper: f64,
}

#[derive(Default)]
pub struct Model {
    pub columns: Vec<Column>,
    pub constraints: Vec<Constraint>,
    pub maximise: bool,
    pub offset: f64,
    by_name: HashMap<String, usize>,
    /// Columns of the file that only stood for ranges. A solution may list them.
    slacks: HashSet<String>,
}

/// The follower's part of a bilevel model.
#[derive(Default)]
pub struct Roles {
    /// Its columns, each with its cost in the objective that it minimises.
    pub columns: Vec<(usize, f64)>,
    pub rows: Vec<usize>,
}

impl Model {
    pub fn of(read: &answers::Model) -> Self {
        let mut model = Self {
            maximise: read.maximise || read.maximise_by_comment,
            offset: add(read.offset, read.offset_by_comment),
            ..Self::default()
        };
        for (place, given) in read.columns.iter().enumerate() {
            model.column(&read.names[place]);
            let column = &mut model.columns[place];
            (column.cost, column.integer) = (given.cost, given.integer);
            (column.lower, column.upper) = (given.lower, given.upper);
        }
        for (place, row) in read.rows.iter().enumerate() {
            model.between(read.row_name(place), Vec::new(), row.lower, row.upper);
        }
        for term in &read.terms {
            let terms = &mut model.constraints[term.row as usize].terms;
            terms.push((term.column as usize, term.factor));
        }
        for constraint in &mut model.constraints {
            constraint.terms.sort_by_key(|term| term.0);
        }
        model
    }

    pub fn find(&self, name: &str) -> Result<usize, String> {
        (self.by_name.get(name).copied())
            .ok_or_else(|| format!("the model has no variable {name:?}"))
    }

    pub fn column_names(&self) -> Vec<String> {
        self.columns.iter().map(|it| it.name.clone()).collect()
    }

    /// The column of this name, which is added, continuous and non-negative, if it is new.
    pub fn column(&mut self, name: &str) -> usize {
        if let Some(&known) = self.by_name.get(name) {
            return known;
        }
        self.by_name.insert(name.into(), self.columns.len());
        self.columns.push(Column {
            name: name.into(),
            cost: 0.0,
            lower: 0.0,
            upper: f64::INFINITY,
            integer: false,
        });
        self.columns.len() - 1
    }

    /// Removes the marked columns, which no constraint may hold.
    pub fn drop_slacks(&mut self, is_slack: &[bool]) {
        let mut places = Vec::new();
        self.by_name.clear();
        for (column, &is_slack) in std::mem::take(&mut self.columns).into_iter().zip(is_slack) {
            places.push(self.columns.len());
            if is_slack {
                self.slacks.insert(column.name);
            } else {
                self.by_name.insert(column.name.clone(), self.columns.len());
                self.columns.push(column);
            }
        }
        for term in self.constraints.iter_mut().flat_map(|it| &mut it.terms) {
            term.0 = places[term.0];
        }
    }

    pub fn was_slack(&self, name: &str) -> bool {
        self.slacks.contains(name)
    }

    pub fn binary(&mut self, name: &str, cost: f64) -> usize {
        let index = self.column(name);
        let column = &mut self.columns[index];
        (column.cost, column.upper, column.integer) = (cost, 1.0, true);
        index
    }

    pub fn between(
        &mut self,
        name: String,
        terms: Vec<(usize, f64)>,
        lower: f64,
        upper: f64,
    ) -> usize {
        self.constraints.push(Constraint {
            name,
            terms,
            lower,
            upper,
        });
        self.constraints.len() - 1
    }

    pub fn at_least(&mut self, name: String, terms: Vec<(usize, f64)>, lower: f64) -> usize {
        self.between(name, terms, lower, f64::INFINITY)
    }

    pub fn at_most(&mut self, name: String, terms: Vec<(usize, f64)>, upper: f64) -> usize {
        self.between(name, terms, -f64::INFINITY, upper)
    }
}

/// The terms of a plain sum.
pub fn sum(columns: impl IntoIterator<Item = usize>) -> Vec<(usize, f64)> {
    columns.into_iter().map(|column| (column, 1.0)).collect()
}
