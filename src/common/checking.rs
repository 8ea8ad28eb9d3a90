//! Shows how far the checking of certificates has come.

use std::{num::NonZeroUsize, thread::available_parallelism};

use indicatif::{ProgressBar, ProgressStyle};

const STEPS: u64 = 10_000;

#[derive(clap::Args)]
pub struct CheckFlags {
    /// How many threads check [default: the number of CPUs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl CheckFlags {
    pub fn threads(&self) -> usize {
        let all = || available_parallelism().map_or(1, NonZeroUsize::get);
        self.threads.map_or_else(all, usize::from)
    }
}

/// A bar on standard error, if that is a terminal.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style =
            ProgressStyle::with_template("{bar:30} {percent}% of the certificates, {elapsed}");
        Self(ProgressBar::new(STEPS).with_style(style.expect("the template is valid")))
    }

    pub fn show(&self, share: f64) {
        self.0.set_position((share * STEPS as f64) as u64);
    }

    pub fn above(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
