//! The placeholders of a command, and what they stand for in a run.

use std::{
    ffi::{OsStr, OsString},
    ops::Range,
    path::Path,
};

use minclue_study::Task;

pub const OUT: &str = "{out}";
pub const SOLUTION: &str = "{solution}";
pub const SCRATCH: &str = "{scratch}";

/// The folders that a run gets.
#[derive(Clone, Copy)]
pub struct Folders<'a> {
    pub out: &'a Path,
    pub scratch: &'a Path,
}

pub struct Placeholder {
    /// With its braces.
    pub name: String,
    pub value: OsString,
    /// An instance's name or a path, which no script means to have split.
    pub is_name: bool,
    /// Scripts that are older than this placeholder may have a variable `${NAME}`.
    yields_to_variables: bool,
}

pub struct Placeholders(pub Vec<Placeholder>);

impl Placeholders {
    pub fn new(task: &Task, folders: Folders<'_>) -> Self {
        let plain = |name: &str, value: OsString| Placeholder {
            name: format!("{{{name}}}"),
            value,
            is_name: false,
            yields_to_variables: false,
        };
        let number =
            |name, value: Option<String>| plain(name, value.unwrap_or("none".into()).into());
        let name = |name, value: &OsStr| Placeholder {
            is_name: true,
            ..plain(name, value.into())
        };
        let later = |placeholder| Placeholder {
            yields_to_variables: true,
            ..placeholder
        };
        let (instance, config) = (&task.instance, &task.config);
        let (seconds, megabytes) = (task.limits.time_limit.0, task.limits.memory_limit_mb.0);
        let mut all = vec![
            match instance.file() {
                Some(file) => name("file", file.as_ref()),
                None => plain("grid", instance.text.clone().into()),
            },
            name("instance", instance.id.as_ref()),
            name("out", folders.out.as_ref()),
            number("cuts", config.cut_count.map(|it| it.to_string())),
            number("seed", Some(task.seed.to_string())),
            number("cores", Some(config.cores().to_string())),
            number("time_limit", seconds.map(|it| it.to_string())),
            number("memory_limit_mb", megabytes.map(|it| it.to_string())),
        ];
        // The first of a name counts, so a parameter keeps a name that we took later.
        all.extend(
            config
                .parameters()
                .map(|(name, value)| plain(name, value.into())),
        );
        let auxiliary = config.reads_auxiliary().then(|| instance.auxiliary());
        all.extend(auxiliary.flatten().map(|path| name("aux", path.as_ref())));
        let milliseconds = seconds.map(|it| (it * 1e3).round().max(1.0).to_string());
        all.push(later(number("time_limit_ms", milliseconds)));
        all.push(later(name("scratch", folders.scratch.as_ref())));
        let mut all = Self(all);
        if let Some(program) = &config.program
            && let Some(path) = &program.answers.solution
        {
            let path = program.directory.join(all.fill(path));
            all.0.push(later(name("solution", path.as_ref())));
        }
        all
    }

    /// The same for a checker, whose `{solution}` is the kept one.
    pub fn with_solution(mut self, path: &Path) -> Self {
        self.0
            .retain(|it| it.name != SOLUTION && it.name != SCRATCH);
        self.0.push(Placeholder {
            name: SOLUTION.into(),
            value: path.into(),
            is_name: true,
            yields_to_variables: true,
        });
        self
    }

    /// Each placeholder in the word, with its place.
    pub fn within<'a>(
        &'a self,
        word: &'a str,
    ) -> impl Iterator<Item = (Range<usize>, &'a Placeholder)> {
        word.match_indices('{').filter_map(|(at, _)| {
            let found = self.0.iter().find(|it| word[at..].starts_with(&it.name))?;
            let is_variable = found.yields_to_variables && word[..at].ends_with('$');
            (!is_variable).then_some((at..at + found.name.len(), found))
        })
    }

    pub fn fill(&self, word: &str) -> OsString {
        splice(
            word,
            self.within(word).map(|(place, it)| (place, &it.value)),
        )
    }
}

/// One pass, so that a value is never read as a placeholder.
pub fn splice(
    word: &str,
    parts: impl Iterator<Item = (Range<usize>, impl AsRef<OsStr>)>,
) -> OsString {
    let (mut filled, mut done) = (OsString::new(), 0);
    for (place, part) in parts {
        filled.push(&word[done..place.start]);
        filled.push(part);
        done = place.end;
    }
    filled.push(&word[done..]);
    filled
}
