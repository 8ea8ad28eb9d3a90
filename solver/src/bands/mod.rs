//! Method `bands`, for 9x9 grids.
//!
//! Some band has at least a third of the clues, so the other two, the *front*, have few. The method lists the fronts
//! that hit all the sets inside them, and then tries to complete each in the *last band*.
//! The split, and the use of minirow pairs, are ideas of G. Penet's sk_is18 and of the forum member "blue".

#[cfg(test)]
mod brute_force;
mod front;
mod last_band;
mod minirows;
mod plan;
mod sets;
mod sieve;
#[cfg(test)]
mod tests;
mod view;

use std::ops::{ControlFlow, Range};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::cells::Cells;
use crate::engine::{Context, Engine};
use crate::kernel::Simd;
use crate::pool::Pool;
use crate::proof::{Evidence, Hint};
use front::Front;
use last_band::{Candidate, LastBand};
use plan::{COMMON_LEVEL, Case, Node};
use sets::Sets;
use sieve::Sieve;
use view::View;

/// The last level that takes milliseconds.
const CHEAP_LEVEL: usize = 15;
/// The depth at which a case is cut into parts.
const PART_DEPTH: usize = 3;
const BREADTH_FIRST_LEVELS: usize = 5;
/// The fewest fronts that are sifted together.
const BATCH: usize = 400;
/// The most, so that sets learnt from them soon reach the sieve. A multiple of what it takes at once.
const LARGEST_BATCH: usize = 4096;
/// Random paths from which a view's work is estimated.
const PROBES: usize = 200;

pub(crate) struct Part {
    case: Case,
    node: Node,
}

#[derive(Default)]
pub(crate) struct Bands {
    sets: [Sets; 6],
    front: Front,
    sieve: Sieve,
    last_band: LastBand,
    /// By view, the fronts that passed the sieve.
    survivors: [usize; 6],
    /// The cases of the last split, if this engine made it.
    cases: Vec<Case>,
}

impl Engine<3> for Bands {
    type Part = Part;

    const MOVES_FOR_NODES: (u64, u64) = (1, 100_000);

    /// A level costs five times the one below it, and a puzzle ends it early. So it pays to start at the
    /// fewest clues that are common, and to go down if there is a puzzle.
    fn level_for_optimum(bound: usize, best: usize) -> usize {
        Self::level_for_question(bound, bound.max(COMMON_LEVEL).min(best - 1))
    }

    /// Before a dear level, a cheap one gives a run that is stopped a bound to show.
    fn level_for_question(bound: usize, clues: usize) -> usize {
        if bound <= CHEAP_LEVEL && clues >= COMMON_LEVEL {
            CHEAP_LEVEL
        } else {
            clues
        }
    }

    fn split<S: Simd>(&mut self, simd: S, pool: &mut Pool<3>, clues: usize) -> Vec<Part> {
        let work = std::array::from_fn(|index| {
            self.estimate_work(
                simd,
                pool,
                View {
                    transposed: index >= 3,
                    last: index % 3,
                },
                clues,
            )
        });
        let cases = plan::cheapest(clues, work);
        self.cases.clone_from(&cases);
        self.parts(simd, pool, &cases)
    }

    fn testify(&self, evidence: &mut Evidence<3>) {
        for (index, sets) in self.sets.iter().enumerate() {
            let (transposed, last) = (index >= 3, index % 3);
            evidence
                .sets
                .extend(sets.stocked(View { transposed, last }));
        }
        evidence.cases.extend(self.cases.iter().map(|case| Hint {
            stack: case.view.transposed,
            place: case.view.last,
            least: case.clues - case.budget,
        }));
    }

    fn explore<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        Part { case, node }: &Part,
    ) -> ControlFlow<()> {
        let simd = context.simd;
        let sets = &mut self.sets[case.view.index()];
        sets.absorb(case.view, context.pool);
        sets.stock(context, case.view, case.budget)?;
        simd.run(
            #[inline(always)]
            || {
                self.front.leaves.clear();
                let mut stack = vec![*node];
                while let Some(node) = stack.pop() {
                    let (left, siblings) = (case.budget - node.clues.len(), stack.len());
                    if self.front.branch(
                        simd,
                        &self.sets[case.view.index()].front,
                        case,
                        node,
                        &mut stack,
                    ) && case.may_leave(left)
                    {
                        self.front.add_leaf(simd, node.clues);
                    }
                    let mut nodes = 1;
                    if (2..=BREADTH_FIRST_LEVELS).contains(&left) {
                        nodes += simd.run(
                            #[inline(always)]
                            || self.front.finish(simd, case, &stack[siblings..], left - 1),
                        );
                        stack.truncate(siblings);
                    }
                    stack[siblings..].reverse();
                    context.count_nodes(nodes)?;
                    if self.front.leaves.len() >= BATCH || stack.is_empty() {
                        self.complete_leaves(context, case)?;
                    }
                }
                ControlFlow::Continue(())
            },
        )
    }
}

impl Bands {
    /// Cuts the cases into parts. The cases with the smaller budget come first: they take little time and hold most puzzles.
    fn parts<S: Simd>(&mut self, simd: S, pool: &Pool<3>, cases: &[Case]) -> Vec<Part> {
        let mut parts = Vec::new();
        for &case in cases {
            self.sets[case.view.index()].absorb(case.view, pool);
            let sets = &self.sets[case.view.index()].front;
            let mut nodes = vec![root(pool, case.view)];
            for _ in 0..PART_DEPTH {
                for node in std::mem::take(&mut nodes) {
                    let before = nodes.len();
                    if simd.run(
                        #[inline(always)]
                        || self.front.branch(simd, sets, &case, node, &mut nodes),
                    ) {
                        // The node is a front itself, which its children do not cover.
                        nodes.truncate(before);
                        nodes.push(node);
                    }
                }
            }
            parts.extend(nodes.into_iter().map(|node| Part { case, node }));
        }
        parts
    }

    /// Knuth's estimate, from random paths, of the nodes just above the leaves of a typical case.
    fn estimate_work<S: Simd>(&mut self, simd: S, pool: &Pool<3>, view: View, clues: usize) -> f64 {
        let case = Case {
            view,
            clues,
            budget: (2 * clues / 3).saturating_sub(1),
            caps: [clues; 2],
            least: 0,
        };
        if case.budget < 9 {
            // Any split is done sooner than the estimate.
            return 1.0;
        }
        let sets = &mut self.sets[view.index()];
        sets.absorb(view, pool);
        let (mut rng, mut children, mut total) = (ChaCha8Rng::seed_from_u64(0), Vec::new(), 0.0);
        let root = root(pool, view);
        for _ in 0..PROBES {
            let (mut node, mut weight) = (root, 1.0);
            for _ in 2..case.budget {
                children.clear();
                simd.run(
                    #[inline(always)]
                    || {
                        self.front
                            .branch(simd, &sets.front, &case, node, &mut children)
                    },
                );
                weight *= children.len() as f64;
                let Some(&child) =
                    children.get(rng.random_range(0..children.len().max(1) as u32) as usize)
                else {
                    break;
                };
                node = child;
            }
            total += weight;
        }
        total
    }

    #[inline(always)]
    fn complete_leaves<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        case: &Case,
    ) -> ControlFlow<()> {
        let count = self.front.leaves.len();
        for start in (0..count).step_by(LARGEST_BATCH) {
            self.complete_batch(context, case, start..count.min(start + LARGEST_BATCH))?;
        }
        self.front.leaves.clear();
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn complete_batch<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        case: &Case,
        batch: Range<usize>,
    ) -> ControlFlow<()> {
        let (view, sets) = (case.view, &mut self.sets[case.view.index()]);
        context.count_nodes(batch.len())?;
        let live = view.look(context.pool.allowed).0[2];
        self.sieve.sift(
            context.simd,
            sets,
            &self.front.leaves,
            batch,
            live,
            case.clues,
        );
        for index in 0..self.sieve.survivors.len() {
            let [first, second, thirds, chosen, live] = self.sieve.survivors.get(index);
            let candidate = Candidate {
                view,
                front: Cells([first, second]),
                thirds,
                likely: &self.sieve.others,
                sets,
            };
            self.survivors[view.index()] += 1;
            if deserves_study(self.survivors[view.index()]) && !candidate.study(context)? {
                continue;
            }
            self.last_band.complete(
                context,
                &candidate,
                Cells([chosen]),
                Cells([live]),
                case.clues - Cells([first, second, chosen]).len(),
            )?;
        }
        sets.absorb(view, context.pool);
        ControlFlow::Continue(())
    }
}

/// Early survivors teach the most, so the sample thins out, down to one in 256.
fn deserves_study(survivors: usize) -> bool {
    survivors.is_multiple_of((survivors / 16 + 1).min(256))
}

fn root(pool: &Pool<3>, view: View) -> Node {
    let Cells([first, second, _]) = view.look(pool.allowed);
    Node {
        clues: Cells::EMPTY,
        live: Cells([first, second]),
    }
}
