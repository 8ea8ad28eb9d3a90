//! Finds out how a shell would read text at each place of a script.

use std::path::Path;

use glob::{Pattern, glob};

const SHELLS: [&str; 7] = ["sh", "bash", "dash", "ash", "ksh", "mksh", "zsh"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    /// Right after a backslash.
    Escaped,
    Single,
    Double,
    /// In a here-document that expands variables.
    Document,
    /// In a comment, or a here-document that expands nothing.
    Verbatim,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub quoting: Quoting,
    /// Its quotes hold the script of a further shell.
    pub is_reread: bool,
}

impl Quoting {
    /// Whether a shell takes the text, pasted here, for just what it is.
    pub fn keeps(self, text: &str) -> bool {
        let follows = |mark, is_special: fn(char) -> bool| {
            (text.match_indices(mark))
                .any(|(at, _)| text[at + 1..].chars().next().is_none_or(is_special))
        };
        let expands = text.contains('`')
            || follows('$', |it| {
                it.is_ascii_alphanumeric() || "_({[@*#?$!-".contains(it)
            })
            || follows('\\', |it| "$`\"\\\n".contains(it));
        match self {
            Self::Bare | Self::Escaped => {
                let is_list = text.contains('{') && (text.contains(',') || text.contains(".."));
                !(expands
                    || is_list
                    || text.contains(|it| " \t\n|&;<>()\\'\"".contains(it))
                    || text.starts_with(['#', '~'])
                    || matches_others(text))
            }
            Self::Single => !text.contains('\''),
            Self::Double => !expands && !text.contains('"'),
            Self::Document => !expands && !text.contains('\n'),
            Self::Verbatim => !text.contains('\n'),
        }
    }
}

/// A pattern that matches no other file stays as it is.
fn matches_others(text: &str) -> bool {
    Pattern::escape(text) != text
        && glob(text).is_ok_and(|found| found.flatten().any(|path| path != Path::new(text)))
}

/// Which of a command's words is a script, as in `env A=1 bash -eu -c SCRIPT`.
pub fn script_among(words: &[impl AsRef<str>]) -> Option<usize> {
    let is_shell = |word: &str| SHELLS.contains(&word.rsplit('/').next().unwrap_or(word));
    let mut words = words.iter().map(AsRef::as_ref).enumerate();
    words.find(|it| is_shell(it.1))?;
    let mut takes_script = false;
    loop {
        match words.next()? {
            (_, word) if word.starts_with("--") => {}
            (_, word) if word.starts_with(['-', '+']) => {
                takes_script |= word.contains('c');
                if word.contains(['o', 'O']) {
                    words.next();
                }
            }
            (index, _) => return takes_script.then_some(index),
        }
    }
}

/// One for each byte.
pub fn places(script: &str) -> Vec<Place> {
    let (bytes, mut places) = (script.as_bytes(), Vec::<Place>::new());
    // What is open, each with the byte that closes it.
    let mut open: Vec<(u8, Place)> = Vec::new();
    let mut documents = Vec::new();
    let plain = |quoting| Place {
        quoting,
        is_reread: false,
    };
    while let Some(&byte) = bytes.get(places.len()) {
        let (at, (closer, place)) = (
            places.len(),
            open.last().copied().unwrap_or((0, plain(Quoting::Bare))),
        );
        let is_bare = place.quoting == Quoting::Bare;
        places.push(place);
        match byte {
            _ if byte == closer => drop(open.pop()),
            _ if place.quoting == Quoting::Single => {}
            b'\\' => places.push(plain(Quoting::Escaped)),
            b'`' => open.push((b'`', plain(Quoting::Bare))),
            b'(' if is_bare || bytes[..at].ends_with(b"$") => {
                open.push((b')', plain(Quoting::Bare)))
            }
            _ if !is_bare => {}
            b'\'' | b'"' => {
                let quoting = if byte == b'"' {
                    Quoting::Double
                } else {
                    Quoting::Single
                };
                let is_reread = hands_on_a_script(&script[..at]);
                open.push((byte, Place { quoting, is_reread }));
            }
            b'#' if at == 0 || b" \t\n;&|(".contains(&bytes[at - 1]) => {
                let end = script[at..].find('\n').map_or(script.len(), |it| at + it);
                places.resize(end, plain(Quoting::Verbatim));
            }
            b'<' if !bytes[..at].ends_with(b"<") => documents.extend(delimiter(&script[at..])),
            b'\n' => {
                for (delimiter, quoting) in documents.drain(..) {
                    let rest = &script[places.len()..];
                    let mut lines = rest.split_inclusive('\n').scan(0, |length, line| {
                        *length += line.len();
                        Some((*length, line))
                    });
                    // With no such line, `<<` was a shift.
                    let length = lines
                        .find(|it| it.1.trim() == delimiter)
                        .map_or(0, |it| it.0);
                    places.resize(places.len() + length, plain(quoting));
                }
            }
            _ => {}
        }
    }
    places
}

/// The word that ends the here-document which begins here, if one does.
fn delimiter(text: &str) -> Option<(&str, Quoting)> {
    let rest = text
        .strip_prefix("<<")?
        .trim_start_matches(['-', ' ', '\t']);
    let word = rest
        .split(|it: char| it.is_whitespace() || ";&|<>()".contains(it))
        .next()?;
    match word.trim_matches(['\'', '"', '\\']) {
        "" => None,
        bare if bare == word => Some((bare, Quoting::Document)),
        bare => Some((bare, Quoting::Verbatim)),
    }
}

fn hands_on_a_script(before: &str) -> bool {
    let command = before
        .rsplit([';', '&', '|', '(', '\n'])
        .next()
        .unwrap_or(before);
    let words = Vec::from_iter(command.split_whitespace().chain(["SCRIPT"]));
    words[0] == "eval" || script_among(&words) == Some(words.len() - 1)
}
