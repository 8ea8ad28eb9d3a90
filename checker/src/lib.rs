//! Checks a certificate that no puzzle of a Sudoku grid has fewer than K clues.
//!
//! ```
//! let text = "minclue-certificate 1\ngrid 1234341221434321\nbound 1\nrival 2134341212434321\n";
//! let certificate: minclue_checker::Certificate = text.parse()?;
//! certificate.check(1, &|_share_done| {})?;
//! assert_eq!(certificate.bound(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The proof is in `trusted/`. `docs/certificates.md` has the argument, and all else that a verdict rests on.
//! The crate keeps to what every edition of Rust accepts, so `rustc -O src/main.rs` builds it.

#![forbid(unsafe_code)]

mod export;
mod notation;
mod reading;
#[cfg(test)]
mod tests;
mod trusted;
mod verdict;

pub use self::reading::{Certificate, Unreadable};
pub use self::verdict::Rejection;
