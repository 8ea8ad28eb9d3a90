//! The coordinator through its public face: real files and real gRPC.

mod recovery;
mod routes;

use std::{fs, io, path::Path};

use minclue_coordinator::{Coordinator, RunDir};
use minclue_proto::{
    Access, PROTOCOL, SendToken,
    v1::{self, coordinator_client::CoordinatorClient, lease_reply::Next},
};
use minclue_study::{Config, Instance, RunResult, Study};
use tonic::{service::interceptor::InterceptedService, transport::Channel};

type Client = CoordinatorClient<InterceptedService<Channel, SendToken>>;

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

async fn channel(access: &Access) -> Channel {
    let endpoint = Channel::from_shared(format!("http://{}", access.address()));
    endpoint.unwrap().connect().await.unwrap()
}

async fn start(dir: &Path, study: &Study) -> (Coordinator, Client) {
    let dir = RunDir::open(dir, study).unwrap();
    let coordinator = Coordinator::start(dir, io::sink()).await.unwrap();
    let access = coordinator.access();
    let client = CoordinatorClient::with_interceptor(channel(access).await, access.send_token());
    (coordinator, client)
}

fn lease_request(worker: &str) -> v1::LeaseRequest {
    v1::LeaseRequest {
        worker: worker.into(),
        protocol: PROTOCOL,
    }
}

async fn lease(client: &mut Client, worker: &str) -> Next {
    let reply = client.lease(lease_request(worker)).await.unwrap();
    reply.into_inner().next.unwrap()
}

fn finish_request(number: u64, message: &str) -> v1::FinishRequest {
    let result = RunResult {
        message: message.into(),
        ..RunResult::default()
    };
    let result = Some(result.into());
    v1::FinishRequest { number, result }
}

/// Finishes every open task with this message, and returns their numbers.
async fn finish_study(dir: &Path, study: &Study, message: &str) -> Vec<u64> {
    let (coordinator, mut client) = start(dir, study).await;
    let mut numbers = Vec::new();
    while let Next::Assignment(v1::Assignment { number, .. }) = lease(&mut client, "w").await {
        (client.finish(finish_request(number, message)).await).unwrap();
        numbers.push(number);
    }
    assert_eq!(coordinator.stop().await.unwrap(), 0);
    numbers
}

/// The last column of `results.csv`.
fn messages(dir: &Path) -> Vec<String> {
    let text = fs::read_to_string(dir.join("results.csv")).unwrap();
    let last = |line: &str| line.rsplit(',').next().unwrap().to_owned();
    text.lines().skip(1).map(last).collect()
}
