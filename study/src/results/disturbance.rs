//! When others on a run's CPUs have made its time unfair.

use super::facts::CPU_WAIT;
use crate::Measures;

const LEAST_SHARE: f64 = 0.1;
const LEAST_SECONDS: f64 = 0.05;

/// Whether a run that took `elapsed` seconds on the wall clock lost too many of them to others.
pub fn is_disturbed(cpu_wait: f64, elapsed: f64) -> bool {
    cpu_wait > LEAST_SECONDS && cpu_wait > LEAST_SHARE * elapsed
}

/// False for a run whose loss was not measured.
pub fn was_disturbed(measures: &Measures) -> bool {
    (CPU_WAIT.get(measures)).is_some_and(|lost| is_disturbed(lost, measures.elapsed()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loss_must_be_over_a_tenth_and_over_fifty_milliseconds() {
        assert!(is_disturbed(0.06, 0.5) && is_disturbed(11.0, 100.0));
        assert!(!is_disturbed(0.05, 0.06) && !is_disturbed(10.0, 100.0));
    }
}
