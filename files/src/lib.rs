//! The one way in for users' text, [`TextReader`], and the one way out for whole files, [`replace`].

mod blocks;
mod decode;
mod drafts;
mod error;
mod gather;
mod name;
mod reader;
mod replace;
mod tail;

pub use decode::BadBytes;
pub use error::{Cause, ReadError};
pub use name::unpacked_name;
pub use reader::TextReader;
pub use replace::{Storage, create_if_absent, replace, save_as};

#[doc(hidden)]
pub mod internal {
    pub use crate::{blocks::Blocks, replace::server_time, tail::tail};
}
