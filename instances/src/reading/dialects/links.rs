//! Puzzles inside links. Nothing is ever fetched.

use std::borrow::Cow;

pub(in crate::reading) fn is_link(text: &str) -> bool {
    text.contains("://") || text.trim_start().starts_with("www.")
}

/// Puts the puzzles of each link in its place. A link without one stays, for it may be an id.
pub(super) fn replace(line: &str) -> Cow<'_, str> {
    if !line.contains("://") && !line.contains("www.") {
        return line.into();
    }
    let ends = |symbol: char| symbol.is_whitespace() || "\"'<>()[],;|".contains(symbol);
    let mut text = String::new();
    for piece in line.split_inclusive(ends) {
        let word = piece.trim_end_matches(ends);
        match is_link(word).then(|| puzzles(word)) {
            Some(puzzles) if !puzzles.is_empty() => {
                text.truncate(text.trim_end_matches(['<', '(']).len());
                text += &format!(" {puzzles} {}", &piece[word.len()..]);
            }
            _ => text += piece,
        }
    }
    text.into()
}

fn puzzles(link: &str) -> String {
    let link = decoded(link);
    let is_cell = |symbol: char| symbol.is_ascii_digit() || "._*-".contains(symbol);
    let large = link.split(|it: char| !is_cell(it) && !it.is_ascii_alphabetic());
    let large = large.filter(|run| run.len() == 256);
    let mut found = Vec::from_iter(large.map(String::from));
    if found.is_empty() {
        found.extend(link.split(|it| !is_cell(it)).filter_map(puzzle));
    }
    let longest = found.iter().map(String::len).max();
    found.retain(|run| Some(run.len()) == longest);
    found.join(" ")
}

/// A mark may cling to the cells, as in `puzzle-…` or `….html`. Other numbers are no puzzles.
fn puzzle(run: &str) -> Option<String> {
    let unmarked = run.strip_prefix(['-', '_']).unwrap_or(run);
    let forms = [run, unmarked].map(|it| [Some(it), it.strip_suffix('.')]);
    let fits = |run: &&str| match run.len() {
        16 => run.bytes().all(|it| !(b'5'..=b'9').contains(&it)),
        36 => run.bytes().all(|it| !(b'7'..=b'9').contains(&it)),
        cells => cells == 81 || cells == 729,
    };
    let damaged = (70..100).contains(&run.len()).then_some(run);
    let cells = forms
        .into_iter()
        .flatten()
        .flatten()
        .find(fits)
        .or(damaged)?;
    Some(cells.replace('-', "."))
}

/// Undoes the escapes of ASCII, such as `%2E`.
fn decoded(link: &str) -> String {
    let mut parts = link.split('%');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.get(..2).and_then(|it| u8::from_str_radix(it, 16).ok()) {
            Some(byte) => text.extend([char::from(byte)].into_iter().chain(part[2..].chars())),
            None => text.extend(["%", part]),
        }
    }
    text
}
