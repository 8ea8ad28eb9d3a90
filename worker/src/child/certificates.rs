//! Tells a child where its certificate goes, and writes it there.

use std::{borrow::Cow, fs, path::Path};

use minclue_files::{Storage, TextReader, replace};
use minclue_solver::Proof;
use minclue_study::{
    Task,
    certificates::{FOLDER, UNWRITTEN, name_of_run},
};

use crate::child::reporter::Reporter;

/// Options that only a child sees. Hosts may mount a run directory in different places, so the
/// path is no part of the study.
const FILE: &str = "certificate_file";
const KEEP_STRONGER: &str = "keep_stronger_certificate";
/// Enough for the grid and the bound.
const HEAD_BYTES: u64 = 512;

/// Has the task write its certificate to this file, if its method can.
pub fn certify_to(task: &mut Task, file: &Path) -> Result<(), String> {
    let path =
        (file.to_str()).ok_or_else(|| format!("the path {} is not UTF-8", file.display()))?;
    task.config.options.insert(FILE.into(), path.into());
    Ok(())
}

/// A study's task, as its child is to get it.
pub(crate) fn placed<'a>(task: &'a Task, run_dir: &Path) -> Cow<'a, Task> {
    let mut task = Cow::Borrowed(task);
    if task.config.certifies() {
        let name = name_of_run(
            &task.instance.id,
            &task.config.label,
            &task.seed.to_string(),
        );
        // The run directory came to this worker as JSON, so it is UTF-8.
        let file = run_dir.join(FOLDER).join(name).display().to_string();
        let options = &mut task.to_mut().config.options;
        options.extend([(FILE.into(), file), (KEEP_STRONGER.into(), String::new())]);
    }
    task
}

pub(crate) fn is_wanted(task: &Task) -> bool {
    task.config.options.contains_key(FILE)
}

/// Ends the run and writes its certificate, if one is wanted.
pub(crate) fn write(task: &Task, proof: &Proof, reporter: &mut Reporter) {
    let Some(file) = task.config.options.get(FILE).map(Path::new) else {
        return;
    };
    reporter.afterwards(|| {
        // Two workers may have had the task, and the row may be that of the one that got further.
        if task.config.options.contains_key(KEEP_STRONGER)
            && bound_in(file, &task.instance.text) > Some(proof.bound())
        {
            return Ok(());
        }
        (file.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| replace(file, Storage::Durable, |out| proof.write(out)))
            .map_err(|cause| format!("{UNWRITTEN} {}: {cause}", file.display()))
    });
}

fn bound_in(file: &Path, grid: &str) -> Option<usize> {
    let head = TextReader::start_of(file, HEAD_BYTES);
    let (_, rest) = head.split_once(&format!("\ngrid {grid}\nbound "))?;
    rest.lines().next()?.parse().ok()
}
