//! Names temporary files, and removes those whose writer is dead.
//!
//! A draft is `.minclue-MACHINE-PID-RANDOM.tmp`. On its own machine the process table says whether
//! its writer lives. Elsewhere only its age can, since many shared file systems lock within one
//! host only.

use std::{
    collections::BTreeMap,
    ffi::OsStr,
    fs::{self, DirEntry},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process,
    sync::{LazyLock, Mutex, PoisonError},
    time::{Duration, Instant},
};

const PREFIX: &str = ".minclue-";
pub(crate) const SUFFIX: &str = ".tmp";
const UNKNOWN_MACHINE: &str = "unknown";

/// Far beyond any pause within a write, and any difference between hosts' clocks.
const LONG_AGO: Duration = Duration::from_secs(24 * 3600);
const LISTING_PERIOD: Duration = Duration::from_secs(600);

/// Equal only among processes that see each other's ids: one boot, and one namespace of ids.
static MACHINE: LazyLock<Option<String>> = LazyLock::new(|| {
    // A container may have been given its host's `/proc`.
    let own_id = fs::read_link("/proc/self").ok()?;
    (own_id == Path::new(&process::id().to_string())).then_some(())?;
    let boot = fs::read("/proc/sys/kernel/random/boot_id").ok()?;
    let namespace = fs::metadata("/proc/self/ns/pid").ok()?.ino();
    Some(format!("{:08x}{namespace:x}", crc32fast::hash(&boot)))
});

static LISTINGS: Mutex<BTreeMap<PathBuf, Listing>> = Mutex::new(BTreeMap::new());

struct Listing {
    made: Instant,
    /// Old drafts of release 0.1.0, by the file that they were for. Other programs use such names
    /// too, so they go only when we write that file.
    released: BTreeMap<String, Vec<PathBuf>>,
}

pub(crate) fn own_prefix() -> String {
    let machine = MACHINE.as_deref().unwrap_or(UNKNOWN_MACHINE);
    format!("{PREFIX}{machine}-{}-", process::id())
}

/// Lists `dir` at most once a period, however many files are written. Failures are ignored: they
/// must not stop the write.
pub(crate) fn remove_abandoned(dir: &Path, target: &OsStr) {
    let mut listings = LISTINGS.lock().unwrap_or_else(PoisonError::into_inner);
    let listing = listings.entry(dir.to_owned()).or_insert_with(|| sweep(dir));
    if listing.made.elapsed() > LISTING_PERIOD {
        *listing = sweep(dir);
    }
    let released = target.to_str().and_then(|it| listing.released.remove(it));
    for draft in released.into_iter().flatten().filter(|it| is_old(it)) {
        let _ = fs::remove_file(draft);
    }
}

fn sweep(dir: &Path) -> Listing {
    let mut released = BTreeMap::<_, Vec<_>>::new();
    for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let Some(name) = name.to_str() else { continue };
        if let Some((machine, id)) = writer(name) {
            if is_abandoned(&entry, machine, id) {
                let _ = fs::remove_file(entry.path());
            }
        } else if let Some(target) = released_target(name) {
            released
                .entry(target.into())
                .or_default()
                .push(entry.path());
        }
    }
    let made = Instant::now();
    Listing { made, released }
}

fn writer(name: &str) -> Option<(&str, u32)> {
    let inner = name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?;
    let (machine, rest) = inner.split_once('-')?;
    Some((machine, rest.split_once('-')?.0.parse().ok()?))
}

fn is_abandoned(draft: &DirEntry, machine: &str, id: u32) -> bool {
    let is_here = MACHINE.as_deref() == Some(machine);
    if is_here && !matches!(fs::exists(format!("/proc/{id}")), Ok(false)) {
        return false;
    }
    // `/proc` may hide the processes of other users.
    let is_ours = || match (draft.metadata(), fs::metadata("/proc/self")) {
        (Ok(draft), Ok(process)) => draft.uid() == process.uid(),
        _ => false,
    };
    is_here && is_ours() || is_old(&draft.path())
}

/// Reports wrote `NAME.PID.tmp`. Run directories had `.tmpRANDOM` for all their files, and get a
/// new `results.csv` whenever they are opened.
fn released_target(name: &str) -> Option<&str> {
    if let Some(random) = name.strip_prefix(".tmp") {
        let fits = random.len() == 6 && random.bytes().all(|it| it.is_ascii_alphanumeric());
        return fits.then_some("results.csv");
    }
    let (target, id) = name.strip_suffix(".tmp")?.rsplit_once('.')?;
    id.parse::<u32>().is_ok().then_some(target)
}

fn is_old(path: &Path) -> bool {
    let modified = fs::symlink_metadata(path).and_then(|it| it.modified());
    modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > LONG_AGO))
}
