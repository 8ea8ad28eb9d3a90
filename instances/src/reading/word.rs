//! A word, and its place in its line.

/// A run of characters between separators.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub field: usize,
    /// Where it starts in its field.
    pub offset: usize,
}
