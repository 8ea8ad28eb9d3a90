//! A seeded walk between neighbouring puzzles, towards a number of clues.

use std::{
    collections::{HashSet, VecDeque},
    ops::RangeInclusive,
};

use super::{
    board::Clue,
    moves::{self, Clues},
};
use crate::{Grid, Puzzle, Shape, Shuffler, minlex::to_minlex};

/// No 9x9 puzzle has fewer than 17 clues, and minimal ones grow rare past 30.
const REACHABLE: RangeInclusive<usize> = 17..=30;
/// A puzzle with many clues splits in thousands of ways. A climb stops once it has this many.
const ENOUGH_SPLITS: usize = 1000;

/// Why a walk cannot start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WalkError {
    /// The number of clues is out of reach.
    #[error("the number of clues must be from {} to {}", REACHABLE.start(), REACHABLE.end())]
    Clues,
    /// The puzzles are to be further apart than they can be.
    #[error("the distance between puzzles must be less than their number of clues")]
    Apart,
    /// A start is not a 9x9 puzzle with one solution.
    #[error("a walk starts from 9x9 puzzles with one solution, which {0} is not")]
    Start(Puzzle),
}

/// Minimal 9x9 puzzles with a given number of clues, found by dropping and adding clues. No two of
/// them, nor any start, have equivalent solutions.
#[derive(Debug)]
pub struct PuzzleWalk {
    target: usize,
    shuffler: Shuffler,
    /// By number of clues.
    pools: Vec<Pool>,
    /// Puzzles, each moved along with its solution to the minlex form.
    seen: HashSet<Clues>,
    /// The minlex forms of the solutions of `given`.
    solutions: HashSet<Grid>,
    /// Puzzles of the target size, each after its solution's minlex form.
    found: VecDeque<(Grid, Clues)>,
    /// The starts, and the puzzles given out.
    given: Vec<Clues>,
    apart: usize,
}

#[derive(Clone, Debug, Default)]
struct Pool {
    /// Puzzles whose trades are still to be tried.
    to_trade: Vec<Clues>,
    /// Puzzles whose splits are still to be tried.
    to_split: Vec<Clues>,
}

impl PuzzleWalk {
    /// The same starts, number of clues and seed give the same puzzles on every machine.
    pub fn new(starts: &[Puzzle], clues: usize, seed: u64) -> Result<Self, WalkError> {
        if !REACHABLE.contains(&clues) {
            return Err(WalkError::Clues);
        }
        let mut walk = Self {
            target: clues,
            shuffler: Shuffler::new(seed),
            pools: vec![Pool::default(); 82],
            seen: HashSet::new(),
            solutions: HashSet::new(),
            found: VecDeque::new(),
            given: starts.iter().map(Clue::all_in).collect(),
            apart: 0,
        };
        for start in starts {
            let nine = Some(start).filter(|start| start.shape() == Shape::NINE);
            let solution = nine.and_then(|start| moves::solution(Clue::all_in(start)));
            let solution = solution.ok_or_else(|| WalkError::Start(start.clone()))?;
            walk.solutions.insert(solution.grid().minlex());
            walk.admit(Clue::all_in(start));
        }
        Ok(walk)
    }

    /// Skips each puzzle that has fewer than `clues` clues which a start or an earlier puzzle lacks.
    pub fn apart(self, clues: usize) -> Result<Self, WalkError> {
        match clues < self.target {
            true => Ok(Self {
                apart: clues,
                ..self
            }),
            false => Err(WalkError::Apart),
        }
    }

    /// The fewest of these clues that any given puzzle lacks, but no more than `apart`.
    fn distance(&self, clues: &[Clue]) -> usize {
        let rivals = self.given.iter().take_while(|_| self.apart > 0);
        let distances = rivals.map(|earlier| moves::without(clues, earlier).count());
        distances.fold(self.apart, usize::min)
    }

    /// Works on a puzzle as near to the target as any is left, and climbs only from a spent level.
    /// Taking the newest puzzle leads away from the start, where taking the oldest would circle it.
    fn step(&mut self) -> Option<()> {
        let below = (0..self.target).rev();
        let mut levels = [self.target]
            .into_iter()
            .chain(below)
            .chain(self.target + 1..82);
        // Splits lead to more puzzles near a known one, which would hold back a walk that must move on.
        let moving_on = self.apart > 0 && !self.pools[self.target + 1].to_trade.is_empty();
        let level = levels.find(|&level| {
            let pool = &self.pools[level];
            !pool.to_trade.is_empty() || !pool.to_split.is_empty() && !moving_on
        })?;
        let pool = &mut self.pools[level];
        if let Some(clues) = pool.to_trade.pop() {
            let mut traded = moves::trades(&clues, level > self.target);
            pool.to_split.push(clues);
            self.shuffler.shuffle(&mut traded);
            traded.sort_by_cached_key(|clues| self.distance(clues));
            traded.into_iter().for_each(|clues| self.admit(clues));
        } else if let Some(clues) = pool.to_split.pop() {
            let enough = self.seen.len() + ENOUGH_SPLITS;
            for index in self.shuffler.permutation(clues.len()) {
                if self.seen.len() < enough {
                    let split = moves::splits(&clues, clues[index]);
                    split.into_iter().for_each(|clues| self.admit(clues));
                }
            }
        }
        Some(())
    }

    /// Pools a puzzle that is new, once it has lost the clues that it does not need.
    fn admit(&mut self, mut clues: Clues) {
        let grid = moves::solution(clues.clone())
            .expect("moves keep one solution")
            .grid();
        let symmetry = to_minlex(&grid);
        let image = |clues: &Clues| Clue::all_in(&symmetry.apply_to_puzzle(&Clue::puzzle(clues)));
        if !self.seen.insert(image(&clues)) {
            return;
        }
        let given = clues.len();
        self.shuffler.shuffle(&mut clues);
        for clue in clues.clone() {
            if moves::solution(moves::without(&clues, &[clue])).is_some() {
                clues.retain(|&kept| kept != clue);
            }
        }
        if clues.len() < given && !self.seen.insert(image(&clues)) {
            return;
        }
        if clues.len() == self.target {
            self.found
                .push_back((symmetry.apply_to_grid(&grid), clues.clone()));
        }
        let pool = &mut self.pools[clues.len()];
        match clues.len() < self.target {
            true => pool.to_split.push(clues),
            false => pool.to_trade.push(clues),
        }
    }
}

impl Iterator for PuzzleWalk {
    type Item = Puzzle;

    fn next(&mut self) -> Option<Puzzle> {
        loop {
            let Some((minlex, clues)) = self.found.pop_front() else {
                self.step()?;
                continue;
            };
            if self.distance(&clues) == self.apart && self.solutions.insert(minlex) {
                let puzzle = Clue::puzzle(&clues);
                self.given.push(clues);
                return Some(puzzle);
            }
        }
    }
}
