//! Damages samples by a seed, and watches a reader for panics and hangs.

use std::{
    env,
    fs::File,
    os::unix::fs::FileExt,
    panic::{self, AssertUnwindSafe},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

/// No sample takes a thousandth of this.
const HANG: Duration = Duration::from_secs(120);
const MARKS: &[u8] = b"0123456789.-+_*,;:|\t\n\r \"#=<>@\\/%eEx[]{}";
const WORDS: [&str; 14] = [
    "0",
    "-1",
    "1e308",
    "1e-320",
    "-1e19",
    "nan",
    "inf",
    "999999999",
    "4294967296",
    "18446744073709551615",
    "0.1",
    "é",
    "\u{feff}",
    "─",
];

fn mutated(samples: &[String], seed: u64) -> Vec<u8> {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut bytes = samples.choose(random).unwrap().clone().into_bytes();
    for _ in 0..random.random_range(1..=3) {
        let other = samples.choose(random).unwrap().as_bytes();
        let [here, there] = [&bytes[..], other].map(|text| random.random_range(0..=text.len()));
        let [word, line] = [b" \t\n,;:" as &[u8], b"\n"];
        let (place, new) = match random.random_range(0..12) {
            0 => (here..here, vec![random.random()]),
            1 | 2 => (here..here, vec![*MARKS.choose(random).unwrap()]),
            3 | 4 => (
                here..bytes.len().min(here + 1),
                vec![*MARKS.choose(random).unwrap()],
            ),
            5 => (
                here..bytes.len().min(here + random.random_range(1..40)),
                vec![],
            ),
            6 | 7 => (
                around(&bytes, here, word),
                WORDS.choose(random).unwrap().as_bytes().to_vec(),
            ),
            8 => (
                around(&bytes, here, word),
                other[around(other, there, word)].to_vec(),
            ),
            9 => (around(&bytes, here, line), vec![]),
            10 => {
                let start = around(&bytes, here, line).start;
                (
                    start..start,
                    [&other[around(other, there, line)], b"\n"].concat(),
                )
            }
            _ => (here..bytes.len(), other[there..].to_vec()),
        };
        bytes.splice(place, new);
    }
    bytes
}

fn around(text: &[u8], at: usize, ends: &[u8]) -> std::ops::Range<usize> {
    let is_end = |byte: &u8| ends.contains(byte);
    let start = text[..at].iter().rposition(is_end).map_or(0, |it| it + 1);
    start
        ..text[at..]
            .iter()
            .position(is_end)
            .map_or(text.len(), |it| at + it)
}

/// `read` takes a file and says whether it accepts it. `MINCLUE_MUTATIONS` asks for more than 2000.
pub fn survives(samples: &[impl ToString], read: impl Fn(&Path) -> bool + Send + 'static) {
    let count = env::var("MINCLUE_MUTATIONS").map_or(2000, |count| count.parse().unwrap());
    let samples = Vec::from_iter(samples.iter().map(ToString::to_string));
    let (current, (finish, finished)) = (Arc::new(AtomicU64::new(0)), mpsc::channel());
    let (seed_now, own_samples) = (current.clone(), samples.clone());
    thread::spawn(move || {
        let dir = TempDir::new().unwrap();
        let path = dir.path().join("input");
        let file = File::create(&path).unwrap();
        let accepts = |bytes: &[u8]| {
            file.write_all_at(bytes, 0).unwrap();
            file.set_len(bytes.len() as u64).unwrap();
            read(&path)
        };
        let run = || {
            for sample in &own_samples {
                assert!(
                    accepts(sample.as_bytes()),
                    "this sample is refused:\n{sample}"
                );
            }
            let seeds = (0..count).inspect(|&seed| seed_now.store(seed, Relaxed));
            seeds
                .filter(|&seed| accepts(&mutated(&own_samples, seed)))
                .count()
        };
        let _ = finish.send(panic::catch_unwind(AssertUnwindSafe(run)).ok());
    });
    let accepted = loop {
        let before = current.load(Relaxed);
        match finished.recv_timeout(HANG) {
            Err(RecvTimeoutError::Timeout) if current.load(Relaxed) != before => {}
            outcome => break outcome.ok().flatten(),
        }
    };
    let Some(accepted) = accepted else {
        let seed = current.load(Relaxed);
        let input = mutated(&samples, seed);
        panic!(
            "a panic or a hang at seed {seed}: \"{}\"",
            input.escape_ascii()
        );
    };
    println!("{accepted} of {count} accepted");
    assert!((1..count).contains(&(accepted as u64)));
}
