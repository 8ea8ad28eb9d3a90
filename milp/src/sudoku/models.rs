//! The bilevel models of the thesis, sections 3.4 to 3.6, under its names for the constraints.

use std::ops::ControlFlow;

use minclue_instances::{Grid, Shape};

use crate::{
    bilevel::{Options, Problem},
    choice::named,
    clues::{self, Tracker},
    formats::{
        model::{Model, Roles, sum},
        write,
    },
};

/// How the leader insists on a valid puzzle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// By the coupling constraint z = 1.
    #[default]
    Standard,
    /// By the term -Mz in its objective, where M is the number of cells.
    CouplingFree,
}

named!(Formulation { Standard => "standard", CouplingFree => "coupling-free" });

/// The leader picks the clues y. The follower seeks another grid x, and pays z = 1 if it fails.
pub struct BilevelModel {
    model: Model,
    roles: Roles,
    cells: usize,
    penalty: i64,
}

impl BilevelModel {
    /// The model of a grid, with a cut for each of these unavoidable sets.
    pub fn new(grid: &Grid, sets: &[Vec<usize>], formulation: Formulation) -> Self {
        let shape = grid.shape();
        let (side, cells) = (shape.side(), shape.cells());
        let penalty = if formulation == Formulation::Standard {
            0
        } else {
            cells as i64
        };
        let pair = |index: usize| format!("{:02}{:02}", index / side + 1, index % side + 1);

        let mut model = Model::default();
        let y =
            Vec::from_iter((0..cells).map(|cell| model.binary(&format!("y{}", pair(cell)), 1.0)));
        let x_name = |index| format!("x{}{:02}", pair(index / side), index % side + 1);
        let x = Vec::from_iter((0..cells * side).map(|index| model.binary(&x_name(index), 0.0)));
        let z = model.binary("z", -penalty as f64);
        let kept = |cell: usize| x[own_choice(grid, cell)];

        for (family, groups) in choice_groups(shape).iter().enumerate() {
            for (index, group) in groups.iter().enumerate() {
                let name = format!("G{family}_{}", pair(index));
                let choices = group.iter().map(|&choice| x[choice]);
                match family {
                    0 => model.at_least(name, sum(choices.chain([z])), 1.0),
                    _ => model.at_most(name, sum(choices), 1.0),
                };
            }
        }
        for (cell, &clue) in y.iter().enumerate() {
            model.at_least(
                format!("F1_{}", pair(cell)),
                vec![(kept(cell), 1.0), (clue, -1.0)],
                0.0,
            );
        }
        let last = model.at_most("N1".into(), sum((0..cells).map(kept)), (cells - 1) as f64);
        let roles = Roles {
            columns: x
                .iter()
                .map(|&column| (column, 0.0))
                .chain([(z, 1.0)])
                .collect(),
            rows: (0..=last).collect(),
        };

        if formulation == Formulation::Standard {
            // z = 1, for MibS 1.1, which takes no equations.
            model.at_least("V1".into(), sum([z]), 1.0);
        }
        for (number, set) in (1..).zip(sets) {
            model.at_least(
                format!("U{number}"),
                sum(set.iter().map(|&cell| y[cell])),
                1.0,
            );
        }
        Self {
            model,
            roles,
            cells,
            penalty,
        }
    }

    /// Its high-point relaxation in fixed MPS format.
    pub fn mps(&self) -> String {
        write::mps(&self.model, "MINCLUE")
    }

    /// Its auxiliary file in the format by index.
    pub fn auxiliary_by_index(&self) -> String {
        write::auxiliary_by_index(&self.roles)
    }

    /// Its auxiliary file in the format by name, which refers to the MPS file.
    pub fn auxiliary_by_name(&self, mps_file: &str) -> String {
        write::auxiliary_by_name(&self.model, &self.roles, mps_file)
    }

    pub(super) fn solve(&self, options: &Options, tracker: &mut Tracker) -> ControlFlow<()> {
        let problem = Problem::new(&self.model, &self.roles).expect("the model is binary");
        clues::bilevel::solve(&problem, self.cells, self.penalty, options, tracker)
    }
}

/// The choice of a digit for a cell is numbered `cell * side + digit - 1`. This is the grid's own.
pub(super) fn own_choice(grid: &Grid, cell: usize) -> usize {
    cell * grid.shape().side() + usize::from(grid.digits()[cell]) - 1
}

/// G0 to G3: the choices of which a grid takes exactly one, by cell, row, column and box.
pub(super) fn choice_groups(shape: Shape) -> [Vec<Vec<usize>>; 4] {
    let side = shape.side();
    let mut families = [(); 4].map(|()| vec![Vec::new(); shape.cells()]);
    for choice in 0..shape.cells() * side {
        let (cell, digit) = (choice / side, choice % side);
        families[0][cell].push(choice);
        for (family, unit) in families[1..].iter_mut().zip(shape.units_of(cell)) {
            family[unit * side + digit].push(choice);
        }
    }
    families
}
