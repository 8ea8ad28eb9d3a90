//! The search of one case. A *hitter* is a set of cells that meets every set.

use super::cells::Cells;
use super::unhit::{Unhit, head};

// Any values above 0 are sound. They say how many sets a node packs, how many it compares for each
// clue that is left when it picks one to branch on, and where threads take over.
const PACKED: usize = 64;
const COMPARED: usize = 8;
const SHARED_DEPTH: usize = 5;

/// The hitters of at most `most` cells, with at most `budget` of them in the `front`, and with
/// fewer in each region of `caps` than its number.
#[derive(Clone)]
pub struct Case<const W: usize> {
    pub most: usize,
    pub front: Cells<W>,
    pub budget: usize,
    pub caps: Vec<(Cells<W>, usize)>,
}

/// The first cells are *clues* and the second are *live*: the node stands for the hitters of the
/// case that hold all its clues, and otherwise only live cells.
pub type Node<const W: usize> = (Cells<W>, Cells<W>);

#[derive(Clone)]
pub struct Search<const W: usize> {
    case: Case<W>,
    /// By depth, the unhit sets that lie wholly in the front, and then the other unhit sets.
    lists: [Vec<Unhit<W>>; 2],
    /// While there is this list, the nodes at `SHARED_DEPTH` are put on it and not searched.
    pub put_off: Option<Vec<Node<W>>>,
}

impl<const W: usize> Search<W> {
    pub fn new(case: Case<W>, mut sets: Vec<Cells<W>>) -> Self {
        sets.sort_by_cached_key(|set| (set.without(case.front).count(), set.count()));
        let others = sets.split_off(sets.partition_point(|s| s.without(case.front).count() == 0));
        let list = |sets: Vec<_>| Unhit { clues: Cells::NONE, kept: sets.len(), sets, read: None };
        let mut lists = [vec![list(sets)], vec![list(others)]];
        lists.iter_mut().for_each(|path| path.resize(case.most + 2, list(Vec::new())));
        Self { case, lists, put_off: Some(Vec::new()) }
    }

    /// `Ok` means that the node has no hitter outside those put off, and `Err` holds a hitter.
    /// Depth 0 has the lists of all sets, so a search starts at depth 1.
    pub fn visit(&mut self, (clues, mut live): Node<W>, depth: usize) -> Result<(), Cells<W>> {
        if let Some(nodes) = self.put_off.as_mut().filter(|_| depth == SHARED_DEPTH) {
            nodes.push((clues, live));
            return Ok(());
        }
        for list in self.lists.iter_mut().map(|path| &mut path[depth]) {
            (list.clues, list.kept, list.read) = (clues, 0, Some(0));
        }
        let Case { most, front, budget, .. } = self.case;
        let room = budget - clues.and(front).count();
        // A front that has spent its budget can take no more.
        live = if room == 0 { live.without(front) } else { live };
        // The sets in the front come first. Only its cells can hit them, and it has room for few.
        let (path, zone, left) = match head(&mut self.lists[0][..=depth], 1).is_empty() {
            false => (&mut self.lists[0][..=depth], live.and(front), room),
            true => (&mut self.lists[1][..=depth], live, most - clues.count()),
        };
        let Some(useful) = narrow(head(&mut path[..depth], PACKED), clues, zone, left) else {
            return Ok(());
        };
        live = live.without(zone).or(useful);
        let unhit = head(path, COMPARED * left + 1).iter().map(|set| set.and(useful));
        // With no unhit set, the clues are a hitter.
        let mut choices = unhit.min_by_key(|set| set.count()).ok_or(clues)?;
        // A hitter has a first cell in an unhit set. So each branch may kill its cell for the later.
        while let Some(cell) = choices.first() {
            (choices, live) = (choices.without(cell), live.without(cell));
            let (chosen, mut open) = (clues.or(cell), live);
            for &(region, cap) in &self.case.caps {
                // A region that is one below its cap can take no more.
                if chosen.and(region).count() + 1 >= cap {
                    open = open.without(region);
                }
            }
            self.visit((chosen, open), depth + 1)?;
        }
        Ok(())
    }
}

/// At most `left` cells of the `zone` must hit those of the `sets` that the clues miss. Returns the
/// cells that can be among them, or `None` if it cannot be done.
fn narrow<const W: usize>(
    sets: &[Cells<W>],
    clues: Cells<W>,
    zone: Cells<W>,
    left: usize,
) -> Option<Cells<W>> {
    if left == 1 {
        // One cell must be in them all.
        let mut unhit = sets.iter().filter(|set| !set.meets(clues));
        return unhit.try_fold(zone, |common, &set| set.meets(common).then(|| set.and(common)));
    }
    let (mut taken, mut spare) = (clues, left);
    for &set in sets {
        // Unhit sets that share no cell of the zone need a cell each.
        if !set.meets(taken) {
            (taken, spare) = (taken.or(set.and(zone)), spare.checked_sub(1)?);
        }
    }
    // If they need all the cells, none is left for outside them.
    Some(if spare == 0 { zone.and(taken) } else { zone })
}
