//! Follows a study whose files have moved. Paths only pair the files up: the survey of inputs then
//! compares their contents.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use minclue_study::{
    Config, Instance, Program, Study,
    internal::{
        found_near,
        journal::{Inputs, Record, Revision},
    },
};

use super::inputs::{file_key, program_key};
use crate::Ledger;

/// Keys of [`Inputs`]: the old one, and the new.
type Renames = Vec<(String, String)>;

impl Ledger {
    /// For a caller that has no study file to tell it where they are.
    #[doc(hidden)]
    pub fn find_moved_files(&mut self, lines: &mut Vec<u8>) {
        if let Some(found) = found_near(self.study(), &self.dir) {
            self.follow_move(&found, lines);
        }
    }

    /// Gives the directory's study the paths that `given` has for the same things.
    pub(super) fn follow_move(&mut self, given: &Study, lines: &mut Vec<u8>) {
        let (mut study, mut renames) = (self.study().clone(), Renames::new());
        let reads_auxiliary = study.configs.iter().any(Config::reads_auxiliary);
        for (old, now) in counterparts(&study.instances, &given.instances) {
            let (instance, now) = (&mut study.instances[old], &given.instances[now]);
            if let Some((was, is)) = instance.file().zip(now.file()) {
                renames.push((file_key(was), file_key(is)));
                if let Some(beside) = reads_auxiliary.then(|| now.auxiliary()).flatten() {
                    let old = was.with_file_name(beside.file_name().unwrap_or_default());
                    renames.push((file_key(&old), file_key(&beside)));
                }
            }
            instance.text.clone_from(&now.text);
        }
        let by_label = HashMap::<_, _>::from_iter(given.configs.iter().map(|it| (&it.label, it)));
        for Config { label, program, .. } in &mut study.configs {
            if let Some((program, now)) = program.as_mut().zip(by_label.get(label)) {
                renames.extend(follow_program(program, now, &self.inputs));
            }
        }
        if study == *self.study() {
            return;
        }
        renames.retain(|(old, _)| self.inputs.get(old).is_some_and(Option::is_some));
        let mut inputs = Inputs::from_iter(renames.iter().map(|(old, _)| (old.clone(), None)));
        inputs.extend(
            renames
                .into_iter()
                .map(|(old, new)| (new, self.inputs[&old].clone())),
        );
        // First, so that after a crash between the two the move is still to be noticed.
        self.enter(Record::Inputs(inputs), lines);
        let numbering = self.agenda.numbering.clone();
        self.enter(
            Record::Revision(Revision {
                study,
                numbering,
                round: 0,
            }),
            lines,
        );
        self.news
            .push("Moved: the study's files are at other paths than before".into());
    }
}

/// The old files that `given` has at another path, each with its place there.
fn counterparts(old: &[Instance], given: &[Instance]) -> Vec<(usize, usize)> {
    let [lost, found] = [(old, given), (given, old)].map(|(these, those)| {
        let shared = HashSet::<&Path>::from_iter(those.iter().filter_map(Instance::file));
        let files = these
            .iter()
            .enumerate()
            .filter_map(|(place, it)| Some((place, it.file()?)));
        Vec::from_iter(files.filter(|it| !shared.contains(it.1)))
    });
    let by_id =
        HashMap::<_, _>::from_iter(found.iter().map(|&(place, _)| (&given[place].id, place)));
    let with_its_id = |&(place, _): &(usize, &Path)| Some((place, *by_id.get(&old[place].id)?));
    if let Some(pairs) = lost
        .iter()
        .map(with_its_id)
        .collect::<Option<Vec<_>>>()
        .filter(|it| it.is_empty() || it.len() == found.len())
    {
        return pairs;
    }
    // Ids follow the files' common folder, which added files may have changed. The ends of paths stay.
    let mut by_end: HashMap<PathBuf, Option<usize>> = HashMap::new();
    for &(place, path) in &found {
        for end in ends(path) {
            by_end
                .entry(end)
                .and_modify(|it| *it = None)
                .or_insert(Some(place));
        }
    }
    let mut taken = HashSet::new();
    let pair = |lost: &(usize, &Path)| {
        let longest = ends(lost.1)
            .find_map(|end| by_end.get(&end).copied())
            .flatten();
        let place = longest.or_else(|| Some(with_its_id(lost)?.1))?;
        taken.insert(place).then_some((lost.0, place))
    };
    lost.iter().filter_map(pair).collect()
}

/// The longest first.
fn ends(path: &Path) -> impl Iterator<Item = PathBuf> {
    (1..path.iter().count()).map(|skipped| path.iter().skip(skipped).collect())
}

/// Takes over the directory, and the words that only name one of its files by another path.
fn follow_program(program: &mut Program, now: &Config, inputs: &Inputs) -> Renames {
    let Some(given) = &now.program else {
        return Renames::new();
    };
    program.directory.clone_from(&given.directory);
    let words = |it: &Program| Vec::from_iter(it.command.iter().chain(it.env.values()).cloned());
    let (old_words, new_words) = (words(program), words(given));
    if old_words == new_words
        || old_words.len() != new_words.len()
        || !program.env.keys().eq(given.env.keys())
    {
        return Renames::new();
    }
    let ending = program_key("", &now.label);
    let seen = inputs.iter().filter(|it| it.1.is_some());
    let old_names = Vec::from_iter(seen.filter_map(|it| it.0.strip_suffix(&ending)));
    let new_names = Vec::from_iter(now.program_files().into_iter().map(|it| it.0));
    let lost = Vec::from_iter(
        old_names
            .iter()
            .filter(|&old| new_names.iter().all(|it| it != old)),
    );
    let found = Vec::from_iter(
        new_names
            .iter()
            .filter(|new| !old_names.contains(&new.as_str())),
    );
    let pairs = Vec::from_iter(lost.iter().filter_map(|&&old| {
        let is_alike = |new: &&&String| {
            found.len() == 1 || Path::new(new).file_name() == Path::new(old).file_name()
        };
        Some((old, found.iter().find(is_alike)?.as_str()))
    }));
    let renamed = |word: &String| {
        (pairs.iter()).fold(word.clone(), |word, (old, new)| word.replace(old, new))
    };
    if !old_words
        .iter()
        .zip(&new_words)
        .all(|(old, new)| old == new || renamed(old) == *new)
    {
        return Renames::new();
    }
    (program.command, program.env) = (given.command.clone(), given.env.clone());
    let key = |name| program_key(name, &now.label);
    pairs
        .into_iter()
        .map(|(old, new)| (key(old), key(new)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(list: &[(&str, &str)]) -> Vec<Instance> {
        let file = |&(id, path): &(&str, &str)| Instance {
            id: id.into(),
            text: format!("file:{path}"),
        };
        list.iter().map(file).collect()
    }

    #[test]
    fn files_pair_up_by_id_or_else_by_the_ends_of_their_paths() {
        let old = files(&[("a", "/p/set/a.lp"), ("set/a", "/p/set/set/a.lp")]);
        let renamed = files(&[("set/a", "/q/data/set/a.lp"), ("a", "/q/data/a.lp")]);
        assert_eq!(counterparts(&old, &renamed), [(0, 1), (1, 0)]);
        assert_eq!(counterparts(&old, &old), []);

        let grown = files(&[
            ("a", "/q/a.lp"),
            ("set/a", "/q/set/a.lp"),
            ("set/set/a", "/q/set/set/a.lp"),
        ]);
        assert_eq!(counterparts(&old[1..], &grown), [(0, 2)]);
        assert_eq!(counterparts(&old[..1], &grown[..2]), [(0, 1)]);
    }
}
