use std::os::unix::fs::PermissionsExt;

use minclue_proto::{ACCESS_FILE, LARGEST_REQUEST, v1::Done};
use tempfile::tempdir;
use tonic::{Code, transport::Channel};
use tonic_health::pb::{
    HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient,
};
use tonic_reflection::pb::v1::{
    ServerReflectionRequest, server_reflection_client::ServerReflectionClient,
    server_reflection_request::MessageRequest,
};

use super::*;

#[tokio::test]
async fn a_result_is_in_the_journal_when_it_is_acknowledged_and_the_first_counts() {
    let dir = tempdir().unwrap();
    let (coordinator, mut client) = start(dir.path(), &study(1)).await;
    assert!(matches!(lease(&mut client, "a").await, Next::Assignment(_)));
    assert!(matches!(lease(&mut client, "b").await, Next::Wait(_)));

    client
        .finish(finish_request(first_run(), "early"))
        .await
        .unwrap();
    let journal = || fs::read_to_string(dir.path().join("journal")).unwrap();
    assert!(journal().contains("early"));
    client
        .finish(finish_request(first_run(), "late"))
        .await
        .unwrap();
    assert!(!journal().contains("late"));

    assert_eq!(lease(&mut client, "b").await, Next::Done(Done {}));
    coordinator.stop().await.unwrap();
    assert_eq!(messages(dir.path()), ["early"]);
}

#[tokio::test]
async fn it_listens_on_loopback_and_every_route_needs_the_token() {
    let dir = tempdir().unwrap();
    let (coordinator, _) = start(dir.path(), &study(1)).await;
    let access = coordinator.access();
    assert!(matches!(access.addresses[..], [only] if only.ip().is_loopback()));
    let file = fs::metadata(dir.path().join(ACCESS_FILE)).unwrap();
    assert_eq!(file.permissions().mode() & 0o777, 0o600);

    let routes = include_str!("../../../proto/proto/minclue/v1/coordinator.proto")
        .matches("  rpc ")
        .count();
    macro_rules! assert_refused {
        ($client:expr) => {
            let mut client = $client;
            let errors = [
                client.lease(lease_request("a")).await.unwrap_err(),
                client
                    .heartbeat(v1::HeartbeatRequest::default())
                    .await
                    .unwrap_err(),
                client
                    .finish(finish_request(first_run(), ""))
                    .await
                    .unwrap_err(),
                client.leave(v1::LeaveRequest::default()).await.unwrap_err(),
                client.status(v1::StatusRequest {}).await.unwrap_err(),
                client.cancel(v1::CancelRequest {}).await.unwrap_err(),
            ];
            assert_eq!(
                errors.map(|it| it.code())[..],
                vec![Code::Unauthenticated; routes]
            );
        };
    }
    let channel = access.channel().await.unwrap();
    let other_token = Access::generate(Vec::new()).unwrap().0.send_token();
    assert_refused!(CoordinatorClient::new(channel.clone()));
    assert_refused!(CoordinatorClient::with_interceptor(channel, other_token));
    let ending = coordinator.stop().await.unwrap();
    assert_eq!((ending.unfinished, ending.cancelled), (1, false));
}

#[tokio::test]
async fn nothing_passes_without_tls_and_a_client_trusts_only_its_own_coordinator() {
    let dirs = [(); 2].map(|()| tempdir().unwrap());
    let (ours, _) = start(dirs[0].path(), &study(1)).await;
    let (theirs, _) = start(dirs[1].path(), &study(2)).await;
    let mut access = ours.access().clone();
    let plain = Channel::from_shared(format!("http://{}", access.addresses[0])).unwrap();
    let mut client = CoordinatorClient::with_interceptor(plain.connect_lazy(), access.send_token());
    assert!(client.status(v1::StatusRequest {}).await.is_err());

    access.addresses.insert(0, theirs.access().addresses[0]);
    let reply = access
        .connect()
        .await
        .unwrap()
        .status(v1::StatusRequest {})
        .await;
    assert_eq!(reply.unwrap().get_ref().total, 1);
    access.addresses.pop();
    assert!(
        access
            .connect()
            .await
            .unwrap_err()
            .to_string()
            .contains("certificate")
    );
}

#[tokio::test]
async fn health_and_reflection_need_no_token() {
    let dir = tempdir().unwrap();
    let (coordinator, _) = start(dir.path(), &study(1)).await;
    let channel = coordinator.access().channel().await.unwrap();
    let service = "minclue.v1.Coordinator".to_owned();
    let health = HealthClient::new(channel.clone())
        .check(HealthCheckRequest { service })
        .await;
    assert_eq!(health.unwrap().get_ref().status(), ServingStatus::Serving);

    let request = ServerReflectionRequest {
        host: String::new(),
        message_request: Some(MessageRequest::ListServices(String::new())),
    };
    let mut reflection = ServerReflectionClient::new(channel);
    let replies = reflection
        .server_reflection_info(tokio_stream::once(request))
        .await;
    let reply = replies.unwrap().into_inner().message().await.unwrap();
    assert!(format!("{reply:?}").contains("minclue.v1.Coordinator"));
}

#[tokio::test]
async fn bad_requests_are_refused_and_leave_no_result() {
    let dir = tempdir().unwrap();
    let (coordinator, mut client) = start(dir.path(), &study(1)).await;
    let mut others = [(); 2].map(|()| lease_request("a"));
    others[0].protocol += 1;
    others[1].version = "99.0.0".into();
    for request in others {
        let refusal = client.lease(request).await.unwrap_err();
        assert_eq!(refusal.code(), Code::FailedPrecondition);
        assert!(refusal.message().contains("use one version for both"));
    }

    let mut requests = [(); 2].map(|()| finish_request(first_run(), ""));
    requests[0].result.as_mut().unwrap().status = "splendid".into();
    requests[1].result.as_mut().unwrap().cpu_time = f64::NAN;
    for request in requests {
        let refusal = client.finish(request).await.unwrap_err();
        assert_eq!(refusal.code(), Code::InvalidArgument);
    }
    let oversized = finish_request(first_run(), &"x".repeat(LARGEST_REQUEST));
    assert_eq!(
        client.finish(oversized).await.unwrap_err().code(),
        Code::OutOfRange
    );
    for (number, fingerprint) in [(0, 1), (u64::MAX, 1)] {
        let foreign = Some(v1::RunId {
            number,
            fingerprint,
        });
        client.finish(finish_request(foreign, "")).await.unwrap();
    }
    assert_eq!(coordinator.stop().await.unwrap().unfinished, 1);
}

#[tokio::test]
async fn one_idle_worker_is_asked_to_stay() {
    let dir = tempdir().unwrap();
    let (_coordinator, mut client) = start(dir.path(), &study(1)).await;
    lease(&mut client, "busy").await;
    for (worker, may_leave) in [("a", false), ("b", true), ("a", false)] {
        assert_eq!(
            lease(&mut client, worker).await,
            Next::Wait(v1::Wait { may_leave })
        );
    }
}
