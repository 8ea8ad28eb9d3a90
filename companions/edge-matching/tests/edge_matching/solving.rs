use std::{collections::HashSet, time::Instant};

use minclue_edge_matching::{
    Board, Elimination, Method, Options, Outcome, Puzzle, Rounding, Sizes, Start, solve,
};
use minclue_instances::Shuffler;
use minclue_milp::linear::Algorithm;
use minclue_study::Status;

fn run(puzzle: &Puzzle, method: Method, change: impl FnOnce(&mut Options)) -> Outcome {
    let mut options = Options::new(method);
    change(&mut options);
    let outcome = solve(puzzle, &options, None, &mut |now| check(puzzle, &now.board)).unwrap();
    check(puzzle, &outcome.board);
    assert_eq!(outcome.status == Status::Solved, outcome.board.is_full());
    outcome
}

type Faces = Option<[u16; 4]>;

fn turned(piece: [u16; 4], turns: usize) -> [u16; 4] {
    (0..turns).fold(piece, |[top, right, bottom, left], _| {
        [left, top, right, bottom]
    })
}

/// Whether the last of some cells, row by row, suits the frame and the cells before it.
fn last_fits(m: usize, cells: &[Faces]) -> bool {
    let (cell, Some(faces)) = (cells.len() - 1, cells[cells.len() - 1]) else {
        return true;
    };
    let (row, column) = (cell / m, cell % m);
    faces.map(|it| it == 0) == [row == 0, column == m - 1, row == m - 1, column == 0]
        && (row == 0 || cells[cell - m].is_none_or(|above| above[2] == faces[0]))
        && (column == 0 || cells[cell - 1].is_none_or(|before| before[1] == faces[3]))
}

/// The rules, with none of the crate's code.
fn check(puzzle: &Puzzle, board: &Board) {
    let cells = board.cells().iter();
    let faces =
        Vec::from_iter(cells.map(|it| it.map(|it| turned(puzzle.pieces()[it.piece], it.turns))));
    assert!((1..=faces.len()).all(|end| last_fits(puzzle.side(), &faces[..end])));
    let used: HashSet<usize> = board.cells().iter().flatten().map(|it| it.piece).collect();
    assert_eq!(used.len(), board.placed());
    assert!(
        puzzle
            .fixed()
            .iter()
            .all(|&it| board.cells()[it.cell] == Some(it))
    );
    assert_eq!(Board::parse(puzzle, &board.to_string()).as_ref(), Ok(board));
}

fn backtrack(puzzle: &Puzzle, cells: &mut Vec<Faces>, used: u32) -> bool {
    let count = puzzle.pieces().len();
    let fixed = puzzle.fixed().iter().find(|it| it.cell == cells.len());
    cells.len() == count
        || (0..4 * count).any(|choice| {
            let (piece, turns) = (choice / 4, choice % 4);
            cells.push(Some(turned(puzzle.pieces()[piece], turns)));
            let works = used >> piece & 1 == 0
                && fixed.is_none_or(|it| (it.piece, it.turns) == (piece, turns))
                && last_fits(puzzle.side(), cells)
                && backtrack(puzzle, cells, used | 1 << piece);
            cells.pop();
            works
        })
}

#[test]
fn the_model_has_the_sizes_of_table_1() {
    for (m, colours, equalities, variables) in [
        (4, 4, 129, 1024),
        (6, 4, 313, 5184),
        (6, 22, 1393, 5184),
        (8, 22, 2593, 16_384),
        (10, 22, 4161, 40_000),
        (16, 22, 11_073, 262_144),
    ] {
        let [(_, full), (_, boundary), _] =
            Sizes::of_stages(&Puzzle::generate(m, colours, 1).unwrap());
        assert_eq!((full.equalities, full.variables), (equalities, variables));
        let percent = 100.0 * full.nonzeros as f64 / (equalities * variables) as f64;
        match m {
            // The shares of nonzeros are in its Table 2.
            4 => assert_eq!(format!("{percent:.2}"), "3.77"),
            16 => {
                assert_eq!(format!("{percent:.2}"), "0.05");
                assert_eq!(variables - boundary.variables, 57_840);
            }
            _ => {}
        }
    }
}

#[test]
fn convex_iteration_solves_seeded_puzzles_with_22_colours() {
    for m in [2, 3, 4, 6, 8] {
        let is_solved = |&seed: &u64| {
            let puzzle = Puzzle::generate(m, 22, seed).unwrap();
            run(&puzzle, Method::ConvexIteration, |it| it.iterations = 20).status == Status::Solved
        };
        assert!((21..=30).filter(is_solved).count() >= 8, "{m}");
    }
}

#[test]
fn every_start_and_algorithm_solves_the_documents_own_model() {
    let puzzle = Puzzle::generate(5, 22, 3).unwrap();
    for (&start, &lp) in Start::ALL
        .iter()
        .flat_map(|start| Algorithm::ALL.iter().map(move |lp| (start, lp)))
    {
        let outcome = run(&puzzle, Method::ConvexIteration, |it| {
            (it.start, it.lp, it.elimination) = (start, lp, Elimination::Boundary)
        });
        assert_eq!(
            outcome.placed_by_iteration.last(),
            Some(&25),
            "{start} {lp}"
        );
    }
}

#[test]
fn a_hard_puzzle_stalls_gets_noise_and_keeps_its_best_board() {
    let puzzle = Puzzle::generate(7, 7, 1).unwrap();
    let with_seed = |seed| {
        run(&puzzle, Method::ConvexIteration, |it| {
            (it.iterations, it.seed) = (20, seed)
        })
    };
    let outcome = with_seed(1);
    assert_eq!(
        (outcome.status, outcome.placed_by_iteration.len()),
        (Status::Unsolved, 20)
    );
    assert!(outcome.stalls > 0 && !outcome.seems_impossible);
    assert_eq!(
        outcome.placed_by_iteration.iter().max(),
        Some(&outcome.board.placed())
    );
    assert_eq!(outcome, with_seed(1));
    assert_ne!(outcome, with_seed(2));
    let calm = run(&puzzle, Method::ConvexIteration, |it| {
        (it.iterations, it.seed, it.noise) = (20, 1, "0".parse().ok())
    });
    assert_ne!(calm.placed_by_iteration, outcome.placed_by_iteration);
    let svg = outcome.board.to_svg(&puzzle);
    assert_eq!(svg.matches("<polygon").count(), 4 * outcome.board.placed());

    for &method in Method::ALL {
        let late = solve(
            &puzzle,
            &Options::new(method),
            Some(Instant::now()),
            &mut |_| (),
        );
        assert_eq!(late.unwrap().status, Status::TimeLimit);
    }
}

#[test]
fn backtracking_fills_most_of_a_board_that_it_cannot_solve() {
    for hints in [0, 5] {
        let puzzle = Puzzle::generate_with_hints(16, 22, 1, hints).unwrap();
        let with = |seed| {
            run(&puzzle, Method::Backtracking, |it| {
                (it.iterations, it.seed) = (3, seed)
            })
        };
        let outcome = with(0);
        assert_eq!(
            (outcome.status, outcome.seems_impossible),
            (Status::Unsolved, false)
        );
        assert_eq!(
            outcome.placed_by_iteration.iter().max(),
            Some(&outcome.board.placed())
        );
        assert!(outcome.board.placed() >= 215, "{}", outcome.board.placed());
        assert_eq!(with(0), outcome);
        assert_ne!(with(1).board, outcome.board);
    }
}

/// Swaps two colours among the pieces that are not fixed, which may leave no solution.
fn tampered(puzzle: &Puzzle, seed: u64) -> Puzzle {
    let text = puzzle.to_string();
    let mut lines = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split(' '))));
    let edges = (1..lines.len()).flat_map(|line| (0..4).map(move |edge| (line, edge)));
    let mut edges = Vec::from_iter(
        edges.filter(|&(line, edge)| lines[line].len() == 4 && lines[line][edge] != "0"),
    );
    Shuffler::new(seed).shuffle(&mut edges);
    let [(a, i), (b, j)] = [edges[0], edges[1]];
    (lines[a][i], lines[b][j]) = (lines[b][j], lines[a][i]);
    Vec::from_iter(lines.iter().map(|it| it.join(" ")))
        .join("\n")
        .parse()
        .unwrap()
}

#[test]
fn no_elimination_loses_a_solution_and_mip_agrees_with_backtracking() {
    let (mut solvable, mut removed_by_lp) = (0, 0);
    for seed in 0..90 {
        let (m, colours, hints) = (
            3 + seed as usize % 2,
            2 + seed as u16 % 5,
            seed as usize % 3,
        );
        let puzzle = tampered(
            &Puzzle::generate_with_hints(m, colours, seed, hints).unwrap(),
            seed,
        );
        let has_solution = backtrack(&puzzle, &mut Vec::new(), 0);
        let left = Vec::from_iter(Elimination::ALL.iter().map(|&elimination| {
            let outcome = run(&puzzle, Method::Mip, |it| it.elimination = elimination);
            let expected = (has_solution, !has_solution);
            assert_eq!(
                (outcome.board.is_full(), outcome.seems_impossible),
                expected,
                "{elimination}\n{puzzle}"
            );
            outcome.variables
        }));
        assert!(left[0] >= left[1] && left[1] >= left[2], "{left:?}");
        let convex = run(&puzzle, Method::ConvexIteration, |it| it.iterations = 3);
        assert!(!has_solution || !convex.seems_impossible);
        let plain = run(&puzzle, Method::Backtracking, |_| ());
        assert_eq!(
            (plain.board.is_full(), plain.seems_impossible),
            (has_solution, !has_solution),
            "{puzzle}"
        );
        solvable += usize::from(has_solution);
        removed_by_lp += if has_solution { left[1] - left[2] } else { 0 };
    }
    assert!(
        (15..75).contains(&solvable) && removed_by_lp > 100,
        "{solvable} {removed_by_lp}"
    );
}

/// On this one the first-order method's numbers overflow if it is resumed again and again.
#[test]
fn the_iteration_ends_on_equations_without_a_solution() {
    let pieces = "4 2 0 0 3 1 0 / 0 1 1 0 / 0 3 1 0 / 2 3 2 0 / 0 1 2 3 / 2 2 3 1 / 3 0 1 2 / 2 0 0 3 / 1 1 4 0";
    for &lp in Algorithm::ALL {
        let outcome = run(&pieces.parse().unwrap(), Method::ConvexIteration, |it| {
            it.lp = lp
        });
        assert_eq!(outcome.status, Status::Unsolved);
        assert!(outcome.seems_impossible || lp == Algorithm::Pdlp);
    }
}

#[test]
fn greedy_rounding_adds_pieces_to_the_same_iterations() {
    let puzzle = Puzzle::generate(6, 5, 1).unwrap();
    let [plain, greedy] = [Rounding::Threshold, Rounding::Greedy].map(|rounding| {
        run(&puzzle, Method::ConvexIteration, |it| {
            (it.rounding, it.iterations) = (rounding, 3)
        })
    });
    let mut pairs = (plain.placed_by_iteration.iter()).zip(&greedy.placed_by_iteration);
    assert!(pairs.all(|(plain, greedy)| plain <= greedy));
    assert!(plain.board.placed() < greedy.board.placed());
}
