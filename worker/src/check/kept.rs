//! Where a run's solution comes from, and where in the run directory it stays.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{self, Path, PathBuf},
};

use minclue_study::{
    Measures, Program, Stamp, Task, Ticket,
    internal::{RunFiles, facts::UNCHECKED},
};
use tokio::task::yield_now;

use super::printed::Printed;
use crate::{
    command::placeholders::{Folders, OUT, Placeholders, SOLUTION},
    methods::highs,
};

/// The option that tells a child where its solution goes. It is no part of the study, since hosts
/// may mount a run directory in different places.
pub const DESTINATION: &str = "minclue.solution_file";
const COPIED_AT_ONCE: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Our own method writes it.
    Method,
    /// The solver's key `solution` names it.
    File,
    /// The checker finds it in `{out}`.
    Folder,
    /// The checker gets all of standard output.
    Output,
    /// The `v` lines, if the instance is a formula and the program prints any.
    ValueLines,
}

impl Source {
    pub fn of(task: &Task) -> Option<Self> {
        let Some(program) = &task.config.program else {
            return (task.config.method == highs::NAME).then_some(Self::Method);
        };
        let checker = &program.answers.checker;
        let gets = |placeholder| checker.iter().any(|word| word.contains(placeholder));
        match program.answers.solution {
            Some(_) => Some(Self::File),
            None if gets(OUT) && !gets(SOLUTION) => Some(Self::Folder),
            None if !checker.is_empty() => Some(Self::Output),
            None => task.instance.file().map(|_| Self::ValueLines),
        }
    }
}

/// A checker runs in another directory than we do.
fn absolute(path: PathBuf) -> PathBuf {
    path::absolute(&path).unwrap_or(path)
}

pub fn folder(ticket: &Ticket, run_dir: &Path) -> PathBuf {
    absolute(RunFiles::of(ticket).folder(run_dir))
}

/// Where the run itself leaves its solution.
fn left(ticket: &Ticket, program: &Program, run_dir: &Path, scratch: &Path) -> Option<PathBuf> {
    let path = program.answers.solution.as_ref()?;
    let out = &folder(ticket, run_dir);
    let path = Placeholders::new(&ticket.task, Folders { out, scratch }).fill(path);
    Some(program.directory.join(path))
}

/// Where the solution is kept. A copy has the extension of its original.
pub fn path(ticket: &Ticket, run_dir: &Path) -> PathBuf {
    let program = ticket.task.config.program.as_ref();
    match program.and_then(|it| Some((it, left(ticket, it, run_dir, Path::new("/"))?))) {
        Some((program, left)) if program.answers.is_solution_in_out() => left,
        other => {
            let extension = other.as_ref().and_then(|it| it.1.extension()?.to_str());
            absolute(RunFiles::of(ticket).solution(run_dir, extension.unwrap_or("sol")))
        }
    }
}

/// Tells the child of one of our methods where to write its solution.
pub fn place(task: &mut Task, ticket: &Ticket, run_dir: &Path) {
    if Source::of(task) == Some(Source::Method) {
        let file = path(ticket, run_dir);
        let _ = fs::remove_file(&file);
        (task.config.options).insert(DESTINATION.into(), file.display().to_string());
    }
}

pub fn create(file: &Path) -> io::Result<File> {
    let _ = file.parent().map(fs::create_dir);
    File::create(file)
}

/// Brings a program's solution into the run directory.
pub enum Keeper {
    Idle,
    Printed(Printed),
    Copy {
        from: PathBuf,
        /// A file that the run does not touch is not its solution.
        before: Option<Stamp>,
        to: PathBuf,
    },
}

impl Keeper {
    /// Removes what an earlier attempt has left.
    pub fn new(ticket: &Ticket, program: &Program, run_dir: &Path, scratch: &Path) -> Self {
        let source = Source::of(&ticket.task);
        if matches!(source, None | Some(Source::Folder)) || program.answers.is_solution_in_out() {
            return Self::Idle;
        }
        let to = path(ticket, run_dir);
        let _ = fs::remove_file(&to);
        match (
            left(ticket, program, run_dir, scratch),
            ticket.task.instance.file(),
        ) {
            (Some(from), _) => {
                let before = Stamp::of(&from).ok();
                Self::Copy { from, before, to }
            }
            (None, Some(instance)) if source == Some(Source::ValueLines) => {
                Self::Printed(Printed::value_lines(to, instance))
            }
            (None, _) => Self::Printed(Printed::whole(to)),
        }
    }

    /// Takes a piece of standard output.
    pub fn push(&mut self, bytes: &[u8]) {
        if let Self::Printed(printed) = self {
            printed.push(bytes);
        }
    }

    /// A failure here is ours, and leaves the run unchecked.
    pub async fn close(self, measures: &mut Measures) {
        let kept = match self {
            Self::Printed(printed) => printed.close(),
            Self::Copy { from, before, to }
                if from.is_file() && Stamp::of(&from).ok() != before =>
            {
                copy(&from, &to)
                    .await
                    .inspect_err(|_| _ = fs::remove_file(&to))
            }
            _ => Ok(()),
        };
        if let Err(error) = kept {
            UNCHECKED.set(measures, format!("cannot keep its solution: {error}"));
        }
    }
}

async fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let (from, mut to) = (File::open(from)?, create(to)?);
    while io::copy(&mut (&from).take(COPIED_AT_ONCE), &mut to)? > 0 {
        // Heartbeats and signals go on meanwhile.
        yield_now().await;
    }
    Ok(())
}
