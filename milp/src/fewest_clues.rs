//! The Fewest Clue Problem of any binary program (the paper's section 6): the fewest variables
//! whose values, once revealed, leave one given solution as the only one.

use std::{
    ops::ControlFlow::{self, Continue},
    path::Path,
};

use crate::{
    InputError, Outcome, Poll, Progress, Status, bilevel,
    choice::named,
    clues::{self, Rivals, Tracker, branch_and_cut},
    formats::{
        self, binary, integer,
        model::{Model, Roles},
    },
    mip,
    program::{Program, Row},
    tree,
};

/// Which variables may be revealed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reveal {
    /// Any, as the paper defines the problem.
    #[default]
    Any,
    /// Those at 1, as in the paper's model and in Sudoku.
    Ones,
}

named!(Reveal { Any => "any", Ones => "ones" });

/// A way to find the fewest clues.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Branch and cut on the clue variables alone.
    #[default]
    BranchAndCut,
    /// The paper's bilevel model.
    Bilevel,
}

named!(Method { BranchAndCut => "branch-and-cut", Bilevel => "bilevel" });

/// A binary program and one of its solutions. The objective plays no part.
pub struct Problem {
    names: Vec<String>,
    has_objective: bool,
    /// Its costs count the variables that differ from the solution, less a constant.
    program: Program,
    solution: Vec<i64>,
    /// The variables that may be revealed, which are the items of [`Progress::best`].
    candidates: Vec<usize>,
}

impl Problem {
    /// Reads an LP or MPS file, and a solution as a solver writes it.
    pub fn read(
        model_file: &Path,
        solution_file: &Path,
        reveal: Reveal,
    ) -> Result<Self, InputError> {
        let mut model = formats::read_model(model_file)?;
        integer::adopt_constants(&mut model, |_, _| true);
        let in_model = |cause| InputError::new(model_file, None, cause);
        let not_a_solution =
            |what: String| InputError::new(solution_file, None, format!("it breaks {what}"));
        let by_constraint = binary::rows(&model).map_err(in_model)?;
        let mut rows = by_constraint.concat();
        let mut domain = binary::domain(&model, &rows).map_err(in_model)?;
        let mut solution =
            formats::read(solution_file, |text| formats::solution::parse(text, &model))?;
        for (constraint, sides) in model.constraints.iter().zip(&by_constraint) {
            if !sides.iter().all(|row| row.holds(&solution)) {
                return Err(not_a_solution(format!("constraint {}", constraint.name)));
            }
        }
        for ((column, (lower, upper)), value) in
            model.columns.iter().zip(domain.ranges()).zip(&solution)
        {
            if !(lower..=upper).contains(value) {
                return Err(not_a_solution(format!("the bounds of {}", column.name)));
            }
        }
        let is_constant = |column: usize| model.columns[column].constant().is_some();
        for column in (0..solution.len()).filter(|&column| is_constant(column)) {
            (domain.lower[column], domain.upper[column], solution[column]) = (0, 0, 0);
        }
        for row in &mut rows {
            binary::move_constants_right(row, &model);
        }
        let may_reveal = |column: usize| {
            !is_constant(column) && (reveal == Reveal::Any || solution[column] == 1)
        };
        let cost = |column| {
            if may_reveal(column) {
                1 - 2 * solution[column]
            } else {
                0
            }
        };
        let costs = (0..solution.len()).map(cost).collect();
        Ok(Self {
            names: model.column_names(),
            has_objective: (model.columns.iter())
                .any(|it| it.cost != 0.0 && it.constant().is_none()),
            program: Program {
                costs,
                domain,
                rows,
            },
            candidates: (0..solution.len())
                .filter(|&column| may_reveal(column))
                .collect(),
            solution,
        })
    }

    /// Whether the model came with an objective, which is ignored.
    pub fn has_objective(&self) -> bool {
        self.has_objective
    }

    /// The name and value of an item of [`Progress::best`].
    pub fn clue(&self, item: usize) -> (&str, i64) {
        let column = self.candidates[item];
        (&self.names[column], self.solution[column])
    }

    /// Solves it, unless `watch` breaks first. It is infeasible if revealing all that may be
    /// revealed still leaves a second solution.
    pub fn solve(
        &self,
        method: Method,
        watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Outcome {
        let mut tracker = Tracker::new(None, watch);
        let (items, mut rivals) = (self.candidates.len(), self);
        let all = Vec::from_iter(0..items);
        let check = rivals.unhit_set(&all, &mut || tracker.poll());
        if check == Continue(None) {
            tracker.offer(all);
            let _ = match method {
                Method::BranchAndCut => self.branch_and_cut(&mut tracker),
                Method::Bilevel => {
                    let options = bilevel::Options::default();
                    clues::bilevel::solve(&self.bilevel(), items, 0, &options, &mut tracker)
                }
            };
        }
        let mut outcome = tracker.into_outcome();
        if let Continue(Some(_)) = check {
            outcome.status = Status::Infeasible;
        }
        outcome
    }

    /// Starts from greedy clues, so that a solve that is stopped has some to show.
    fn branch_and_cut(mut self: &Self, tracker: &mut Tracker) -> ControlFlow<()> {
        let (mut clues, mut sets) = (Vec::new(), Vec::new());
        while let Some(set) = self.unhit_set(&clues, &mut || tracker.poll())? {
            clues.extend(set.first());
            sets.push(set);
        }
        tracker.offer(clues.clone());
        for place in (0..clues.len()).rev() {
            let clue = clues.remove(place);
            match self.unhit_set(&clues, &mut || tracker.poll())? {
                Some(set) => {
                    clues.insert(place, clue);
                    sets.push(set);
                }
                None => tracker.offer(clues.clone()),
            }
        }
        tracker.progress.lazy_cuts = sets.len() as u64;
        branch_and_cut::solve(&mut self, &sets, tracker)
    }

    /// NG without z: some variable differs from the solution.
    fn no_good(&self) -> Row {
        let flips = self.solution.iter().map(|value| 1 - 2 * value);
        Row::at_least(flips.enumerate(), 1 - self.solution.iter().sum::<i64>())
    }

    /// The paper's model, with links for revealed zeros as well.
    fn bilevel(&self) -> bilevel::Problem {
        let (mut model, items) = (Model::default(), self.candidates.len());
        for item in 0..items {
            model.binary(&format!("y{item}"), 1.0);
        }
        for (column, (lower, upper)) in self.program.domain.float_ranges().enumerate() {
            let x = model.binary(&format!("x{column}"), 0.0);
            (model.columns[x].lower, model.columns[x].upper) = (lower, upper);
        }
        let z = model.binary("z", 0.0);
        let mut add = |row: &Row, extra: Option<(usize, f64)>| {
            let terms = row
                .terms
                .iter()
                .map(|&(column, factor)| (items + column, factor as f64));
            model.at_least(
                String::new(),
                terms.chain(extra).collect(),
                row.least as f64,
            )
        };
        for row in &self.program.rows {
            add(row, None);
        }
        for (item, &column) in self.candidates.iter().enumerate() {
            let value = self.solution[column];
            add(
                &Row::at_least([(column, 2 * value - 1)], value - 1),
                Some((item, -1.0)),
            );
        }
        let last = add(&self.no_good(), Some((z, 1.0)));
        model.at_least(String::new(), vec![(z, 1.0)], 1.0);
        let roles = Roles {
            columns: (items..z).map(|x| (x, 0.0)).chain([(z, 1.0)]).collect(),
            rows: (0..=last).collect(),
        };
        bilevel::Problem::new(&model, &roles).expect("the model is binary and its rows are integer")
    }
}

impl Rivals for &Problem {
    fn items(&self) -> usize {
        self.candidates.len()
    }

    /// The nearest other solution gives a minimal set. That there is none, our own tree proves.
    fn unhit_set(&mut self, clues: &[usize], poll: Poll) -> ControlFlow<(), Option<Vec<usize>>> {
        let mut program = self.program.clone();
        program.rows.push(self.no_good());
        for column in clues.iter().map(|&item| self.candidates[item]) {
            program.domain.lower[column] = self.solution[column];
            program.domain.upper[column] = self.solution[column];
        }
        let rival = match mip::propose(&program, poll)? {
            None => tree::minimise(&program, tree::Lps::BySize, poll)?,
            found => found,
        };
        Continue(rival.map(|rival| {
            let differs = |&item: &usize| {
                rival[self.candidates[item]] != self.solution[self.candidates[item]]
            };
            (0..self.items()).filter(differs).collect()
        }))
    }

    fn is_quick(&self) -> bool {
        false
    }

    fn guess(&mut self) -> Option<Vec<usize>> {
        None
    }
}
