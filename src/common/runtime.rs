//! The async runtime of the subcommands that start processes.

use std::io;

use tokio::signal::unix::{SignalKind, signal};

use crate::common::exit::Interrupted;

/// Runs a future on the main thread. Child processes die with the thread that started them, so it
/// must be the one that lives longest.
pub fn block_on<T, E: Into<anyhow::Error>>(
    future: impl Future<Output = Result<T, E>>,
) -> anyhow::Result<T> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_all().build()?;
    runtime.block_on(future).map_err(Into::into)
}

/// Catches Ctrl-C and `kill` from now on. The future gives the first as an [`Interrupted`].
pub fn stop_signal() -> io::Result<impl Future<Output = anyhow::Error>> {
    let kinds = [SignalKind::interrupt(), SignalKind::terminate()];
    let (mut interrupt, mut terminate) = (signal(kinds[0])?, signal(kinds[1])?);
    Ok(async move {
        let signal = tokio::select! {
            _ = interrupt.recv() => kinds[0].as_raw_value(),
            _ = terminate.recv() => kinds[1].as_raw_value(),
        };
        Interrupted { signal }.into()
    })
}
