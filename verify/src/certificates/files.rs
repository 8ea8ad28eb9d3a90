//! Finds and reads certificates, and shares their checking among threads.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

use minclue_checker::{Certificate, Rejection, Unreadable};
use minclue_files::{BadBytes, ReadError, TextReader, unpacked_name};
use minclue_study::certificates::EXTENSION;
use walkdir::WalkDir;

const READER: TextReader = TextReader::new(1 << 30, 1 << 16, BadBytes::Refuse);
/// Reading a file takes one thread, so with many cores several files go at once.
const THREADS_FOR_A_FILE: usize = 4;

/// Why a file proves nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// It cannot be read as text.
    #[error(transparent)]
    File(#[from] ReadError),
    /// Its text is no certificate.
    #[error("{0}, {1}")]
    Text(PathBuf, Unreadable),
    /// It is a certificate, and does not hold.
    #[error(transparent)]
    Rejected(#[from] Rejection),
}

/// The `.cert` and `.cert.gz` files at any depth of a folder, by name.
pub fn certificates_in(dir: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(dir).sort_by_file_name() {
        let path = entry?.into_path();
        if unpacked_name(&path)
            .extension()
            .is_some_and(|it| it == EXTENSION)
            && !path.is_dir()
        {
            files.push(path);
        }
    }
    Ok(files)
}

/// Reads a certificate, and does not check it.
pub fn read_certificate(file: &Path) -> Result<Certificate, CertificateError> {
    (READER.file(file)?.parse()).map_err(|cause| CertificateError::Text(file.into(), cause))
}

/// Checks every file, and tells its place in the list and its certificate, if that holds. `progress`
/// hears what share of the work is done.
pub fn check_certificates(
    files: &[PathBuf],
    threads: usize,
    progress: &(dyn Fn(f64) + Sync),
    mut tell: impl FnMut(usize, Result<Certificate, CertificateError>),
) {
    let teams = threads.div_ceil(THREADS_FOR_A_FILE).min(files.len()).max(1);
    let (next, shares) = (
        AtomicUsize::new(0),
        Mutex::new((0.0, vec![0.0; files.len()])),
    );
    let advance = |number: usize, share: f64| {
        let (sum, shares) = &mut *shares.lock().expect("no holder panics");
        let gain = f64::max(share - shares[number], 0.0);
        (*sum, shares[number]) = (*sum + gain, shares[number] + gain);
        progress(*sum / files.len() as f64);
    };
    let check = |number: usize| {
        let outcome = read_certificate(&files[number]).and_then(|certificate| {
            certificate.check(threads.div_ceil(teams), &|share| advance(number, share))?;
            Ok(certificate)
        });
        advance(number, 1.0);
        (number, outcome)
    };
    let take = || Some(next.fetch_add(1, Relaxed)).filter(|&number| number < files.len());
    let (sender, outcomes) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; teams] {
            scope.spawn(move || {
                std::iter::from_fn(take).try_for_each(|it| sender.send(check(it)).ok())
            });
        }
        outcomes
            .iter()
            .for_each(|(number, outcome)| tell(number, outcome));
    });
}
