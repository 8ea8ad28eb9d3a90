//! Follows a run's use of its CPUs through `/proc`.

use std::{
    cell::RefCell,
    collections::HashMap,
    fs::{self, File},
    io::{BufRead, BufReader},
    time::{Duration, Instant},
};

use minclue_study::{
    BoundsAt, Config, Measures,
    internal::{
        Clock,
        facts::{CPU_WAIT, THREADS},
    },
};

use super::{
    contention::{Load, Readings, Spent},
    cpus,
    process::Usage,
    tree::Pid,
};

/// The unit of times in `/proc`, which Linux fixes whatever its own tick.
const TICK: f64 = 0.01;
/// In less time, whole ticks say little.
const LEAST_FOR_TICKS: Duration = Duration::from_millis(50);
/// Many threads take long to read, so that may use only this share of the time.
const LOOKING_SHARE: u32 = 200;
/// The clocks are compared whenever the time has grown by this factor.
const COMPARISON_STEP: f64 = 1.005;

pub struct Meter {
    start: Instant,
    clock: Clock,
    cores: usize,
    cpus: Vec<usize>,
    load: Option<Load>,
    worker_time: f64,
    threads: HashMap<Pid, Spent>,
    ended: Spent,
    next_look: Instant,
    /// Under the CPU clock: the wall clock's seconds, each with the CPU's.
    moments: Vec<(f64, f64)>,
}

impl Meter {
    /// Call it just before the run starts, on the CPUs that the run will have.
    pub fn start(config: &Config) -> Self {
        let cpus = cpus::allowed();
        Self {
            load: recent_load(&cpus),
            worker_time: Usage::own().cpu_time,
            clock: Clock::of(config),
            cores: config.cores(),
            cpus,
            threads: HashMap::new(),
            ended: Spent::default(),
            moments: vec![(0.0, 0.0)],
            next_look: Instant::now(),
            start: Instant::now(),
        }
    }

    /// Looks at the run's processes, parents first. `reaped` is the CPU time of those that we have
    /// collected. Under the CPU clock this gives the time that the run has spent.
    pub fn look(&mut self, processes: impl Fn() -> Vec<Pid>, reaped: f64) -> Option<Duration> {
        let began = Instant::now();
        if began >= self.next_look {
            let now = HashMap::from_iter(processes().into_iter().flat_map(threads));
            let mut before = std::mem::replace(&mut self.threads, now);
            before.retain(|id, _| !self.threads.contains_key(id));
            self.ended = before.into_values().fold(self.ended, sum);
            self.next_look = began + began.elapsed() * LOOKING_SHARE;
        }
        (self.clock == Clock::Cpu).then(|| {
            let spent = reaped + processes().into_iter().filter_map(cpu_time).sum::<f64>();
            let (elapsed, last) = (
                self.start.elapsed().as_secs_f64(),
                self.moments[self.moments.len() - 1],
            );
            if elapsed > last.0 * COMPARISON_STEP {
                self.moments.push((elapsed, spent.max(last.1)));
            }
            Duration::from_secs_f64(spent)
        })
    }

    /// A last look at a process that may have ended, and is about to be collected.
    pub fn look_at(&mut self, process: Pid) {
        (self.threads).extend(spent(&format!("/proc/{process}/schedstat")).map(|it| (process, it)));
    }

    /// Ends the measuring of a run that has used this much.
    pub fn stop(&mut self, cpu_time: f64) -> Metered {
        let elapsed = self.start.elapsed();
        let before = self.load.filter(|_| elapsed >= LEAST_FOR_TICKS);
        let load = before.and_then(|before| {
            let now = load(&self.cpus)?;
            Some(Load {
                busy: (now.busy - before.busy - (Usage::own().cpu_time - self.worker_time))
                    .max(TICK),
                stolen: (now.stolen - before.stolen).max(0.0),
            })
        });
        let readings = Readings {
            elapsed: elapsed.as_secs_f64(),
            cpu_time,
            cpus: self.cpus.len() as f64,
            seen: self.threads.values().copied().fold(self.ended, sum),
            load,
        };
        self.moments.push((readings.elapsed, cpu_time));
        Metered {
            cpu_wait: readings.cpu_wait(),
            threads: readings.too_many_threads(self.cores),
            moments: (self.clock == Clock::Cpu).then(|| self.moments.clone()),
        }
    }
}

/// The counters move once a tick, and are dear to read, so a stream of short runs shares a reading.
fn recent_load(cpus: &[usize]) -> Option<Load> {
    type Reading = (Instant, Vec<usize>, Option<Load>);
    thread_local!(static LAST: RefCell<Option<Reading>> = const { RefCell::new(None) });
    LAST.with_borrow_mut(|last| {
        last.take_if(|it| it.0.elapsed().as_secs_f64() > TICK || it.1 != cpus);
        last.get_or_insert_with(|| (Instant::now(), cpus.into(), load(cpus)))
            .2
    })
}

/// What a [`Meter`] has found.
pub struct Metered {
    cpu_wait: Option<f64>,
    threads: Option<f64>,
    moments: Option<Vec<(f64, f64)>>,
}

impl Metered {
    /// Records it, and puts the trace on the study's clock.
    pub fn record(&self, measures: &mut Measures, trace: &mut [BoundsAt]) {
        if let Some(seconds) = self.cpu_wait {
            CPU_WAIT.set(measures, (seconds * 1e3).round() / 1e3);
        }
        if let Some(threads) = self.threads {
            THREADS.set(measures, threads.round());
        }
        let Some(moments) = &self.moments else { return };
        for point in trace {
            let next = moments
                .partition_point(|it| it.0 < point.time)
                .clamp(1, moments.len() - 1);
            let (from, to) = (moments[next - 1], moments[next]);
            let share = ((point.time - from.0) / (to.0 - from.0)).min(1.0);
            point.time = ((from.1 + share * (to.1 - from.1)) * 1e6).round() / 1e6;
        }
    }
}

fn sum(one: Spent, other: Spent) -> Spent {
    Spent {
        running: one.running + other.running,
        waiting: one.waiting + other.waiting,
    }
}

fn threads(process: Pid) -> impl Iterator<Item = (Pid, Spent)> {
    let entries = fs::read_dir(format!("/proc/{process}/task"))
        .into_iter()
        .flatten()
        .flatten();
    entries.filter_map(move |entry| {
        let id = entry.file_name().to_str()?.parse().ok()?;
        Some((id, spent(&format!("/proc/{process}/task/{id}/schedstat"))?))
    })
}

fn spent(schedstat: &str) -> Option<Spent> {
    let text = fs::read_to_string(schedstat).ok()?;
    let mut seconds = text
        .split(' ')
        .flat_map(str::parse::<f64>)
        .map(|it| it / 1e9);
    Some(Spent {
        running: seconds.next()?,
        waiting: seconds.next()?,
    })
}

/// With the children that it has collected.
fn cpu_time(process: Pid) -> Option<f64> {
    let stat = fs::read(format!("/proc/{process}/stat")).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // After the name: `utime`, `stime`, `cutime` and `cstime` are the 12th to the 15th.
    let times = stat.rsplit_once(") ")?.1.split(' ').skip(11).take(4);
    Some(times.flat_map(str::parse::<f64>).sum::<f64>() * TICK)
}

/// What these CPUs have done since the machine started.
fn load(cpus: &[usize]) -> Option<Load> {
    let (mut load, mut found) = (Load::default(), 0);
    for line in BufReader::new(File::open("/proc/stat").ok()?)
        .lines()
        .skip(1)
    {
        let line = line.ok()?;
        let Some((cpu, times)) = line.strip_prefix("cpu").and_then(|it| it.split_once(' ')) else {
            break;
        };
        if cpus.binary_search(&cpu.parse().ok()?).is_ok() {
            let times = Vec::from_iter(times.split(' ').flat_map(str::parse::<f64>));
            let [user, nice, system, _idle, _iowait, irq, softirq, stolen] =
                *times.first_chunk()?;
            load.busy += (user + nice + system + irq + softirq) * TICK;
            load.stolen += stolen * TICK;
            found += 1;
        }
    }
    // A container may list CPUs by other numbers.
    (found == cpus.len()).then_some(load)
}
