//! The search of one case. A *hitter* is a set of cells that meets every set.

use super::cells::Cells;
use super::unhit::{Unhit, head};

/// The hitters of at most `most` cells that have at most `budget` in the front, and keep the caps.
#[derive(Clone)]
pub struct Case<const W: usize> {
    pub most: usize,
    pub front: Cells<W>,
    pub budget: usize,
    /// Regions, each with a number of cells that a hitter stays below there.
    pub caps: Vec<(Cells<W>, usize)>,
}

/// The hitters of the case that hold all the `clues`, and otherwise only `live` cells.
#[derive(Clone, Copy)]
pub struct Node<const W: usize> {
    pub clues: Cells<W>,
    pub live: Cells<W>,
    pub count: usize,
}

#[derive(Clone)]
pub struct Search<const W: usize> {
    case: Case<W>,
    /// By depth: the unhit sets that lie wholly in the front, and the other unhit sets.
    lists: [Vec<Unhit<W>>; 2],
    /// Nodes at this depth are not searched, but put off.
    pub horizon: usize,
    pub put_off: Vec<Node<W>>,
}

impl<const W: usize> Search<W> {
    pub fn new(case: Case<W>, mut sets: Vec<Cells<W>>) -> Self {
        sets.sort_by_cached_key(|set| (set.without(case.front).count(), set.count()));
        let rest = sets.split_off(sets.partition_point(|s| s.without(case.front).count() == 0));
        let mut lists = [vec![Unhit::all(sets)], vec![Unhit::all(rest)]];
        for path in &mut lists {
            path.resize(case.most + 3, Unhit::all(Vec::new()));
        }
        Self {
            case,
            lists,
            horizon: 5,
            put_off: Vec::new(),
        }
    }

    /// `Ok` means that the node has no hitter, outside the nodes that were put off.
    pub fn visit(&mut self, mut node: Node<W>, depth: usize) -> Result<(), Cells<W>> {
        if depth == self.horizon {
            self.put_off.push(node);
            return Ok(());
        }
        let Case {
            most,
            front,
            budget,
            ..
        } = self.case;
        self.lists[0][depth].restart(node.clues);
        self.lists[1][depth].restart(node.clues);
        // While the front has a live cell, all clues so far are in the front.
        if node.count >= budget {
            node.live = node.live.without(front);
        }
        let (list, zone, left) = match node.live.meets(front) {
            true => (0, node.live.and(front), budget - node.count),
            false if head(&mut self.lists[0][..=depth], 1).is_empty() => {
                (1, node.live, most - node.count)
            }
            false => return Ok(()),
        };
        let Some(useful) = self.narrow(list, depth, node.clues, zone, left) else {
            return Ok(());
        };
        node.live = node.live.without(zone).or(useful);
        let sets = head(&mut self.lists[list][..=depth], 8 * left + 1).iter();
        let smallest = sets
            .map(|set| set.and(useful))
            .min_by_key(|set| set.count());
        if smallest.is_none() && list == 1 {
            return Err(node.clues);
        }
        let mut choices = smallest.unwrap_or(useful);
        while let Some(cell) = choices.first().map(Cells::one) {
            choices = choices.without(cell);
            node.live = node.live.without(cell);
            let mut child = Node {
                clues: node.clues.or(cell),
                count: node.count + 1,
                ..node
            };
            for &(region, cap) in &self.case.caps {
                if child.clues.and(region).count() + 1 >= cap {
                    child.live = child.live.without(region);
                }
            }
            self.visit(child, depth + 1)?;
        }
        match smallest {
            Some(_) => Ok(()),
            None => self.visit(node, depth + 1),
        }
    }

    fn narrow(
        &mut self,
        list: usize,
        depth: usize,
        clues: Cells<W>,
        zone: Cells<W>,
        left: usize,
    ) -> Option<Cells<W>> {
        let sets = head(&mut self.lists[list][..depth], 128);
        if left == 1 {
            let mut unhit = sets.iter().filter(|set| !set.meets(clues));
            return unhit.try_fold(zone, |common, &set| {
                set.meets(common).then(|| set.and(common))
            });
        }
        let (mut taken, mut packed) = (clues, 0);
        for &set in sets {
            if !set.meets(taken) {
                (taken, packed) = (taken.or(set.and(zone)), packed + 1);
                if packed > left {
                    return None;
                }
            }
        }
        Some(if packed == left {
            zone.and(taken)
        } else {
            zone
        })
    }
}
