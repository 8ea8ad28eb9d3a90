//! Removes placements without solving anything. A puzzle that has a solution keeps one.

use minclue_milp::linear::{Deadline, is_past};

use crate::{
    Placement, Puzzle,
    puzzle::{GREY, neighbour, opposite},
};

/// At the deadline it leaves what it has not yet removed.
pub fn narrow(puzzle: &Puzzle, placements: &mut Vec<Placement>, deadline: Deadline) {
    keep_grey_on_frame(puzzle, placements);
    pin_a_corner(puzzle, placements);
    while !is_past(deadline) {
        let before = placements.len();
        keep_matched(puzzle, placements);
        keep_forced(puzzle, placements, |it| (it.cell, it.piece));
        keep_forced(puzzle, placements, |it| (it.piece, it.cell));
        if placements.len() == before {
            return;
        }
    }
}

/// The frame needs every grey edge that the pieces have.
fn keep_grey_on_frame(puzzle: &Puzzle, placements: &mut Vec<Placement>) {
    placements.retain(|&placement| {
        let mut faces = puzzle.faces(placement).into_iter().enumerate();
        faces.all(|(edge, colour)| {
            colour != GREY || neighbour(puzzle.side(), placement.cell, edge).is_none()
        })
    });
}

/// With no piece fixed, a solution can be turned until any one corner piece is at the top left.
/// The linear program would otherwise mix the four turns.
fn pin_a_corner(puzzle: &Puzzle, placements: &mut Vec<Placement>) {
    if puzzle.fixed.is_empty() {
        let corner = placements.iter().copied().find(|it| it.cell == 0);
        placements.retain(|&it| it.cell != 0 || Some(it) == corner);
    }
}

/// An edge's colour must be one that the cell across it can show.
fn keep_matched(puzzle: &Puzzle, placements: &mut Vec<Placement>) {
    let edges = |it: Placement| puzzle.faces(it).into_iter().enumerate();
    let mut shown = vec![vec![[false; 4]; usize::from(puzzle.colours) + 1]; puzzle.pieces.len()];
    for &placement in placements.iter() {
        edges(placement)
            .for_each(|(edge, colour)| shown[placement.cell][usize::from(colour)][edge] = true);
    }
    placements.retain(|&placement| {
        edges(placement).all(|(edge, colour)| {
            let across = neighbour(puzzle.side(), placement.cell, edge);
            across.is_none_or(|cell| shown[cell][usize::from(colour)][opposite(edge)])
        })
    });
}

/// Cells and pieces pair off. One that has a single partner left takes it from all the others.
fn keep_forced(
    puzzle: &Puzzle,
    placements: &mut Vec<Placement>,
    pair: fn(&Placement) -> (usize, usize),
) {
    let count = puzzle.pieces.len();
    let (mut partner, mut has_several) = (vec![None; count], vec![false; count]);
    for (one, other) in placements.iter().map(pair) {
        has_several[one] |= *partner[one].get_or_insert(other) != other;
    }
    let mut owner = vec![None; count];
    for one in (0..count).filter(|&one| !has_several[one]) {
        partner[one]
            .into_iter()
            .for_each(|other| owner[other] = Some(one));
    }
    placements.retain(|it| owner[pair(it).1].is_none_or(|owner| owner == pair(it).0));
}
