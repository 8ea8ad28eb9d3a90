//! Finds the cells among a line's words.

use super::{
    LineError,
    cells::{Cells, is_cell_like, is_grid_like, is_grid_size, is_row_size, is_size},
    word::Word,
};

type Span = std::ops::Range<usize>;

/// The words that make whole grids, and their cells.
pub(super) fn find_grids(words: &[Word<'_>]) -> Option<(Span, Vec<Cells>)> {
    let run = longest_run(words);
    if run.len() > 2
        && let Some((span, cells)) = spread_grid(words, run)
        && (cells.len() > 16 || !words.iter().any(|word| is_grid_like(word.text)))
    {
        return Some((span, vec![cells]));
    }
    let long = Vec::from_iter((0..words.len()).filter(|&index| is_grid_like(words[index].text)));
    let longest = long.iter().map(|&index| words[index].text.len()).max()?;
    // A much shorter one is an id or a rating.
    let long = Vec::from_iter(
        long.into_iter()
            .filter(|&index| 2 * words[index].text.len() > longest),
    );
    let grids = long
        .iter()
        .map(|&index| Cells::spelled(&words[index..=index]));
    Some((long[0]..long[long.len() - 1] + 1, grids.collect()))
}

/// The longest stretch of words that are cells, or groups of equally many.
fn longest_run(words: &[Word<'_>]) -> Span {
    let width = |word: &Word<'_>| is_cell_like(word.text).then_some(word.text.len().max(2));
    let (mut longest, mut start) = (0..0, 0);
    let mut most = 0;
    for run in words.chunk_by(|one, next| width(one) == width(next)) {
        let cells = width(&run[0]).map_or(0, |_| run.iter().map(|word| word.text.len()).sum());
        if cells > most {
            (most, longest) = (cells, start..start + run.len());
        }
        start += run.len();
    }
    longest
}

/// A grid written cell by cell or group by group, perhaps between a short id and a short rating.
fn spread_grid(words: &[Word<'_>], run: Span) -> Option<(Span, Cells)> {
    let stretch = &words[run.clone()];
    let spelled = Cells::spelled(stretch);
    let short = stretch[0].text.len() <= 2;
    let even = stretch
        .iter()
        .all(|word| word.text.len() == stretch[0].text.len());
    let found = if even && is_grid_size(spelled.len()) && !(short && is_size(run.len())) {
        (run, spelled)
    } else {
        let spans = [(0, 0), (1, 0), (1, 1)].map(|(id, rating)| run.start + id..run.end - rating);
        let span = spans
            .into_iter()
            .find(|span| short && is_grid_size(span.len()))?;
        let cells = Cells::listed(&words[span.clone()]);
        // Too many cells for a row of a 16x16 grid do not make a 4x4 grid with an id.
        if span.len() == 16
            && span != run
            && cells
                .symbols
                .iter()
                .any(|&symbol| symbol > b'4' && symbol != b'_')
        {
            return None;
        }
        (span, cells)
    };
    (found.1.are_plausible() && !counts_columns(stretch)).then_some(found)
}

pub(super) fn looks_like_row(words: &[Word<'_>]) -> bool {
    words.iter().all(|word| is_cell_like(word.text))
        && !counts_columns(words)
        && (words.len() == 1 || words.iter().all(|word| word.text.len() < 10))
}

/// The header that pandas gives to one cell a field.
fn counts_columns(words: &[Word<'_>]) -> bool {
    let numbers = Vec::from_iter(
        words
            .iter()
            .map_while(|word| word.text.parse::<usize>().ok()),
    );
    numbers.len() >= 36
        && numbers
            .windows(2)
            .all(|pair| pair[0].checked_add(1) == Some(pair[1]))
}

/// The error of a line that has too many cells to be skipped as text.
pub(super) fn damaged(words: &[Word<'_>]) -> Option<LineError> {
    let run = &words[longest_run(words)];
    let cells = match run.first()?.text.len() {
        0..=2 => Cells::listed(run),
        _ => Cells::spelled(run),
    };
    let many = cells.len() >= 8 && !is_row_size(cells.len());
    (many && cells.are_plausible() && !counts_columns(run))
        .then_some(LineError::Length(cells.len()))
}
