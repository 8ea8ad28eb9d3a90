//! Method `anytime`, for 16x16 grids: branch and bound on the linear relaxation, in turns with the local search.

mod relaxation;

use std::ops::ControlFlow;

use crate::cells::{Cells, WIDE};
use crate::engine::{Context, Engine};
use crate::kernel::{LANES, Simd};
use crate::pool::Pool;
use relaxation::{CLUE, MOST_SETS, Node, Relaxation};

/// The sets in the relaxation.
const SETS: usize = 500;
/// The steps that solve a relaxation from nothing, and those between two looks at the lanes.
const FIRST_STEPS: usize = 400;
const ROUND: usize = 20;
/// A node branches if this many more rounds like its last would not end it.
const PATIENCE: u32 = 10;
/// A level is cut into parts at this depth. The nodes above it fit in the lanes.
const PART_DEPTH: usize = 5;
const ROUNDS_BETWEEN_EVENTS: usize = 16;

#[derive(Default)]
pub(crate) struct Anytime<const W: usize> {
    tree: Option<Tree<W>>,
}

pub(crate) struct Part<const W: usize> {
    clues: Cells<W>,
    live: Cells<W>,
    level: usize,
}

struct Tree<const W: usize> {
    relaxation: Relaxation,
    /// Its point is where each part starts from.
    root: Node<W>,
    /// By cell, for the branch without it and the one with it.
    gains: Vec<[Gain; 2]>,
}

/// How much the bound has risen in branches of one kind, and how far they moved the cell's share.
#[derive(Clone, Copy)]
struct Gain {
    rise: f32,
    distance: f32,
}

/// A node, and how it came about.
struct Branch<const W: usize> {
    node: Node<W>,
    /// The cell that was decided last, and the parent's share of it and bound.
    origin: Option<(usize, f32, u32)>,
    /// Its bound after the last round.
    bound: Option<u32>,
}

impl<const W: usize> Engine<W> for Anytime<W> {
    type Part = Part<W>;

    const MOVES_FOR_NODES: (u64, u64) = if W == WIDE { (8, 1) } else { (1, 10) };

    fn split<S: Simd>(&mut self, simd: S, pool: &mut Pool<W>, level: usize) -> Vec<Part<W>> {
        let tree = self.tree.get_or_insert_with(|| Tree::new(simd, pool));
        let mut nodes = vec![tree.root.clone()];
        for _ in 0..PART_DEPTH.min(level) {
            solve(simd, &mut tree.relaxation, &mut nodes, FIRST_STEPS / 4);
            for node in std::mem::take(&mut nodes) {
                match tree.best_cell(&node, node.live) {
                    Some((_, cell)) => nodes.extend(children(node, cell)),
                    None => nodes.push(node),
                }
            }
        }
        let part = |Node { clues, live, .. }| Part { clues, live, level };
        nodes.into_iter().map(part).collect()
    }

    fn explore<S: Simd>(&mut self, context: &mut Context<S, W>, part: &Part<W>) -> ControlFlow<()> {
        let simd = context.simd;
        let tree = self
            .tree
            .get_or_insert_with(|| Tree::new(simd, context.pool));
        let mut top = [Node {
            clues: part.clues,
            live: part.live,
            ..tree.root.clone()
        }];
        solve(simd, &mut tree.relaxation, &mut top, FIRST_STEPS / 4);
        let mut stack = Vec::from(top.map(|node| Branch {
            node,
            origin: None,
            bound: None,
        }));
        let mut lanes: [Option<Branch<W>>; LANES] = Default::default();
        for round in 1usize.. {
            for (lane, slot) in lanes.iter_mut().enumerate().filter(|it| it.1.is_none()) {
                *slot = stack
                    .pop()
                    .inspect(|it| tree.relaxation.load(lane, &it.node));
            }
            if lanes.iter().all(Option::is_none) {
                break;
            }
            let bounds = solve::<S, W>(simd, &mut tree.relaxation, &mut [], ROUND);
            for (lane, (slot, bound)) in lanes.iter_mut().zip(bounds).enumerate() {
                let gap = (part.level.min(1000) as u32 * CLUE).checked_sub(bound);
                if let Some(mut branch) =
                    slot.take_if(|it| gap.is_none_or(|gap| it.has_stalled(bound, gap)))
                {
                    context.count_nodes(1)?;
                    tree.learn(&branch, bound);
                    if gap.is_some() {
                        tree.relaxation.save(lane, &mut branch.node);
                        tree.branch(context, branch.node, bound, part.level, &mut stack)?;
                    }
                }
            }
            if round.is_multiple_of(ROUNDS_BETWEEN_EVENTS) {
                context.report(None)?;
            }
        }
        context.report(None)
    }
}

impl<const W: usize> Branch<W> {
    /// Takes a round's bound. True if it closes the gap too slowly.
    fn has_stalled(&mut self, bound: u32, gap: u32) -> bool {
        let before = self.bound.replace(bound);
        before.is_some_and(|before| bound.saturating_sub(before) <= gap / PATIENCE)
    }
}

impl<const W: usize> Tree<W> {
    /// Keeps the sets that are small and that the root's shares cover least.
    fn new<S: Simd>(simd: S, pool: &Pool<W>) -> Self {
        let solve_root = |sets: &[Cells<W>]| {
            let (shares, prices) = Default::default();
            let mut root = [Node {
                clues: Cells::EMPTY,
                live: pool.allowed,
                shares,
                prices,
            }];
            let mut relaxation = Relaxation::new(pool.all_cells.len(), sets);
            solve(simd, &mut relaxation, &mut root, FIRST_STEPS);
            let [root] = root;
            (relaxation, root)
        };
        let mut sets = Vec::from_iter(pool.sets.iter().take(MOST_SETS));
        let (_, root) = solve_root(&sets);
        let cover = |set: &Cells<W>| set.iter().map(|cell| root.share(cell)).sum::<f32>();
        sets.sort_by_cached_key(|set| (cover(set) + set.len() as f32 / 20.0).to_bits());
        sets.truncate(SETS);
        sets.sort_by_key(|set| set.len());
        let (relaxation, root) = solve_root(&sets);
        let gains = vec![
            [Gain {
                rise: 0.3,
                distance: 0.5
            }; 2];
            pool.all_cells.len()
        ];
        Self {
            relaxation,
            root,
            gains,
        }
    }

    /// Stacks the children of a node that its bound does not end, or reports its clues if they are a puzzle.
    fn branch<S: Simd>(
        &self,
        context: &mut Context<S, W>,
        node: Node<W>,
        bound: u32,
        level: usize,
        stack: &mut Vec<Branch<W>>,
    ) -> ControlFlow<()> {
        let simd = context.simd;
        let known = simd.run(
            #[inline(always)]
            || context.pool.first_unhit(simd, node.clues),
        );
        let unhit = match known {
            None => context.new_set(node.clues)?,
            known => known,
        };
        let Some(unhit) = unhit else {
            return context.report(Some(node.clues));
        };
        let needed = self.best_cell(&node, unhit & node.live);
        let Some((_, needed)) = needed.filter(|_| node.clues.len() < level) else {
            return ControlFlow::Continue(());
        };
        // Where the shares are whole, only a set that the relaxation lacks leads on.
        let split = self.best_cell(&node, node.live).filter(|it| it.0 > 0.0);
        let cell = split.map_or(needed, |it| it.1);
        let origin = Some((cell, node.share(cell), bound));
        stack.extend(children(node, cell).map(|node| Branch {
            node,
            origin,
            bound: None,
        }));
        ControlFlow::Continue(())
    }

    /// The cell whose two branches should both raise the bound most, after its score. The weaker branch, without it, counts twice.
    fn best_cell(&self, node: &Node<W>, cells: Cells<W>) -> Option<(f32, usize)> {
        let score = |cell: usize| {
            let [without, with] = self.gains[cell].map(|it| it.rise / it.distance);
            let share = node.share(cell);
            let without = without * share;
            without * without * with * (1.0 - share)
        };
        (cells.iter().map(|cell| (score(cell), cell))).max_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn learn(&mut self, branch: &Branch<W>, bound: u32) {
        if let Some((cell, share, before)) = branch.origin {
            let is_clue = !branch.node.clues.misses(Cells::single(cell));
            let gain = &mut self.gains[cell][usize::from(is_clue)];
            gain.rise += bound.saturating_sub(before) as f32 / CLUE as f32;
            gain.distance += if is_clue { 1.0 - share } else { share };
        }
    }
}

/// The node without the cell, and with it as a clue.
fn children<const W: usize>(mut node: Node<W>, cell: usize) -> [Node<W>; 2] {
    node.live -= Cells::single(cell);
    let clues = node.clues | Cells::single(cell);
    [node.clone(), Node { clues, ..node }]
}

/// Puts the nodes in the first lanes, makes steps in all, and gives the nodes their new points. Returns the bounds.
fn solve<S: Simd, const W: usize>(
    simd: S,
    relaxation: &mut Relaxation,
    nodes: &mut [Node<W>],
    steps: usize,
) -> [u32; LANES] {
    (nodes.iter().enumerate()).for_each(|(lane, node)| relaxation.load(lane, node));
    let bounds = simd.run(
        #[inline(always)]
        || {
            for _ in 0..steps {
                relaxation.step(simd);
            }
            relaxation.bounds(simd)
        },
    );
    (nodes.iter_mut().enumerate()).for_each(|(lane, node)| relaxation.save(lane, node));
    bounds
}
