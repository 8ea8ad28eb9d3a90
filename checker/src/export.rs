//! A certificate's sets as a hitting-set problem, for a second opinion.

use super::notation::cell_name;
use super::reading::Certificate;
use super::verdict::Rejection;

/// Readers of LP files limit the length of a line.
const TERMS_IN_A_LINE: usize = 16;

impl Certificate {
    /// In the LP format: a binary variable for each cell, and a row named by each rival's line.
    /// The claim follows if the minimum is the bound or more.
    pub fn to_lp(&self) -> Result<String, Rejection> {
        let list = |cells: &[usize], separator: &str| {
            let name = |&cell: &usize| cell_name(self.claim.boxes, cell);
            let line = |cells: &[usize]| cells.iter().map(name).collect::<Vec<_>>().join(separator);
            let lines: Vec<_> = cells.chunks(TERMS_IN_A_LINE).map(line).collect();
            lines.join(&format!("\n  {separator}"))
        };
        let all: Vec<usize> = (0..self.claim.grid.len()).collect();
        let mut text =
            format!("\\ {}\nMinimize\n clues: {}\nSubject To\n", self.purpose(), list(&all, " + "));
        for (set, line) in self.sets()?.iter().zip(&self.rival_lines) {
            text += &format!(" line{line}: {} >= 1\n", list(set, " + "));
        }
        Ok(text + &format!("Binary\n {}\nEnd\n", list(&all, " ")))
    }

    /// In the `.hgr` format of PACE 2025, with the cells numbered row by row from 1.
    pub fn to_hgr(&self) -> Result<String, Rejection> {
        let (cells, sets) = (self.claim.grid.len(), self.sets()?);
        let mut text = format!("p hs {cells} {}\n", sets.len());
        for set in &sets {
            let numbers: Vec<_> = set.iter().map(|cell| (cell + 1).to_string()).collect();
            text += &(numbers.join(" ") + "\n");
        }
        Ok(text)
    }

    fn purpose(&self) -> String {
        format!("The certificate's bound holds if the minimum is at least {}.", self.bound())
    }
}
