//! The time that each k-th set took, for the paper's Figure 2.

use std::{
    fs::File,
    io,
    ops::ControlFlow::{self, Break},
    path::Path,
    time::Instant,
};

use minclue_instances::Grid;
use minclue_study::{SET_LOG_COLUMNS, as_text};

use super::Generator;

/// A CSV file with a row a set. Each row is written at once, so a killed run keeps them all.
pub struct SetLog(csv::Writer<File>);

impl SetLog {
    /// Starts the file, replacing any old one.
    pub fn create(path: &Path) -> io::Result<Self> {
        let mut writer = csv::Writer::from_writer(File::create(path)?);
        writer.write_record(SET_LOG_COLUMNS)?;
        writer.flush()?;
        Ok(Self(writer))
    }

    /// [`Generator::generate`], with a row for each set. The clock stops while `each` has the set.
    pub fn generate(
        &mut self,
        instance: &str,
        generator: Generator,
        grid: &Grid,
        count: usize,
        each: &mut dyn FnMut(Option<&[usize]>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        let (mut since, mut total, mut k, mut written) = (Instant::now(), 0.0, 0, Ok(()));
        let mut timed = |set: Option<&[usize]>| {
            let Some(cells) = set else {
                return each(None);
            };
            let seconds = since.elapsed().as_secs_f64();
            (k, total) = (k + 1, total + seconds);
            let (k, size) = (k.to_string(), cells.len().to_string());
            let [seconds, total] = [seconds, total].map(|time| format!("{time:.9}"));
            written = self.write([
                &as_text(instance),
                generator.name(),
                &k,
                &size,
                &seconds,
                &total,
            ]);
            let flow = if written.is_ok() {
                each(set)
            } else {
                Break(())
            };
            since = Instant::now();
            flow
        };
        generator
            .generate(grid, count, &mut timed)
            .map_err(io::Error::other)?;
        written
    }

    fn write(&mut self, row: [&str; 6]) -> io::Result<()> {
        self.0.write_record(row)?;
        self.0.flush()
    }
}
