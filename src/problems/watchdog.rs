//! Keeps a time limit even while the work cannot be asked to stop: in reading, or inside HiGHS.

use std::{
    io::{self, Write},
    sync::{
        Mutex, MutexGuard, PoisonError,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

/// The work has this long past the limit to stop by itself.
const GRACE: Duration = Duration::from_millis(100);

/// What would be printed if the time were up now.
pub struct Latest<T>(Mutex<T>);

impl<T> Latest<T> {
    pub fn get(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs `work`, which keeps an answer up to date, and prints that answer. If the work goes on past
/// `end`, the answer is printed as it stands and the process ends.
pub fn print_by<T: Default + Send>(
    end: Option<Instant>,
    work: impl FnOnce(&Latest<T>) -> anyhow::Result<()>,
    print: impl Fn(&T) -> io::Result<()> + Sync,
) -> anyhow::Result<()> {
    let (latest, print) = (&Latest(Mutex::default()), &print);
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        if let Some(end) = end {
            let left = end.saturating_duration_since(Instant::now()) + GRACE;
            scope.spawn(move || {
                if done.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                    end_process(print(&latest.get()).and_then(|()| io::stdout().flush()));
                }
            });
        }
        work(latest)
    })?;
    Ok(print(&latest.get())?)
}

/// `exit` would destroy HiGHS's static data under the thread that still uses it.
#[allow(unsafe_code)]
fn end_process(printed: io::Result<()>) -> ! {
    let failure = printed
        .err()
        .filter(|it| it.kind() != io::ErrorKind::BrokenPipe);
    if let Some(error) = &failure {
        let _ = writeln!(io::stderr(), "error: {error}");
    }
    unsafe { libc::_exit(failure.is_some().into()) }
}
