//! Fits the jobs of one submission to the runs and to the cluster's limits.

use std::time::Duration;

use minclue_coordinator::Ledger;
use minclue_study::{SlurmSettings, Walltime, WorkersPerJob};

use crate::{
    Error, Jobs, Role,
    accounting::TOO_LARGE,
    cluster::Cluster,
    options::{self, Target},
    script::{Order, Script, Template},
    shape::Shape,
    sizing::{self, Demand},
};

const MAIL_TIME: Duration = Duration::from_secs(300);

pub struct Layout {
    /// The coordinator's job, if one is to be submitted.
    coordinator: Option<Order>,
    /// Each array task.
    task: Order,
    pub tasks: usize,
    largest_array: usize,
    pub notes: Vec<String>,
}

impl Layout {
    /// `kept` are the study's jobs that stay, and `leaving` counts those that are to be cancelled.
    pub fn new(
        ledger: &Ledger,
        settings: &SlurmSettings,
        runs: &[usize],
        kept: &Jobs,
        leaving: usize,
    ) -> Result<Self, Error> {
        let (study, demand) = (ledger.study(), Demand::of(ledger, runs));
        let mut cluster = Cluster::read(Target::of(settings, &settings.sbatch));
        if settings.workers_per_job == Some(WorkersPerJob::Node) {
            cluster.leave_reserved_memory();
        }
        let mut notes = Vec::new();
        let run_mb = demand.limits.memory_limit_mb.0;
        let shape = Shape::for_runs(study, settings, &cluster, run_mb, runs.len())?;
        let (role, wanted) = sizing::divide(settings, runs.len(), shape.workers, kept);
        let working = kept.count(Role::Worker);
        let mut tasks = wanted.saturating_sub(working);
        let mut needs_coordinator = role == Role::Worker && kept.count(Role::Coordinator) == 0;

        if let Some(most) = cluster.allowance.jobs {
            let room = (most + leaving).saturating_sub(cluster.jobs);
            let jobs = tasks + usize::from(needs_coordinator);
            if jobs > room {
                let limit = format!(
                    "MaxSubmitJobs is {most}, which leaves room for {room} of the {jobs} jobs"
                );
                if settings.runs_per_task.is_some() && room > 0 {
                    let each = runs.len().div_ceil(room);
                    return Err(Error::Refused(format!(
                        "{limit}: give --runs-per-task {each} or more"
                    )));
                }
                if room == 0 && working + kept.count(Role::Coordinator) == 0 {
                    return Err(Error::Refused(format!(
                        "{limit}: wait for other jobs of yours to end"
                    )));
                }
                notes.push(format!("{limit}, so each makes more runs"));
                // The last place goes to a job that is sure to make runs.
                needs_coordinator &= room > 1;
                tasks = room - usize::from(needs_coordinator);
            }
        }

        let runs_each = sizing::runs_each(settings, runs.len(), tasks + working, shape.workers);
        let walltime = sizing::walltime(settings, &demand, runs_each, &cluster)?;
        sizing::check(walltime, &cluster, &mut notes)?;
        let task = Order {
            role,
            shape,
            walltime,
            options: settings.sbatch.clone(),
        };
        let coordinator = needs_coordinator
            .then(|| coordinator(ledger, settings, &demand, &task, &cluster, &mut notes))
            .transpose()?;
        let (cpus, surprise) = shape.charged(&settings.sbatch, &cluster);
        notes.extend(surprise);
        let memory_mb = shape.asked_memory_mb(&settings.sbatch);
        if let Some(limit) = cluster
            .allowance
            .refuses(cpus as u64, memory_mb.unwrap_or(0))
        {
            notes.push(format!(
                "warning: no job can start, since {limit}. {TOO_LARGE}"
            ));
        }
        if cluster.has_unlike_nodes && !settings.same_cpu && settings.constraint.is_none() {
            notes.push(
                "warning: the partition's nodes differ, so times may not compare. \
                 Give --same-cpu, or choose one kind with --constraint"
                    .into(),
            );
        }
        notes.push(format!(
            "Runs to make: {}. New {} jobs: {tasks}, each with the walltime {walltime} ([days-]hours:minutes:seconds)",
            runs.len(),
            role.name(),
        ));
        if shape.workers > 1 {
            notes.push(format!(
                "Each job makes {} runs at once, on {} CPUs",
                shape.workers, shape.cpus
            ));
        }
        let limit = demand.limits.time_limit.duration();
        notes.push(shape.cost(cpus, runs.len(), limit, walltime));
        if limit.is_none() && walltime.0.is_some() {
            notes.push(
                "The runs have no time limit, so one that outlasts a whole job is a time_limit row"
                    .into(),
            );
        }
        Ok(Self {
            coordinator,
            task,
            tasks,
            largest_array: if settings.no_arrays {
                0
            } else {
                cluster.largest_array
            },
            notes,
        })
    }

    pub fn width(&self) -> usize {
        self.task.shape.workers
    }

    pub fn scripts(&self, template: &Template<'_>) -> Vec<Script> {
        let mut scripts =
            Vec::from_iter(self.coordinator.iter().map(|it| template.script(it, None)));
        let first_array = scripts.len();
        // Otherwise a worker's job that starts first would serve, and leave it nothing to do.
        let only_serves = self
            .coordinator
            .as_ref()
            .is_some_and(|it| it.shape.workers == 0);
        for (array, follows) in
            sizing::split(self.tasks, self.largest_array, template.settings.throttle)
        {
            let follows = follows.map(|earlier| ("afterany", first_array + earlier));
            scripts.push(Script {
                follows: follows.or(only_serves.then_some(("after", 0))),
                ..template.script(&self.task, Some(array))
            });
        }
        scripts
    }

    /// The job that outlasts all others, to have SLURM send one mail.
    pub fn mail_script(&self, ledger: &Ledger, template: &Template<'_>) -> Script {
        let order = Order {
            role: Role::Mail,
            shape: Shape::for_serving(ledger.study()),
            walltime: Walltime(self.task.walltime.0.into_iter().chain([MAIL_TIME]).min()),
            options: options::of_coordinator(template.settings, false),
        };
        template.script(&order, None)
    }
}

/// It makes runs too, unless they would be made under other conditions than the workers'.
fn coordinator(
    ledger: &Ledger,
    settings: &SlurmSettings,
    demand: &Demand,
    worker: &Order,
    workers_cluster: &Cluster,
    notes: &mut Vec<String>,
) -> Result<Order, Error> {
    let target = Target::of(settings, &options::of_coordinator(settings, true));
    let cluster = match target == workers_cluster.target {
        true => workers_cluster.clone(),
        false => Cluster::read(target.clone()),
    };
    let is_alike = options::leave_coordinator_alike(settings);
    let walltime = match settings.coordinator_walltime {
        Some(given) => given.rounded_up(),
        None if is_alike && target == workers_cluster.target => worker.walltime,
        None => sizing::coordinator_walltime(worker.walltime, is_alike, &cluster),
    };
    sizing::check(walltime, &cluster, notes)?;
    let makes_runs = is_alike && demand.suits(walltime, worker.walltime);
    if !makes_runs {
        let why = if is_alike {
            "its walltime is too short"
        } else {
            "its options may give it other hardware"
        };
        notes.push(format!("The coordinator's job makes no runs, since {why}"));
    }
    Ok(Order {
        role: Role::Coordinator,
        shape: if makes_runs {
            worker.shape
        } else {
            Shape::for_serving(ledger.study())
        },
        walltime,
        options: options::of_coordinator(settings, makes_runs),
    })
}
