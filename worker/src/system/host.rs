//! Facts about this machine.

use std::{fs, path::Path, sync::LazyLock};

use minclue_study::FileHasher;

/// The hash of this binary, which tells it from another of its version.
pub static BUILD: LazyLock<String> =
    LazyLock::new(|| FileHasher::hash(Path::new("/proc/self/exe")).unwrap_or_default());

/// As rows give it.
pub static NAME: LazyLock<String> = LazyLock::new(|| {
    let name = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
    name.trim().into()
});

/// The model of its first CPU.
pub static CPU_TYPE: LazyLock<String> = LazyLock::new(|| {
    field("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.into())
});

/// How many processes the kernel has killed for lack of memory, a job's cgroup limit included.
pub fn oom_kills() -> Option<u64> {
    field("/proc/vmstat", "oom_kill ")?.parse().ok()
}

/// What follows the key on the first line that starts with it.
pub fn field(file: impl AsRef<Path>, key: &str) -> Option<String> {
    let bytes = fs::read(file).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    Some(value.trim_start_matches([' ', '\t', ':']).into())
}
