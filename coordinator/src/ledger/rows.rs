//! The results of a study, packed so that a million fit in a small job.

use std::collections::{BTreeSet, HashMap};

use minclue_study::{Limits, Measures, MemoryLimit, RunResult, Status, TimeLimit};

/// So many messages and cells are shared between rows. Later ones are most likely all different.
const MOST_SHARED_VALUES: usize = 20_000;

/// By task, without their traces.
#[derive(Default)]
pub struct Rows {
    packed: Vec<Option<(Status, Box<[u8]>)>>,
    /// Hosts, column names and the like, which rows name by their place here.
    texts: Vec<String>,
    places: HashMap<String, u64>,
}

impl Rows {
    pub fn new(count: usize) -> Self {
        Self {
            packed: vec![None; count],
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.packed.len()
    }

    pub fn has(&self, task: usize) -> bool {
        self.packed[task].is_some()
    }

    /// Every task that has a result, with it.
    pub fn iter(&self) -> impl Iterator<Item = (usize, RunResult)> {
        (0..self.len()).filter_map(|task| Some((task, self.get(task)?)))
    }

    /// The names in any result's `extra`.
    pub fn extra_keys(&self) -> BTreeSet<&str> {
        let mut keys = BTreeSet::new();
        for (_, bytes) in self.packed.iter().flatten() {
            keys.extend(self.reader(bytes).extra().map(|(key, _)| key));
        }
        keys
    }

    /// Makes room for `count` tasks, and moves each present one to its entry of `places`.
    pub fn rearrange(&mut self, count: usize, places: &[usize]) {
        let old = std::mem::replace(&mut self.packed, vec![None; count]);
        for (row, &place) in old.into_iter().zip(places) {
            self.packed[place] = row;
        }
    }

    pub fn clear(&mut self, task: usize) {
        self.packed[task] = None;
    }

    pub fn set(&mut self, task: usize, result: &RunResult) {
        // With no `..`, a new field cannot be forgotten here.
        let RunResult {
            status,
            measures,
            cpu_time,
            peak_memory_mb,
            limits,
            host,
            cpu_type,
            attempts,
            version,
            message,
            trace: _,
        } = result;
        let Measures {
            best_solution,
            lower_bound,
            runtime,
            cut_time,
            node_count,
            lazy_cuts,
            puzzle,
            extra,
        } = measures;
        let mut out = Vec::with_capacity(256);
        put_whole(&mut out, extra.len() as u64);
        for (key, value) in extra {
            self.put_text(&mut out, key, usize::MAX);
            self.put_text(&mut out, value, MOST_SHARED_VALUES);
        }
        for real in [best_solution, lower_bound, cut_time, &limits.time_limit.0] {
            put_optional(&mut out, *real, put_real);
        }
        for whole in [node_count, lazy_cuts, &limits.memory_limit_mb.0] {
            put_optional(&mut out, *whole, put_whole);
        }
        for real in [runtime, cpu_time, peak_memory_mb] {
            put_real(&mut out, *real);
        }
        for name in [host, cpu_type, version] {
            self.put_text(&mut out, name, usize::MAX);
        }
        put_optional(&mut out, puzzle.as_ref(), |out, it| {
            self.put_text(out, it, 0)
        });
        put_whole(&mut out, (*attempts).into());
        self.put_text(&mut out, message, MOST_SHARED_VALUES);
        self.packed[task] = Some((*status, out.as_slice().into()));
    }

    pub fn get(&self, task: usize) -> Option<RunResult> {
        let (status, bytes) = self.packed[task].as_ref()?;
        let mut from = self.reader(bytes);
        let extra = from
            .extra()
            .map(|(key, it)| (key.into(), it.into()))
            .collect();
        let [best_solution, lower_bound, cut_time, seconds] =
            [(); 4].map(|()| from.optional(Reader::real));
        let [node_count, lazy_cuts, megabytes] = [(); 3].map(|()| from.optional(Reader::whole));
        let [runtime, cpu_time, peak_memory_mb] = [(); 3].map(|()| from.real());
        let [host, cpu_type, version] = [(); 3].map(|()| from.text().to_owned());
        Some(RunResult {
            status: *status,
            measures: Measures {
                best_solution,
                lower_bound,
                runtime,
                cut_time,
                node_count,
                lazy_cuts,
                puzzle: from.optional(Reader::text).map(Into::into),
                extra,
            },
            cpu_time,
            peak_memory_mb,
            limits: Limits {
                time_limit: TimeLimit(seconds),
                memory_limit_mb: MemoryLimit(megabytes),
            },
            host,
            cpu_type,
            version,
            attempts: from.whole() as u32,
            message: from.text().into(),
            trace: Vec::new(),
        })
    }

    /// An odd number names a shared text, and an even one gives the length of the text that follows.
    fn put_text(&mut self, out: &mut Vec<u8>, text: &str, most_shared: usize) {
        if self.texts.len() < most_shared && !self.places.contains_key(text) {
            self.places.insert(text.into(), self.texts.len() as u64);
            self.texts.push(text.into());
        }
        match self.places.get(text) {
            Some(place) => put_whole(out, 2 * place + 1),
            None => {
                put_whole(out, 2 * text.len() as u64);
                out.extend(text.as_bytes());
            }
        }
    }

    fn reader<'a>(&'a self, bytes: &'a [u8]) -> Reader<'a> {
        let texts = &self.texts;
        Reader { bytes, texts }
    }
}

/// Seven bits a byte, the lowest first. The top bit says that more follow.
fn put_whole(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Backwards, since a round number ends in zeros.
fn put_real(out: &mut Vec<u8>, number: f64) {
    put_whole(out, number.to_bits().swap_bytes());
}

fn put_optional<T>(out: &mut Vec<u8>, value: Option<T>, put: impl FnOnce(&mut Vec<u8>, T)) {
    out.push(value.is_some().into());
    if let Some(value) = value {
        put(out, value);
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    texts: &'a [String],
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.bytes.split_at(length);
        self.bytes = rest;
        taken
    }

    fn whole(&mut self) -> u64 {
        let length = 1 + self.bytes.iter().take_while(|&&byte| byte >= 0x80).count();
        let digits = self.take(length).iter().rev();
        digits.fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
    }

    fn real(&mut self) -> f64 {
        f64::from_bits(self.whole().swap_bytes())
    }

    fn text(&mut self) -> &'a str {
        match self.whole() as usize {
            odd if odd % 2 == 1 => &self.texts[odd / 2],
            even => str::from_utf8(self.take(even / 2)).expect("it was packed from text"),
        }
    }

    fn optional<T>(&mut self, read: fn(&mut Self) -> T) -> Option<T> {
        (self.whole() == 1).then(|| read(self))
    }

    fn extra(&mut self) -> impl Iterator<Item = (&'a str, &'a str)> {
        (0..self.whole()).map(|_| (self.text(), self.text()))
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::btree_map, prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..Default::default() })]

        #[test]
        fn a_result_comes_back_as_it_went_in(
            (reals, wholes, plain) in any::<([Option<f64>; 4], [Option<u64>; 3], [f64; 3])>(),
            (texts, puzzle, attempts) in any::<([String; 4], Option<String>, u32)>(),
            extra in btree_map(any::<String>(), any::<String>(), 0..4),
        ) {
            let [host, cpu_type, version, message] = texts;
            let measures = Measures {
                best_solution: reals[0], lower_bound: reals[1], cut_time: reals[2], runtime: plain[0],
                node_count: wholes[0], lazy_cuts: wholes[1], puzzle, extra,
            };
            let result = RunResult {
                status: Status::Unbounded, cpu_time: plain[1], peak_memory_mb: plain[2],
                limits: Limits { time_limit: TimeLimit(reals[3]), memory_limit_mb: MemoryLimit(wholes[2]) },
                measures, host, cpu_type, attempts, version, message, trace: Vec::new(),
            };
            let mut rows = Rows::new(2);
            rows.set(1, &result);
            rows.rearrange(3, &[0, 2]);
            prop_assert!(rows.extra_keys().into_iter().eq(result.measures.extra.keys()));
            prop_assert_eq!(Vec::from_iter(rows.iter()), [(2, result)]);
        }
    }
}
