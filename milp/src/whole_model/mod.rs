//! Any MPS or LP file, read and solved by HiGHS as it stands.

mod session;

use std::{
    fmt,
    fs::{self, File},
    io::{self, Read, Seek, Write},
    ops::ControlFlow,
    os::{fd::AsRawFd, unix::fs::symlink},
    path::Path,
    time::Instant,
};

use flate2::read::MultiGzDecoder;
use minclue_files::unpacked_name;

use self::session::Session;
pub use self::session::{Outcome, Progress, version};

const GZIP: [u8; 2] = [0x1f, 0x8b];

/// How to solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// HiGHS's options, by name.
    pub options: Vec<(String, String)>,
    /// The most threads. 0 is as many as HiGHS likes.
    pub threads: usize,
    /// The seed of its random choices.
    pub seed: u64,
    /// Maximise, whatever the file says.
    pub maximise: bool,
    /// When to stop.
    pub deadline: Option<Instant>,
}

/// Whether HiGHS knows the options, and takes their values.
pub fn check(settings: &Settings) -> Result<(), String> {
    configure(&mut Session::silent(), settings)
}

/// `mps` or `lp`, by which HiGHS picks its reader.
pub fn extension(file: &Path) -> Result<&'static str, String> {
    let own = unpacked_name(file).extension().unwrap_or_default();
    (["mps", "lp"]
        .into_iter()
        .find(|it| own.eq_ignore_ascii_case(it)))
    .ok_or_else(|| {
        format!("HiGHS reads .mps and .lp files, gzipped or not, and {file:?} is neither")
    })
}

/// Solves the file, and asks `watch` all the while whether to go on.
pub fn solve(
    file: &Path,
    settings: &Settings,
    watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
) -> Result<(Outcome, Progress), String> {
    solve_and_keep(file, settings, watch).map(|(outcome, progress, _)| (outcome, progress))
}

/// The point at which a solve ended.
#[doc(hidden)]
pub struct Solution(Session);

impl Solution {
    /// Writes it in HiGHS's own form, whole or not at all.
    pub fn write(mut self, file: &Path) -> Result<(), String> {
        let _ = file.parent().map(fs::create_dir);
        let written = self.0.write_solution(file).and_then(|()| {
            // HiGHS does not notice a full disk.
            let probe = File::options()
                .append(true)
                .open(file)
                .and_then(|mut it| it.write_all(b"\n"));
            probe.map_err(|error| error.to_string())
        });
        written.inspect_err(|_| _ = fs::remove_file(file))
    }
}

/// As [`solve`], with the solution.
#[doc(hidden)]
pub fn solve_and_keep(
    file: &Path,
    settings: &Settings,
    watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
) -> Result<(Outcome, Progress, Solution), String> {
    let mut session = Session::new();
    configure(&mut session, settings)?;
    read(&mut session, file, extension(file)?)
        .map_err(|cause| format!("cannot read {}: {cause}", file.display()))?;
    if settings.maximise {
        session.maximise();
    }
    if let Some(deadline) = settings.deadline {
        let left = deadline.saturating_duration_since(Instant::now());
        session.set("time_limit", &left.as_secs_f64().max(1e-6).to_string())?;
    }
    let (outcome, progress) = session.run(watch)?;
    Ok((outcome, progress, Solution(session)))
}

fn configure(session: &mut Session, settings: &Settings) -> Result<(), String> {
    session.set("threads", &settings.threads.to_string())?;
    session.set("random_seed", &(settings.seed % (1 << 31)).to_string())?;
    for (name, value) in &settings.options {
        session.set(name, value)?;
    }
    Ok(())
}

/// Our HiGHS has no zlib, and picks its reader by a file's name. So it gets a link with the right
/// name, to a file that has none and thus cannot outlive a kill.
fn read(session: &mut Session, path: &Path, extension: &str) -> io::Result<()> {
    let (mut file, mut start) = (File::open(path)?, Vec::new());
    (&file).take(2).read_to_end(&mut start)?;
    file.rewind()?;
    if start == GZIP {
        let mut unpacked = tempfile::tempfile()?;
        io::copy(&mut MultiGzDecoder::new(file), &mut unpacked)?;
        file = unpacked;
    } else if Some(unpacked_name(path).as_os_str()) == path.file_name() {
        return session.read(path).map_err(io::Error::other);
    }
    let folder = tempfile::tempdir()?;
    let link = folder.path().join("model").with_extension(extension);
    symlink(format!("/proc/self/fd/{}", file.as_raw_fd()), &link)?;
    session.read(&link).map_err(io::Error::other)
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::InfeasibleOrUnbounded => "infeasible or unbounded",
            Self::TimeLimit => "time limit",
            Self::MemoryLimit => "memory limit",
            Self::OtherLimit => "stopped by one of its options",
            Self::Unknown => "unknown",
        })
    }
}
