//! Finds the grids of a set that are images of each other, without a minlex form for each.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
};

use crate::{Grid, Instance, Shape};

/// The position of each grid that is equivalent to an earlier one, after that of the earliest.
pub(crate) fn equivalent_pairs(instances: &[Instance]) -> impl Iterator<Item = [usize; 2]> {
    // A fingerprint's first grid waits here until a second makes its minlex form worth having.
    let mut waiting = HashMap::new();
    let mut first_of_class = HashMap::new();
    let class = |index: usize| upright(&instances[index].grid).minlex();
    (0..instances.len()).filter_map(move |index| {
        let slot = waiting.entry(fingerprint(&instances[index].grid));
        let slot = slot.or_insert(Some(index));
        if *slot == Some(index) {
            return None;
        }
        if let Some(first) = slot.take() {
            first_of_class.insert(class(first), first);
        }
        let first = *first_of_class.entry(class(index)).or_insert(index);
        (first != index).then_some([first, index])
    })
}

/// Transposing turns one 6x6 shape into the other.
fn upright(grid: &Grid) -> Grid {
    if grid.shape() != Shape::SIX_TALL {
        return grid.clone();
    }
    let digits = (0..36).map(|cell| grid.digits()[cell % 6 * 6 + cell / 6]);
    Grid::new(Shape::SIX, digits.collect()).expect("transposing keeps the rules")
}

/// The same for equivalent grids: the cycles between any two rows, and between any two columns.
fn fingerprint(grid: &Grid) -> u64 {
    let (shape, digits) = (grid.shape(), grid.digits());
    let side = shape.side();
    let (mut rows, mut columns) = ([[0; 16]; 16], [[0; 16]; 16]);
    for (row, line) in digits.chunks(side).enumerate() {
        for (column, &digit) in line.iter().enumerate() {
            (rows[row][column], columns[column][row]) = (digit - 1, digit - 1);
        }
    }
    let across = cycles_between(&rows[..side], shape.box_rows());
    across.wrapping_add(cycles_between(&columns[..side], shape.box_columns()))
}

/// Sums of hashes do not depend on the order of the lines, or of their groups of `group` lines.
fn cycles_between(lines: &[[u8; 16]], group: usize) -> u64 {
    let side = lines.len();
    let mut of_line = [0u64; 16];
    for first in 0..side {
        for second in 0..first {
            let mut next = [0; 16];
            for place in 0..side {
                next[usize::from(lines[first][place] & 15)] = lines[second][place];
            }
            let together = u64::from(first / group == second / group);
            let pair = (cycle_type(&next, side) + together).pow(2);
            of_line[first] += pair;
            of_line[second] += pair;
        }
    }
    let sum = |parts: &mut dyn Iterator<Item = u64>| parts.map(hash).fold(0, u64::wrapping_add);
    let groups = of_line[..side].chunks(group);
    hash(sum(&mut groups.map(|lines| sum(&mut lines.iter().copied()))))
}

/// An even number that depends only on the lengths of a permutation's cycles.
fn cycle_type(next: &[u8; 16], side: usize) -> u64 {
    let (mut left, mut lengths) = ((1u32 << side) - 1, 0);
    while left != 0 {
        let (mut digit, mut weight) = (left.trailing_zeros() as usize, 2);
        while left >> digit & 1 == 1 {
            left &= !(1 << digit);
            digit = usize::from(next[digit & 15]);
            weight = weight * 2 + 6;
        }
        lengths += weight;
    }
    lengths
}

fn hash(value: u64) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
