//! Numbered names, packed so that millions take little more than their text.

use std::{
    cell::OnceCell,
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    ops::Index,
};

use hashbrown::HashTable;

use crate::text::brief;

/// Names in the order in which they came.
#[derive(Default)]
pub struct List {
    text: String,
    ends: Vec<usize>,
}

impl List {
    pub fn push(&mut self, name: &str) {
        self.text += name;
        self.ends.push(self.text.len());
    }
}

impl Index<usize> for List {
    type Output = str;

    fn index(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[place]]
    }
}

/// Distinct names, which can be looked up.
#[derive(Default)]
pub struct Names {
    pub(crate) list: List,
    /// Each place with a part of its name's hash, so that neither growth nor a miss reads the text.
    places: HashTable<(u32, u32)>,
    hasher: RandomState,
    /// `None` where several names are alike but for their punctuation.
    by_letters: OnceCell<HashMap<String, Option<usize>>>,
}

impl Names {
    pub fn count(&self) -> usize {
        self.list.ends.len()
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.with_hash(name, self.hasher.hash_one(name) as u32)
    }

    fn with_hash(&self, name: &str, hash: u32) -> Option<usize> {
        let is_it = |it: &(u32, u32)| it.1 == hash && self.list[it.0 as usize] == *name;
        Some(self.places.find(spread(hash), is_it)?.0 as usize)
    }

    /// The place of this name, which is added if it is new.
    pub fn place(&mut self, name: &str) -> usize {
        let hash = self.hasher.hash_one(name) as u32;
        self.with_hash(name, hash).unwrap_or_else(|| {
            let place = self.count();
            let entry = (place.try_into().expect("memory ends sooner"), hash);
            (self.places).insert_unique(spread(hash), entry, |it| spread(it.1));
            self.list.push(name);
            place
        })
    }

    pub fn variable(&self, name: &str) -> Result<usize, String> {
        (self.get(name)).ok_or_else(|| format!("the model has no variable {:?}", brief(name)))
    }

    /// Writers replace the punctuation that a format forbids: Pyomo's `x[1,u]` is `x(1_u)` in its models.
    pub fn variable_like(&self, name: &str) -> Result<usize, String> {
        self.variable(name).or_else(|unknown| {
            let by_letters = self.by_letters.get_or_init(|| {
                let mut all = HashMap::new();
                for place in 0..self.count() {
                    let entry = all.entry(letters(&self[place]));
                    entry.and_modify(|it| *it = None).or_insert(Some(place));
                }
                all
            });
            (by_letters.get(&letters(name)).copied().flatten()).ok_or(unknown)
        })
    }
}

impl Index<usize> for Names {
    type Output = str;

    fn index(&self, place: usize) -> &str {
        &self.list[place]
    }
}

/// The table uses both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn letters(name: &str) -> String {
    name.replace(|symbol: char| !symbol.is_alphanumeric(), "_")
}
