//! How a study that is given now relates to the one that a run directory holds.

use std::{
    collections::{HashMap, HashSet},
    hash::Hash,
};

use crate::{
    Config, Program, Study,
    task::settings::{SENSE, TOLERANCE},
};

impl Study {
    /// This study, with the ids that `old` has for the same files. Ids follow the files' common
    /// folder, which may move up when files are added.
    pub fn with_ids_of(&self, old: &Study) -> Result<Study, String> {
        let files = old.instances.iter().filter(|it| it.file().is_some());
        let ids: HashMap<&str, &String> = files.map(|it| (it.text.as_str(), &it.id)).collect();
        let (mut study, mut taken) = (self.clone(), HashSet::new());
        for instance in &mut study.instances {
            if let Some(&id) = ids.get(instance.text.as_str()) {
                instance.id.clone_from(id);
            }
            if !ids.is_empty() && !taken.insert(instance.id.clone()) {
                return Err(format!(
                    "an added file would take the id {:?} of an old one",
                    instance.id
                ));
            }
        }
        Ok(study)
    }

    /// Puts the instances, configs and seeds that `old` has first, in its order.
    pub fn order_as(&mut self, old: &Study) {
        order_as(&mut self.instances, &old.instances, |it| it.id.clone());
        order_as(&mut self.configs, &old.configs, |it| it.label.clone());
        order_as(&mut self.seeds, &old.seeds, |&it| it);
    }

    /// Drops the instances, configs and seeds that `old` lacks.
    pub fn drop_additions_to(&mut self, old: &Study) {
        keep_those_of(&mut self.instances, &old.instances, |it| it.id.clone());
        keep_those_of(&mut self.configs, &old.configs, |it| it.label.clone());
        keep_those_of(&mut self.seeds, &old.seeds, |&it| it);
    }
}

impl Config {
    /// Whether the two start the same runs, so that the logs of one serve the other. The code of a
    /// run that exited well is not kept, so an accepted code must stay accepted.
    pub fn only_reads_differently_from(&self, old: &Config) -> bool {
        let (Some(program), Some(was)) = (&self.program, &old.program) else {
            return false;
        };
        let start = |it: &Program| (it.command.clone(), it.directory.clone(), it.env.clone());
        let rest = |it: &Config| {
            let mut options = it.options.clone();
            options.remove(SENSE);
            options.remove(TOLERANCE);
            (it.label.clone(), it.cut_count, options)
        };
        // Only a run's own folder still has the files that nobody asked for.
        let has_solution = program.answers.solution == was.answers.solution
            || (program.answers.is_solution_in_out()
                && was.uses("{out}")
                && !was.uses("{solution}"));
        start(program) == start(was)
            && has_solution
            && rest(self) == rest(old)
            && was.exit_codes.iter().all(|&code| program.accepts(code))
    }
}

fn order_as<T, K: Eq + Hash>(items: &mut [T], old: &[T], key: impl Fn(&T) -> K) {
    let places: HashMap<K, usize> = old.iter().map(&key).zip(0..).collect();
    items.sort_by_cached_key(|item| places.get(&key(item)).copied().unwrap_or(usize::MAX));
}

fn keep_those_of<T, K: Eq + Hash>(items: &mut Vec<T>, old: &[T], key: impl Fn(&T) -> K) {
    let known: HashSet<K> = old.iter().map(&key).collect();
    items.retain(|item| known.contains(&key(item)));
}
