//! What only released callers need.

use std::io;

use crate::{References, RunResult, Study, Table};

/// Writes a row for each task that has a result. `results` is indexed by task number.
pub fn write_csv(
    study: &Study,
    results: &[Option<RunResult>],
    out: impl io::Write,
) -> io::Result<()> {
    let done = || {
        results
            .iter()
            .enumerate()
            .filter_map(|(task, it)| Some((task, it.as_ref()?)))
    };
    let keys = done().flat_map(|(_, result)| result.measures.extra.keys());
    let mut table = Table::start(
        study,
        const { &References::new() },
        keys.map(String::as_str),
        out,
    )?;
    table.settle(done());
    done().try_for_each(|(task, result)| table.add(task, result))?;
    table.finish()
}
