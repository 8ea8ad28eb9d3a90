//! The keys of a solver that say what its words mean, and how its solution is checked.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::Value;

use super::{
    parameters::fill,
    preset::Preset,
    solver::Solver,
    value::{parsed, plain},
};
use crate::{
    Config, Program, Status, TimeLimit,
    task::answers::{Answers, SOLUTION, exit_code},
};

const DEFAULT_SOLUTION: &str = "{out}/solution.sol";

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct AnswerKeys {
    #[serde(deserialize_with = "statuses")]
    statuses: BTreeMap<String, Status>,
    #[serde(deserialize_with = "solution")]
    solution: Option<String>,
    #[serde(deserialize_with = "checker")]
    checker: Vec<String>,
    #[serde(deserialize_with = "parsed")]
    checker_time_limit: Option<TimeLimit>,
}

impl AnswerKeys {
    pub fn refuse_without_command(&self) -> Result<(), String> {
        match *self == Self::default() {
            true => Ok(()),
            false => {
                Err("statuses, solution, checker and checker_time_limit need a `command`".into())
            }
        }
    }
}

impl Program {
    pub(crate) fn with_answers(mut self, solver: &Solver, preset: &Preset) -> Result<Self, String> {
        let keys = solver.answers.clone();
        if keys.checker.is_empty() && keys.checker_time_limit.is_some() {
            return Err("checker_time_limit needs a `checker`".into());
        }
        let has_parameter = solver.parameters.has("solution");
        if has_parameter && (keys.solution.is_some() || !keys.checker.is_empty()) {
            return Err(format!(
                "a check needs {SOLUTION}; give the parameter solution another name"
            ));
        }
        let mut statuses = preset.statuses.clone();
        if let Some(own) = &solver.exit_codes {
            statuses.retain(|word, _| exit_code(word).is_none_or(|code| own.contains(&code)));
        }
        statuses.extend(keys.statuses);
        let mut words = self.command.iter().chain(self.env.values());
        let needs_file = words.any(|it| names_solution(it)) && !has_parameter;
        self.answers = Answers {
            statuses,
            errors: preset.errors.clone(),
            solution: (keys.solution).or(needs_file.then(|| DEFAULT_SOLUTION.into())),
            checker: keys.checker,
            checker_time_limit: keys.checker_time_limit,
        };
        Ok(self)
    }
}

/// Whether the placeholder stands as a word or a flag's value. Elsewhere the braces may be a script's own.
fn names_solution(text: &str) -> bool {
    let mut words = text.split(|it: char| it.is_whitespace() || "=>;|&".contains(it));
    words.any(|word| word == SOLUTION)
}

/// Refuses a `solution` that two runs would write, as one would be checked with the other's.
pub(crate) fn check_solutions_apart(
    configs: &[Config],
    instances: usize,
    seeds: usize,
) -> Result<(), String> {
    let mut writers = HashSet::new();
    for config in configs {
        let Some(path) = (config.program.as_ref()).and_then(|it| it.answers.solution.as_ref())
        else {
            continue;
        };
        let has = |names: &[&str]| names.iter().any(|name| path.contains(name));
        let cuts = config.cut_count.filter(|_| has(&["{cuts}"]));
        let is_shared = !writers.insert((fill(path, config.parameters()), cuts))
            || (instances > 1 && !has(&["{file}", "{instance}", "{grid}"]))
            || (seeds > 1 && !has(&["{seed}"]));
        if is_shared && !has(&["{out}", "{scratch}"]) {
            return Err(format!(
                "several runs would leave their solution in {path:?}; put it in {{out}}, which is each run's own"
            ));
        }
    }
    Ok(())
}

pub(crate) fn statuses<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<BTreeMap<String, Status>, D::Error> {
    let Value::Table(words) = Value::deserialize(input)? else {
        return Err(D::Error::custom(
            r#"statuses is a table, such as { DONE = "optimal" }"#,
        ));
    };
    let entry = |(word, status): (String, Value)| match plain(&status).parse() {
        Ok(status) => Ok((word, status)),
        Err(cause) => Err(D::Error::custom(format!("in statuses, {cause}"))),
    };
    words.into_iter().map(entry).collect()
}

fn solution<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(input)? {
        Value::String(path) if !path.is_empty() && !path.contains(SOLUTION) => Ok(Some(path)),
        _ => Err(D::Error::custom(
            r#"solution is a path, such as "{out}/best.sol""#,
        )),
    }
}

fn checker<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    match Value::deserialize(input)? {
        Value::Array(words) if !words.is_empty() => Ok(words.iter().map(plain).collect()),
        _ => Err(D::Error::custom(
            r#"a checker is a list, such as ["./check", "{file}", "{solution}"]: no shell splits it"#,
        )),
    }
}
