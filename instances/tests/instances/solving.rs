use std::{collections::HashSet, fs, iter::successors};

use minclue_instances::{Puzzle, Shape, random_grid, solutions};

use crate::shared_data;

fn puzzle(text: &str) -> Puzzle {
    text.parse().unwrap()
}

#[test]
fn finds_all_288_grids_and_stops_at_the_limit() {
    let empty = puzzle("................");
    let all = solutions(&empty, usize::MAX);
    assert_eq!(all.len(), 288);
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), 288);
    assert_eq!(solutions(&empty, 5), all[..5]);
    assert_eq!(solutions(&empty, 0), []);
}

#[test]
fn agrees_with_filtering_all_4x4_grids() {
    let all = solutions(&puzzle("0000000000000000"), usize::MAX);
    for mask in (0..1usize << 16).step_by(37) {
        let clues = || (0..16).filter(|cell| mask >> cell & 1 == 1);
        let puzzle = all[mask % 288].puzzle(clues());
        let fitting = all.iter().filter(|grid| grid.puzzle(clues()) == puzzle);
        let found = solutions(&puzzle, usize::MAX);
        assert_eq!(found.iter().collect::<HashSet<_>>(), fitting.collect());
    }
}

#[test]
fn a_puzzle_can_have_no_solution() {
    assert_eq!(solutions(&puzzle("123....4........"), 2), []);
}

#[test]
fn clues_that_clash_are_not_a_puzzle() {
    let error = "1....1..........".parse::<Puzzle>().unwrap_err();
    assert_eq!(error.to_string(), "r1c1 and r2c2 both hold 1 in one box");
}

#[test]
#[ignore = "needs ../shared/data"]
fn published_17_clue_puzzles_are_unique_and_need_their_clues() {
    let text = fs::read_to_string(shared_data().join("puzzles/17-clue-1000.txt")).unwrap();
    assert_eq!(text.lines().count(), 1000);
    for line in text.lines() {
        assert_eq!(solutions(&puzzle(line), 2).len(), 1, "{line}");
        let fewer = line.replacen(|c: char| c.is_ascii_digit(), ".", 1);
        assert_eq!(solutions(&puzzle(&fewer), 2).len(), 2, "{fewer}");
    }
}

#[test]
fn a_16x16_puzzle_has_each_of_its_solutions_once() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    // Each cycle between two rows of a band can be swapped on its own.
    let (top, next) = (&grid.digits()[..16], &grid.digits()[16..32]);
    let follow = |column: usize| top.iter().position(|&digit| digit == next[column]).unwrap();
    let leads_cycle = |&column: &usize| {
        successors(Some(column), |&at| Some(follow(at)))
            .take(16)
            .min()
            == Some(column)
    };
    let cycles = (0..16).filter(leads_cycle).count();
    let found = solutions(&grid.puzzle(32..256), usize::MAX);
    assert_eq!(found.iter().collect::<HashSet<_>>().len(), 1 << cycles);
    assert!(found.len() == 1 << cycles && found.contains(&grid));
}
