//! `minclue show`: one run's row, log and command.

use std::{
    env,
    fmt::Write as _,
    io::{self, Write},
    path::{self, Path, PathBuf},
};

use anyhow::anyhow;
use minclue_coordinator::Ledger;
use minclue_files::internal::tail;
use minclue_study::{
    Study, Task, brief,
    internal::{RunFiles, quoted},
    near_ids,
};
use minclue_worker::{
    CHILD_SUBCOMMAND,
    internal::{Invocation, scratch_parent},
};

use crate::{
    common::{exit::bad_input, note},
    studies::ending::run_dir_error,
};

const LINES_SHOWN: usize = 20;
const BYTES_SHOWN: u64 = 4000;

#[derive(clap::Args)]
pub struct Args {
    /// The run directory
    dir: PathBuf,
    /// The instance's id, as in results.csv
    instance: String,
    /// The config's label
    config: String,
    /// The seed [default: the study's first]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print only a line that a shell can run, from any directory
    #[arg(long)]
    command: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut ledger = Ledger::read(&args.dir).map_err(run_dir_error)?;
    ledger.find_moved_files(&mut Vec::new());
    let place = find(ledger.study(), args)
        .map_err(|cause| bad_input(anyhow!("{} {cause}", args.dir.display())))?;
    let (mut ticket, row) = (ledger.ticket(place), ledger.row(place));
    if let Some((result, _)) = &row {
        ticket.task.limits = result.limits;
    }
    let line = line(&ticket.task)?;
    if args.command {
        return Ok(writeln!(io::stdout(), "{line}")?);
    }
    let mut text = String::new();
    match row {
        Some((_, cells)) => {
            let width = cells.iter().map(|it| it.0.len()).max().unwrap_or(0);
            for (column, cell) in cells.iter().filter(|it| !it.1.is_empty()) {
                writeln!(text, "{column:width$}  {cell}")?;
            }
            if ledger.missing().any(|task| task == place) {
                writeln!(
                    text,
                    "\nThis run is to be made again. Its log and command may be the new run's."
                )?;
            }
        }
        None => writeln!(text, "{} has no row yet.", ledger.study().task_name(place))?,
    }
    let (files, dir) = (RunFiles::of(&ticket), path::absolute(&args.dir)?);
    if ticket.task.config.program.is_some() {
        text += &log(&files.log(&dir));
    }
    text += "\n";
    text += &command(&ticket.task, &files.folder(&dir));
    writeln!(
        text,
        "\nTo make it again by hand, with no limits but its own:\n{line}"
    )?;
    Ok(write!(io::stdout(), "{}", printable(&text))?)
}

/// The task's place in the study.
fn find(study: &Study, args: &Args) -> Result<usize, String> {
    let seeds = Vec::from_iter(study.seeds.iter().map(u64::to_string));
    let seed = args.seed.map_or(seeds[0].clone(), |it| it.to_string());
    let instance = place(
        "instance",
        &args.instance,
        study.instances.iter().map(|it| &*it.id),
    )?;
    let config = place(
        "config",
        &args.config,
        study.configs.iter().map(|it| &*it.label),
    )?;
    if args.seed.is_none() && seeds.len() > 1 {
        note(format_args!(
            "This is seed {seed}; --seed picks another of {}.",
            brief(seeds.iter())
        ));
    }
    let seed = place("seed", &seed, seeds.iter().map(String::as_str))?;
    Ok((instance * study.configs.len() + config) * seeds.len() + seed)
}

fn place<'a>(
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, String> {
    names.clone().position(|it| it == name).ok_or_else(|| {
        let (all, hint) = (brief(names.clone()), near_ids(name, names));
        format!("has no {what} {name:?} (it has {all}){hint}")
    })
}

/// Its path and its end.
fn log(path: &Path) -> String {
    match tail(path, BYTES_SHOWN) {
        Ok(text) => {
            let lines = text
                .lines()
                .skip(text.lines().count().saturating_sub(LINES_SHOWN));
            let lines = String::from_iter(lines.map(|line| format!("  | {line}\n")));
            format!("\nLog: {}\n{lines}", path.display())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            "\nLog: none, as a run that prints nothing leaves none\n".into()
        }
        Err(error) => format!("\nLog: {} cannot be read: {error}\n", path.display()),
    }
}

/// What a run starts, a line for each part. `out` is its own folder.
pub fn command(task: &Task, out: &Path) -> String {
    let Some(program) = &task.config.program else {
        return format!("Method: {}, which is part of minclue\n", task.config.method);
    };
    let it = Invocation::new(
        program,
        task,
        out,
        &scratch_parent().join("minclue-scratch"),
    );
    let variables = String::from_iter(it.variables().iter().map(|it| format!("Variable:  {it}\n")));
    format!(
        "Directory: {}\n{variables}Command:   {}\n",
        it.directory.display(),
        it.words()
    )
}

fn line(task: &Task) -> anyhow::Result<String> {
    if let Some(program) = &task.config.program {
        return Ok(Invocation::line(program, task));
    }
    let mut task = task.clone();
    task.config.stop_certifying();
    let (json, ours) = (serde_json::to_string(&task)?, env::current_exe()?);
    Ok(format!(
        "printf %s {} | {} {CHILD_SUBCOMMAND}",
        quoted(&json),
        quoted(&ours.to_string_lossy())
    ))
}

/// A log or a name must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(
        |it: char| it.is_control() && !"\n\t".contains(it),
        "\u{fffd}",
    )
}
