//! Partitions of the cells, and their names.

use std::{collections::HashMap, fmt, str::FromStr};

/// The groups of one partition, by their first cells. Each lists its cells in reading order.
pub(crate) type Groups = Vec<Vec<usize>>;

/// Three partitions as a user names them, for cells of a size that may not be known yet.
///
/// The text is `A:B:C`, or just `C` after `rows` and `columns`. Each is `rows`, `columns`, `boxes`,
/// a box shape such as `3x2`, or a letter or digit a cell that names its group. `latin` is `rows`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partitions([String; 3]);

impl Default for Partitions {
    fn default() -> Self {
        Self(["rows", "columns", "boxes"].map(String::from))
    }
}

impl FromStr for Partitions {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let names = Vec::from_iter(text.split([':', ',']).map(str::trim));
        let names = match names[..] {
            [third] => ["rows", "columns", third],
            [first, second, third] => [first, second, third],
            _ => return Err(format!("give one partition or three, not {}", names.len())),
        };
        Ok(Self(names.map(String::from)))
    }
}

impl fmt::Display for Partitions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.each_ref().map(String::as_str) {
            ["rows", "columns", third] => out.write_str(third),
            all => out.write_str(&all.join(":")),
        }
    }
}

impl Partitions {
    pub(crate) fn groups(&self, side: usize) -> Result<[Groups; 3], String> {
        let [first, second, third] = self.0.each_ref().map(|name| groups(name, side));
        Ok([first?, second?, third?])
    }
}

fn groups(name: &str, side: usize) -> Result<Groups, String> {
    let shape = |name: &str| {
        let (rows, columns) = name.split_once('x')?;
        Some((
            rows.parse::<u8>().ok()?.into(),
            columns.parse::<u8>().ok()?.into(),
        ))
    };
    let (rows, columns): (usize, usize) = match &*name.to_lowercase() {
        "rows" | "latin" => (1, side),
        "columns" => (side, 1),
        "boxes" => match (2..=side.isqrt()).rfind(|&rows| side.is_multiple_of(rows)) {
            Some(rows) => (rows, side / rows),
            None => {
                return Err(format!(
                    "a {side}x{side} grid has no boxes; name its regions, or latin for none"
                ));
            }
        },
        lower => match shape(lower).filter(|_| name.len() != side * side) {
            Some(shape) => shape,
            None => return labelled(name, side),
        },
    };
    if rows * columns != side {
        return Err(format!("a {side}x{side} grid has no boxes of {name}"));
    }
    let boxes = (0..side * side).map(|cell| (cell / side / rows, cell % side / columns));
    Ok(gather(boxes))
}

fn labelled(text: &str, side: usize) -> Result<Groups, String> {
    let (labels, cells) = (Vec::from_iter(text.chars()), side * side);
    if labels.len() != cells || !labels.iter().all(char::is_ascii_alphanumeric) {
        let (start, count) = (String::from_iter(labels.iter().take(20)), labels.len());
        return Err(format!(
            "the partition {start:?} ({count} characters) is not rows, columns, boxes, latin, \
             a box shape such as 2x3, or a letter or digit for each of the {cells} cells"
        ));
    }
    let groups = gather(labels.iter());
    match groups.iter().find(|group| group.len() != side) {
        Some(group) => {
            let (label, size) = (labels[group[0]], group.len());
            Err(format!(
                "the group {label} has {size} cells, but each needs {side}"
            ))
        }
        None => Ok(groups),
    }
}

fn gather<Label: std::hash::Hash + Eq>(labels: impl Iterator<Item = Label>) -> Groups {
    let (mut places, mut groups) = (HashMap::new(), Groups::new());
    for (cell, label) in labels.enumerate() {
        let place = *places.entry(label).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(cell);
    }
    groups
}
