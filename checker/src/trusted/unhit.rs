//! The sets that the clues of a node miss. All that soundness needs of this file is that it hands
//! out no other sets: to leave one out could only make a true claim fail.

use super::cells::Cells;

/// A node's list is filtered from that of the node above it, and only as far as it is read.
#[derive(Clone)]
pub struct Unhit<const W: usize> {
    clues: Cells<W>,
    sets: Vec<Cells<W>>,
    kept: usize,
    read: Option<usize>,
}

impl<const W: usize> Unhit<W> {
    pub fn all(sets: Vec<Cells<W>>) -> Self {
        let (clues, kept, read) = (Cells::NONE, sets.len(), None);
        Self {
            clues,
            sets,
            kept,
            read,
        }
    }

    pub fn restart(&mut self, clues: Cells<W>) {
        (self.clues, self.kept, self.read) = (clues, 0, Some(0));
    }
}

/// The first `wanted` sets of the last list on the path from the root, or all that it has.
pub fn head<const W: usize>(path: &mut [Unhit<W>], wanted: usize) -> &[Cells<W>] {
    let (list, above) = path.split_last_mut().expect("a path has a root");
    while let Some(read) = list.read.filter(|_| list.kept < wanted) {
        let end = read + wanted - list.kept + 16;
        let more = &head(above, end)[read..];
        list.read = Some(end).filter(|_| read + more.len() == end);
        list.sets.resize(list.sets.len().max(end), Cells::NONE);
        let (sets, clues, mut kept) = (&mut list.sets[..], list.clues, list.kept);
        for &set in more {
            // A set that is hit is written over by the next.
            sets[kept] = set;
            kept += usize::from(!set.meets(clues));
        }
        list.kept = kept;
    }
    &list.sets[..list.kept.min(wanted)]
}
