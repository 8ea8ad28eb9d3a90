//! Where a run's log and its own folder lie in a run directory.

use std::path::{Path, PathBuf};

use crate::Ticket;

/// What the files of one run are called.
pub struct RunFiles(String);

impl RunFiles {
    /// `number` is the task's in the journal.
    pub fn new(number: usize, instance: &str, config: &str, seed: u64) -> Self {
        let tame = |text: &str| {
            let keep = |it: char| it.is_ascii_alphanumeric() || "-.".contains(it);
            String::from_iter((text.chars().take(60)).map(|it| if keep(it) { it } else { '_' }))
        };
        Self(format!(
            "{number}_{}_{}_{seed}",
            tame(instance),
            tame(config)
        ))
    }

    /// Those of a ticket's run.
    pub fn of(Ticket { id, task }: &Ticket) -> Self {
        Self::new(id.task, &task.instance.id, &task.config.label, task.seed)
    }

    /// A run that printed nothing has none, and nor has one of our methods.
    pub fn log(&self, run_dir: &Path) -> PathBuf {
        run_dir.join("logs").join(format!("{}.log", self.0))
    }

    /// Where a solution is kept that the run did not leave in its folder.
    pub fn solution(&self, run_dir: &Path, extension: &str) -> PathBuf {
        run_dir
            .join("solutions")
            .join(format!("{}.{extension}", self.0))
    }

    /// What `{out}` stands for.
    pub fn folder(&self, run_dir: &Path) -> PathBuf {
        run_dir.join("out").join(&self.0)
    }
}
