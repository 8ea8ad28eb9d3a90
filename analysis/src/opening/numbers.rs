//! The figures of the opening and the set-up, as macros that a paper can quote.

use indexmap::IndexMap;

use super::counts;
use crate::{
    sections::setup,
    status::Outcome,
    study::Study,
    text::{latex, separated},
};

/// By the macro's name, without `\minclue`.
#[derive(Default)]
pub(crate) struct Numbers(IndexMap<String, String>);

impl Numbers {
    pub fn text(&mut self, name: &str, value: impl Into<String>) {
        self.0.insert(name.to_owned(), value.into());
    }

    pub fn set(&mut self, name: &str, count: usize) {
        self.text(name, separated(count));
    }

    pub fn of_config(&mut self, name: &str, config: usize, value: impl Into<String>) {
        self.text(&format!("{name}{}", letters(config)), value);
    }

    pub(super) fn of_set_up(&mut self, study: &Study<'_, '_>) {
        let runs = study.runs;
        self.set("Runs", runs.rows.len());
        self.set("Configs", runs.configs.len());
        self.set("Instances", runs.instances.len());
        self.set("SharedInstances", study.coverage.shared.len());
        let seeds = runs.configs.values().map(|it| it.seed_count);
        self.set("SeedCount", seeds.max().unwrap_or(0));
        for (name, value) in setup::macros(study) {
            self.text(name, value);
        }
        self.text("Metric", runs.metric.name());
        for config in 0..runs.configs.len() {
            let with = |outcome| {
                runs.of_config(config)
                    .filter(|it| it.outcome == outcome)
                    .count()
            };
            let disturbed = runs.of_config(config).filter(|run| run.is_disturbed());
            self.of_config("Config", config, runs.config_name(config));
            for (name, count) in [
                ("Solved", counts::solved(study, config)),
                ("Wrong", runs.wrong_count(config)),
                ("Failed", with(Outcome::Failed)),
                ("Open", with(Outcome::Open)),
                ("Disturbed", disturbed.count()),
            ] {
                self.of_config(name, config, separated(count));
            }
        }
    }

    pub fn to_latex(&self) -> String {
        let macros = self.0.iter().map(|(name, value)| {
            let value = latex(value).replace(r"\textless{}", r"\ensuremath{<}");
            format!("\\newcommand{{\\minclue{name}}}{{{value}}}\n")
        });
        let head =
            "% The figures of the report's opening and set-up. A, B and so on are its configs.\n";
        head.to_owned() + &String::from_iter(macros)
    }
}

/// A to Z, then AA and so on. A macro's name can hold no digit.
fn letters(index: usize) -> String {
    let mut name = (index / 26).checked_sub(1).map_or(String::new(), letters);
    name.push(char::from(b'A' + (index % 26) as u8));
    name
}
