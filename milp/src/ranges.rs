//! Exact propagation over columns that may lack bounds.

use std::collections::VecDeque;

use crate::program::Row;

/// The limit on factors and bounds.
pub const LARGEST: i64 = 1_000_000_000;

/// A column's lower and upper bound, where it has them.
pub type Range = [Option<i64>; 2];

/// A bound can creep by one unit a step, so each may move only this often.
const MOST_MOVES: u8 = 12;

/// Fills in the missing bounds that follow from the rows one at a time, and leaves the given ones.
/// False if there is no integer point.
pub fn complete(ranges: &mut [Range], rows: &[Row]) -> bool {
    let Some(tight) = tightened(ranges, rows) else {
        return false;
    };
    for (end, tight) in (ranges.as_flattened_mut().iter_mut()).zip(tight.as_flattened()) {
        *end = end.or(*tight);
    }
    true
}

/// Ranges that hold the same integer points of the rows, or `None` if there are none.
pub fn tightened(ranges: &[Range], rows: &[Row]) -> Option<Vec<Range>> {
    let mut ranges = ranges.to_vec();
    if ranges.iter().any(is_empty) {
        return None;
    }
    // For each end of each column, the rows whose largest value depends on it.
    let mut readers = vec![[Vec::new(), Vec::new()]; ranges.len()];
    for (index, row) in rows.iter().enumerate() {
        for &(column, factor) in &row.terms {
            readers[column][usize::from(factor > 0)].push(index);
        }
    }
    let mut moves = vec![[0; 2]; ranges.len()];
    let (mut queue, mut is_queued) = (VecDeque::from_iter(0..rows.len()), vec![true; rows.len()]);
    while let Some(index) = queue.pop_front() {
        is_queued[index] = false;
        for (column, end, bound) in implied(&rows[index], &ranges)? {
            if moves[column][end] == MOST_MOVES {
                continue;
            }
            moves[column][end] += 1;
            ranges[column][end] = Some(bound);
            if is_empty(&ranges[column]) {
                return None;
            }
            for &reader in &readers[column][end] {
                if !std::mem::replace(&mut is_queued[reader], true) {
                    queue.push_back(reader);
                }
            }
        }
    }
    Some(ranges)
}

fn is_empty(range: &Range) -> bool {
    matches!(range, [Some(lower), Some(upper)] if lower > upper)
}

/// Each column, end and bound that a row improves, or `None` if it cannot hold.
fn implied(row: &Row, ranges: &[Range]) -> Option<Vec<(usize, usize, i64)>> {
    let largest = |&(column, factor): &(usize, i64)| {
        ranges[column][usize::from(factor > 0)].map(|end| i128::from(factor) * i128::from(end))
    };
    let endless = row.terms.iter().filter(|it| largest(it).is_none()).count();
    let room = row.terms.iter().filter_map(largest).sum::<i128>() - i128::from(row.least);
    if endless == 0 && room < 0 {
        return None;
    }
    let bound = |term @ &(column, factor): &(usize, i64)| {
        // With all other terms at their largest, `factor * value >= -spare`.
        let spare = match (endless, largest(term)) {
            (0, Some(own)) => room - own,
            (1, None) => room,
            _ => return None,
        };
        let steps = spare.div_euclid(i128::from(factor).abs());
        let (end, bound) = if factor > 0 { (0, -steps) } else { (1, steps) };
        let bound = i64::try_from(bound).ok();
        let bound = bound.filter(|it| (-LARGEST..=LARGEST).contains(it))?;
        let is_better = |old| if end == 0 { bound > old } else { bound < old };
        (ranges[column][end].is_none_or(is_better)).then_some((column, end, bound))
    };
    Some(row.terms.iter().filter_map(bound).collect())
}
