//! Writes the costs in the format of perprof-py: a file a config.

use std::collections::HashSet;

use crate::{FileNames, costs::Costs, runs::Runs};

/// Each file's path and text. An unsolved instance has a row with a finite cost, since perprof-py
/// would otherwise drop one that nobody solved.
pub(crate) fn files(runs: &Runs, costs: &Costs) -> Vec<(String, String)> {
    let (problems, mut names) = (problem_names(runs), FileNames::default());
    let files = runs
        .configs
        .keys()
        .zip(costs.by_config.iter().zip(&costs.charged))
        .map(|(config, (by_instance, charged))| {
            // A JSON string is a YAML string too.
            let name = serde_json::Value::from(config.as_str());
            let mut text = format!("---\nalgname: {name}\nsuccess: c\n---\n");
            text.extend(problems.iter().zip(by_instance).zip(charged).map(
                |((problem, cost), charge)| match cost.is_finite() {
                    true => format!("{problem} c {cost}\n"),
                    false => format!("{problem} d {charge}\n"),
                },
            ));
            (format!("perprof/{}.table", names.of(config)), text)
        });
    files.collect()
}

/// One word each, and distinct even to perprof-py, which reads `_` as `-`.
fn problem_names(runs: &Runs) -> Vec<String> {
    let mut taken: HashSet<String> = ["---", "#Name"].map(String::from).into();
    let names = runs.instances.keys().map(|name| {
        let mut word = name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
        while !taken.insert(word.replace('_', "-")) {
            word.push('+');
        }
        word
    });
    names.collect()
}
