//! The CPUs that this process may use, and pinning to some of them.
#![allow(unsafe_code)]

use std::{collections::HashMap, fs, mem};

const SET_SIZE: usize = mem::size_of::<libc::cpu_set_t>();

/// None if the system will not tell.
pub fn allowed() -> Vec<usize> {
    // SAFETY: the set is plain integers, the call is given its size, and each index is within it.
    unsafe {
        let mut set = mem::zeroed();
        if libc::sched_getaffinity(0, SET_SIZE, &mut set) != 0 {
            return Vec::new();
        }
        (0..8 * SET_SIZE)
            .filter(|&cpu| libc::CPU_ISSET(cpu, &set))
            .collect()
    }
}

/// Confines this thread, and what it starts from now on, to some of [`allowed`].
pub fn pin(cpus: &[usize]) {
    // SAFETY: as above. If a sandbox refuses, the run is merely not pinned.
    unsafe {
        let mut set = mem::zeroed();
        cpus.iter().for_each(|&cpu| libc::CPU_SET(cpu, &mut set));
        libc::sched_setaffinity(0, SET_SIZE, &set);
    }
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
