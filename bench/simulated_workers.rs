//! `simulated-workers ACCESS_FILE COUNT`: workers that invent a result for each task at once, each
//! over a TLS connection of its own. Their rows are of the usual size, and mean nothing.

use std::{env, path::Path};

use anyhow::{Context, bail};
use minclue_proto::{
    Access, Notice, PROTOCOL, VERSION,
    v1::{self, lease_reply::Next},
};
use minclue_study::{BoundsAt, Measures, RunResult, Status, columns};
use tokio::task::JoinSet;

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<()> {
    let [_, file, count] = &Vec::from_iter(env::args())[..] else {
        bail!("usage: simulated-workers ACCESS_FILE COUNT");
    };
    let Notice::Serving(access) = Notice::read(Path::new(file))? else {
        bail!("the study has ended");
    };
    let workers = (0..count.parse()?).map(|number| work(access.clone(), number));
    JoinSet::from_iter(workers)
        .join_all()
        .await
        .into_iter()
        .collect()
}

async fn work(access: Access, number: usize) -> anyhow::Result<()> {
    let mut client = access.connect().await?;
    let ask = v1::LeaseRequest {
        worker: format!("node{number}:1000:1"),
        protocol: PROTOCOL,
        version: VERSION.into(),
        seconds_left: None,
    };
    let mut reply = client.lease(ask.clone()).await?.into_inner();
    while let Some(Next::Assignment(assignment)) = reply.next {
        let task = assignment.task.context("no task")?;
        let request = v1::FinishRequest {
            id: assignment.id,
            result: Some(invent(task, number).into()),
            then: Some(ask.clone()),
        };
        reply = client
            .finish(request)
            .await?
            .into_inner()
            .lease
            .context("no lease")?;
    }
    Ok(())
}

fn invent(task: v1::Task, worker: usize) -> RunResult {
    let point = |step| BoundsAt {
        time: f64::from(step) * 0.123_456,
        best: Some(17.0),
        bound: Some(f64::from(step)),
    };
    RunResult {
        status: Status::Optimal,
        measures: Measures {
            best_solution: Some(17.0),
            lower_bound: Some(17.0),
            runtime: 2.098_752,
            cut_time: Some(0.1),
            node_count: Some(123_456_789),
            lazy_cuts: Some(1234),
            puzzle: Some(task.instance_text),
            // As a command's row has, and one column of its own.
            extra: [
                (columns::PROGRAM_HASH, "0123456789abcdef".into()),
                (columns::LOG_LAYOUT, format!("o{},e{}", task.seed, worker)),
                ("lp_iterations", (task.seed * 7919).to_string()),
            ]
            .map(|(name, value)| (name.into(), value))
            .into(),
        },
        limits: task.limits.unwrap_or_default().into(),
        host: format!("node{worker}.cluster"),
        cpu_type: "A simulated 64-Core Processor @ 2.40GHz".into(),
        attempts: 1,
        version: VERSION.into(),
        trace: (1..=17).map(point).collect(),
        ..RunResult::default()
    }
}
