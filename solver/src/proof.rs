//! What a solve's lower bound rests on, and its text as a certificate.

use std::io::{self, Write};

use minclue_instances::{Grid, Puzzle};

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::kernel::{Kernel, Simd, WithSimd};
use crate::pool::Pool;
use crate::rivals::Rivals;

/// A set is left out if it holds one of this many smaller ones. To compare all would take quadratic time.
const COMPARED: usize = 10_000;

/// A case of a split, for the checker to follow: this band or stack has `least` clues or more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hint {
    pub stack: bool,
    /// From 0.
    pub place: usize,
    pub least: usize,
}

/// All that a search has relied on: no puzzle below its bound hits these sets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence<const W: usize> {
    pub sets: Vec<Cells<W>>,
    /// In the order in which they rule out puzzles for each other.
    pub cases: Vec<Hint>,
    /// For a bound from a fractional packing, how often it picks each set.
    pub weights: Vec<u32>,
}

/// The grounds for a solve's lower bound. `docs/certificates.md` says how they are checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    grid: Grid,
    bound: usize,
    puzzle: Option<Puzzle>,
    narrow: Evidence<NARROW>,
    wide: Evidence<WIDE>,
}

impl Proof {
    /// The proof of the bound 0.
    pub fn new(grid: &Grid) -> Self {
        Self {
            grid: grid.clone(),
            bound: 0,
            puzzle: None,
            narrow: Evidence::default(),
            wide: Evidence::default(),
        }
    }

    /// No puzzle has fewer clues.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// Replaces the proof with that of a higher bound.
    pub(crate) fn raise<const W: usize>(&mut self, bound: usize, evidence: Evidence<W>) {
        self.bound = bound;
        match is_narrow(&self.grid) {
            true => self.narrow = evidence.with_width(),
            false => self.wide = evidence.with_width(),
        }
    }

    /// Takes the best puzzle, if it shows that the bound is the optimum.
    pub(crate) fn close(&mut self, best: Option<&Puzzle>) {
        self.puzzle = best.filter(|it| it.clue_count() == self.bound).cloned();
    }

    /// Writes the certificate. This is where the rivals are made, which takes some milliseconds.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "minclue-certificate 1")?;
        writeln!(out, "grid {}\nbound {}", self.grid, self.bound)?;
        if let Some(puzzle) = &self.puzzle {
            writeln!(out, "puzzle {puzzle:#}")?;
        }
        match is_narrow(&self.grid) {
            true => self.write_evidence(&self.narrow, out),
            false => self.write_evidence(&self.wide, out),
        }
    }

    fn write_evidence<const W: usize>(
        &self,
        evidence: &Evidence<W>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for Hint {
            stack,
            place,
            least,
        } in &evidence.cases
        {
            let kind = if *stack { "stack" } else { "band" };
            writeln!(out, "hint case {kind} {} {least}", place + 1)?;
        }
        let mut rivals = Rivals::new(&self.grid);
        // A set with no rival is the solver's fault. Without it, the check fails as it should.
        let mut write = |set: Cells<W>, weight: u32| match rivals.text_within(set) {
            Some(rival) if weight > 0 => writeln!(out, "hint weight {weight}\nrival {rival}"),
            Some(rival) => writeln!(out, "rival {rival}"),
            None => Ok(()),
        };
        if evidence.weights.is_empty() {
            let sets = Kernel::best().dispatch(Smallest(&self.grid, evidence.sets.clone()));
            return sets.into_iter().try_for_each(|set| write(set, 0));
        }
        let mut weighted = evidence.sets.iter().zip(&evidence.weights);
        weighted.try_for_each(|(&set, &weight)| {
            if weight > 0 {
                write(set, weight)
            } else {
                Ok(())
            }
        })
    }
}

impl<const W: usize> Evidence<W> {
    /// The same evidence, for `V` equal to `W`.
    fn with_width<const V: usize>(self) -> Evidence<V> {
        let copy = |set: Cells<W>| Cells(std::array::from_fn(|word| set.0[word]));
        Evidence {
            sets: self.sets.into_iter().map(copy).collect(),
            cases: self.cases,
            weights: self.weights,
        }
    }
}

/// Sorts sets by size, and drops those that hold another: what hits the smaller hits them too.
struct Smallest<'a, const W: usize>(&'a Grid, Vec<Cells<W>>);

impl<const W: usize> WithSimd for Smallest<'_, W> {
    type Output = Vec<Cells<W>>;

    fn call<S: Simd>(self, simd: S) -> Self::Output {
        let (mut kept, mut sets) = (Pool::<W>::new(self.0), self.1);
        sets.sort_by_cached_key(|&set| (set.len(), set));
        sets.dedup();
        sets.retain(|&set| {
            let is_needed = simd.run(
                #[inline(always)]
                || kept.first_unhit(simd, kept.all_cells - set).is_none(),
            );
            if is_needed && kept.sets.len() < COMPARED {
                kept.sets.push(set);
            }
            is_needed
        });
        sets
    }
}
