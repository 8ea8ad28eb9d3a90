//! Names the known word that a mistyped one is nearest to.

/// `; did you mean "x"?` for the nearest known word, or nothing if none is near.
pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typed = String::from_iter(typed.chars().take(100)).to_lowercase();
    let likeness = |word: &'a str| (strsim::jaro_winkler(&typed, word), word);
    let nearest = (known.into_iter().map(likeness)).max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((likeness, word)) if likeness > 0.7 => format!("; did you mean {word:?}?"),
        _ => String::new(),
    }
}

/// Adds a suggestion to serde's message on an unknown key, which quotes it and then the known ones.
pub(crate) fn with_nearest_key(message: &str) -> String {
    let mut keys = message.split('`').skip(1).step_by(2);
    match keys.next() {
        Some(typed) if message.starts_with("unknown field") => {
            message.to_owned() + &suggestion(typed, keys)
        }
        _ => message.to_owned(),
    }
}
