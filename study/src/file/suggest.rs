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

/// `; did you mean "x" or "y"?` for up to three ids that differ little from a typed one, or hold it.
pub fn near_ids<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typed = String::from_iter(typed.chars().take(100)).to_lowercase();
    let distance = |id: &'a str| {
        let lower = id.to_lowercase();
        let last = lower.rsplit('/').next().unwrap_or_default();
        let forms = [&lower, last, lower.trim_start_matches('0')];
        let edits = forms.map(|it| strsim::osa_distance(typed.trim_start_matches('0'), it));
        let edits = edits
            .into_iter()
            .fold(strsim::osa_distance(&typed, &lower), usize::min);
        let is_near = edits <= typed.len().div_ceil(3).min(3) || lower.contains(&typed);
        is_near.then_some((edits, id))
    };
    let mut near = Vec::from_iter(known.into_iter().filter_map(distance));
    near.sort_by_key(|it| it.0);
    let near = Vec::from_iter(near.iter().take(3).map(|it| format!("{:?}", it.1)));
    match near.is_empty() {
        true => String::new(),
        false => format!("; did you mean {}?", near.join(" or ")),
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
