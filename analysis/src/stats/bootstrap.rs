//! Shifted geometric means, with percentile intervals from resampling the instances.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use super::{quantile, sorted};

/// A value, and the ends of its 95% interval.
pub(crate) type Estimate = [Option<f64>; 3];

/// The mean of each config, on the instances as they are and on each resample of them.
pub(crate) struct Means {
    observed: Vec<f64>,
    /// All configs share each resample, so that their ratios stay paired.
    resampled: Vec<Vec<f64>>,
}

impl Means {
    /// `costs` holds a row of `config_count` positive costs for each instance.
    pub fn new(costs: &[f64], config_count: usize, shift: f64) -> Self {
        let count = costs.len() / config_count.max(1);
        if count == 0 {
            let (observed, resampled) = Default::default();
            return Self {
                observed,
                resampled,
            };
        }
        // Dividing by the shift first keeps the digits of costs that are far below it.
        let log = |&cost: &f64| match shift {
            0.0 => cost.ln(),
            _ => (cost / shift).ln_1p(),
        };
        let exp = |mean: f64| match shift {
            0.0 => mean.exp(),
            _ => mean.exp_m1() * shift,
        };
        let logs: Vec<f64> = costs.iter().map(log).collect();
        let means = |times_drawn: &[u32]| {
            let mut sums = vec![0.0; config_count];
            for (row, &times) in logs.chunks_exact(config_count).zip(times_drawn) {
                for (sum, log) in sums.iter_mut().zip(row) {
                    *sum += log * f64::from(times);
                }
            }
            sums.into_iter()
                .map(|sum| exp(sum / count as f64))
                .collect()
        };

        let mut random = ChaCha8Rng::seed_from_u64(0);
        let resample = |_| {
            let mut times_drawn = vec![0; count];
            for _ in 0..count {
                times_drawn[((u64::from(random.next_u32()) * count as u64) >> 32) as usize] += 1;
            }
            means(&times_drawn)
        };
        Self {
            observed: means(&vec![1; count]),
            resampled: (0..resample_count(count)).map(resample).collect(),
        }
    }

    pub fn resample_count(&self) -> usize {
        self.resampled.len()
    }

    pub fn of(&self, config: usize) -> Estimate {
        self.estimate(|means| means[config])
    }

    pub fn ratio(&self, config: usize, other: usize) -> Estimate {
        self.estimate(|means| means[config] / means[other])
    }

    fn estimate(&self, statistic: impl Fn(&Vec<f64>) -> f64) -> Estimate {
        let values = sorted(self.resampled.iter().map(&statistic));
        let observed = Some(&self.observed).filter(|means| !means.is_empty());
        let [low, high] = [0.025, 0.975].map(|share| quantile(&values, share));
        [observed.map(statistic), low, high]
    }
}

/// One instance has no spread to resample. Very many give intervals so narrow that fewer resamples do.
fn resample_count(instances: usize) -> usize {
    match instances {
        1 => 0,
        ..=10_000 => 2_000,
        _ => 1_000,
    }
}
