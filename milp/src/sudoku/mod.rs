//! The fewest clues of a Sudoku grid. Cells are numbered row by row from 0.

mod generate;
mod log;
mod models;

use std::ops::ControlFlow::{self, Continue};

pub use generate::Generator;
pub use log::SetLog;
use minclue_instances::Grid;
use minclue_solver::{Separator, small_puzzle};
pub use models::{BilevelModel, Formulation};

use crate::{
    Outcome, Poll, Progress, SolveError,
    bilevel::{self, Separation},
    choice::named,
    clues::{Rivals, Tracker, branch_and_cut, cutting_plane},
};

/// A way to find the fewest clues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The standard bilevel model.
    Bilevel,
    /// The bilevel model with a penalty in place of its coupling constraint.
    BilevelCouplingFree,
    /// Smallest hitting sets, until one is a valid puzzle.
    CuttingPlane,
    /// Branch and cut on the clue variables alone.
    BranchAndCut,
}

named!(Method {
    Bilevel => "bilevel",
    BilevelCouplingFree => "bilevel-coupling-free",
    CuttingPlane => "cutting-plane",
    BranchAndCut => "branch-and-cut",
});

impl Method {
    /// Its bilevel model, if it solves one.
    pub fn formulation(self) -> Option<Formulation> {
        match self {
            Self::Bilevel => Some(Formulation::Standard),
            Self::BilevelCouplingFree => Some(Formulation::CouplingFree),
            Self::CuttingPlane | Self::BranchAndCut => None,
        }
    }
}

/// How to solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// For the bilevel methods.
    pub separation: Separation,
    /// Only decide whether this many clues suffice.
    pub max_clues: Option<usize>,
    /// Steers the local search.
    pub seed: u64,
    /// For the bilevel methods: see [`bilevel::Options::plain`].
    pub plain: bool,
}

impl Options {
    /// The defaults of a method.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            separation: Separation::default(),
            max_clues: None,
            seed: 0,
            plain: false,
        }
    }
}

/// Solves, unless `watch` breaks first. `sets` must be unavoidable sets of the grid.
pub fn solve(
    grid: &Grid,
    sets: &[Vec<usize>],
    options: &Options,
    watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let mut tracker = Tracker::new(options.max_clues, watch);
    let mut rivals = OtherGrids {
        grid,
        separator: Separator::new(grid),
        seed: options.seed.rotate_left(32),
    };
    if let Some(formulation) = options.method.formulation() {
        let options = bilevel::Options {
            separation: options.separation,
            plain: options.plain,
            seed: options.seed,
        };
        let _ = BilevelModel::new(grid, sets, formulation).solve(&options, &mut tracker);
    } else if options.method == Method::BranchAndCut {
        let _ = branch_and_cut::solve(&mut rivals, sets, &mut tracker);
    } else if let Continue(error) = cutting_plane::solve(&mut rivals, sets, &mut tracker) {
        return Err(error);
    }
    Ok(tracker.into_outcome())
}

struct OtherGrids<'a> {
    grid: &'a Grid,
    separator: Separator,
    seed: u64,
}

impl Rivals for OtherGrids<'_> {
    fn items(&self) -> usize {
        self.grid.shape().cells()
    }

    fn unhit_set(&mut self, clues: &[usize], _: Poll) -> ControlFlow<(), Option<Vec<usize>>> {
        Continue(self.separator.unhit_set(clues))
    }

    fn is_quick(&self) -> bool {
        true
    }

    fn guess(&mut self) -> Option<Vec<usize>> {
        // Enough to matter, yet short enough to keep the time limit: a move is dear on 16x16.
        let moves = match self.grid.shape().side() {
            ..9 => 100,
            9 => 2000,
            _ => 10,
        };
        self.seed = self.seed.wrapping_add(1);
        Some(small_puzzle(self.grid, self.seed, moves))
    }
}
