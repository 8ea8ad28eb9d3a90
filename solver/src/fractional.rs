//! A lower bound from a fractional packing of sets, for grids too large for the search to raise it far.

use crate::cells::Cells;
use crate::kernel::SetList;
use crate::proof::Evidence;

/// Picks are made until some cell is in this many of them.
const FULL_LOAD: usize = 2000;
/// Early picks are poor, so a first round to this load only sets the prices.
const TRIAL_LOAD: usize = 1000;
/// With these loads, the bound of a 16x16 grid ends within a percent of the linear programme's.
const PRICE_RISE: f64 = 0.1;
const MOST_SETS: usize = 20_000;

/// Picks sets, with repeats, so that no cell is in many picks. Every pick holds a clue, and a clue is in at
/// most [`FULL_LOAD`] of them, so the quotient bounds the clues. Prices only steer the picks: rounding cannot hurt.
///
/// The prices follow Garg and Könemann. `proceed` is asked now and then, and stops the work with a bound of 0.
pub(crate) fn lower_bound<const W: usize>(
    sets: &SetList<W>,
    mut proceed: impl FnMut() -> bool,
) -> (usize, Evidence<W>) {
    let sets: Vec<Cells<W>> = sets.iter().take(MOST_SETS).collect();
    let mut sets_of = vec![Vec::new(); 32 * W];
    for (index, set) in sets.iter().enumerate() {
        set.iter().for_each(|cell| sets_of[cell].push(index));
    }
    let mut set_prices: Vec<f64> = sets.iter().map(|set| set.len() as f64).collect();
    let mut cell_prices = vec![1.0; 32 * W];
    let (mut picks, mut weights) = (0usize, Vec::new());
    for full_load in [TRIAL_LOAD, FULL_LOAD] {
        let mut loads = vec![0; 32 * W];
        (picks, weights) = (0, vec![0; sets.len()]);
        // Positive floats are ordered as their bits.
        while let Some(cheapest) = (0..sets.len()).min_by_key(|&it| set_prices[it].to_bits()) {
            if sets[cheapest].iter().any(|cell| loads[cell] == full_load) {
                break;
            }
            if picks.is_multiple_of(1024) && !proceed() {
                return (0, Evidence::default());
            }
            picks += 1;
            weights[cheapest] += 1;
            for cell in sets[cheapest].iter() {
                let rise = cell_prices[cell] * PRICE_RISE;
                cell_prices[cell] += rise;
                loads[cell] += 1;
                sets_of[cell]
                    .iter()
                    .for_each(|&index| set_prices[index] += rise);
            }
        }
    }
    let cases = Vec::new();
    (
        picks.div_ceil(FULL_LOAD),
        Evidence {
            sets,
            cases,
            weights,
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beats_a_disjoint_packing_and_stays_below_the_optimum() {
        // Four triangles: four disjoint edges, a fractional packing of 6, and a smallest cover of 8.
        let edge = |index: usize| {
            [index, index / 3 * 3 + (index + 1) % 3]
                .into_iter()
                .collect()
        };
        let triangles: SetList<3> = (0..12).map(edge).collect();
        assert_eq!(lower_bound(&triangles, || true).0, 6);
        assert_eq!(lower_bound(&SetList::<3>::default(), || true).0, 0);
    }
}
