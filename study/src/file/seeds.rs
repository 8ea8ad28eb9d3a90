//! The seeds over which a study repeats its runs.

use std::{collections::HashSet, str::FromStr};

const MOST: usize = 1_000_000;

/// Distinct seeds, written as numbers and ranges: `1,2,10-19`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seeds(pub(crate) Vec<u64>);

impl FromStr for Seeds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut seeds, mut seen) = (Vec::new(), HashSet::new());
        for part in text.split(',') {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let range = match [first, last].map(|end| end.trim().parse::<u64>()) {
                [Ok(first), Ok(last)] if first <= last => first..=last,
                _ => return Err(format!("{part:?} is not a seed, or a range such as 0-9")),
            };
            for seed in range {
                if !seen.insert(seed) {
                    return Err(format!("the seed {seed} is listed twice"));
                }
                if seeds.len() == MOST {
                    return Err(format!("there are more than {MOST} seeds"));
                }
                seeds.push(seed);
            }
        }
        Ok(Self(seeds))
    }
}
