//! How a digit is written.

/// By digit. Those above 9 are the symbols of the paper's authors.
const SYMBOLS: &[u8; 17] = b".123456789ABCDEF0";

pub(crate) fn symbol(digit: u8) -> char {
    char::from(SYMBOLS[usize::from(digit)])
}
