//! The calls into HiGHS for a model that it reads itself.
//!
//! Every call takes the one live instance, C strings that outlive it, and pointers to locals.
#![allow(unsafe_code)]

use std::{
    ffi::{CStr, CString, c_char, c_int, c_void},
    ops::ControlFlow,
    os::unix::ffi::OsStrExt,
    path::Path,
    ptr,
    sync::Mutex,
};

use highs_sys as sys;

// From highs_c_api.h, which declares them in a form that the bindings lack.
const LOGGING: c_int = 0;
const MIP_IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;
const LOG_ERROR: c_int = 5;
const FEASIBLE: c_int = 2;
const MAXIMISE: c_int = -1;
const SOLUTION_LIMIT: c_int = 16;
const INTERRUPTED: c_int = 17;
const MEMORY_LIMIT: c_int = 18;

/// What HiGHS says of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Within the gap that its options allow.
    Optimal,
    /// There is no solution.
    Infeasible,
    /// There is no best one.
    Unbounded,
    /// It has not found out which.
    InfeasibleOrUnbounded,
    /// At the deadline, or the caller's word.
    TimeLimit,
    /// An allocation failed.
    MemoryLimit,
    /// At a limit that an option sets.
    OtherLimit,
    /// It ended, and its point misses the tolerances.
    Unknown,
}

/// How far a solve is. A value that HiGHS does not have yet may be infinite.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The sense.
    pub maximises: bool,
    /// The value of the best solution.
    pub best: Option<f64>,
    /// The proven bound.
    pub bound: Option<f64>,
    /// Those of an integer program.
    pub nodes: Option<u64>,
    /// Those of the LP solvers, once the solve has ended.
    pub iterations: u64,
}

/// The version of the embedded HiGHS.
pub fn version() -> String {
    unsafe { CStr::from_ptr(sys::Highs_version()) }
        .to_string_lossy()
        .into()
}

pub struct Session(*mut c_void);

/// What the callback works on. With several threads HiGHS may call from any, and they take turns.
struct Listener<'a> {
    watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    progress: Progress,
    errors: Vec<String>,
}

impl Session {
    pub fn new() -> Self {
        Self(unsafe { sys::Highs_create() })
    }

    /// One that prints nothing, not even its banner.
    pub fn silent() -> Self {
        let session = Self::new();
        unsafe { sys::Highs_setBoolOptionValue(session.0, c"log_to_console".as_ptr(), 0) };
        session
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let refuse = |cause| format!("HiGHS refuses the option {name} = {value:?}: {cause}");
        let (name, value) = (
            c_string(name.as_bytes()).map_err(refuse)?,
            c_string(value.as_bytes()).map_err(refuse)?,
        );
        // This one call takes a value of any type as text.
        self.quietly(|highs| unsafe {
            sys::Highs_setStringOptionValue(highs, name.as_ptr(), value.as_ptr())
        })
        .map_err(refuse)
    }

    pub fn read(&mut self, path: &Path) -> Result<(), String> {
        let path = c_string(path.as_os_str().as_bytes())?;
        self.quietly(|highs| unsafe { sys::Highs_readModel(highs, path.as_ptr()) })?;
        // The LP reader passes over any text that it does not know.
        match unsafe { sys::Highs_getNumCol(self.0) } {
            0 => Err("HiGHS finds no variable in it".into()),
            _ => Ok(()),
        }
    }

    pub fn write_solution(&mut self, path: &Path) -> Result<(), String> {
        let path = c_string(path.as_os_str().as_bytes())?;
        self.quietly(|highs| unsafe { sys::Highs_writeSolution(highs, path.as_ptr()) })
    }

    pub fn maximise(&mut self) {
        unsafe { sys::Highs_changeObjectiveSense(self.0, MAXIMISE) };
    }

    pub fn run(
        &mut self,
        watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<(Outcome, Progress), String> {
        let (mut sense, mut progress) = (0, Progress::default());
        unsafe { sys::Highs_getObjectiveSense(self.0, &mut sense) };
        progress.maximises = sense == MAXIMISE;
        let _ = watch(&progress);
        let ran = self.listening(watch, progress, |highs| unsafe { sys::Highs_run(highs) });
        let outcome = match unsafe { sys::Highs_getModelStatus(self.0) } {
            MEMORY_LIMIT => Outcome::MemoryLimit,
            _ if ran.is_err() => return Err(format!("HiGHS failed: {}", ran.unwrap_err())),
            sys::MODEL_STATUS_OPTIMAL => Outcome::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => Outcome::Infeasible,
            sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Outcome::InfeasibleOrUnbounded,
            sys::MODEL_STATUS_UNBOUNDED => Outcome::Unbounded,
            sys::MODEL_STATUS_REACHED_TIME_LIMIT | INTERRUPTED => Outcome::TimeLimit,
            sys::MODEL_STATUS_OBJECTIVE_BOUND
            | sys::MODEL_STATUS_OBJECTIVE_TARGET
            | sys::MODEL_STATUS_REACHED_ITERATION_LIMIT
            | SOLUTION_LIMIT => Outcome::OtherLimit,
            sys::MODEL_STATUS_UNKNOWN => Outcome::Unknown,
            other => return Err(format!("HiGHS failed, with the model status {other}")),
        };
        self.read_figures(outcome, &mut progress);
        Ok((outcome, progress))
    }

    fn read_figures(&self, outcome: Outcome, progress: &mut Progress) {
        let whole = |name: &CStr| {
            let mut value = 0;
            unsafe { sys::Highs_getIntInfoValue(self.0, name.as_ptr(), &mut value) };
            value
        };
        let (mut nodes, mut bound) = (-1, f64::NAN);
        unsafe {
            sys::Highs_getInt64InfoValue(self.0, c"mip_node_count".as_ptr(), &mut nodes);
            sys::Highs_getDoubleInfoValue(self.0, c"mip_dual_bound".as_ptr(), &mut bound);
        }
        // A linear program has -1 nodes.
        progress.nodes = nodes.try_into().ok();
        let counts = [
            c"simplex_iteration_count",
            c"ipm_iteration_count",
            c"pdlp_iteration_count",
        ];
        progress.iterations = counts.map(|name| whole(name).max(0) as u64).iter().sum();
        if matches!(
            outcome,
            Outcome::Infeasible | Outcome::Unbounded | Outcome::InfeasibleOrUnbounded
        ) {
            return;
        }
        let has_solution = whole(c"primal_solution_status") == FEASIBLE;
        progress.best = has_solution.then(|| unsafe { sys::Highs_getObjectiveValue(self.0) });
        progress.bound = match progress.nodes {
            Some(_) => Some(bound),
            None => progress.best.filter(|_| outcome == Outcome::Optimal),
        };
    }

    fn quietly(&mut self, call: impl FnOnce(*mut c_void) -> c_int) -> Result<(), String> {
        self.listening(
            &mut |_| ControlFlow::Continue(()),
            Progress::default(),
            call,
        )
    }

    /// Makes a call with the log sent to us alone. An error is what HiGHS logged of it.
    fn listening(
        &mut self,
        watch: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
        progress: Progress,
        call: impl FnOnce(*mut c_void) -> c_int,
    ) -> Result<(), String> {
        let listener = Mutex::new(Listener {
            watch,
            progress,
            errors: Vec::new(),
        });
        let kinds = [LOGGING, MIP_IMPROVING_SOLUTION, MIP_INTERRUPT];
        // The callbacks are stopped before `listener` goes out of scope.
        unsafe {
            sys::Highs_setCallback(
                self.0,
                Some(hear),
                ptr::from_ref(&listener).cast_mut().cast(),
            )
        };
        kinds
            .into_iter()
            .for_each(|kind| _ = unsafe { sys::Highs_startCallback(self.0, kind) });
        let status = call(self.0);
        kinds
            .into_iter()
            .for_each(|kind| _ = unsafe { sys::Highs_stopCallback(self.0, kind) });
        match status {
            sys::STATUS_ERROR => Err(listener
                .into_inner()
                .map_or(String::new(), |it| it.errors.join("; "))),
            _ => Ok(()),
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        unsafe { sys::Highs_destroy(self.0) };
    }
}

unsafe extern "C" fn hear(
    kind: c_int,
    message: *const c_char,
    state: *const sys::HighsCallbackDataOut,
    answer: *mut sys::HighsCallbackDataIn,
    listener: *mut c_void,
) {
    let listener = unsafe { &*listener.cast::<Mutex<Listener>>() };
    let (Ok(mut listener), Some(state)) = (listener.lock(), unsafe { state.as_ref() }) else {
        return;
    };
    if kind == LOGGING {
        if state.log_type == LOG_ERROR && !message.is_null() && listener.errors.len() < 3 {
            let text = unsafe { CStr::from_ptr(message) }.to_string_lossy();
            listener
                .errors
                .push(text.trim_start_matches("ERROR:").trim().into());
        }
        return;
    }
    let progress = Progress {
        best: Some(state.mip_primal_bound),
        bound: Some(state.mip_dual_bound),
        nodes: state.mip_node_count.try_into().ok(),
        ..listener.progress
    };
    let stops = (listener.watch)(&progress).is_break();
    if let Some(answer) = unsafe { answer.as_mut() }.filter(|_| kind == MIP_INTERRUPT) {
        answer.user_interrupt = c_int::from(stops);
    }
}

fn c_string(bytes: &[u8]) -> Result<CString, String> {
    CString::new(bytes).map_err(|_| "it holds a NUL".into())
}
