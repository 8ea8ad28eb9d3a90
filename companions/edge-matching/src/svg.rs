//! Draws a board. Each colour also carries its number, since 22 are too many to tell apart by eye.

use crate::{Board, Placement, Puzzle, puzzle::GREY};

/// The side of a cell, and the margin around the board.
const CELL: usize = 60;
const MARGIN: usize = 10;
/// Room for the caption beside a small board.
const LEAST_WIDTH: usize = 260;

impl Board {
    /// The board as an SVG file. Each piece shows its number, on black if it is fixed.
    pub fn to_svg(&self, puzzle: &Puzzle) -> String {
        let (side, extent) = (puzzle.side(), puzzle.side() * CELL + 2 * MARGIN);
        let (width, height) = (extent.max(LEAST_WIDTH), extent + 24);
        let caption = format!(
            "{side}x{side}: {} of {} pieces placed",
            self.placed(),
            side * side
        );
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, sans-serif\" font-size=\"10\" \
             text-anchor=\"middle\">\n<title>{caption}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
        );
        let left = (width - side * CELL) / 2;
        for (cell, placement) in self.cells().iter().enumerate() {
            let (x, y) = (left + cell % side * CELL, MARGIN + cell / side * CELL);
            let content = placement.map_or(String::new(), |it| piece(puzzle, it));
            let stroke = if placement.is_some() { "#000" } else { "#ccc" };
            svg += &format!(
                "<g transform=\"translate({x} {y})\">{content}\
                 <rect width=\"{CELL}\" height=\"{CELL}\" fill=\"none\" stroke=\"{stroke}\"/></g>\n"
            );
        }
        let (x, y) = (width / 2, extent + 10);
        svg + &format!("<text x=\"{x}\" y=\"{y}\" font-size=\"14\">{caption}</text>\n</svg>\n")
    }
}

fn piece(puzzle: &Puzzle, placement: Placement) -> String {
    const CORNERS: [&str; 5] = ["0,0", "60,0", "60,60", "0,60", "0,0"];
    const LABELS: [(usize, usize); 4] = [(30, 13), (50, 34), (30, 55), (10, 34)];
    let mut svg = String::new();
    for (edge, colour) in puzzle.faces(placement).into_iter().enumerate() {
        let (from, to, fill) = (CORNERS[edge], CORNERS[edge + 1], fill(colour));
        svg += &format!("<polygon points=\"{from} {to} 30,30\" fill=\"{fill}\"/>");
        if colour != GREY {
            let (x, y) = LABELS[edge];
            svg += &format!("<text x=\"{x}\" y=\"{y}\">{colour}</text>");
        }
    }
    let (paper, ink) = match puzzle.fixed.contains(&placement) {
        true => ("#000", "#fff"),
        false => ("#fff", "#000"),
    };
    let number = placement.piece + 1;
    svg + &format!(
        "<circle cx=\"30\" cy=\"30\" r=\"10\" fill=\"{paper}\"/>\
         <text x=\"30\" y=\"33\" font-size=\"8\" fill=\"{ink}\">{number}</text>"
    )
}

/// Hues a golden angle apart, in three shades that are all light enough for black text.
fn fill(colour: u16) -> String {
    if colour == GREY {
        return "#808080".into();
    }
    let hue = f64::from(colour) * 137.508 / 60.0;
    let depth = [0.62, 0.45, 0.25][usize::from(colour % 3)];
    let channel = |offset: f64| {
        let sector = (offset + hue) % 6.0;
        (250.0 * (1.0 - depth * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
    };
    format!(
        "#{:02x}{:02x}{:02x}",
        channel(5.0),
        channel(3.0),
        channel(1.0)
    )
}
