//! Statistics on plain numbers.

pub(crate) mod bootstrap;
pub(crate) mod wilcoxon;

pub(crate) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// The standard deviation of a sample of two or more.
pub(crate) fn deviation(values: &[f64]) -> Option<f64> {
    let centre = mean(values.iter().copied()).filter(|_| values.len() > 1)?;
    let squares = values.iter().map(|value| (value - centre).powi(2));
    Some((squares.sum::<f64>() / (values.len() - 1) as f64).sqrt())
}

pub(crate) fn geomean(values: impl Iterator<Item = f64>) -> Option<f64> {
    mean(values.map(f64::ln)).map(f64::exp)
}

/// Dividing by the shift first keeps the digits of costs that are far below it.
pub(crate) fn shifted_log(cost: f64, shift: f64) -> f64 {
    match shift {
        0.0 => cost.ln(),
        _ => (cost / shift).ln_1p(),
    }
}

/// The inverse of [`shifted_log`].
pub(crate) fn shifted_exp(log: f64, shift: f64) -> f64 {
    match shift {
        0.0 => log.exp(),
        _ => log.exp_m1() * shift,
    }
}

pub(crate) fn shifted_geomean(costs: impl Iterator<Item = f64>, shift: f64) -> f64 {
    let mean = mean(costs.map(|cost| shifted_log(cost, shift)));
    shifted_exp(mean.unwrap_or(f64::NAN), shift)
}

pub(crate) fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

/// Interpolates between neighbours, as NumPy and R do by default.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let position = share * sorted.len().checked_sub(1)? as f64;
    let (low, high) = (sorted[position as usize], sorted[position.ceil() as usize]);
    Some(low + (high - low) * position.fract())
}

/// Holm's correction, which bounds the chance of any false finding among several tests.
pub(crate) fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut highest) = (vec![0.0; order.len()], 0.0_f64);
    for (rank, &test) in order.iter().enumerate() {
        highest = highest.max(p_values[test] * (order.len() - rank) as f64);
        adjusted[test] = highest.min(1.0);
    }
    adjusted
}
