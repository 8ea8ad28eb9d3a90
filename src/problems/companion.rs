//! What the subcommands of the companion studies share.

use std::io::{self, Write};

use anyhow::anyhow;
use minclue_study::near_ids;
use serde_json::{Map, Value};

use crate::common::exit::bad_input;

#[derive(clap::Args)]
pub struct Selection {
    /// Keep only the puzzles with these ids
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    only: Vec<String>,
}

impl Selection {
    pub fn of<T>(
        &self,
        loaded: Result<Vec<(String, T)>, String>,
    ) -> anyhow::Result<Vec<(String, T)>> {
        let mut puzzles = loaded.map_err(refused)?;
        let only = Vec::from_iter(self.only.iter().map(|id| id.trim()));
        if let Some(id) = only.iter().find(|&id| puzzles.iter().all(|it| it.0 != *id)) {
            let hint = near_ids(id, puzzles.iter().map(|it| &*it.0));
            return Err(refused(format!("no puzzle has the id {id:?}{hint}")));
        }
        puzzles.retain(|(id, _)| only.is_empty() || only.contains(&id.as_str()));
        Ok(puzzles)
    }
}

pub fn refused(message: String) -> anyhow::Error {
    bad_input(anyhow!(message))
}

/// A flag that changes nothing would mislead whoever publishes the command.
pub fn refuse_idle_flags(
    method: &str,
    keys: &[&str],
    given: &[(&str, bool)],
) -> anyhow::Result<()> {
    match given
        .iter()
        .find(|(flag, is_given)| *is_given && !keys.contains(flag))
    {
        Some((flag, _)) => Err(refused(format!("method {method} takes no --{flag}"))),
        None => Ok(()),
    }
}

/// One JSON object on a line.
pub fn print_json<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> io::Result<()> {
    let object = Map::from_iter(fields.into_iter().map(|(key, value)| (key.into(), value)));
    writeln!(io::stdout(), "{}", Value::Object(object))
}
