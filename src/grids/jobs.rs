//! Does numbered jobs on several threads, and hands their results over in order.

use std::{
    collections::BTreeMap,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

use anyhow::{Context, ensure};

/// Gives `take` the result of each of `count` jobs as soon as those before it are taken.
///
/// The first error, in that order, ends it at once. The threads are not waited for, so the process should end too.
pub fn in_order<T: Send + 'static>(
    count: usize,
    threads: usize,
    job: impl Fn(usize) -> anyhow::Result<T> + Send + Sync + 'static,
    mut take: impl FnMut(T) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let shared = Arc::new((job, AtomicUsize::new(0)));
    // Bounded, so that no job starts while a slow reader holds up the output.
    let (sender, results) = mpsc::sync_channel(threads);
    for sender in vec![sender; threads.min(count)] {
        let shared = Arc::clone(&shared);
        let work = move || {
            let (job, next) = &*shared;
            loop {
                let number = next.fetch_add(1, Relaxed);
                if number >= count || sender.send((number, job(number))).is_err() {
                    return;
                }
            }
        };
        (thread::Builder::new().spawn(work)).context("cannot start a thread")?;
    }
    let (mut early, mut taken) = (BTreeMap::new(), 0);
    for (number, result) in results {
        early.insert(number, result);
        while let Some(result) = early.remove(&taken) {
            take(result?)?;
            taken += 1;
        }
    }
    ensure!(
        taken == count,
        "job {} of {count} gave no result",
        taken + 1
    );
    Ok(())
}
