//! Makes a set of instances from a file's entries, and notes what its user should know.

use super::{
    Loaded, Located,
    entries::Entries,
    ids::Ids,
    solution::{Boxes, solve_all},
};
use crate::{Grid, Instance, Shape, equivalence::equivalent_pairs};

/// Looking for more equivalent grids than anyone reads of would only slow a large file down.
const EQUIVALENTS_SHOWN: usize = 5;

/// Each warning starts with the line that it is about.
pub(super) fn parse(text: &str) -> Result<Loaded, Located> {
    let mut entries = Entries::new(text);
    let mut set = Loaded::default();
    let (mut lines, mut ids, mut sixes) = (Vec::new(), Ids::default(), Sixes::default());
    while let Some(entry) = entries.next()? {
        let (line, position) = (entry.lines[0], set.instances.len());
        let solved = solve_all(&entry.record.grids);
        let solved = solved.map_err(|(cell, cause)| (entry.line_of(cell), cause))?;
        let id = ids.next(entry.record, line)?;
        sixes.note(position, solved.boxes);
        set.instances.push(Instance {
            id,
            grid: solved.grid,
        });
        set.puzzles.push(solved.puzzle);
        lines.push(line);
    }
    set.warnings = entries.warnings(lines.first().copied())?;
    let all_ids = set.instances.iter_mut().map(|it| &mut it.id);
    set.warnings.extend(ids.finish(all_ids));
    if let Some((position, doubt)) = sixes.settle(&mut set) {
        let line = lines[position];
        set.warnings.push(format!(
            "line {line}: {doubt}; end a 6x6 grid with :2x3 or :3x2 to name its boxes"
        ));
    }
    let mut pairs = equivalent_pairs(&set.instances);
    for [first, second] in pairs.by_ref().take(EQUIVALENTS_SHOWN) {
        let [id, earlier] = [second, first].map(|position| &set.instances[position].id);
        let (line, first_line) = (lines[second], lines[first]);
        set.warnings.push(format!(
            "line {line}: grid {id:?} is equivalent to grid {earlier:?} on line {first_line}"
        ));
    }
    if let Some([_, next]) = pairs.next() {
        set.warnings.push(format!(
            "line {}: more grids are equivalent from here on; `minclue instances canonical` shows which",
            lines[next]
        ));
    }
    drop(pairs);
    Ok(set)
}

/// The evidence on the boxes of a file's 6x6 grids.
#[derive(Default)]
struct Sixes {
    any_wide: bool,
    any_tall: bool,
    tall_if_unique: Option<usize>,
    either: Vec<(usize, Grid)>,
}

impl Sixes {
    fn note(&mut self, position: usize, boxes: Boxes) {
        match boxes {
            Boxes::Given => {}
            Boxes::OnlyWide => self.any_wide = true,
            Boxes::OnlyTall => self.any_tall = true,
            Boxes::TallIfUnique => _ = self.tall_if_unique.get_or_insert(position),
            Boxes::Either(tall) => self.either.push((position, tall)),
        }
    }

    /// A grid that suits both shapes follows the others of its file. Returns a guess worth a warning.
    fn settle(self, set: &mut Loaded) -> Option<(usize, &'static str)> {
        let first_open = self.either.first().map(|&(position, _)| position);
        if self.any_tall && !self.any_wide {
            for (position, tall) in self.either {
                set.instances[position].grid = tall;
                if let Some(puzzle) = &mut set.puzzles[position] {
                    puzzle.shape = Shape::SIX_TALL;
                }
            }
            return Some((
                first_open?,
                "this grid suits both box shapes, and is read as 3x2 like the others",
            ));
        }
        if let Some(position) = self.tall_if_unique {
            return Some((
                position,
                "this puzzle has several solutions with 2x3 boxes, so it is read as 3x2",
            ));
        }
        let differs = |(position, tall): &&(usize, Grid)| {
            set.instances[*position].grid.digits() != tall.digits()
        };
        let (position, _) = self
            .either
            .iter()
            .find(differs)
            .filter(|_| !self.any_wide)?;
        Some((
            *position,
            "this puzzle has a solution for each box shape, and is read as 2x3",
        ))
    }
}
