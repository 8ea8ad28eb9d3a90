//! Says how two studies differ.

use std::{collections::HashMap, fmt::Display};

use crate::{Config, Limits, Study};

const NAMES_SHOWN: usize = 6;

impl Study {
    /// What `new` changes besides the limits, a phrase each.
    pub fn differences_in_runs(&self, new: &Study) -> Vec<String> {
        let seeds = |study: &Study| brief(study.seeds.iter());
        let mut found = compare("instances", &self.instances, &new.instances, |i| &i.id);
        found.extend(compare("configs", &self.configs, &new.configs, |c| {
            &c.label
        }));
        match [self, new].map(|study| study.configs.iter().any(Config::certifies)) {
            [true, false] => found.push("it was started with --certify".into()),
            [false, true] => found.push("it was started without --certify".into()),
            _ => {}
        }
        if self.seeds != new.seeds {
            found.push(changed("seed", seeds(self), seeds(new)));
        }
        found
    }
}

impl Limits {
    /// What `now` changes, a phrase each.
    pub fn differences(self, now: Limits) -> Vec<String> {
        let (was, mut found) = (self, Vec::new());
        if was.time_limit != now.time_limit {
            found.push(changed("time limit", was.time_limit, now.time_limit));
        }
        if was.memory_limit_mb != now.memory_limit_mb {
            let (was, now) = (was.memory_limit_mb, now.memory_limit_mb);
            found.push(changed("memory limit", was, now));
        }
        found
    }
}

fn changed(what: &str, was: impl Display, now: impl Display) -> String {
    format!("the {what} was {was} and is now {now}")
}

fn compare<T: PartialEq>(what: &str, old: &[T], new: &[T], name: fn(&T) -> &str) -> Vec<String> {
    let [in_old, in_new]: [HashMap<&str, &T>; 2] =
        [old, new].map(|items| items.iter().map(|item| (name(item), item)).collect());
    let pick = |items: &[T], keep: &dyn Fn(&T) -> bool| {
        brief(items.iter().filter(|item| keep(item)).map(name))
    };
    let added = pick(new, &|item| !in_old.contains_key(name(item)));
    let removed = pick(old, &|item| !in_new.contains_key(name(item)));
    let altered = pick(new, &|item| {
        in_old.get(name(item)).is_some_and(|&was| was != item)
    });
    let mut found: Vec<String> = [("added", added), ("removed", removed), ("changed", altered)]
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(how, names)| format!("{what} {how}: {names}"))
        .collect();
    if found.is_empty() && old != new {
        found.push(format!("the {what} are in another order"));
    }
    found
}

/// A list that stays short.
pub fn brief(items: impl Iterator<Item = impl Display>) -> String {
    let mut names: Vec<String> = items.map(|item| item.to_string()).collect();
    if names.len() > NAMES_SHOWN {
        let more = names.drain(NAMES_SHOWN..).count();
        names.push(format!("and {more} more"));
    }
    names.join(", ")
}
