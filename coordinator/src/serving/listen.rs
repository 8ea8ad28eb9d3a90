//! The socket, and the gRPC server on it.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    time::Duration,
};

use minclue_proto::{
    Access, DESCRIPTORS, LARGEST_REQUEST, v1::coordinator_server::CoordinatorServer,
};
use rustix::process::{Resource, getrlimit, setrlimit};
use tokio::{
    net::{TcpListener, TcpSocket},
    task::JoinHandle,
    time::sleep,
};
use tokio_stream::StreamExt;
use tonic::{
    service::interceptor::InterceptedService,
    transport::{self, Server, ServerTlsConfig, server::TcpIncoming},
};

use crate::serving::service::Service;

/// A whole job array may connect in the same second.
const BACKLOG: u32 = 4096;
const HANDSHAKE: Duration = Duration::from_secs(10);
const KEEP_ALIVE: Duration = Duration::from_secs(60);

/// Where a coordinator listens. Port 0 is any free one.
#[derive(Clone, Copy, Debug)]
pub enum Listen {
    /// For workers on this machine only.
    Loopback,
    /// On this port of every address of the host.
    Everywhere(u16),
    /// On one address.
    At(SocketAddr),
}

pub type Serving = JoinHandle<Result<(), transport::Error>>;

/// Serves over TLS, with a new token and certificate.
pub async fn serve(listen: Listen, service: Service) -> io::Result<(Access, Serving)> {
    // Each worker takes a file descriptor, and 1024 is a common soft limit.
    let mut files = getrlimit(Resource::Nofile);
    files.current =
        (files.current).map(|it| it.max(files.maximum.unwrap_or(u64::MAX).min(1 << 16)));
    let _ = setrlimit(Resource::Nofile, files);
    let listener = bind(listen)?;
    let (access, identity) = Access::generate(addresses(listener.local_addr()?)?)?;

    let (reporter, health) = tonic_health::server::health_reporter();
    reporter.set_serving::<CoordinatorServer<Service>>().await;
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let v1 = reflection().build_v1().map_err(io::Error::other)?;
    let v1alpha = reflection().build_v1alpha().map_err(io::Error::other)?;
    let study = CoordinatorServer::new(service).max_decoding_message_size(LARGEST_REQUEST);
    let router = Server::builder()
        .tls_config(ServerTlsConfig::new().identity(identity).timeout(HANDSHAKE))
        .map_err(io::Error::other)?
        .http2_keepalive_interval(Some(KEEP_ALIVE))
        .http2_keepalive_timeout(Some(KEEP_ALIVE))
        .add_service(InterceptedService::new(study, access.check_token()))
        .add_service(health.max_decoding_message_size(LARGEST_REQUEST))
        .add_service(v1.max_decoding_message_size(LARGEST_REQUEST))
        .add_service(v1alpha.max_decoding_message_size(LARGEST_REQUEST));

    // tonic stops for good when `accept` runs out of descriptors.
    let incoming = (TcpIncoming::from(listener).with_nodelay(Some(true)))
        .then(|accepted| async {
            if accepted.is_err() {
                sleep(Duration::from_millis(100)).await;
            }
            accepted
        })
        .filter(Result::is_ok);
    Ok((access, tokio::spawn(router.serve_with_incoming(incoming))))
}

fn bind(listen: Listen) -> io::Result<TcpListener> {
    match listen {
        Listen::Loopback => bind_to((Ipv4Addr::LOCALHOST, 0).into()),
        Listen::At(address) => bind_to(address),
        Listen::Everywhere(port) => {
            let dual_stack = std::fs::read_to_string("/proc/sys/net/ipv6/bindv6only")
                .is_ok_and(|setting| setting.trim() == "0");
            let both = dual_stack.then(|| bind_to((Ipv6Addr::UNSPECIFIED, port).into()).ok());
            (both.flatten()).map_or_else(|| bind_to((Ipv4Addr::UNSPECIFIED, port).into()), Ok)
        }
    }
}

fn bind_to(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = match address {
        SocketAddr::V4(_) => TcpSocket::new_v4()?,
        SocketAddr::V6(_) => TcpSocket::new_v6()?,
    };
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

/// Every address of a socket. The host's name would not do: on a login node it often resolves to
/// one that compute nodes cannot reach.
fn addresses(bound: SocketAddr) -> io::Result<Vec<SocketAddr>> {
    if !bound.ip().is_unspecified() {
        return Ok(vec![bound]);
    }
    let mut found = Vec::from_iter(if_addrs::get_if_addrs()?.iter().map(|it| it.ip()));
    found.retain(|ip| match ip {
        IpAddr::V4(_) => true,
        IpAddr::V6(ip) => bound.is_ipv6() && !ip.is_unicast_link_local(),
    });
    // Loopback first: it is the best where it works, and fails at once where it does not.
    found.sort_by_key(|&ip| (!ip.is_loopback(), ip));
    found.dedup();
    Ok(found
        .into_iter()
        .map(|ip| (ip, bound.port()).into())
        .collect())
}
