//! Carries a program's output to its log and its findings.

use std::{io, process::Child, time::Instant};

use minclue_study::BoundsAt;
use tokio::{io::AsyncReadExt, net::unix::pipe, task::yield_now};

use super::{
    log::Log,
    output::{Findings, Lines},
};
use crate::supervise::{STDERR_KEPT, extend_trace, reader};

const CHUNK: usize = 16 << 10;

struct Stream {
    pipe: pipe::Receiver,
    open: bool,
    chunk: Vec<u8>,
    lines: Lines,
}

impl Stream {
    fn new(pipe: pipe::Receiver) -> Self {
        Self {
            pipe,
            open: true,
            chunk: Vec::with_capacity(CHUNK),
            lines: Lines::default(),
        }
    }

    async fn fill(&mut self) {
        self.chunk.clear();
        self.open = matches!(self.pipe.read_buf(&mut self.chunk).await, Ok(1..));
    }
}

/// Standard output and standard error, on their way to the log and the findings.
pub struct Output {
    streams: [Stream; 2],
    pub findings: Findings,
    pub log: Log,
    /// The end of it, for the message of a failure.
    pub stderr: Vec<u8>,
    pub trace: Vec<BoundsAt>,
    start: Instant,
}

impl Output {
    pub fn new(
        child: &mut Child,
        findings: Findings,
        log: Log,
        start: Instant,
    ) -> io::Result<Self> {
        Ok(Self {
            streams: [reader(child.stdout.take())?, reader(child.stderr.take())?].map(Stream::new),
            findings,
            log,
            stderr: Vec::new(),
            trace: Vec::new(),
            start,
        })
    }

    pub fn is_open(&self) -> bool {
        self.streams.iter().any(|stream| stream.open)
    }

    /// Takes one chunk from a stream that is open. It is safe to cancel.
    pub async fn read(&mut self) {
        let [stdout, stderr] = &mut self.streams;
        let stream = tokio::select! {
            () = stdout.fill(), if stdout.open => 0,
            () = stderr.fill(), if stderr.open => 1,
        };
        let chunk = self.streams[stream].chunk.clone();
        self.log.push(&chunk);
        self.interpret(stream, &chunk);
        if stream == 1 {
            self.stderr.extend(&chunk);
            self.stderr
                .drain(..self.stderr.len().saturating_sub(STDERR_KEPT));
        }
        // A flood of output must not keep the worker from its signals and heartbeats.
        if chunk.len() == CHUNK {
            yield_now().await;
        }
    }

    /// Reads the last lines even if they have no end.
    pub fn end_lines(&mut self) {
        (0..2).for_each(|stream| self.interpret(stream, b"\n"));
    }

    fn interpret(&mut self, stream: usize, bytes: &[u8]) {
        self.findings.measures.runtime = self.start.elapsed().as_secs_f64();
        self.streams[stream].lines.feed(bytes, |line| {
            match stream {
                0 => self.findings.read_stdout(line),
                _ => self.findings.read_stderr(line),
            }
            extend_trace(&mut self.trace, &self.findings.measures);
        });
    }
}
