//! Sets of items as bits, packed for quick scans.

/// A list of sets, each of the same number of words.
#[derive(Clone)]
pub struct Sets {
    words: usize,
    bits: Vec<u64>,
}

impl Sets {
    pub fn new(items: usize) -> Self {
        Self {
            words: items.div_ceil(64).max(1),
            bits: Vec::new(),
        }
    }

    /// A set that fits this list.
    pub fn set_of(&self, items: impl IntoIterator<Item = usize>) -> Vec<u64> {
        let mut set = vec![0; self.words];
        items
            .into_iter()
            .for_each(|item| set[item / 64] |= 1 << (item % 64));
        set
    }

    pub fn len(&self) -> usize {
        self.bits.len() / self.words
    }

    pub fn get(&self, index: usize) -> &[u64] {
        &self.bits[index * self.words..][..self.words]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u64]> {
        self.bits.chunks_exact(self.words)
    }

    pub fn push(&mut self, set: &[u64]) {
        self.bits.extend_from_slice(set);
    }

    /// Keeps the sets that `keep` likes, as it leaves them.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut [u64]) -> bool) {
        let mut kept = 0;
        for start in (0..self.bits.len()).step_by(self.words) {
            let is_kept = keep(&mut self.bits[start..][..self.words]);
            // Copied either way, since a branch here could not be foreseen.
            for word in 0..self.words {
                self.bits[kept + word] = self.bits[start + word];
            }
            kept += self.words * usize::from(is_kept);
        }
        self.bits.truncate(kept);
    }
}

pub fn size(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

pub fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |common, (a, b)| common | (a & b)) != 0
}

pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter()
        .enumerate()
        .flat_map(|(place, &word)| bits(word).map(move |bit| 64 * place + bit))
}

pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Sums a weight of each item over a set, eight items at a time.
pub struct Scales(Vec<[f32; 256]>);

impl Scales {
    pub fn new(weights: &[f64]) -> Self {
        Self(Vec::from_iter(weights.chunks(8).map(|weights| {
            let mut sums = [0.0; 256];
            for (bit, &weight) in weights.iter().enumerate() {
                let (without, with) = sums.split_at_mut(1 << bit);
                for (with, without) in with.iter_mut().zip(without) {
                    *with = *without + weight as f32;
                }
            }
            sums
        })))
    }

    pub fn weigh(&self, set: &[u64]) -> f32 {
        let (whole, rest) = self.0.as_chunks::<8>();
        let mut sum = 0.0;
        for (tables, word) in whole.iter().zip(set) {
            let part = |byte: usize| tables[byte][usize::from(word.to_le_bytes()[byte])];
            sum += ((part(0) + part(1)) + (part(2) + part(3)))
                + ((part(4) + part(5)) + (part(6) + part(7)));
        }
        let last = set[set.len() - 1].to_le_bytes();
        sum + (rest.iter().zip(last))
            .map(|(table, byte)| table[usize::from(byte)])
            .sum::<f32>()
    }
}
