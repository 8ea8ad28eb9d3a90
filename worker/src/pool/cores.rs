//! Shares a pool's cores among its workers' runs, and pins each run to its own.
//!
//! To hold a core is to have bound a name in Linux's abstract socket namespace. That needs no file,
//! and the kernel frees it however its holder dies.

use std::{
    hash::{BuildHasher, RandomState},
    io,
    os::{
        linux::net::SocketAddrExt,
        unix::net::{SocketAddr, UnixDatagram},
    },
    time::Duration,
};

use serde::{Deserialize, Serialize};
use tokio::time::sleep;

use crate::system::cpus;

const FIRST_PAUSE: Duration = Duration::from_millis(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

/// Keeps a name until it is dropped. Where a sandbox forbids sockets it keeps nothing.
pub struct Hold {
    _socket: Option<UnixDatagram>,
}

impl Hold {
    fn try_take(name: &str) -> Option<Self> {
        let address = SocketAddr::from_abstract_name(format!("minclue-{name}"));
        match address.and_then(|it| UnixDatagram::bind_addr(&it)) {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => None,
            bound => Some(Self {
                _socket: bound.ok(),
            }),
        }
    }
}

/// A pool's cores.
#[derive(Clone, Serialize, Deserialize)]
pub struct Cores {
    /// Sets its names apart from other pools'.
    pool: u64,
    count: usize,
    /// One for each core, or none if there are too few to pin.
    pinned: Vec<usize>,
    allowed: Vec<usize>,
}

impl Cores {
    /// Picks CPUs that no other pool on this machine has, as far as there are any. The holds tell
    /// later pools of ours.
    pub fn claim(count: usize) -> (Self, Vec<Hold>) {
        let allowed = cpus::allowed();
        let (mut pinned, mut shared, mut holds) = (Vec::new(), Vec::new(), Vec::new());
        if count <= allowed.len() {
            for cpu in cpus::physical_first(&allowed) {
                match (holds.len() < count)
                    .then(|| Hold::try_take(&format!("cpu-{cpu}")))
                    .flatten()
                {
                    Some(hold) => {
                        holds.push(hold);
                        pinned.push(cpu);
                    }
                    None => shared.push(cpu),
                }
            }
        }
        let pool = RandomState::new().hash_one(());
        // Pools that must share should not all pick the same CPU.
        let turn = pool as usize % shared.len().max(1);
        shared.rotate_left(turn);
        pinned.extend(shared.into_iter().take(count - holds.len()));
        (
            Self {
                pool,
                count,
                pinned,
                allowed,
            },
            holds,
        )
    }

    /// Waits for this many cores, or for all if the pool has fewer, and pins this process to them.
    /// `first` is the one to try first, which keeps a worker on one CPU.
    pub async fn take(&self, wanted: usize, first: usize) -> Vec<Hold> {
        let (mut taken, mut holds) = (Vec::new(), Vec::new());
        // Only one worker gathers at a time: two that had half each would wait for ever.
        let mut turn = None;
        let mut pause = FIRST_PAUSE;
        loop {
            turn = turn.or_else(|| Hold::try_take(&format!("{}-turn", self.pool)));
            for core in (0..self.count)
                .map(|step| (first + step) % self.count)
                .take_while(|_| turn.is_some())
            {
                if let Some(hold) = (!taken.contains(&core))
                    .then(|| Hold::try_take(&format!("{}-{core}", self.pool)))
                    .flatten()
                {
                    taken.push(core);
                    holds.push(hold);
                }
                if taken.len() == wanted.min(self.count) {
                    self.pin(&taken, wanted);
                    return holds;
                }
            }
            sleep(pause).await;
            pause = (pause * 2).min(LONGEST_PAUSE);
        }
    }

    fn pin(&self, cores: &[usize], wanted: usize) {
        match self.pinned.len() {
            0 => {}
            count if count < wanted => cpus::pin(&self.allowed),
            _ => cpus::pin(&Vec::from_iter(cores.iter().map(|&core| self.pinned[core]))),
        }
    }
}
