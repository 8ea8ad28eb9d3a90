//! The paper's matrices and feasible sets as it defines them, with none of the crate's code.

use minclue_duality::Problem;
use minclue_instances::Shuffler;

pub type Matrix = Vec<Vec<i64>>;

/// A puzzle with three partitions, each as a label a cell.
pub struct Case {
    pub n: usize,
    pub clues: Vec<u8>,
    pub labels: [Vec<usize>; 3],
}

impl Case {
    /// By seed: Sudoku if n has boxes, a Latin square, a jigsaw, or three arbitrary partitions.
    /// The clues are those of a grid, or random with or without clashes.
    pub fn seeded(n: usize, seed: u64) -> Self {
        let mut random = Shuffler::new(seed);
        let by = |label: &dyn Fn(usize) -> usize| Vec::from_iter((0..n * n).map(label));
        let (rows, columns) = (by(&|cell| cell / n), by(&|cell| cell % n));
        let high = (1..=n.isqrt()).rfind(|&it| n.is_multiple_of(it)).unwrap();
        let boxes = by(&|cell| cell / n / high * high + cell % n / (n / high));
        let mut swapped = |labels: &[usize], swaps: usize| {
            let mut labels = labels.to_vec();
            (0..swaps).for_each(|_| labels.swap(random.below(n * n), random.below(n * n)));
            labels
        };
        let labels = match seed % 4 {
            0 => [rows, columns, boxes],
            1 => [rows.clone(), columns, rows],
            2 => [rows, columns, swapped(&boxes, 2)],
            _ => [swapped(&rows, 20), swapped(&columns, 2), swapped(&boxes, 1)],
        };
        let clues = vec![0; n * n];
        let mut case = Self { n, clues, labels };
        let may_clash = seed.is_multiple_of(7);
        for _ in 0..random.below(3 * n * n / 2) / if may_clash { 3 } else { 1 } {
            let (cell, digit) = (random.below(n * n), random.below(n) as u8 + 1);
            if may_clash || case.fits(&case.clues, cell, digit) {
                case.clues[cell] = digit;
            }
        }
        case
    }

    pub fn problem(&self) -> Problem {
        let word = |labels: &Vec<usize>| {
            String::from_iter(labels.iter().map(|&it| (b'a' + it as u8) as char))
        };
        let partitions = self.labels.each_ref().map(word).join(":");
        Problem::new(self.clues.clone(), &partitions.parse().unwrap()).unwrap()
    }

    pub fn fits(&self, grid: &[u8], cell: usize, digit: u8) -> bool {
        let meets = |other: usize| self.labels.iter().any(|it| it[other] == it[cell]);
        (0..grid.len()).all(|other| other == cell || grid[other] != digit || !meets(other))
    }

    /// A with its columns permuted: A(n) down the diagonal, once for each group.
    pub fn matrix(&self, partition: usize) -> Matrix {
        let (labels, mut seen, mut rows) = (&self.labels[partition], Vec::new(), Vec::new());
        for label in labels {
            if !seen.contains(&label) {
                seen.push(label);
                let cells = Vec::from_iter((0..labels.len()).filter(|&it| labels[it] == *label));
                for small in small_matrix(self.n) {
                    let mut row = vec![0; labels.len()];
                    cells
                        .iter()
                        .zip(small)
                        .for_each(|(&cell, entry)| row[cell] = entry);
                    rows.push(row);
                }
            }
        }
        rows
    }

    /// f_P(x), if x is in F_P. An empty cell differs from everything.
    pub fn primal_objective(&self, x: &[u8]) -> Option<i64> {
        let keeps_clues = self
            .clues
            .iter()
            .zip(x)
            .all(|(&clue, &it)| clue == 0 || clue == it);
        let in_range = x.iter().all(|&it| usize::from(it) <= self.n);
        let differ = (0..x.len()).all(|cell| x[cell] == 0 || self.fits(x, cell, x[cell]));
        (keeps_clues && in_range && differ).then(|| x.iter().filter(|&&it| it == 0).count() as i64)
    }

    /// The first matrix, transposed, times lambda.
    pub fn scores(&self, lambda: &[i8]) -> Vec<i64> {
        let matrix = self.matrix(0);
        assert_eq!(matrix.len(), lambda.len());
        let score = |cell| {
            matrix
                .iter()
                .zip(lambda)
                .map(|(row, &it): (&Vec<i64>, _)| row[cell] * i64::from(it))
                .sum()
        };
        (0..self.clues.len()).map(score).collect()
    }

    /// f_D(lambda), if lambda is in F_D.
    pub fn dual_objective(&self, lambda: &[i8]) -> Option<i64> {
        let scores = self.scores(lambda);
        let is_feasible =
            (0..3).all(|partition| !times(&self.matrix(partition), &scores).contains(&0));
        let given = self.clues.iter().zip(scores).filter(|it| *it.0 != 0);
        let missed =
            given.filter(|&(&clue, score)| score != 2 * i64::from(clue) - (self.n as i64 + 1));
        is_feasible.then(|| -(missed.count() as i64))
    }

    /// v_P, by trying every digit and a gap in each cell.
    pub fn fewest_empty(&self) -> Option<i64> {
        self.primal_objective(&self.clues)?;
        (0..).find(|&gaps| self.can_fill(&mut self.clues.clone(), 0, gaps))
    }

    fn can_fill(&self, grid: &mut [u8], from: usize, gaps: i64) -> bool {
        let Some(cell) = (from..grid.len()).find(|&cell| grid[cell] == 0) else {
            return true;
        };
        for digit in 1..=self.n as u8 {
            if self.fits(grid, cell, digit) {
                grid[cell] = digit;
                if self.can_fill(grid, cell + 1, gaps) {
                    return true;
                }
                grid[cell] = 0;
            }
        }
        gaps > 0 && self.can_fill(grid, cell + 1, gaps - 1)
    }

    /// Every grid that suits the partitions, whatever the clues.
    pub fn grids(&self) -> Vec<Vec<u8>> {
        (0..self.clues.len()).fold(vec![vec![0; self.clues.len()]], |grids, cell| {
            let choices = grids
                .iter()
                .flat_map(|grid| (1..=self.n as u8).map(move |it| (grid, it)));
            let fitting = choices.filter(|&(grid, digit)| self.fits(grid, cell, digit));
            fitting
                .map(|(grid, digit)| [&grid[..cell], &[digit], &grid[cell + 1..]].concat())
                .collect()
        })
    }

    /// sgn(A x) for the first partition.
    pub fn signs(&self, x: &[u8]) -> Vec<i8> {
        let x = Vec::from_iter(x.iter().map(|&it| i64::from(it)));
        times(&self.matrix(0), &x)
            .iter()
            .map(|it| it.signum() as i8)
            .collect()
    }
}

/// A(n), by the paper's induction.
fn small_matrix(n: usize) -> Matrix {
    if n == 1 {
        return Vec::new();
    }
    let top = (1..n)
        .map(|row| Vec::from_iter((0..n).map(|it| i64::from(it == 0) - i64::from(it == row))));
    top.chain(
        small_matrix(n - 1)
            .into_iter()
            .map(|row| [vec![0], row].concat()),
    )
    .collect()
}

fn times(matrix: &Matrix, vector: &[i64]) -> Vec<i64> {
    matrix
        .iter()
        .map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum())
        .collect()
}
