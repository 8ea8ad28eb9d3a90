use minclue_proto::v1::{Done, Wait};
use tempfile::tempdir;
use tonic::Code;

use super::*;

#[tokio::test]
async fn a_result_is_in_the_journal_when_it_is_acknowledged_and_the_first_counts() {
    let dir = tempdir().unwrap();
    let (coordinator, mut client) = start(dir.path(), &study(1)).await;
    assert!(matches!(lease(&mut client, "a").await, Next::Assignment(_)));
    assert_eq!(lease(&mut client, "b").await, Next::Wait(Wait {}));

    client.finish(finish_request(0, "early")).await.unwrap();
    let journal = || fs::read_to_string(dir.path().join("journal")).unwrap();
    assert!(journal().contains("early"));
    client.finish(finish_request(0, "late")).await.unwrap();
    assert!(!journal().contains("late"));

    assert_eq!(lease(&mut client, "b").await, Next::Done(Done {}));
    coordinator.stop().await.unwrap();
    assert_eq!(messages(dir.path()), ["early"]);
}

#[tokio::test]
async fn it_listens_on_loopback_and_every_route_needs_the_token() {
    let dir = tempdir().unwrap();
    let (coordinator, _) = start(dir.path(), &study(1)).await;
    let address = coordinator.access().address();
    assert!(address.ip().is_loopback());

    macro_rules! assert_refused {
        ($client:expr) => {
            let mut client = $client;
            let heartbeat = v1::HeartbeatRequest::default();
            let errors = [
                client.lease(lease_request("a")).await.unwrap_err(),
                client.heartbeat(heartbeat).await.unwrap_err(),
                client.finish(finish_request(0, "")).await.unwrap_err(),
            ];
            assert_eq!(errors.map(|it| it.code()), [Code::Unauthenticated; 3]);
        };
    }
    let channel = channel(coordinator.access()).await;
    let other_token = Access::generate(address).unwrap().send_token();
    assert_refused!(CoordinatorClient::new(channel.clone()));
    assert_refused!(CoordinatorClient::with_interceptor(channel, other_token));
    assert_eq!(coordinator.stop().await.unwrap(), 1);
}

#[tokio::test]
async fn bad_requests_are_refused_and_leave_no_result() {
    let dir = tempdir().unwrap();
    let (coordinator, mut client) = start(dir.path(), &study(1)).await;
    let mut newer = lease_request("a");
    newer.protocol += 1;
    let refusal = client.lease(newer).await.unwrap_err();
    assert_eq!(refusal.code(), Code::FailedPrecondition);

    let mut requests = [1, 0, 0].map(|number| finish_request(number, ""));
    requests[1].result.as_mut().unwrap().status = "splendid".into();
    requests[2].result.as_mut().unwrap().cpu_time = f64::NAN;
    for request in requests {
        let refusal = client.finish(request).await.unwrap_err();
        assert_eq!(refusal.code(), Code::InvalidArgument);
    }
    assert_eq!(coordinator.stop().await.unwrap(), 1);
}
