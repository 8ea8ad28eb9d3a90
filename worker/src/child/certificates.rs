//! Tells a child where its certificate goes, and writes it there.

use std::{fs, path::Path};

use minclue_files::{Storage, TextReader, replace};
use minclue_solver::Proof;
use minclue_study::{
    Task,
    certificates::{FOLDER, UNWRITTEN, name_of_run},
};

use crate::child::reporter::Reporter;

/// Enough for the grid and the bound.
const HEAD_BYTES: u64 = 512;

/// Where a child writes its certificate. It rides in options that only the child sees: hosts may
/// mount a run directory in different places, so the path is no part of the study.
pub(crate) struct Destination<'a> {
    file: &'a str,
    keeps_stronger: bool,
}

impl<'a> Destination<'a> {
    const FILE: &'static str = "certificate_file";
    const KEEP: &'static str = "keep_stronger_certificate";

    pub fn of(task: &'a Task) -> Option<Self> {
        let options = &task.config.options;
        let (file, keeps_stronger) = (options.get(Self::FILE)?, options.contains_key(Self::KEEP));
        Some(Self {
            file,
            keeps_stronger,
        })
    }

    fn give_to(self, task: &mut Task) {
        let options = &mut task.config.options;
        options.insert(Self::FILE.into(), self.file.into());
        options.extend(
            self.keeps_stronger
                .then(|| (Self::KEEP.into(), String::new())),
        );
    }
}

/// Has the task write its certificate to this file, if its method can.
pub fn certify_to(task: &mut Task, file: &Path) -> Result<(), String> {
    let not_text = || format!("the path {} is not UTF-8", file.display());
    let (file, keeps_stronger) = (file.to_str().ok_or_else(not_text)?, false);
    Destination {
        file,
        keeps_stronger,
    }
    .give_to(task);
    Ok(())
}

/// Makes a study's task what its child is to get.
pub(crate) fn place(task: &mut Task, run_dir: &Path) {
    if task.config.certifies() {
        let seed = task.seed.to_string();
        let name = name_of_run(&task.instance.id, &task.config.label, &seed);
        // The run directory came to this worker as JSON, so it is UTF-8.
        let file = &run_dir.join(FOLDER).join(name).display().to_string();
        let keeps_stronger = true;
        Destination {
            file,
            keeps_stronger,
        }
        .give_to(task);
    }
}

/// Ends the run and writes its certificate, if one is wanted.
pub(crate) fn write(task: &Task, proof: &Proof, reporter: &mut Reporter) {
    let Some(place) = Destination::of(task) else {
        return;
    };
    let file = Path::new(place.file);
    reporter.afterwards(|| {
        // Two workers may have had the task, and the row may be that of the one that got further.
        if place.keeps_stronger && bound_in(file, &task.instance.text) > Some(proof.bound()) {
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
