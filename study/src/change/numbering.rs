//! Task numbers that stay the same when a study grows.

use serde::{Deserialize, Serialize};

use crate::Study;

/// The numbers of instances, configs and seeds.
type Size = [usize; 3];

/// A task's place in [`Study::task`] moves when configs or seeds are added. Its number, by which
/// journals, shards and logs know it, does not: the tasks of each extension follow all earlier ones.
/// Until a study is extended the two are the same.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Numbering(Vec<Size>);

impl Numbering {
    /// That of a study that has never been extended.
    pub fn new(study: &Study) -> Self {
        Self(vec![size(study)])
    }

    /// That of `study`, which begins with the present instances, configs and seeds.
    pub fn extended_to(&self, study: &Study) -> Self {
        let mut sizes = self.0.clone();
        sizes.push(size(study));
        sizes.dedup();
        Self(sizes)
    }

    /// Whether the study has ever grown.
    pub fn is_extended(&self) -> bool {
        self.0.len() > 1
    }

    /// Whether it can be this study's.
    pub fn fits(&self, study: &Study) -> bool {
        let grows = |pair: &[Size]| (0..3).all(|axis| pair[0][axis] <= pair[1][axis]);
        self.0.last() == Some(&size(study)) && self.0.windows(2).all(grows)
    }

    /// The number of the task at this place.
    pub fn number(&self, place: usize) -> usize {
        let task = split(place, self.latest());
        let (old, new) = (self
            .steps()
            .find(|&(_, new)| (0..3).all(|axis| task[axis] < new[axis])))
        .expect("the place is the study's");
        count(old) + added_before(task, old, new)
    }

    /// The place of the task with this number, if there is one.
    pub fn place(&self, number: usize) -> Option<usize> {
        let (old, new) = self.steps().find(|&(_, new)| number < count(new))?;
        if !self.is_extended() {
            return Some(number);
        }
        // The last place in `new` that has no more than this many added tasks before it.
        let (wanted, mut low, mut high) = (number - count(old), 0, count(new));
        while high - low > 1 {
            let middle = low.midpoint(high);
            match added_before(split(middle, new), old, new) <= wanted {
                true => low = middle,
                false => high = middle,
            }
        }
        Some(join(split(low, new), self.latest()))
    }

    fn latest(&self) -> Size {
        self.0[self.0.len() - 1]
    }

    /// The size before and after the start, and each extension.
    fn steps(&self) -> impl Iterator<Item = (Size, Size)> {
        let sizes = self.0.iter().copied();
        [[0; 3]].into_iter().chain(sizes.clone()).zip(sizes)
    }
}

fn size(study: &Study) -> Size {
    [
        study.instances.len(),
        study.configs.len(),
        study.seeds.len(),
    ]
}

fn count(size: Size) -> usize {
    size.iter().product()
}

fn split(place: usize, [_, configs, seeds]: Size) -> [usize; 3] {
    [
        place / seeds / configs,
        place / seeds % configs,
        place % seeds,
    ]
}

fn join([instance, config, seed]: [usize; 3], [_, configs, seeds]: Size) -> usize {
    (instance * configs + config) * seeds + seed
}

/// How many of the tasks that `new` adds to `old` come before this one.
fn added_before(task: [usize; 3], old: Size, new: Size) -> usize {
    let old_before = match task {
        [instance, ..] if instance >= old[0] => count(old),
        [instance, config, _] if config >= old[1] => join([instance + 1, 0, 0], old),
        [instance, config, seed] => join([instance, config, seed.min(old[2])], old),
    };
    join(task, new) - old_before
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_distinct_and_outlast_every_extension() {
        for steps in 0..27 * 27 {
            let grow = |size: Size, step| {
                let step = split(step, [3; 3]);
                [0, 1, 2].map(|axis| size[axis] + step[axis])
            };
            let second = grow([2, 1, 2], steps / 27);
            let third = grow(second, steps % 27);
            let before = Numbering(vec![[2, 1, 2], second]);
            let after = Numbering(vec![[2, 1, 2], second, third]);
            for place in 0..count(third) {
                assert_eq!(after.place(after.number(place)), Some(place));
            }
            for place in 0..count(second) {
                assert_eq!(
                    after.number(join(split(place, second), third)),
                    before.number(place)
                );
            }
            assert_eq!(after.place(count(third)), None);
        }
    }
}
