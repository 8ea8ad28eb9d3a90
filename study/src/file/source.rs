//! The text of a TOML file, kept for relative paths and for messages.

use std::path::{Path, PathBuf};

use minclue_files::{BadBytes, Cause, TextReader};
use serde::de::DeserializeOwned;

use crate::{StudyError, file::suggest::with_nearest_key};

const READER: TextReader = TextReader::new(16 << 20, 16 << 20, BadBytes::Refuse);
const NOT_UTF_8: &str = "this is not UTF-8; save the file as UTF-8";

#[derive(Debug, Default)]
pub(crate) struct Source {
    pub name: String,
    text: String,
    pub directory: PathBuf,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            directory: Path::new(name).parent().unwrap_or(Path::new("")).into(),
        }
    }

    pub fn read(name: &str) -> Result<Self, StudyError> {
        let text = (READER.file(Path::new(name))).map_err(|error| match error.cause {
            Cause::Encoding(line) => StudyError::Line {
                file: name.into(),
                line,
                cause: NOT_UTF_8.into(),
            },
            cause => StudyError::Read {
                name: name.into(),
                source: cause.into_io(),
            },
        })?;
        let source = Self::new(name, &text);
        match text.find('\0') {
            Some(offset) => Err(source.error_at(offset, NOT_UTF_8)),
            None => Ok(source),
        }
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, StudyError> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            self.error_at(offset, with_nearest_key(error.message()))
        })
    }

    pub fn error_at(&self, offset: usize, cause: impl Into<String>) -> StudyError {
        let before = self.text.bytes().take(offset);
        StudyError::Line {
            file: self.name.clone(),
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            cause: cause.into(),
        }
    }
}
