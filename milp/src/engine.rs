//! The calls into HiGHS that the `highs` crate lacks: re-solves, the basis, rays and interrupts.
//!
//! HiGHS reads and writes arrays of one entry a column or a row. Each function here allocates
//! them at the model's own size, or asserts it, which is all that the calls need to be safe.
#![allow(unsafe_code)]

use std::{
    ffi::{c_char, c_int, c_void},
    ops::ControlFlow,
    ptr,
    time::Instant,
};

use highs::{HighsOptionValue, Model, RowProblem, Sense};
use highs_sys as sys;

use crate::program::Row;

/// `kHighsCallbackMipInterrupt`.
const MIP_INTERRUPT: c_int = 6;

/// Takes the nodes and the bound of an integer program so far.
type MipWatch<'a> = &'a mut dyn FnMut(u64, f64) -> ControlFlow<()>;

/// What HiGHS says of a solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Optimal,
    Infeasible,
    /// The optimum is above the option `objective_bound`.
    AboveBound,
    /// A solution has reached the option `objective_target`.
    OnTarget,
    /// Infeasible or unbounded.
    NoOptimum,
    TimeLimit,
    IterationLimit,
    /// The solve ended, but its point misses HiGHS's tolerances.
    Unsure,
    Failed,
}

/// One HiGHS model, which minimises on one thread.
pub struct Engine(Model);

impl Engine {
    pub fn new(mut model: Model) -> Self {
        model.set_option("threads", 1);
        model.set_option("mip_rel_gap", 0.0);
        Self(model)
    }

    /// A model with no rows yet.
    pub fn with_columns(
        costs: &[i64],
        bounds: impl Iterator<Item = (f64, f64)>,
        integer: bool,
    ) -> Self {
        let mut problem = RowProblem::new();
        for (&cost, (lower, upper)) in costs.iter().zip(bounds) {
            problem.add_column_with_integrality(cost as f64, lower..=upper, integer);
        }
        Self::new(problem.optimise(Sense::Minimise))
    }

    pub fn set(&mut self, option: &str, value: impl HighsOptionValue) {
        self.0.set_option(option, value);
    }

    pub fn add_rows<'a>(&mut self, rows: impl IntoIterator<Item = &'a Row>) {
        let (mut lower, mut starts) = (Vec::new(), Vec::new());
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for row in rows {
            lower.push(row.least as f64);
            starts.push(int(columns.len()));
            columns.extend(row.terms.iter().map(|&(column, _)| int(column)));
            values.extend(row.terms.iter().map(|&(_, factor)| factor as f64));
        }
        let upper = vec![f64::INFINITY; lower.len()];
        expect_ok(unsafe {
            sys::Highs_addRows(
                self.0.as_mut_ptr(),
                int(lower.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                int(values.len()),
                starts.as_ptr(),
                columns.as_ptr(),
                values.as_ptr(),
            )
        });
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        assert_eq!(keep.len(), self.0.num_rows());
        let mut mask = Vec::from_iter(keep.iter().map(|&keep| c_int::from(!keep)));
        expect_ok(unsafe { sys::Highs_deleteRowsByMask(self.0.as_mut_ptr(), mask.as_mut_ptr()) });
    }

    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        expect_ok(unsafe {
            sys::Highs_changeRowBounds(self.0.as_mut_ptr(), int(row), lower, upper)
        });
    }

    pub fn set_bounds(&mut self, lower: &[i64], upper: &[i64]) {
        let [lower, upper] = [lower, upper].map(|bounds| self.one_a_column(bounds));
        let (highs, last) = (self.0.as_mut_ptr(), int(lower.len()) - 1);
        expect_ok(unsafe {
            sys::Highs_changeColsBoundsByRange(highs, 0, last, lower.as_ptr(), upper.as_ptr())
        });
    }

    pub fn set_costs(&mut self, costs: &[i64]) {
        self.set_real_costs(&self.one_a_column(costs));
    }

    pub fn set_real_costs(&mut self, costs: &[f64]) {
        assert_eq!(costs.len(), self.0.num_cols());
        let (highs, last) = (self.0.as_mut_ptr(), int(costs.len()) - 1);
        expect_ok(unsafe { sys::Highs_changeColsCostByRange(highs, 0, last, costs.as_ptr()) });
    }

    pub fn fix_at_zero(&mut self, column: usize) {
        expect_ok(unsafe {
            sys::Highs_changeColBounds(self.0.as_mut_ptr(), int(column), 0.0, 0.0)
        });
    }

    /// Gives an integer program its first solution.
    pub fn start_from(&mut self, point: &[i64]) {
        let point = self.one_a_column(point);
        self.0.set_solution(Some(&point), None, None, None);
    }

    /// Gives the first-order method a point and row duals to start from.
    pub fn resume_from(&mut self, point: &[f64], duals: &[f64]) {
        self.0.set_solution(Some(point), None, None, Some(duals));
    }

    /// Limits the next solve.
    pub fn stop_at(&mut self, deadline: Option<Instant>) {
        // The limit is on a clock that adds up over solves.
        unsafe { sys::Highs_zeroAllClocks(self.0.as_ptr()) };
        let left = |end: Instant| end.saturating_duration_since(Instant::now()).as_secs_f64();
        self.set("time_limit", deadline.map_or(f64::INFINITY, left).max(1e-6));
    }

    fn one_a_column(&self, values: &[i64]) -> Vec<f64> {
        assert_eq!(values.len(), self.0.num_cols());
        values.iter().map(|&value| value as f64).collect()
    }

    pub fn forget_basis(&mut self) {
        unsafe { sys::Highs_clearSolver(self.0.as_mut_ptr()) };
    }

    /// Solves, from the last basis if there is one.
    pub fn run(&mut self) -> Claim {
        if unsafe { sys::Highs_run(self.0.as_mut_ptr()) } == sys::STATUS_ERROR {
            return Claim::Failed;
        }
        match unsafe { sys::Highs_getModelStatus(self.0.as_ptr()) } {
            sys::MODEL_STATUS_OPTIMAL => Claim::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => Claim::Infeasible,
            sys::MODEL_STATUS_OBJECTIVE_BOUND => Claim::AboveBound,
            sys::MODEL_STATUS_OBJECTIVE_TARGET => Claim::OnTarget,
            sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Claim::NoOptimum,
            sys::MODEL_STATUS_REACHED_TIME_LIMIT => Claim::TimeLimit,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Claim::IterationLimit,
            sys::MODEL_STATUS_UNKNOWN => Claim::Unsure,
            _ => Claim::Failed,
        }
    }

    /// Solves an integer program, and asks `watch` all the while whether to go on.
    pub fn run_mip(&mut self, watch: MipWatch) -> ControlFlow<(), Claim> {
        watch(0, f64::NEG_INFINITY)?;
        let mut caller = Caller {
            watch,
            stopped: false,
        };
        // The callback is taken back before `caller` goes out of scope.
        let data = (&raw mut caller).cast();
        unsafe { sys::Highs_setCallback(self.0.as_mut_ptr(), Some(ask_caller), data) };
        expect_ok(unsafe { sys::Highs_startCallback(self.0.as_mut_ptr(), MIP_INTERRUPT) });
        let claim = self.run();
        unsafe { sys::Highs_stopCallback(self.0.as_mut_ptr(), MIP_INTERRUPT) };
        match caller.stopped {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(claim),
        }
    }

    /// The nodes of the last integer program.
    pub fn mip_nodes(&self) -> u64 {
        let mut nodes = 0;
        let name = c"mip_node_count".as_ptr();
        unsafe { sys::Highs_getInt64InfoValue(self.0.as_ptr(), name, &mut nodes) };
        nodes.max(0) as u64
    }

    /// The values of the columns, and the duals of the rows.
    pub fn solution(&self) -> (Vec<f64>, Vec<f64>) {
        let mut point = vec![0.0; self.0.num_cols()];
        let mut duals = vec![0.0; self.0.num_rows()];
        let (highs, none) = (self.0.as_ptr(), ptr::null_mut());
        unsafe {
            sys::Highs_getSolution(highs, point.as_mut_ptr(), none, none, duals.as_mut_ptr())
        };
        (point, duals)
    }

    /// Multipliers of the rows that are meant to show infeasibility.
    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let (mut found, mut ray) = (0, vec![0.0; self.0.num_rows()]);
        let highs = self.0.as_mut_ptr();
        let status = unsafe { sys::Highs_getDualRay(highs, &mut found, ray.as_mut_ptr()) };
        (status != sys::STATUS_ERROR && found != 0).then_some(ray)
    }

    /// The multipliers of the rows that cancel the basic columns in a linear form: the sum of
    /// their tableau rows.
    pub fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>> {
        let (rows, highs) = (self.0.num_rows(), self.0.as_mut_ptr());
        let mut basic = vec![0; rows];
        if rows == 0
            || unsafe { sys::Highs_getBasicVariables(highs, basic.as_mut_ptr()) } != sys::STATUS_OK
        {
            return None;
        }
        // Negative entries are the slacks of rows.
        let factor = |&column| usize::try_from(column).map_or(0.0, |column| form[column]);
        let factors = Vec::from_iter(basic.iter().map(factor));
        let (mut multipliers, none) = (vec![0.0; rows], ptr::null_mut());
        let out = multipliers.as_mut_ptr();
        let status =
            unsafe { sys::Highs_getBasisTransposeSolve(highs, factors.as_ptr(), out, none, none) };
        (status == sys::STATUS_OK).then_some(multipliers)
    }
}

struct Caller<'a> {
    watch: MipWatch<'a>,
    stopped: bool,
}

unsafe extern "C" fn ask_caller(
    _kind: c_int,
    _message: *const c_char,
    state: *const sys::HighsCallbackDataOut,
    answer: *mut sys::HighsCallbackDataIn,
    caller: *mut c_void,
) {
    // With one thread, HiGHS calls this from within `run_mip`, which owns the `Caller`.
    let caller = unsafe { &mut *caller.cast::<Caller>() };
    if let Some(state) = unsafe { state.as_ref() }
        && !caller.stopped
    {
        let nodes = state.mip_node_count.max(0) as u64;
        caller.stopped = (caller.watch)(nodes, state.mip_dual_bound).is_break();
    }
    if let Some(answer) = unsafe { answer.as_mut() } {
        answer.user_interrupt = c_int::from(caller.stopped);
    }
}

fn int(count: usize) -> c_int {
    count.try_into().expect("HiGHS counts in 32 bits")
}

fn expect_ok(status: c_int) {
    assert_ne!(status, sys::STATUS_ERROR, "HiGHS refused a change");
}
