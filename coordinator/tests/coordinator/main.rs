//! The coordinator through its public face: real files and real gRPC.

mod growth;
mod recovery;
mod retries;
mod routes;

use std::{fs, io, path::Path};

use minclue_coordinator::{Coordinator, Ledger, RunDir, Settings};
use minclue_proto::{
    Access, Client, PROTOCOL, VERSION,
    v1::{self, coordinator_client::CoordinatorClient, lease_reply::Next},
};
use minclue_study::{Config, Instance, RunResult, Status, Study, Ticket};

/// Instances that are no grids, which the coordinator must not mind.
fn study(tasks: usize) -> Study {
    let instance = |number| Instance {
        id: format!("i{number}"),
        text: "anything".into(),
    };
    Study {
        instances: (0..tasks).map(instance).collect(),
        configs: vec![Config::default()],
        seeds: vec![0],
        ..Study::default()
    }
}

async fn start(dir: &Path, study: &Study) -> (Coordinator, Client) {
    serve(RunDir::open(dir, study, &[]).unwrap()).await
}

async fn serve(dir: RunDir) -> (Coordinator, Client) {
    let coordinator = Coordinator::start(dir, Settings::default(), io::sink());
    let coordinator = coordinator.await.unwrap();
    let client = coordinator.access().connect().await.unwrap();
    (coordinator, client)
}

fn lease_request(worker: &str) -> v1::LeaseRequest {
    v1::LeaseRequest {
        worker: worker.into(),
        protocol: PROTOCOL,
        version: VERSION.into(),
        seconds_left: None,
    }
}

async fn lease(client: &mut Client, worker: &str) -> Next {
    let reply = client.lease(lease_request(worker)).await.unwrap();
    reply.into_inner().next.unwrap()
}

/// The id of the first task of any [`study`].
fn first_run() -> Option<v1::RunId> {
    Some(Ticket::new(0, 0, study(1).task(0)).id.into())
}

/// An error with this message.
fn result(message: &str) -> RunResult {
    RunResult {
        message: message.into(),
        ..RunResult::default()
    }
}

fn finish_request(id: Option<v1::RunId>, message: &str) -> v1::FinishRequest {
    let (result, then) = (Some(result(message).into()), None);
    v1::FinishRequest { id, result, then }
}

/// Finishes up to `most` open tasks with this message, and returns their numbers.
async fn finish_some(dir: RunDir, most: usize, message: &str) -> Vec<u64> {
    let (coordinator, mut client) = serve(dir).await;
    let mut numbers = Vec::new();
    while numbers.len() < most
        && let Next::Assignment(v1::Assignment { id, .. }) = lease(&mut client, "w").await
    {
        client.finish(finish_request(id, message)).await.unwrap();
        numbers.push(id.unwrap().number);
    }
    coordinator.stop().await.unwrap();
    numbers
}

async fn finish_study(dir: &Path, study: &Study, message: &str) -> Vec<u64> {
    finish_some(RunDir::open(dir, study, &[]).unwrap(), usize::MAX, message).await
}

/// The last column of `results.csv`.
fn messages(dir: &Path) -> Vec<String> {
    let text = fs::read_to_string(dir.join("results.csv")).unwrap();
    let last = |line: &str| line.rsplit(',').next().unwrap().to_owned();
    text.lines().skip(1).map(last).collect()
}
