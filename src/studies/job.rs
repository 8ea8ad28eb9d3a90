//! `minclue slurm job`: gives a job's [`Life`] its real workers, coordinator and clock.

use std::{
    env,
    future::pending,
    path::{Path, PathBuf},
    pin::pin,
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
use minclue_worker::{Orders, Outcome, Pool};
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
    };
    let (situation, has_finished_it) = block_on(job.work(orders)).inspect_err(|error| {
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
    }
}

/// Ends a job that is to start no worker here.
pub fn check_node(script: &ScriptFlags, departure: &mut Departure<'_>) -> anyhow::Result<()> {
    let Some(line) = &script.failed_setup else {
        return Ok(());
    };
    let advice = "The job's log under slurm/ has its output. Mend the --setup, and submit again.";
    departure.post(&format!("the setup failed at: {line}"), advice);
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
        Ok(_) => Shift::Unneeded,
    }
}

impl Job<'_> {
    /// Returns what to depart from, if anything, and whether the study was finished in its hands.
    async fn work(&mut self, orders: Orders) -> anyhow::Result<(Option<Situation>, bool)> {
        let (stop_signal, mut life) = (stop_signal()?, Life::default());
        life.walltime = orders.time_left;
        let mut pool = Pool::start(orders, self.args.script.workers)?;
        let situation = tokio::select! {
            biased;
            signal = stop_signal => Err(signal),
            situation = self.follow(life, &mut pool) => situation,
        };
        pool.stop().await;
        let Some(coordinator) = self.coordinator.take() else {
            return Ok((situation?, false));
        };
        coordinator.dismiss_workers().await;
        let ending = coordinator.stop().await?;
        Ok((situation?, ending.unfinished == 0))
    }

    async fn follow(
        &mut self,
        mut life: Life,
        pool: &mut Pool,
    ) -> anyhow::Result<Option<Situation>> {
        let (start, mut workers) = (Instant::now(), pin!(pool.wait()));
        life.shift = (self.args.script.workers == 0).then_some(Shift::None);
        if self.args.serve_first {
            life.look(self, start.elapsed()).await?;
        }
        loop {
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
                    // Another job may have taken over, as one does from a job that was suspended.
                    Some(failed) => match failed.stop().await {
                        Ok(_) | Err(Error::InUse(_)) => {}
                        Err(error) => return Err(error.into()),
                    },
                },
                outcome = &mut workers, if life.shift.is_none() => {
                    let shift = shift(outcome.map_err(Into::into), &mut self.departure);
                    life.end_shift(self, shift, start.elapsed()).await;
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

impl Site for Job<'_> {
    type Error = anyhow::Error;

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
