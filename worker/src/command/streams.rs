//! Carries a program's output to its log and its findings.

use std::{io, os::fd::OwnedFd, process::Child, time::Instant};

use minclue_study::BoundsAt;
use tokio::{net::unix::pipe, task::yield_now};

use super::{
    layout::Layout,
    log::Log,
    output::{Reader, Stream},
};
use crate::check::Keeper;
use crate::child::supervise::{STDERR_KEPT, extend_trace, reader};

const CHUNK: usize = 16 << 10;

struct Pipe {
    pipe: pipe::Receiver,
    open: bool,
    chunk: Vec<u8>,
}

impl Pipe {
    fn new(pipe: pipe::Receiver) -> Self {
        Self {
            pipe,
            open: true,
            chunk: Vec::with_capacity(CHUNK),
        }
    }

    /// A terminal ends with an error, where a pipe ends with no bytes.
    async fn fill(&mut self) {
        self.chunk.clear();
        self.open = loop {
            if self.pipe.readable().await.is_err() {
                break false;
            }
            match self.pipe.try_read_buf(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                read => break matches!(read, Ok(1..)),
            }
        };
    }
}

/// Standard output and standard error, on their way to the log and the findings.
pub struct Output {
    pipes: [Pipe; 2],
    pub reader: Reader,
    pub log: Log,
    pub keeper: Keeper,
    pub layout: Layout,
    /// The end of it, for the message of a failure.
    pub stderr: Vec<u8>,
    pub trace: Vec<BoundsAt>,
    start: Instant,
}

impl Output {
    /// `terminal` is our end of the child's standard output, if that is no pipe.
    pub fn new(
        child: &mut Child,
        terminal: Option<OwnedFd>,
        text: Reader,
        log: Log,
        keeper: Keeper,
        start: Instant,
    ) -> io::Result<Self> {
        let stdout = match terminal {
            Some(terminal) => pipe::Receiver::from_owned_fd_unchecked(terminal)?,
            None => reader(child.stdout.take())?,
        };
        Ok(Self {
            pipes: [stdout, reader(child.stderr.take())?].map(Pipe::new),
            reader: text,
            log,
            keeper,
            layout: Layout::default(),
            stderr: Vec::new(),
            trace: Vec::new(),
            start,
        })
    }

    pub fn is_open(&self) -> bool {
        self.pipes.iter().any(|pipe| pipe.open)
    }

    /// Takes one chunk from a stream that is open. It is safe to cancel.
    pub async fn read(&mut self) {
        let [stdout, stderr] = &mut self.pipes;
        let stream = tokio::select! {
            () = stdout.fill(), if stdout.open => Stream::Out,
            () = stderr.fill(), if stderr.open => Stream::Err,
        };
        let chunk = &self.pipes[stream as usize].chunk;
        self.log.push(chunk);
        if stream == Stream::Out {
            self.keeper.push(chunk);
        }
        self.layout.push(stream, chunk.len());
        self.reader.findings.measures.runtime = self.start.elapsed().as_secs_f64();
        (self.reader).feed(stream, chunk, |measures| {
            extend_trace(&mut self.trace, measures)
        });
        if stream == Stream::Err {
            self.stderr.extend(chunk);
            self.stderr
                .drain(..self.stderr.len().saturating_sub(STDERR_KEPT));
        }
        // A flood of output must not keep the worker from its signals and heartbeats.
        if !chunk.is_empty() {
            yield_now().await;
        }
    }
}
