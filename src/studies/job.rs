//! `minclue slurm job`: makes runs, and serves the study whenever no other process does.

use std::{
    env, io,
    path::{Path, PathBuf},
    pin::pin,
    time::{Duration, Instant},
};

use minclue_coordinator::{
    Coordinator, Error, Listen, RunDir, Settings, ask_coordinator, has_ended, living_owner,
};
use minclue_schedule::{Shift, Situation, Step};
use minclue_worker::{Orders, Pool};
use tokio::{task::spawn_blocking, time::sleep};

use crate::{
    common::{
        exit::Interrupted,
        note,
        runtime::{block_on, stop_signal},
    },
    studies::{
        departure::Departure,
        ending::{cancel_pending, report},
        flags::ScriptFlags,
    },
};

/// Another job takes over within a minute even of a crash, so a longer wait would gain nothing.
const PATIENCE: Duration = Duration::from_secs(120);
const IDLE_LIMIT: Duration = Duration::from_secs(300);
/// How often the coordinator's job, or one that serves, looks around.
const TICK: Duration = Duration::from_millis(500);
/// The others look this often and a little less, so that they do not all step in at once.
const WORKERS_TICK: Duration = Duration::from_secs(3);
/// A coordinator that has been at work for this long would have been found, but for a firewall.
const ESTABLISHED: Duration = Duration::from_secs(15);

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
    start: Instant,
    coordinator: Option<Coordinator>,
    /// Another coordinator, and since when it has been seen at work.
    other: Option<(String, Instant)>,
    /// When it last served a worker.
    in_company: Instant,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (dir, script) = (&args.dir, &args.script);
    if has_ended(dir).is_some() {
        note("The study has ended.");
        return Ok(());
    }
    let mut orders = Orders::to_join(dir, PATIENCE, Some(IDLE_LIMIT));
    orders.cores = script.cores;
    let mut departure = Departure::prepare(dir, script.job, &mut orders, script.workers);
    orders.serving_job = departure.job_id().map(Into::into);
    if let Some(line) = &script.failed_setup {
        let shift = departure.failed_setup(line);
        return departure.take(departure.situation(shift).step());
    }
    let mut job = Job {
        args,
        departure,
        start: Instant::now(),
        coordinator: None,
        other: None,
        in_company: Instant::now(),
    };
    let (step, has_finished_it) =
        block_on(job.work(orders)).map_err(|error| match error.is::<Interrupted>() {
            true => error,
            false => (job.departure).fail(&format!("{error:#}"), "Mend that, and submit again."),
        })?;
    if has_finished_it {
        cancel_pending(dir);
        return report(dir);
    }
    match has_ended(dir) {
        Some(_) => Ok(()),
        None => job.departure.take(step),
    }
}

impl Job<'_> {
    /// Returns what to do next, and whether the study has ended in its hands.
    async fn work(&mut self, orders: Orders) -> anyhow::Result<(Step, bool)> {
        let stop_signal = stop_signal()?;
        let mut pool = Pool::start(orders, self.args.script.workers)?;
        let step = tokio::select! {
            biased;
            signal = stop_signal => Err(anyhow::Error::from(Interrupted { signal })),
            step = self.follow(&mut pool) => step,
        };
        pool.stop().await;
        let Some(coordinator) = self.coordinator.take() else {
            return Ok((step?, false));
        };
        coordinator.dismiss_workers().await;
        let ending = coordinator.stop().await?;
        Ok((step?, ending.unfinished == 0))
    }

    async fn follow(&mut self, pool: &mut Pool) -> anyhow::Result<Step> {
        let mut shift = (self.args.script.workers == 0).then_some(Shift::None);
        let mut workers = pin!(pool.wait());
        if self.args.serve_first {
            self.serve_if_nobody_does().await?;
        }
        loop {
            let tick = self.tick();
            let served = async {
                match &mut self.coordinator {
                    Some(coordinator) => coordinator.follow().await,
                    None => std::future::pending().await,
                }
            };
            tokio::select! {
                biased;
                () = served => if self.has_served_to_the_end().await? {
                    return Ok(Step::Leave);
                },
                outcome = &mut workers, if shift.is_none() => {
                    let ended = self.departure.shift(outcome.map_err(Into::into));
                    shift = Some(if ended == Shift::Unserved && self.is_walled().await { Shift::Walled } else { ended });
                }
                () = sleep(tick) => self.serve_if_nobody_does().await?,
            }
            match shift {
                Some(shift) => match self.step(shift).await {
                    Step::Stay => {}
                    step => return Ok(step),
                },
                None => self.in_company = Instant::now(),
            }
        }
    }

    fn tick(&self) -> Duration {
        let index = env::var("SLURM_ARRAY_TASK_ID")
            .ok()
            .and_then(|it| it.parse::<u32>().ok());
        match self.args.serve_first || self.coordinator.is_some() {
            true => TICK,
            false => WORKERS_TICK + TICK * (index.unwrap_or(0) % 16) / 2,
        }
    }

    async fn serve_if_nobody_does(&mut self) -> anyhow::Result<()> {
        let dir = self.args.dir.clone();
        if self.coordinator.is_some() {
            return Ok(());
        }
        if let Some(owner) = living_owner(&dir) {
            let known = self
                .other
                .take()
                .filter(|it| it.0 == owner && is_served(&dir));
            self.other = known.or(Some((owner, Instant::now())));
            return Ok(());
        }
        self.other = None;
        if has_ended(&dir).is_some() {
            return Ok(());
        }
        // A job must not stall its study over a changed file. Its rows have their hashes, and the report warns of a mix.
        let dir = match spawn_blocking(move || RunDir::resume(&dir)).await? {
            Err(Error::InUse(_)) => return Ok(()),
            taken => taken?,
        };
        let mut settings = Settings::default();
        (settings.listen, settings.throttle) = (Listen::Everywhere(0), self.args.most_runs);
        let coordinator = Coordinator::start(dir, settings, io::stderr()).await?;
        let addresses = coordinator
            .access()
            .addresses
            .iter()
            .map(ToString::to_string);
        note(format_args!(
            "Listening on {}",
            Vec::from_iter(addresses).join(", ")
        ));
        (self.coordinator, self.in_company) = (Some(coordinator), Instant::now());
        Ok(())
    }

    /// False if another job has taken over, as one does from a job that was suspended.
    async fn has_served_to_the_end(&mut self) -> anyhow::Result<bool> {
        let Some(failed) = self.coordinator.take_if(|it| !it.has_ended()) else {
            return Ok(true);
        };
        match failed.stop().await {
            Err(Error::InUse(_)) => Ok(false),
            stopped => Ok(stopped.map(|_| false)?),
        }
    }

    async fn is_walled(&self) -> bool {
        (self.other.as_ref()).is_some_and(|(_, since)| since.elapsed() > ESTABLISHED)
            && ask_coordinator(&self.args.dir).await.is_none()
    }

    async fn step(&mut self, shift: Shift) -> Step {
        let dir = &self.args.dir;
        let mut situation = Situation::default();
        (situation.shift, situation.serving) =
            (shift, self.coordinator.as_ref().map(Coordinator::crowd));
        situation.time =
            (self.departure.walltime).map(|it| (it, it.saturating_sub(self.start.elapsed())));
        match situation.serving {
            Some(crowd) if crowd.has_workers() => self.in_company = Instant::now(),
            Some(_) => {}
            None if has_ended(dir).is_some() => return Step::Leave,
            // Its first worker may have ended days before its last.
            None if shift == Shift::OutOfTime => {
                situation.nothing_waits =
                    ask_coordinator(dir).await.is_some_and(|it| it.waiting == 0);
            }
            None => {}
        }
        situation.alone = self.in_company.elapsed();
        // Whether to stay does not hang on the job's past, which takes reading files.
        if situation.step() != Step::Stay {
            let past = self.departure.situation(shift);
            (situation.fruitless, situation.bad_hosts) = (past.fruitless, past.bad_hosts);
        }
        situation.step()
    }
}

/// A coordinator writes the access file once it has read the study.
fn is_served(dir: &Path) -> bool {
    dir.join("access.json").exists()
}
