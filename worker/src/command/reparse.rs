//! Reads a finished run's log again, with other patterns.

use std::{fs, io, path::Path, rc::Rc};

use minclue_study::{
    Config, Measures, RunResult, Status, Ticket,
    columns::{AUX_HASH, FILE_HASH, PROGRAM_HASH, SENSE},
    internal::{
        Clock, End, RunFiles,
        facts::{BEST_TIME, is_fact},
        is_garbled,
    },
    objective_value,
};

use super::{
    layout::{LAYOUT, Layout},
    log::Cut,
    output::{Key, Reader, Rules, message},
};
use crate::check;

const ESCAPE: u8 = 0x1b;

/// Mends a result from its log, as the ticket's config reads it; `was` has read it so far. What was
/// measured stays. It says so if the log is cut, or cannot serve.
pub fn reparse(
    run_dir: &Path,
    ticket: &Ticket,
    was: &Config,
    result: &mut RunResult,
) -> Option<String> {
    // No program ran for a row that a coordinator wrote, or that could not start.
    if result.measures.runtime == 0.0 {
        return None;
    }
    let path = RunFiles::of(ticket).log(run_dir);
    let before = result.clone();
    match reread(&path, &ticket.task.config, was, result) {
        Ok(note) => {
            check::after_reparse(ticket, run_dir, was, &before, result);
            note.map(|note| format!("{}: {note}", path.display()))
        }
        Err(cause) => Some(format!(
            "{}: {cause}, so the row stays as it was",
            path.display()
        )),
    }
}

fn reread(
    path: &Path,
    config: &Config,
    was: &Config,
    result: &mut RunResult,
) -> Result<Option<String>, String> {
    let (old_rules, rules) = (Rules::of(was)?, Rules::of(config)?);
    let layout = LAYOUT.get(&result.measures);
    let bytes = match fs::read(path) {
        Err(error)
            if error.kind() == io::ErrorKind::NotFound
                && layout.as_ref().is_some_and(|it| it.length == 0) =>
        {
            Vec::new()
        }
        read => read.map_err(|error| error.to_string())?,
    };
    let cut = Cut::find(&bytes);
    let length = bytes.len() as u64 + cut.map_or(0, |it| it.left_out)
        - cut.map_or(0, |it| (it.resumes - it.at) as u64);
    if layout.as_ref().is_some_and(|it| it.length != length) {
        return Err("this is not the log of the run that gave the row".into());
    }
    // The first reading knew the streams, where this one may not. But a row with no layout is from
    // the first release, which passed over coloured lines and results that were not plain JSON.
    let may_be_misread =
        matches!(result.status, Status::Solved | Status::Error) || bytes.contains(&ESCAPE);
    let knew_streams_better = layout.as_ref().map_or(!may_be_misread, |it| it.is_mixed);
    let mut reader = read(
        &bytes,
        cut,
        &layout.unwrap_or_default(),
        config,
        rules.clone(),
    );
    let has_ended_well = has_ended_well(result, config);
    if has_ended_well {
        reader.end();
    }

    let mut findings = reader.findings;
    let fresh = findings.fresh.clone();
    let is_behind_cut = |key: &Key| cut.is_some() && !fresh.contains(key);
    let words = |it: &Config| {
        (
            it.program.clone().map(|it| it.answers.statuses),
            it.tolerance(),
        )
    };
    let has_same_words = words(config) == words(was);
    let is_unchanged =
        |key: &Key| rules.agree_on(&old_rules, key) && (has_same_words || *key != Key::Status);
    let is_old_better =
        |key: &Key| is_unchanged(key) && (is_behind_cut(key) || knew_streams_better);
    let old = &result.measures;
    let printed_bound = findings.measures.lower_bound;
    let code = match End::of(result) {
        Some(End::Exit(code)) => Some(code),
        _ => None,
    };
    let mut end = has_ended_well.then(|| findings.conclude(code));
    findings.measures.lower_bound = printed_bound;
    let was_read = result.status != Status::Error || is_accepted(result, was);
    let may_hide_a_fault = cut.is_some() && is_garbled(result);
    if (was_read && is_old_better(&Key::Status)) || may_hide_a_fault {
        end = None;
    } else if let Some(Ok(status)) = &mut end
        && is_behind_cut(&Key::Status)
        && *status != result.status
    {
        // The last word on it may be in the part that was left out.
        *status = Status::Unsolved;
    }
    let status = end
        .clone()
        .map_or(result.status, |end| end.unwrap_or(Status::Error));
    let measures = &mut findings.measures;
    if status == Status::Optimal && is_behind_cut(&Key::Best) {
        // A better solution may be in the part that was left out.
        (measures.best_solution, measures.lower_bound) = (
            None,
            measures.lower_bound.filter(|_| !is_behind_cut(&Key::Bound)),
        );
    }
    restore(measures, old, is_old_better);
    if let Some(sense) = old
        .sense()
        .filter(|_| is_old_better(&Key::Sense) && config.sense() == was.sense())
    {
        measures.extra.insert(SENSE.into(), sense.to_string());
    }
    if status == Status::Optimal {
        measures.lower_bound = measures.lower_bound.or(measures.best_solution);
    }
    if measures.best_solution != old.best_solution {
        // A log has no times.
        measures.extra.remove(BEST_TIME.key);
    }
    result.measures = Measures {
        runtime: old.runtime,
        ..measures.clone()
    };

    let note = cut.map(|cut| {
        format!(
            "the log is cut after byte {}, where {} bytes are left out",
            cut.at, cut.left_out
        )
    });
    if let Some(end) = end {
        result.status = status;
        result.message = message(
            end.err()
                .into_iter()
                .chain(findings.notes())
                .chain(note.clone()),
        );
    } else if let Some(note) = note.clone().filter(|note| !result.message.contains(note)) {
        result.message = message([result.message.clone(), note].into_iter());
    }
    Ok(note)
}

fn read(
    bytes: &[u8],
    cut: Option<Cut>,
    layout: &Layout,
    config: &Config,
    rules: Rc<Rules>,
) -> Reader {
    let mut reader = Reader::new(config, rules);
    let head = &bytes[..cut.map_or(bytes.len(), |it| it.at)];
    feed(&mut reader, head, 0, layout);
    if let Some(Cut {
        at,
        resumes,
        left_out,
    }) = cut
    {
        reader.skip_gap();
        // The line that the gap ends in has lost its start.
        let tail = &bytes[resumes..];
        let skipped = tail
            .iter()
            .position(|&it| it == b'\n')
            .unwrap_or(tail.len());
        feed(
            &mut reader,
            &tail[skipped..],
            (at + skipped) as u64 + left_out,
            layout,
        );
    }
    reader
}

fn feed(reader: &mut Reader, mut bytes: &[u8], mut offset: u64, layout: &Layout) {
    while !bytes.is_empty() {
        let (stream, end) = layout.stream_at(offset);
        let (part, rest) = bytes.split_at((end - offset).min(bytes.len() as u64) as usize);
        reader.feed(stream, part, |_| {});
        (bytes, offset) = (rest, offset + part.len() as u64);
    }
}

/// Whether the status is for the output to decide: the run ended in its limits, with an accepted code.
fn has_ended_well(result: &RunResult, config: &Config) -> bool {
    let is_late = End::of(result) == Some(End::CutShort) || Clock::of(config).has_run_out(result);
    match result.status {
        Status::MemoryLimit => false,
        _ if End::of(result) == Some(End::HostMemory) => false,
        Status::TimeLimit => !is_late,
        _ => is_accepted(result, config),
    }
}

fn is_accepted(result: &RunResult, config: &Config) -> bool {
    let accepts = |code| config.program.as_ref().is_some_and(|it| it.accepts(code));
    End::of(result).is_none_or(|end| matches!(end, End::Exit(code) if accepts(code)))
}

/// Takes back what is ours, and the values that the first reading knew better.
fn restore(new: &mut Measures, old: &Measures, is_old_better: impl Fn(&Key) -> bool) {
    fn keep<T>(new: &mut Option<T>, old: Option<T>, is_better: bool) {
        if is_better && old.is_some() {
            *new = old;
        }
    }
    let best = old.best_solution.and_then(objective_value);
    // A bound that equals the best solution may only have been copied from it.
    let bound = old
        .lower_bound
        .and_then(objective_value)
        .filter(|&it| Some(it) != best || is_old_better(&Key::Best));
    keep(&mut new.best_solution, best, is_old_better(&Key::Best));
    keep(&mut new.lower_bound, bound, is_old_better(&Key::Bound));
    keep(
        &mut new.node_count,
        old.node_count,
        is_old_better(&Key::Nodes),
    );
    keep(
        &mut new.lazy_cuts,
        old.lazy_cuts,
        is_old_better(&Key::LazyCuts),
    );
    keep(
        &mut new.puzzle,
        old.puzzle.clone(),
        is_old_better(&Key::Puzzle),
    );
    for (name, value) in &old.extra {
        let is_ours = is_fact(name) || [AUX_HASH, FILE_HASH, PROGRAM_HASH].contains(&name.as_str());
        if is_ours || (Key::named(name).is_none() && is_old_better(&Key::Column(name.clone()))) {
            new.extra.insert(name.clone(), value.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_log_can_solve_a_run_that_its_job_cut_short() {
        let is_for_the_log = |end| {
            let mut result = RunResult {
                status: Status::TimeLimit,
                ..RunResult::default()
            };
            minclue_study::internal::facts::END.set(&mut result.measures, end);
            has_ended_well(&result, &Config::default())
        };
        assert!(!is_for_the_log(End::CutShort));
        assert!(is_for_the_log(End::Exit(0)), "its output may be misread");
    }
}
