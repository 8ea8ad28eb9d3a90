//! HiGHS as the simplex method of an LP.

use super::Simplex;
use crate::{
    engine::{Claim, Engine},
    program::{Domain, Row},
};

pub fn for_re_solves(costs: &[i64], domain: &Domain) -> Engine {
    let mut engine = Engine::with_columns(costs, domain.float_ranges(), false);
    engine.set("presolve", "off");
    engine.set("solver", "simplex");
    // Devex, since exact edge weights would be computed anew whenever the rows change.
    engine.set("simplex_dual_edge_weight_strategy", 1);
    engine.set("simplex_scale_strategy", 0);
    engine
}

impl Simplex for Engine {
    fn add_rows(&mut self, rows: &[Row]) {
        Engine::add_rows(self, rows);
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        Engine::retain_rows(self, keep);
    }

    fn solve(&mut self, domain: &Domain, limit: f64) -> Claim {
        self.set_bounds(&domain.lower, &domain.upper);
        self.set("objective_bound", limit);
        self.run()
    }

    fn restart(&mut self, _: &[i64], _: &Domain, _: &[Row]) {
        self.forget_basis();
    }

    fn solution(&self) -> (Vec<f64>, Vec<f64>) {
        Engine::solution(self)
    }

    fn dual_ray(&mut self) -> Option<Vec<f64>> {
        Engine::dual_ray(self)
    }

    fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>> {
        Engine::tableau_multipliers(self, form)
    }
}
