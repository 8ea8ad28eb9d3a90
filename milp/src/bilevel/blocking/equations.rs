//! Inequalities that are equations in disguise.
//!
//! If n jobs each need a machine, and n machines each take one job at most, then every machine is
//! busy. Propagation cannot count like that, and is far stronger once it has been told.

use crate::{
    lp::{Answer, Lp},
    program::{Program, Row},
};

/// Each LP rules out the rows to which it gives slack. Few are needed where there is much to find.
const MOST_LPS: usize = 8;

/// The other sides of those rows that have no slack at any integer point of the program.
pub fn hidden_sides(program: &Program) -> Vec<Row> {
    let mut domain = program.domain.clone();
    if !domain.propagate(&program.rows) {
        return Vec::new();
    }
    let mut candidates = Vec::from_iter(program.rows.iter().filter(|row| row.can_fail(&domain)));
    let mut lp = Lp::new(&program.costs, &domain);
    lp.add_rows(candidates.iter().copied().cloned());
    // So that the sums below are exact.
    candidates.retain(|row| row.largest_factor() == 1);
    for _ in 0..MOST_LPS {
        let (mut costs, mut least) = (vec![0; domain.columns()], 0);
        for row in &candidates {
            row.terms.iter().for_each(|term| costs[term.0] -= term.1);
            least += row.least;
        }
        lp.set_costs(&costs);
        // Slacks are integers and not negative, so if their sum cannot reach 1, each is 0.
        let vertex = match lp.solve(&domain, Some(-least)) {
            Answer::Closed => {
                let other_side = |row: &&Row| Row::at_most(row.terms.iter().copied(), row.least);
                return candidates.iter().map(other_side).collect();
            }
            Answer::Open(vertex) => vertex,
            Answer::Unknown => break,
        };
        candidates.retain(|row| row.slack(&vertex.point) < 1e-6);
    }
    Vec::new()
}
