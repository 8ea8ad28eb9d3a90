//! The memory of a process tree, read from `/proc`.

use std::time::Instant;

use crate::system::{process::megabytes, tree};

/// Shared pages take long to count, so that may use only this share of the time.
const COUNTING_SHARE: u32 = 10;

/// Follows all descendants of this process.
pub struct TreeMemory {
    pub peak_mb: f64,
    last_sum: f64,
    next_count: Instant,
}

impl TreeMemory {
    pub fn new() -> Self {
        Self {
            peak_mb: 0.0,
            last_sum: 0.0,
            next_count: Instant::now(),
        }
    }

    pub fn sample(&mut self) {
        let pids = tree::own_descendants();
        let each = |file, key| pids.iter().map(move |&pid| megabytes(pid, file, key));
        self.peak_mb = each("status", "VmHWM:")
            .flatten()
            .fold(self.peak_mb, f64::max);
        if pids.len() < 2 || each("status", "VmRSS:").flatten().sum::<f64>() <= self.peak_mb {
            self.last_sum = 0.0;
            return;
        }
        let began = Instant::now();
        if began < self.next_count {
            return;
        }
        // Forks share pages, which the proportional size counts once.
        let sizes = each("smaps_rollup", "Pss:").zip(each("status", "VmRSS:"));
        let sum = sizes
            .filter_map(|(shared, whole)| shared.or(whole))
            .sum::<f64>();
        self.next_count = began + began.elapsed() * COUNTING_SHARE;
        // Between `vfork` and `exec` two processes show the same memory, so a sum must last.
        self.peak_mb = self.peak_mb.max(sum.min(self.last_sum));
        self.last_sum = sum;
    }
}
