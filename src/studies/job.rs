//! `minclue slurm job`: gives a job's [`Life`] its real workers, coordinator and clock.

use std::{
    env,
    future::pending,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use minclue_coordinator::{
    Coordinator, Error, Listen, Settings, ask_coordinator, has_ended, internal::Opening,
    living_owner,
};
use minclue_schedule::{
    Crowd, Shift, Situation,
    internal::{Batch, Life, Site, depart},
};
use minclue_slurm::{OwnJob, internal::Departure};
use minclue_worker::{
    Orders, Outcome, Pool,
    internal::{CPU_TYPE, HOST},
};
use tokio::{task::spawn_blocking, time::sleep};

use crate::{
    common::{
        exit::Interrupted,
        note,
        runtime::{block_on, stop_signal},
    },
    studies::{
        ending::{cancel_pending, report},
        flags::{JobFlags, ScriptFlags},
        serve::start_coordinator,
    },
};

/// Another job takes over within a minute even of a crash, so a longer wait would gain nothing.
const PATIENCE: Duration = Duration::from_secs(120);
const IDLE_LIMIT: Duration = Duration::from_secs(300);
/// How often the coordinator's job, or one that serves, looks around.
const TICK: Duration = Duration::from_millis(500);
/// The others look this often and a little less, so that they do not all step in at once.
const WORKERS_TICK: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
pub struct Args {
    /// The run directory
    dir: PathBuf,
    /// Serve the study before other jobs do
    #[arg(long)]
    serve_first: bool,
    /// The most runs that the study's jobs make at once, while this one serves
    #[arg(long, value_name = "N")]
    most_runs: Option<usize>,
    #[command(flatten)]
    script: ScriptFlags,
}

struct Job<'a> {
    args: &'a Args,
    departure: Departure<'a>,
    coordinator: Option<Coordinator>,
    /// It starts only if this job is killed.
    heir: Option<OwnJob>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (dir, script) = (&args.dir, &args.script);
    if has_ended(dir).is_some() {
        note("The study has ended.");
        return Ok(());
    }
    let mut orders = Orders::to_join(dir, PATIENCE, Some(IDLE_LIMIT));
    let mut departure = prepare(dir, script.job, &mut orders, script.workers);
    orders.cores = script.cores;
    orders.serving_job = departure.job.as_ref().map(|it| it.id().into());
    check_node(script, &mut departure)?;
    let mut job = Job {
        args,
        departure,
        coordinator: None,
        heir: None,
    };
    let worked = block_on(job.work(orders));
    job.heir.iter().for_each(OwnJob::cancel);
    let (situation, has_finished_it) = worked.inspect_err(|error| {
        if !error.is::<Interrupted>() {
            (job.departure).post(&format!("{error:#}"), "Mend that, and submit again.");
        }
    })?;
    if has_finished_it {
        cancel_pending(dir);
        return report(dir);
    }
    match situation.filter(|_| has_ended(dir).is_none()) {
        Some(situation) => depart(situation, &mut job.departure).map_err(anyhow::Error::msg),
        None => Ok(()),
    }
}

/// Completes the orders of this many workers with what is known of their job.
pub fn prepare<'a>(
    run_dir: &'a Path,
    flags: JobFlags,
    orders: &mut Orders,
    workers: usize,
) -> Departure<'a> {
    let (job, shard_names) = (
        OwnJob::find().filter(|_| flags.requeue),
        orders.shard_names(workers),
    );
    orders.time_left = flags.time_left();
    (orders.has_other_hosts, orders.recurs) = (true, job.is_some());
    Departure {
        run_dir,
        job,
        shard_names,
        own_runs: None,
        is_barred: false,
        host: HOST.clone(),
    }
}

/// Ends a job that is to start no worker here.
pub fn check_node(script: &ScriptFlags, departure: &mut Departure<'_>) -> anyhow::Result<()> {
    let own = &*CPU_TYPE;
    let wanted = (script.same_cpu && script.failed_setup.is_none())
        .then(|| departure.study_cpu_type(own))
        .transpose()?;
    match (&script.failed_setup, wanted.filter(|it| it != own)) {
        (Some(line), _) => departure.post(
            &format!("the setup failed at: {line}"),
            "The job's log under slurm/ has its output. Mend the --setup, and submit again.",
        ),
        (None, Some(wanted)) => departure.post(
            &format!("its CPU type is {own}, and the study's is {wanted}"),
            "A job on another node takes its place. --constraint sends jobs to the right nodes at once.",
        ),
        (None, None) => return Ok(()),
    }
    leave(Shift::HostFault, departure)
}

/// Ends a job that serves nobody.
pub fn leave(shift: Shift, departure: &mut Departure<'_>) -> anyhow::Result<()> {
    let mut situation = Situation::default();
    situation.shift = shift;
    depart(situation, departure).map_err(anyhow::Error::msg)
}

/// What the outcome of a job's workers means.
pub fn shift(outcome: anyhow::Result<Outcome>, departure: &mut Departure<'_>) -> Shift {
    let advice = "The job's log under slurm/ says more.";
    match outcome.inspect_err(|error| departure.post(&format!("{error:#}"), advice)) {
        Ok(Outcome::OutOfTime) => Shift::OutOfTime,
        Ok(Outcome::TooShort) => Shift::TooShort,
        Ok(Outcome::Unreachable) => Shift::Unserved,
        Ok(Outcome::HostFault) | Err(_) => Shift::HostFault,
        Ok(Outcome::Barred) => Shift::Barred,
        Ok(_) => Shift::Unneeded,
    }
}

impl Job<'_> {
    /// Returns what to depart from, if anything, and whether the study was finished in its hands.
    async fn work(&mut self, orders: Orders) -> anyhow::Result<(Option<Situation>, bool)> {
        let stop_signal = stop_signal()?;
        let mut pool = Some(Pool::start(orders.clone(), self.args.script.workers)?);
        let situation = tokio::select! {
            biased;
            signal = stop_signal => Err(signal),
            situation = self.follow(orders, &mut pool) => situation,
        };
        if let Some(pool) = pool {
            pool.stop().await;
        }
        let mut has_finished_it = false;
        if let Some(coordinator) = self.coordinator.take() {
            coordinator.dismiss_workers().await;
            has_finished_it = stop(coordinator).await?;
        }
        Ok((situation?, has_finished_it))
    }

    async fn follow(
        &mut self,
        mut orders: Orders,
        pool: &mut Option<Pool>,
    ) -> anyhow::Result<Option<Situation>> {
        let (start, mut life) = (Instant::now(), Life::default());
        life.walltime = orders.time_left;
        life.shift = (self.args.script.workers == 0).then_some(Shift::None);
        if self.args.serve_first {
            life.look(self, start.elapsed()).await?;
        }
        loop {
            let workers = async {
                match pool {
                    Some(pool) => pool.wait().await,
                    None => pending().await,
                }
            };
            let tick = self.tick();
            let served = async {
                match &mut self.coordinator {
                    Some(coordinator) => coordinator.follow().await,
                    None => pending().await,
                }
            };
            tokio::select! {
                biased;
                () = served => match self.coordinator.take_if(|it| !it.has_ended()) {
                    None => return Ok(None),
                    Some(failed) => _ = stop(failed).await?,
                },
                outcome = workers, if life.shift.is_none() => {
                    let shift = shift(outcome.map_err(Into::into), &mut self.departure);
                    life.end_shift(self, shift, start.elapsed()).await;
                    if life.shift.is_none() {
                        note("No other node can try the runs that fail here.");
                        orders.is_last_resort = true;
                        orders.time_left = life.walltime.map(|it| it.saturating_sub(start.elapsed()));
                        drop(pool.take());
                        *pool = Some(Pool::start(orders.clone(), self.args.script.workers)?);
                    }
                }
                () = sleep(tick) => life.look(self, start.elapsed()).await?,
            }
            if let Some(situation) = life.review(self, start.elapsed()).await {
                return Ok(Some(situation));
            }
        }
    }

    fn tick(&self) -> Duration {
        let index = env::var("SLURM_ARRAY_TASK_ID").map_or(0, |it| it.parse().unwrap_or(0));
        match self.args.serve_first || self.coordinator.is_some() {
            true => TICK,
            false => WORKERS_TICK + TICK * (index % 16) / 2,
        }
    }
}

/// Returns whether it has finished the study.
async fn stop(coordinator: Coordinator) -> Result<bool, Error> {
    match coordinator.stop().await {
        // Another job has taken over, as one does from a job that was suspended.
        Err(Error::InUse(_)) => Ok(false),
        ending => Ok(ending?.unfinished == 0),
    }
}

impl Site for Job<'_> {
    type Error = anyhow::Error;

    fn has_risky_runs(&self) -> bool {
        self.coordinator.iter().any(Coordinator::has_risky_runs)
    }

    fn insure(&mut self) {
        self.heir = self.departure.queue_heir();
    }

    fn has_other_host(&self) -> bool {
        self.departure.has_other_node()
    }

    fn crowd(&self) -> Option<Crowd> {
        self.coordinator.as_ref().map(Coordinator::crowd)
    }

    fn has_ended(&self) -> bool {
        has_ended(&self.args.dir).is_some()
    }

    async fn owner(&self) -> Option<(String, bool)> {
        // A coordinator writes the access file once it has read the study.
        living_owner(&self.args.dir).map(|it| (it, self.args.dir.join("access.json").exists()))
    }

    async fn ask_owner(&self) -> Option<u64> {
        Some(ask_coordinator(&self.args.dir).await?.waiting)
    }

    async fn serve(&mut self) -> anyhow::Result<()> {
        let (dir, mut settings) = (self.args.dir.clone(), Settings::default());
        (settings.listen, settings.throttle) = (Listen::Everywhere(0), self.args.most_runs);
        // A job must not stall its study over a changed file. Its rows have their hashes, and the report warns of a mix.
        match spawn_blocking(move || Opening::of(&dir).take()).await? {
            Err(Error::InUse(_)) => {}
            taken => self.coordinator = Some(start_coordinator(taken?, settings).await?),
        }
        Ok(())
    }
}
