//! The line that names the columns of a listing.

/// The field of each column.
pub struct Header {
    pub id: Option<usize>,
    puzzle: usize,
    pub regions: Option<usize>,
}

impl Header {
    pub fn read(fields: &[&str]) -> Option<Self> {
        let named = |names: &[&str]| {
            fields
                .iter()
                .position(|it| names.contains(&&*it.to_lowercase()))
        };
        // A puzzle whose id is `puzzle` is no header.
        let has_cells = fields
            .iter()
            .any(|it| it.len() >= 16 && !it.contains(' ') || it.contains(':'));
        Some(Self {
            id: named(&["id", "name", "instance"]),
            puzzle: named(&["puzzle", "grid"]).filter(|_| !has_cells)?,
            regions: named(&["regions", "region", "partitions", "jigsaw"]),
        })
    }

    pub fn id_and_puzzle(&self, fields: &[&str]) -> (String, String) {
        let field = |at: Option<usize>| *at.and_then(|at| fields.get(at)).unwrap_or(&"");
        let puzzle = match (field(Some(self.puzzle)), field(self.regions)) {
            (cells, "") => cells.to_owned(),
            (cells, regions) => format!("{cells}:{regions}"),
        };
        (field(self.id).to_owned(), puzzle)
    }
}
