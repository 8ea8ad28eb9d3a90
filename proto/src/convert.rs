//! Between the messages and the study's vocabulary.

use minclue_study::{
    BoundsAt, Config, Instance, Limits, Measures, MemoryLimit, Program, RunId, RunResult, Task,
    TimeLimit, internal::Clock,
};
use tonic::Status;

use crate::v1;

/// Converts both ways between two structs that have the same fields.
macro_rules! same_fields {
    ($name:ident: $($field:ident),+) => {
        impl From<$name> for v1::$name {
            fn from($name { $($field),+ }: $name) -> Self {
                Self { $($field),+ }
            }
        }

        impl From<v1::$name> for $name {
            fn from(v1::$name { $($field),+ }: v1::$name) -> Self {
                Self { $($field),+ }
            }
        }
    };
}

same_fields!(BoundsAt: time, best, bound);
same_fields!(
    Measures: best_solution, lower_bound, runtime, cut_time, node_count, lazy_cuts, puzzle, extra
);

impl From<Limits> for v1::Limits {
    fn from(limits: Limits) -> Self {
        Self {
            seconds: limits.time_limit.0,
            memory_mb: limits.memory_limit_mb.0,
        }
    }
}

impl From<v1::Limits> for Limits {
    fn from(limits: v1::Limits) -> Self {
        Self {
            time_limit: TimeLimit(limits.seconds),
            memory_limit_mb: MemoryLimit(limits.memory_mb),
        }
    }
}

impl From<RunId> for v1::RunId {
    fn from(id: RunId) -> Self {
        Self {
            number: id.task as u64,
            fingerprint: id.fingerprint,
        }
    }
}

impl From<v1::RunId> for RunId {
    fn from(id: v1::RunId) -> Self {
        Self {
            task: id.number.try_into().unwrap_or(usize::MAX),
            fingerprint: id.fingerprint,
        }
    }
}

/// A worker of the first release would ignore the later keys and placeholders, and give false rows.
/// So a program that has any goes in a list of one, which that worker refuses. Likewise the
/// second release refuses a list within a list.
fn program_json(task: &Task) -> String {
    let Some(program) = &task.config.program else {
        return String::new();
    };
    let json = serde_json::to_string(program).expect("its path is UTF-8");
    let has_later_keys = program.has_later_keys()
        || !task.config.options.is_empty()
        || task.instance.file().is_some();
    if program.is_beyond_second_release() || Clock::of(&task.config) == Clock::Cpu {
        format!("[[{json}]]")
    } else if has_later_keys {
        format!("[{json}]")
    } else {
        json
    }
}

fn program_of(json: &str) -> serde_json::Result<Program> {
    serde_json::from_str(json.trim_start_matches('[').trim_end_matches(']'))
}

impl From<Task> for v1::Task {
    fn from(task: Task) -> Self {
        let program_json = program_json(&task);
        Self {
            instance_id: task.instance.id,
            instance_text: task.instance.text,
            label: task.config.label,
            method: task.config.method,
            cut_count: task.config.cut_count,
            options: task.config.options,
            seed: task.seed,
            limits: Some(task.limits.into()),
            program_json,
        }
    }
}

impl TryFrom<v1::Task> for Task {
    type Error = serde_json::Error;

    fn try_from(task: v1::Task) -> Result<Self, Self::Error> {
        let program = Some(task.program_json.as_str()).filter(|json| !json.is_empty());
        Ok(Self {
            instance: Instance {
                id: task.instance_id,
                text: task.instance_text,
            },
            config: Config {
                label: task.label,
                method: task.method,
                cut_count: task.cut_count,
                options: task.options,
                program: program.map(program_of).transpose()?,
            },
            seed: task.seed,
            limits: task.limits.unwrap_or_default().into(),
        })
    }
}

impl From<RunResult> for v1::RunResult {
    fn from(result: RunResult) -> Self {
        Self {
            status: result.status.name().into(),
            measures: Some(result.measures.into()),
            cpu_time: result.cpu_time,
            peak_memory_mb: result.peak_memory_mb,
            limits: Some(result.limits.into()),
            host: result.host,
            cpu_type: result.cpu_type,
            attempts: result.attempts,
            version: result.version,
            message: result.message,
            trace: result.trace.into_iter().map(Into::into).collect(),
        }
    }
}

impl TryFrom<v1::RunResult> for RunResult {
    type Error = Status;

    fn try_from(result: v1::RunResult) -> Result<Self, Status> {
        let measures = result.measures.unwrap_or_default();
        // The journal is JSON, which could not give such a time back.
        let finite = [measures.runtime, result.cpu_time, result.peak_memory_mb]
            .into_iter()
            .chain(result.trace.iter().map(|point| point.time))
            .all(f64::is_finite);
        if !finite {
            return Err(Status::invalid_argument("a time or size is not finite"));
        }
        Ok(Self {
            status: result.status.parse().map_err(Status::invalid_argument)?,
            measures: measures.into(),
            cpu_time: result.cpu_time,
            peak_memory_mb: result.peak_memory_mb,
            limits: result.limits.unwrap_or_default().into(),
            host: result.host,
            cpu_type: result.cpu_type,
            attempts: result.attempts,
            version: result.version,
            message: result.message,
            trace: result.trace.into_iter().map(Into::into).collect(),
        })
    }
}
