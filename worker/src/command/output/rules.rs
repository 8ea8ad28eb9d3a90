//! A program's patterns, compiled.

use std::{cell::RefCell, rc::Rc};

use minclue_study::{Config, Program, Sense, Status, columns};
use regex::Regex;

/// What a program can report.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    // First, since a value on the same line may depend on it.
    Sense,
    Status,
    Best,
    Bound,
    Nodes,
    LazyCuts,
    Puzzle,
    Message,
    /// The model asks to be maximised, whatever the solver does.
    ModelIsMax,
    /// The best solution that it has just printed is none, but a limit on the objective.
    NoSolution,
    /// It looks only for solutions within such a limit.
    Cutoff,
    /// Its answer is void, for this cause.
    Void(String),
    Column(String),
}

/// What a JSON key or a pattern's group may give.
pub const KEYS: [(&str, Key); 8] = [
    ("status", Key::Status),
    ("best_solution", Key::Best),
    ("lower_bound", Key::Bound),
    ("node_count", Key::Nodes),
    ("lazy_cuts", Key::LazyCuts),
    ("puzzle", Key::Puzzle),
    ("message", Key::Message),
    ("sense", Key::Sense),
];

impl Key {
    pub fn named(name: &str) -> Option<Self> {
        KEYS.into_iter().find(|it| it.0 == name).map(|it| it.1)
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Column(name) => name,
            key => KEYS
                .iter()
                .find(|it| it.1 == *key)
                .map_or("model_is_max", |it| it.0),
        }
    }
}

/// How a value counts, by the name of its group.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Plain,
    /// `negated`: the solver prints the minimisation that it turns a maximisation into.
    Negated,
    /// `if_optimal`: it is the best solution only if the run ends `optimal`.
    IfOptimal,
    /// `if_feasible`: it counts only after the status `optimal` or `feasible`.
    IfFeasible,
    /// `if_min` and `if_max`: it counts only under that sense.
    IfSense(Sense),
}

pub struct Rule {
    pub key: Key,
    regex: Regex,
    /// The value that any match means. Without one, the first group that took part gives it.
    word: Option<String>,
}

impl Rule {
    pub fn apply<'a>(&'a self, line: &'a str) -> Option<(&'a str, Reading)> {
        if let Some(word) = &self.word {
            return self.regex.is_match(line).then_some((word, Reading::Plain));
        }
        let groups = self
            .regex
            .is_match(line)
            .then(|| self.regex.captures(line))??;
        let mut named = groups.iter().zip(self.regex.capture_names()).skip(1);
        Some(
            match named.find_map(|(group, name)| Some((group?.as_str(), name))) {
                Some((text, Some("negated"))) => (text, Reading::Negated),
                Some((text, Some("if_optimal"))) => (text, Reading::IfOptimal),
                Some((text, Some("if_feasible"))) => (text, Reading::IfFeasible),
                Some((text, Some("if_min"))) => (text, Reading::IfSense(Sense::Min)),
                Some((text, Some("if_max"))) => (text, Reading::IfSense(Sense::Max)),
                found => (found.map_or("", |it| it.0), Reading::Plain),
            },
        )
    }
}

pub struct Rules(pub Vec<Rule>);

impl Rules {
    /// A preset takes longer to compile than a short run to make, so the last few are kept.
    pub fn of(config: &Config) -> Result<Rc<Self>, String> {
        const MOST_KEPT: usize = 32;
        thread_local!(static KEPT: RefCell<Vec<(Program, Rc<Rules>)>> = RefCell::default());
        let program = config.program.as_ref().ok_or("the config has no command")?;
        KEPT.with_borrow_mut(|kept| {
            if let Some((_, rules)) = kept.iter().find(|it| it.0 == *program) {
                return Ok(rules.clone());
            }
            let rules = Rc::new(Self::new(program)?);
            kept.truncate(MOST_KEPT - 1);
            kept.insert(0, (program.clone(), rules.clone()));
            Ok(rules)
        })
    }

    pub fn new(program: &Program) -> Result<Self, String> {
        let mut rules = Vec::new();
        for name in program.patterns.keys() {
            let (key, has_group) = match (Key::named(name), name.as_str()) {
                (Some(key), _) => (key, true),
                (None, "min" | "max") => (Key::Sense, false),
                (None, "model_is_max") => (Key::ModelIsMax, false),
                (None, "no_solution") => (Key::NoSolution, false),
                (None, "cutoff") => (Key::Cutoff, false),
                (None, _) => (status_key(name)?, false),
            };
            for pattern in program.patterns_of(name) {
                rules.push(compile(name, pattern, key.clone(), has_group)?);
            }
        }
        for (name, patterns) in &program.columns {
            if name.is_empty() || columns::is_reserved(name) {
                return Err(format!(
                    "the column {name:?} is one of ours; call yours solver_{name}, or use `patterns`"
                ));
            }
            for pattern in patterns {
                rules.push(compile(name, pattern, Key::Column(name.clone()), true)?);
            }
        }
        for (cause, patterns) in &program.answers.errors {
            for pattern in patterns {
                let mut rule = compile(cause, pattern, Key::Void(cause.clone()), false)?;
                rule.word = rule.word.filter(|_| rule.regex.captures_len() < 2);
                rules.push(rule);
            }
        }
        rules.sort_by_key(|rule| (rule.key != Key::Sense, rule.key == Key::NoSolution));
        Ok(Self(rules))
    }

    /// Whether the two look for this key in the same way.
    pub fn agree_on(&self, other: &Self, key: &Key) -> bool {
        let is_answer = matches!(key, Key::Status | Key::Best | Key::Bound);
        let may_void = |it: &Key| matches!(it, Key::NoSolution | Key::Cutoff | Key::Void(_));
        let of = |rules: &Self| {
            let own =
                (rules.0.iter()).filter(|it| it.key == *key || is_answer && may_void(&it.key));
            Vec::from_iter(own.map(|rule| (rule.regex.to_string(), rule.word.clone())))
        };
        of(self) == of(other)
    }
}

fn status_key(name: &str) -> Result<Key, String> {
    let keys = KEYS.map(|it| it.0).join(", ");
    let refuse = |cause| {
        format!(
            "a pattern is for {keys}, min, max or a status, and any other figure goes in `columns`; {cause}"
        )
    };
    name.parse::<Status>().map(|_| Key::Status).map_err(refuse)
}

fn compile(name: &str, pattern: &str, key: Key, has_group: bool) -> Result<Rule, String> {
    let regex = Regex::new(pattern).map_err(|error| format!("pattern {name}: {error}"))?;
    if has_group && regex.captures_len() < 2 {
        return Err(format!("pattern {name} needs a (group) around the value"));
    }
    let word = (!has_group).then(|| name.to_owned());
    Ok(Rule { key, regex, word })
}
