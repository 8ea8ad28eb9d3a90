//! The choices that a study file makes in `[report]`, which its run directory keeps.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use clap::{Parser, error::ErrorKind};
use minclue_files::{Storage, replace};

use crate::{Error, Options};

/// A list of flags, as JSON.
const FILE: &str = "report-flags.json";

/// The flags of `minclue report`.
#[derive(Clone, Debug, Default, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Choices {
    #[arg(long)]
    out: Option<PathBuf>,
    /// All flags but `--out`.
    #[command(flatten)]
    pub options: Options,
}

impl Choices {
    /// The error is one line, without the advice that suits a command line.
    pub fn of_flags(flags: &[String]) -> Result<Self, String> {
        Self::try_parse_from(flags).map_err(|error| {
            let text = error.render().to_string();
            let lines = text.lines().map(str::trim);
            let mut lines =
                lines.take_while(|it| !it.starts_with("Usage") && !it.starts_with("For more"));
            let first = lines.next().unwrap_or("").trim_start_matches("error: ");
            let cause = match error.kind() {
                ErrorKind::UnknownArgument => first
                    .replace("unexpected argument", "`report` has no flag")
                    .replace(" found", ""),
                _ => first.to_owned(),
            };
            lines
                .filter(|it| !it.is_empty())
                .fold(cause, |all, line| format!("{all}; {line}"))
        })
    }

    /// Replaces those that the run directory keeps.
    pub fn keep(run_dir: &Path, flags: &[String]) -> io::Result<()> {
        let file = run_dir.join(FILE);
        match flags {
            [] if file.exists() => fs::remove_file(file),
            [] => Ok(()),
            _ => replace(&file, Storage::Rebuildable, |out| {
                Ok(serde_json::to_writer(out, flags)?)
            }),
        }
    }

    /// `None` if the input is no run directory, or keeps none.
    pub fn kept_in(input: &Path) -> Result<Option<Self>, Error> {
        let file = input.join(FILE);
        if !file.exists() {
            return Ok(None);
        }
        let json = fs::read(&file).map_err(|cause| Error::Read {
            file: file.clone(),
            cause,
        })?;
        let flags = serde_json::from_slice::<Vec<String>>(&json).map_err(|it| it.to_string());
        let choices = flags.and_then(|it| Self::of_flags(&it));
        choices
            .map(Some)
            .map_err(|cause| Error::line(&file, 1, cause))
    }

    /// Where the run directory's report goes.
    pub fn out(&self, run_dir: &Path) -> PathBuf {
        self.out
            .as_ref()
            .map_or(run_dir.to_owned(), |out| run_dir.join(out))
    }

    /// These, but for what `given` sets.
    pub fn under(self, given: &Options) -> Options {
        macro_rules! merged {
            ($($value:ident)*; $($list:ident)*) => {{
                let (given, kept) = (given.clone(), self.options);
                Options {
                    $($value: given.$value.or(kept.$value),)*
                    $($list: if given.$list.is_empty() { kept.$list } else { given.$list },)*
                    common: given.common || kept.common,
                }
            }};
        }
        merged! {
            metric gap target against tie_tolerance scale shift baseline max_drawn instance_column
            status_column runtime_column seed_column objective_column sense time_limit decimal;
            configs only filters prefix config_column success failure
        }
    }
}
