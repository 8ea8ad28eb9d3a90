//! Integer bilevel linear programs, by the branch and cut of Fischetti, Ljubić, Monaci and Sinnl,
//! or on the leader's columns alone where the leader only blocks the follower.
//!
//! Where the follower has several best answers, the leader picks one (the optimistic reading).

mod blocking;
mod enclose;
mod farkas;
mod follower;
mod intersection;
mod prepare;
mod referee;

use std::{collections::HashSet, ops::ControlFlow, path::Path};

use follower::Follower;
use referee::BilevelReferee;

use crate::{
    InputError, Status,
    choice::named,
    formats::{
        self,
        integer::{Unit, add, adopt_constants},
    },
    program::Program,
    tree::{self, Lps, State, Watch},
};

/// How the answer that defines an intersection cut is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separation {
    /// The follower's best answer.
    Sep1,
    /// The better answer that leaves the bilevel-free polyhedron with the fewest facets.
    #[default]
    Sep2,
    /// SEP2, and a second cut from Xu's polyhedron.
    Mix,
}

named!(Separation { Sep1 => "sep1", Sep2 => "sep2", Mix => "mix" });

/// How to solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// For the intersection cuts. A blocking game has none, unless the solve is plain.
    pub separation: Separation,
    /// Uses nothing that the thesis's solver did not have.
    pub plain: bool,
    /// Steers the local search, which a plain solve does not use.
    pub seed: u64,
}

impl Options {
    /// The options of a user who may have named neither. Separations belong to the thesis's
    /// algorithm, so naming one makes plain the default.
    pub fn asking_for(separation: Option<Separation>, plain: Option<bool>) -> Self {
        Self {
            separation: separation.unwrap_or_default(),
            plain: plain.unwrap_or(separation.is_some()),
            seed: 0,
        }
    }
}

/// A bilevel program that can be solved exactly.
pub struct Problem {
    names: Vec<String>,
    /// The high-point relaxation.
    program: Program,
    /// Its rows that the follower does not see.
    leader_rows: Vec<usize>,
    follower: Follower,
    /// The user's objective is `offset` plus the program's, in this unit.
    unit: Unit,
    offset: f64,
}

/// Where a solve stands, in the terms of the user's objective.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The value of the best solution.
    pub objective: Option<f64>,
    /// No solution is better.
    pub bound: Option<f64>,
    /// Branch-and-bound nodes.
    pub nodes: u64,
    /// Cuts made.
    pub cuts: u64,
}

impl Progress {
    /// The distance between the objective and the bound, in percent of the objective.
    pub fn gap(&self) -> Option<f64> {
        let (objective, bound) = (self.objective?, self.bound?);
        if objective == bound {
            return Some(0.0);
        }
        Some(100.0 * ((objective - bound) / objective).abs()).filter(|gap| gap.is_finite())
    }
}

/// How a solve ended, and with what.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Optimal, infeasible or stopped.
    pub status: Status,
    /// The last progress.
    pub progress: Progress,
    /// The name and value of each variable in the best solution.
    pub solution: Option<Vec<(String, i64)>>,
}

impl Problem {
    /// Reads an MPS or LP file and its MibS auxiliary file, by index or by name.
    pub fn read(model_file: &Path, auxiliary_file: &Path) -> Result<Self, InputError> {
        let mut model = formats::read_model(model_file)?;
        let roles = formats::read(auxiliary_file, |text| {
            formats::auxiliary::parse(text, &mut model)
        })?;
        // The follower does not see the leader's constraints.
        let columns: HashSet<_> = roles.columns.iter().map(|it| it.0).collect();
        let rows: HashSet<_> = roles.rows.iter().collect();
        adopt_constants(&mut model, |row, column| {
            rows.contains(&row) || !columns.contains(&column)
        });
        let problem = Self::new(&model, &roles);
        problem.map_err(|cause| InputError::new(model_file, None, cause))
    }

    /// Whether the leader maximises.
    pub fn maximises(&self) -> bool {
        self.unit.times(1) < 0.0
    }

    /// Whether the leader only blocks the follower, so that a solve that is not plain works on the
    /// leader's columns alone.
    pub fn is_blocking_game(&self) -> bool {
        blocking::Game::find(self).is_some()
    }

    /// Solves it, unless `watch` breaks first.
    pub fn solve(
        &self,
        separation: Separation,
        watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Outcome {
        self.solve_in_view(separation, &mut |now| watch(&now.progress))
    }

    /// As [`Self::solve`], but `watch` sees the whole outcome that a stop would have.
    pub fn solve_in_view(
        &self,
        separation: Separation,
        watch: &mut dyn FnMut(&Outcome) -> ControlFlow<()>,
    ) -> Outcome {
        let options = Options {
            separation,
            ..Options::default()
        };
        self.solve_with(&options, watch)
    }

    /// As [`Self::solve_in_view`], with every option.
    pub fn solve_with(
        &self,
        options: &Options,
        watch: &mut dyn FnMut(&Outcome) -> ControlFlow<()>,
    ) -> Outcome {
        let (mut state, mut shown) = (State::default(), None);
        let mut now = Outcome {
            status: Status::Stopped,
            progress: self.progress(&state),
            solution: None,
        };
        let mut update = |now: &mut Outcome, state: &State| {
            now.progress = self.progress(state);
            if let Some((value, point)) = &state.best
                && shown.replace(*value) != Some(*value)
            {
                let names = self.names.iter().cloned();
                now.solution = Some(names.zip(point.iter().copied()).collect());
            }
        };
        let end = self.search(options, &mut state, &mut |state| {
            update(&mut now, state);
            watch(&now)
        });
        update(&mut now, &state);
        now.status = match (end, &state.best) {
            (ControlFlow::Break(()), _) => Status::Stopped,
            (_, Some(_)) => Status::Optimal,
            (_, None) => Status::Infeasible,
        };
        now
    }

    pub(crate) fn search(
        &self,
        options: &Options,
        state: &mut State,
        watch: Watch,
    ) -> ControlFlow<()> {
        if !options.plain
            && let Some(game) = blocking::Game::find(self)
        {
            return game.solve(options.seed, state, watch);
        }
        let lps = if options.plain {
            Lps::Highs
        } else {
            Lps::BySize
        };
        let mut referee = BilevelReferee::new(&self.follower, options.separation, lps);
        tree::search(&self.program, &mut referee, lps, state, watch)
    }

    fn progress(&self, state: &State) -> Progress {
        let in_users_terms = |value| add(self.unit.times(value), self.offset);
        Progress {
            objective: state.best.as_ref().map(|best| in_users_terms(best.0)),
            bound: state.bound.map(in_users_terms),
            nodes: state.nodes,
            cuts: state.cuts,
        }
    }
}
