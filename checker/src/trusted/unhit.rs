//! The sets that a node's clues miss. To leave one out could only make a true claim fail.

use super::cells::Cells;

/// A node's list is filtered from that of the node above it, and only as far as it is read.
#[derive(Clone)]
pub struct Unhit<const W: usize> {
    pub clues: Cells<W>,
    /// The first `kept` of these are the list so far.
    pub sets: Vec<Cells<W>>,
    pub kept: usize,
    /// How many sets of the list above are done with, or `None` when all are.
    pub read: Option<usize>,
}

/// The first `wanted` sets of the last list on a path from the root, or all that it has.
pub fn head<const W: usize>(path: &mut [Unhit<W>], wanted: usize) -> &[Cells<W>] {
    let (list, above) = path.split_last_mut().expect("a path has a root");
    while let Some(read) = list.read.filter(|_| list.kept < wanted) {
        let end = read + wanted - list.kept + 16;
        let more = &head(above, end)[read..];
        list.read = Some(end).filter(|_| read + more.len() == end);
        list.sets.resize(list.sets.len().max(end), Cells::NONE);
        let (sets, clues, mut kept) = (&mut list.sets[..], list.clues, list.kept);
        for &set in more {
            sets[kept] = set;
            kept += usize::from(!set.meets(clues));
        }
        list.kept = kept;
    }
    &list.sets[..list.kept.min(wanted)]
}
