//! Wilcoxon's signed-rank test, two-sided, with the same choices as SciPy's default.

use std::f64::consts::SQRT_2;

const MOST_FOR_EXACT: usize = 50;
const MOST_FOR_EXACT_WITH_TIES: usize = 13;

pub(crate) struct Test {
    /// The smaller of the two sums of ranks.
    pub statistic: f64,
    pub p_value: f64,
    /// Whether the negative differences have the larger sum of ranks.
    pub leans_negative: bool,
}

/// Differences of 0 are dropped, and equal sizes share their mean rank.
pub(crate) fn test(differences: &[f64]) -> Test {
    let mut signed: Vec<f64> = differences.iter().copied().filter(|&d| d != 0.0).collect();
    signed.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Ranks are doubled, so that shared ones are whole too.
    let (mut ranks, mut positive_sum, mut has_ties) = (Vec::new(), 0, false);
    for equals in signed.chunk_by(|a, b| a.abs() == b.abs()) {
        let rank = 2 * ranks.len() + equals.len() + 1;
        ranks.extend(equals.iter().map(|_| rank));
        positive_sum += rank * equals.iter().filter(|&&d| d > 0.0).count();
        has_ties |= equals.len() > 1;
    }
    let smaller_sum = positive_sum.min(ranks.iter().sum::<usize>() - positive_sum);
    let most_for_exact = match has_ties || signed.len() < differences.len() {
        true => MOST_FOR_EXACT_WITH_TIES,
        false => MOST_FOR_EXACT,
    };
    let tail = match differences.len() <= most_for_exact || ranks.is_empty() {
        true => exact_tail(&ranks, smaller_sum),
        false => normal_tail(&ranks, smaller_sum),
    };
    Test {
        statistic: smaller_sum as f64 / 2.0,
        p_value: (2.0 * tail).min(1.0),
        leans_negative: positive_sum == smaller_sum,
    }
}

/// The chance that the ranks with a random positive sign add up to at most `sum`.
fn exact_tail(ranks: &[usize], sum: usize) -> f64 {
    let mut ways = vec![0.0; sum + 1];
    ways[0] = 1.0;
    for &rank in ranks {
        for total in (rank..=sum).rev() {
            ways[total] += ways[total - rank];
        }
    }
    ways.iter().sum::<f64>() / (ranks.len() as f64).exp2()
}

/// The same by the normal approximation, without a continuity correction.
fn normal_tail(ranks: &[usize], sum: usize) -> f64 {
    let halves = || ranks.iter().map(|&rank| rank as f64 / 2.0);
    let deviation = halves().map(|half| half * half).sum::<f64>().sqrt();
    libm::erfc((halves().sum::<f64>() - sum as f64) / deviation / SQRT_2) / 2.0
}
