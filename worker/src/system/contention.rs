//! The time that a run lost to others on its CPUs. This is the rule; `meter` takes the readings.

/// More threads than this beyond its cores are no passing overlap of a script and its solver.
const SPARE_THREADS: f64 = 0.5;
/// A shorter run is mostly its own start.
const LEAST_TO_JUDGE: f64 = 0.1;

/// What threads have spent, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Spent {
    pub running: f64,
    /// Ready to run, and without a CPU. Sleep and waits for a disk are not in it.
    pub waiting: f64,
}

/// What the run's CPUs did meanwhile, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Load {
    /// For anyone but the run's own worker.
    pub busy: f64,
    /// A virtual CPU had work, and its hypervisor ran another machine.
    pub stolen: f64,
}

pub struct Readings {
    pub elapsed: f64,
    /// Of all its processes.
    pub cpu_time: f64,
    /// How many it could run on.
    pub cpus: f64,
    /// Of the threads that lived long enough to be seen.
    pub seen: Spent,
    /// `None` where the kernel's counters are too coarse or missing.
    pub load: Option<Load>,
}

impl Readings {
    /// Seconds of the wall clock. `None` if the kernel keeps no such counts.
    pub fn cpu_wait(&self) -> Option<f64> {
        (self.seen.running > 0.0).then_some(())?;
        // Children that came and went between two looks fared as those that were seen.
        let waited = self.seen.waiting * self.cpu_time / self.seen.running;
        // Its threads also wait for one another. Others took no more than it left, or than they used.
        let left = self.cpus * self.elapsed - self.cpu_time;
        let taken = self
            .load
            .map_or(left, |it| left.min(it.busy - self.cpu_time));
        // Time is stolen from whoever is running, so a sleeper loses none.
        let share = |load: Load| load.stolen * (self.cpu_time / load.busy).min(1.0);
        let lost = waited.min(taken).max(0.0) + self.load.map_or(0.0, share);
        // Threads that wait side by side lose the same second.
        let width = ((self.cpu_time + lost) / self.elapsed).clamp(1.0, self.cpus.max(1.0));
        Some((lost / width).min(self.elapsed))
    }

    /// How many threads wanted a CPU on average, if that is more than it was given.
    pub fn too_many_threads(&self, cores: usize) -> Option<f64> {
        let threads = (self.cpu_time + self.seen.waiting) / self.elapsed;
        (self.elapsed > LEAST_TO_JUDGE && threads > cores as f64 + SPARE_THREADS).then_some(threads)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_ten_seconds(cpus: f64, cpu_time: f64, waiting: f64, busy: f64, stolen: f64) -> Readings {
        Readings {
            elapsed: 10.0,
            cpu_time,
            cpus,
            seen: Spent {
                running: cpu_time,
                waiting,
            },
            load: Some(Load { busy, stolen }),
        }
    }

    #[test]
    fn only_what_others_took_is_lost() {
        for (case, readings, lost, threads) in [
            (
                "beside a busy loop",
                of_ten_seconds(1.0, 5.0, 5.0, 10.0, 0.0),
                5.0,
                None,
            ),
            (
                "asleep beside one",
                of_ten_seconds(1.0, 0.01, 0.01, 8.0, 2.0),
                0.0125,
                None,
            ),
            (
                "on a robbed machine",
                of_ten_seconds(1.0, 8.0, 0.0, 8.0, 2.0),
                2.0,
                None,
            ),
            (
                "four threads, then asleep",
                of_ten_seconds(1.0, 5.0, 15.0, 5.0, 0.0),
                0.0,
                Some(2.0),
            ),
            (
                "four threads and a loop",
                of_ten_seconds(1.0, 8.0, 32.0, 10.0, 0.0),
                2.0,
                Some(4.0),
            ),
            (
                "four cores, all shared",
                of_ten_seconds(4.0, 20.0, 20.0, 40.0, 0.0),
                5.0,
                None,
            ),
            (
                "unpinned, with room",
                of_ten_seconds(8.0, 10.0, 0.0, 50.0, 0.0),
                0.0,
                None,
            ),
        ] {
            assert!((readings.cpu_wait().unwrap() - lost).abs() < 1e-9, "{case}");
            assert_eq!(
                readings.too_many_threads(readings.cpus as usize),
                threads,
                "{case}"
            );
        }
    }

    #[test]
    fn children_that_were_never_seen_count_and_no_counts_give_no_figure() {
        let mut readings = of_ten_seconds(1.0, 5.0, 0.0, 10.0, 0.0);
        readings.seen = Spent {
            running: 0.5,
            waiting: 0.5,
        };
        assert_eq!(readings.cpu_wait(), Some(5.0));
        readings.seen = Spent::default();
        assert_eq!(readings.cpu_wait(), None);
    }
}
