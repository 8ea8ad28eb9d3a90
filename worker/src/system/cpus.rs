//! The CPUs that this process may use, and pinning to some of them.
//! The sets of `rustix` and of `cpu_set_t` end at 1024 CPUs, so these are masks of our own.
#![allow(unsafe_code)]

use std::{collections::HashMap, fs};

/// Linux is built for at most 8192 CPUs.
type Mask = [u64; 128];

/// None if the system will not tell.
pub fn allowed() -> Vec<usize> {
    let mut mask: Mask = [0; _];
    // SAFETY: the call is given the mask's size, and leaves it empty if it fails.
    unsafe { libc::sched_getaffinity(0, size_of::<Mask>(), mask.as_mut_ptr().cast()) };
    Vec::from_iter((0..64 * mask.len()).filter(|cpu| mask[cpu / 64] >> (cpu % 64) & 1 == 1))
}

/// Confines this thread, and what it starts from now on, to some of [`allowed`].
pub fn pin(cpus: &[usize]) {
    let mut mask: Mask = [0; _];
    cpus.iter()
        .for_each(|cpu| mask[cpu / 64] |= 1 << (cpu % 64));
    // SAFETY: as above. If a sandbox refuses, the run is merely not pinned.
    unsafe { libc::sched_setaffinity(0, size_of::<Mask>(), mask.as_ptr().cast()) };
}

/// One thread of each physical core, before any second thread of one.
pub fn physical_first(cpus: &[usize]) -> Vec<usize> {
    by_rank_in_core(cpus, |cpu| {
        let siblings = format!("/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list");
        fs::read_to_string(siblings).unwrap_or_else(|_| cpu.to_string())
    })
}

fn by_rank_in_core(cpus: &[usize], core_of: impl Fn(usize) -> String) -> Vec<usize> {
    let mut taken: HashMap<String, usize> = HashMap::new();
    let mut ranked = Vec::from_iter(cpus.iter().map(|&cpu| {
        let rank = taken.entry(core_of(cpu)).or_default();
        *rank += 1;
        (*rank, cpu)
    }));
    ranked.sort();
    ranked.into_iter().map(|it| it.1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn siblings_come_last_however_they_are_numbered() {
        assert_eq!(
            by_rank_in_core(&[0, 1, 2, 3], |cpu| (cpu / 2).to_string()),
            [0, 2, 1, 3]
        );
        assert_eq!(
            by_rank_in_core(&[0, 1, 4, 6], |cpu| (cpu % 4).to_string()),
            [0, 1, 6, 4]
        );
    }
}
