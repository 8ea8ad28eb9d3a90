//! An open node: how it differs from the root.

use std::{cmp::Ordering, rc::Rc};

use super::{
    Cut,
    branching::{Split, Step},
};
use crate::program::Domain;

pub struct Node {
    /// No solution in the node has a smaller value.
    pub bound: i64,
    /// The cuts that hold in this node but not everywhere.
    pub cuts: Rc<[Rc<Cut>]>,
    /// The branching that made the node, until its gain is recorded.
    pub step: Option<Step>,
    number: u64,
    path: Option<Rc<Restriction>>,
}

/// Ranges of columns, in a list that a node shares with its ancestors.
struct Restriction {
    ranges: Vec<(usize, i64, i64)>,
    earlier: Option<Rc<Restriction>>,
}

impl Drop for Restriction {
    /// A loop, since a deep path would overflow the stack.
    fn drop(&mut self) {
        while let Some(mut earlier) = self.earlier.take().and_then(Rc::into_inner) {
            self.earlier = earlier.earlier.take();
        }
    }
}

impl Node {
    pub fn root(costs: &[i64], domain: &Domain) -> Self {
        let least = |(column, &cost): (usize, &i64)| cost * domain.end(column, cost < 0);
        Self {
            bound: costs.iter().enumerate().map(least).sum(),
            cuts: Rc::new([]),
            step: None,
            number: 0,
            path: None,
        }
    }

    pub fn domain(&self, root: &Domain) -> Domain {
        let mut domain = root.clone();
        let path = std::iter::successors(self.path.as_deref(), |link| link.earlier.as_deref());
        for &(column, lower, upper) in path.flat_map(|link| &link.ranges) {
            domain.lower[column] = domain.lower[column].max(lower);
            domain.upper[column] = domain.upper[column].min(upper);
        }
        domain
    }

    pub fn restrict(&mut self, ranges: Vec<(usize, i64, i64)>) {
        if !ranges.is_empty() {
            let earlier = self.path.take();
            self.path = Some(Rc::new(Restriction { ranges, earlier }));
        }
    }

    /// The two sides of a split, the one to try first in front.
    pub fn children(&self, split: &Split, cuts: Rc<[Rc<Cut>]>, number: u64) -> [Self; 2] {
        [split.up_first, !split.up_first].map(|up| {
            let mut child = Self {
                bound: self.bound,
                cuts: cuts.clone(),
                step: split.step(up),
                number: 2 * number + u64::from(up == split.up_first),
                path: self.path.clone(),
            };
            child.restrict(vec![match up {
                true => (split.column, split.last_below + 1, i64::MAX),
                false => (split.column, i64::MIN, split.last_below),
            }]);
            child
        })
    }
}

/// The greatest node has the least bound, and among equals is the newest, whose LP is nearest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.cmp(&self.bound)).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
