//! Runs a study's own `checker`. Exit 0: passed; 1: failed; else it broke.

use std::{
    io::{self, PipeReader, Read},
    os::unix::process::CommandExt,
    path::Path,
    process::{Command, ExitStatus, Stdio},
    sync::{Arc, Mutex, mpsc},
    thread,
    time::{Duration, Instant},
};

use minclue_answers::internal::{Claim, Sound, Verdict};
use minclue_study::{Program, Task, objective_value};
use serde_json::Value;

use crate::{
    command::placeholders::{Folders, Placeholders},
    system::tree::{Lifeline, Pid},
};

/// A checker gets as long as the run, but at least this.
const LEAST_TIME: Duration = Duration::from_secs(10);
const TIME_WITHOUT_LIMIT: Duration = Duration::from_secs(600);
/// Its output ends with it, unless it has left a daemon.
const DRAIN: Duration = Duration::from_millis(300);
const OUTPUT_KEPT: usize = 16 << 10;
const LONGEST_CAUSE: usize = 300;

pub fn run(program: &Program, task: &Task, out: &Path, solution: &Path, claim: Claim) -> Verdict {
    let scratch = Path::new("");
    let placeholders = Placeholders::new(task, Folders { out, scratch }).with_solution(solution);
    let mut words = program
        .answers
        .checker
        .iter()
        .map(|it| placeholders.fill(it));
    let name = words.next().unwrap_or_default();
    let mut command = match name.as_encoded_bytes().contains(&b'/') {
        true => Command::new(program.directory.join(&name)),
        false => Command::new(&name),
    };
    command.args(words).current_dir(&program.directory);
    command.envs((program.env.iter()).map(|(name, value)| (name, placeholders.fill(value))));
    let usual =
        (task.limits.time_limit.duration()).map_or(TIME_WITHOUT_LIMIT, |it| it.max(LEAST_TIME));
    let limit = match program.answers.checker_time_limit {
        Some(own) => own.duration().unwrap_or(Duration::MAX),
        None => usual,
    };
    match execute(command, limit) {
        Err(error) => Verdict::Unchecked(format!(
            "cannot run the checker {}: {error}",
            name.display()
        )),
        Ok((None, _)) => Verdict::Unchecked(format!(
            "the checker did not end in {} s; raise checker_time_limit",
            limit.as_secs_f64()
        )),
        Ok((Some(exit), output)) => match exit.code() {
            Some(0) => passed(task, claim, &output),
            Some(1) => claim.unless_killed(format!(
                "the checker rejects the solution{}",
                last_words(&output)
            )),
            _ => Verdict::Unchecked(format!(
                "the checker ended with {exit}{}",
                last_words(&output)
            )),
        },
    }
}

/// It vouches for the solution's value only by printing it.
fn passed(task: &Task, claim: Claim, output: &str) -> Verdict {
    let printed = |line| serde_json::from_str::<Value>(line).ok()?["best_solution"].as_f64();
    let value = output
        .lines()
        .rev()
        .find_map(printed)
        .and_then(objective_value);
    match value.zip(claim.value) {
        Some((actual, claimed)) if task.config.tolerance().differ(actual, claimed) => {
            claim.of_other_value(actual, claimed)
        }
        _ => Verdict::Passed(Sound {
            value,
            ..Sound::default()
        }),
    }
}

fn last_words(output: &str) -> String {
    let last = output.lines().map(str::trim).rfind(|it| !it.is_empty());
    last.map_or(String::new(), |line| {
        let shown = String::from_iter(line.chars().take(LONGEST_CAUSE));
        format!(": {}", shown.replace(char::is_control, " "))
    })
}

/// How it ended, unless its time ran out, and the end of what it printed on both streams.
fn execute(mut command: Command, limit: Duration) -> io::Result<(Option<ExitStatus>, String)> {
    let (ours, theirs) = io::pipe()?;
    command
        .stdin(Stdio::null())
        .stdout(theirs.try_clone()?)
        .stderr(theirs);
    let mut child = command.process_group(0).spawn()?;
    drop(command);
    let lifeline = Lifeline::new(child.id() as Pid);
    let (output, (reading, has_ended)) = (Arc::new(Mutex::new(Vec::new())), mpsc::channel::<()>());
    let shared = output.clone();
    thread::spawn(move || {
        keep_end(ours, &shared);
        drop(reading);
    });
    let start = Instant::now();
    let exit = loop {
        match child.try_wait()? {
            None if start.elapsed() < limit => {
                thread::sleep((start.elapsed() / 10).min(Duration::from_millis(50)))
            }
            exit => break exit,
        }
    };
    drop(lifeline);
    let _ = child.kill().and_then(|()| child.wait());
    let _ = has_ended.recv_timeout(DRAIN);
    let text = output.lock().map(|it| String::from_utf8_lossy(&it).into());
    Ok((exit, text.unwrap_or_default()))
}

fn keep_end(mut stream: PipeReader, kept: &Mutex<Vec<u8>>) {
    let mut chunk = [0; OUTPUT_KEPT];
    while let Ok(length @ 1..) = stream.read(&mut chunk)
        && let Ok(mut kept) = kept.lock()
    {
        kept.extend(&chunk[..length]);
        let excess = kept.len().saturating_sub(OUTPUT_KEPT);
        kept.drain(..excess);
    }
}
