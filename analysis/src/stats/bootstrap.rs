//! Shifted geometric means, with percentile intervals from resampling the instances.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use super::{quantile, shifted_exp, shifted_log, sorted};

pub(crate) const RESAMPLES: usize = 2_000;
/// More instances than this are dealt at random into batches, which are resampled in their place.
/// A mean of batches has the same spread, and the work stops growing.
const MOST_BATCHES: usize = 5_000;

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
        let log = |&cost: &f64| shifted_log(cost, shift);
        let exp = |mean: f64| shifted_exp(mean, shift);
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut draw =
            |among: usize| ((u64::from(random.next_u32()) * among as u64) >> 32) as usize;

        // A batch holds the sum of each config's logarithms, and then its number of instances.
        let (batch_count, width) = (count.min(MOST_BATCHES), config_count + 1);
        let mut batches = vec![0.0; batch_count * width];
        for (instance, row) in costs.chunks_exact(config_count).enumerate() {
            let batch = if count == batch_count {
                instance
            } else {
                draw(batch_count)
            };
            for (sum, term) in batches[batch * width..]
                .iter_mut()
                .zip(row.iter().map(log).chain([1.0]))
            {
                *sum += term;
            }
        }
        let means = |drawn: &mut dyn Iterator<Item = usize>| {
            let mut sums = vec![0.0; width];
            for batch in drawn {
                for (sum, term) in sums.iter_mut().zip(&batches[batch * width..]) {
                    *sum += term;
                }
            }
            let means = sums[..config_count]
                .iter()
                .map(|sum| sum / sums[config_count]);
            means.map(exp).collect()
        };
        // One instance has no spread to resample.
        let resamples = 0..if count == 1 { 0 } else { RESAMPLES };
        let resample = |_| means(&mut (0..batch_count).map(|_| draw(batch_count)));
        Self {
            resampled: resamples.map(resample).collect(),
            observed: means(&mut (0..batch_count)),
        }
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
