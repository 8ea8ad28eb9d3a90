//! Plain backtracking, row by row, that gives up a cell where it cannot get past it.
//!
//! Each iteration starts afresh, with the pieces in a new order and more patience.

use minclue_instances::Shuffler;
use minclue_milp::linear::{Answer, Deadline, is_past};

use crate::{
    Board, Options, Outcome, Placement, Puzzle,
    puzzle::{GREY, neighbour, opposite},
};

/// Iteration N leaves a cell empty after N times this many steps that got no further.
const PATIENCE: usize = 500;
const STEPS_BETWEEN_CLOCKS: usize = 1 << 16;

/// A piece as it is turned.
#[derive(Clone, Copy)]
struct Tile {
    piece: usize,
    turns: usize,
    faces: [u16; 4],
}

/// A cell that has no fixed piece.
struct Slot {
    cell: usize,
    /// By edge, the colour of the frame or of a fixed piece across it.
    given: [Option<u16>; 4],
    /// The slots above it and to its left.
    earlier: [Option<usize>; 2],
    is_given_up: bool,
}

/// What a slot holds, and how many of its tiles it has tried.
#[derive(Clone, Copy, Default)]
struct Choice {
    tile: Option<Tile>,
    tried: usize,
}

struct Search<'a> {
    puzzle: &'a Puzzle,
    slots: Vec<Slot>,
    /// The tiles by their top and left colours. The number after the last colour stands for any but grey.
    tiles: Vec<Vec<Tile>>,
    any: usize,
}

/// Goes on until the board is full or the iterations are used up, which both give `Found`.
pub fn run(
    puzzle: &Puzzle,
    options: &Options,
    deadline: Deadline,
    outcome: &mut Outcome,
    watch: &mut dyn FnMut(&Outcome),
) -> Answer<()> {
    let (mut search, mut random) = (Search::new(puzzle), Shuffler::new(options.seed));
    for iteration in 1..=options.iterations {
        (search.tiles.iter_mut()).for_each(|tiles| random.shuffle(tiles));
        let (choices, end) = search.fill(PATIENCE.saturating_mul(iteration), deadline);
        let board = search.board(&choices);
        outcome.placed_by_iteration.push(board.placed());
        outcome.offer(board);
        watch(outcome);
        if end != Answer::Found(()) || outcome.board.is_full() {
            return end;
        }
        if is_past(deadline) {
            return Answer::Stopped;
        }
    }
    Answer::Found(())
}

impl<'a> Search<'a> {
    fn new(puzzle: &'a Puzzle) -> Self {
        let (side, fixed) = (puzzle.side(), Board::filled(puzzle, []));
        let open = Vec::from_iter((0..side * side).filter(|&cell| fixed.cells()[cell].is_none()));
        let slot = |&cell: &usize| Slot {
            cell,
            given: std::array::from_fn(|edge| match neighbour(side, cell, edge) {
                None => Some(GREY),
                Some(other) => fixed.cells()[other].map(|it| puzzle.faces(it)[opposite(edge)]),
            }),
            earlier: [0, 3].map(|edge| open.binary_search(&neighbour(side, cell, edge)?).ok()),
            is_given_up: false,
        };
        let any = usize::from(puzzle.colours) + 1;
        let mut tiles = vec![Vec::new(); (any + 1) * (any + 1)];
        let is_free = |&piece: &usize| puzzle.fixed.iter().all(|it| it.piece != piece);
        for piece in (0..side * side).filter(is_free) {
            for turns in 0..4 {
                let faces = puzzle.faces(Placement {
                    cell: 0,
                    piece,
                    turns,
                });
                let keys = |edge: usize| {
                    [usize::from(faces[edge])]
                        .into_iter()
                        .chain((faces[edge] != GREY).then_some(any))
                };
                for (top, left) in keys(0).flat_map(|top| keys(3).map(move |left| (top, left))) {
                    tiles[top * (any + 1) + left].push(Tile {
                        piece,
                        turns,
                        faces,
                    });
                }
            }
        }
        Self {
            puzzle,
            slots: open.iter().map(slot).collect(),
            tiles,
            any,
        }
    }

    /// One iteration. It is `Infeasible` if it has tried everything before it gave up any cell.
    fn fill(&mut self, patience: usize, deadline: Deadline) -> (Vec<Choice>, Answer<()>) {
        self.slots
            .iter_mut()
            .for_each(|slot| slot.is_given_up = false);
        let (mut deepest, mut end) = (Vec::new(), Answer::Found(()));
        let mut is_first = true;
        while deepest.len() < self.slots.len() {
            match self.deepen(&mut deepest, patience, deadline) {
                Answer::Stopped => return (deepest, Answer::Stopped),
                Answer::Infeasible if is_first => end = Answer::Infeasible,
                _ => {}
            }
            is_first = false;
            if let Some(slot) = self.slots.get_mut(deepest.len()) {
                slot.is_given_up = true;
            }
        }
        (deepest, end)
    }

    /// Backtracks from `deepest` and keeps it up to date, until the last slot or `patience` steps with no record.
    fn deepen(&self, deepest: &mut Vec<Choice>, patience: usize, deadline: Deadline) -> Answer<()> {
        let (mut path, mut is_used) = (deepest.clone(), vec![false; self.puzzle.pieces.len()]);
        (path.iter().flat_map(|it| it.tile)).for_each(|tile| is_used[tile.piece] = true);
        let (mut tried, mut idle) = (0, 0);
        while path.len() < self.slots.len() && idle < patience {
            idle += 1;
            if idle.is_multiple_of(STEPS_BETWEEN_CLOCKS) && is_past(deadline) {
                return Answer::Stopped;
            }
            if let Some(choice) = self.next_choice(&path, &is_used, tried) {
                choice.tile.inspect(|tile| is_used[tile.piece] = true);
                path.push(choice);
                tried = 0;
                if path.len() > deepest.len() {
                    deepest.clone_from(&path);
                    idle = 0;
                }
            } else {
                let Some(last) = path.pop() else {
                    return Answer::Infeasible;
                };
                last.tile.inspect(|tile| is_used[tile.piece] = false);
                tried = last.tried;
            }
        }
        Answer::Found(())
    }

    /// The next thing to try in the slot after the path. For a slot that is given up, that is nothing, once.
    fn next_choice(&self, path: &[Choice], is_used: &[bool], tried: usize) -> Option<Choice> {
        let slot = &self.slots[path.len()];
        if slot.is_given_up {
            return (tried == 0).then_some(Choice {
                tile: None,
                tried: 1,
            });
        }
        let key = |edge: usize, earlier: Option<usize>| {
            let placed = earlier.and_then(|it| Some(path[it].tile?.faces[opposite(edge)]));
            placed.or(slot.given[edge]).map_or(self.any, usize::from)
        };
        let tiles = &self.tiles[key(0, slot.earlier[0]) * (self.any + 1) + key(3, slot.earlier[1])];
        let fits = |tile: &Tile, edge: usize| match slot.given[edge] {
            Some(colour) => tile.faces[edge] == colour,
            None => tile.faces[edge] != GREY,
        };
        let mut rest = tiles.iter().enumerate().skip(tried);
        let (index, &tile) =
            rest.find(|(_, it)| !is_used[it.piece] && fits(it, 1) && fits(it, 2))?;
        Some(Choice {
            tile: Some(tile),
            tried: index + 1,
        })
    }

    /// The board of these choices. A cell that was given up gets a piece that is left over, if one fits by now.
    fn board(&self, choices: &[Choice]) -> Board {
        let mut left_over = vec![true; self.puzzle.pieces.len()];
        let (mut placements, mut empty) = (Vec::new(), Vec::new());
        for (&Slot { cell, .. }, choice) in self.slots.iter().zip(choices) {
            if let Some(Tile { piece, turns, .. }) = choice.tile {
                placements.push(Placement { cell, piece, turns });
                left_over[piece] = false;
            } else {
                empty.push(cell);
            }
        }
        for piece in (0..left_over.len()).filter(|&piece| left_over[piece]) {
            let turned = |&cell| (0..4).map(move |turns| Placement { cell, piece, turns });
            placements.extend(empty.iter().flat_map(turned));
        }
        Board::filled(self.puzzle, placements)
    }
}
