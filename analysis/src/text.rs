//! Users' text and our figures, made fit for people and for each output format.

use std::{borrow::Cow, cmp::Ordering};

pub(crate) use minclue_study::columns::normal;

/// Three significant digits, or every digit before the point.
pub(crate) fn rounded(figure: f64) -> String {
    if figure == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e12).contains(&figure.abs()) {
        return format!("{figure:.2e}");
    }
    // The nudge keeps 9.996 from being shown as 10.00.
    let magnitude = (figure.abs() * 1.0005).log10().floor();
    let decimals = (2.0 - magnitude).max(0.0) as usize;
    format!("{figure:.decimals$}")
}

/// A count with its thousands set apart.
pub(crate) fn separated(count: usize) -> String {
    with_separators(&count.to_string())
}

/// Such as "1 run" or "1,200 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        separated(count),
        if count == 1 { "" } else { "s" }
    )
}

/// Such as "a, b and c", or "a, b, c and 5 others".
pub(crate) fn in_words(names: &[&str]) -> String {
    match names {
        [] | [_] => names.concat(),
        [_, _, _, _, _, ..] => format!("{} and {} others", names[..3].join(", "), names.len() - 3),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// The order in which `n20` comes before `n100`.
pub(crate) fn natural_order(one: &str, other: &str) -> Ordering {
    fn pieces(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let pieces = (text.as_bytes()).chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        pieces.map(|piece| match piece[0].is_ascii_digit() {
            true => {
                let digits = &piece[piece.iter().take_while(|&&it| it == b'0').count()..];
                (digits.len(), digits)
            }
            false => (usize::MAX, piece),
        })
    }
    (pieces(one).cmp(pieces(other))).then_with(|| one.cmp(other))
}

/// A share in percent, such as "1%" or "0.25%".
pub(crate) fn percent(share: f64) -> String {
    format!("{}%", exact((share * 1e10).round() / 1e8))
}

/// A value with all its digits, and its thousands set apart.
pub(crate) fn exact(value: f64) -> String {
    with_separators(&value.to_string())
}

pub(crate) fn with_separators(number: &str) -> String {
    let end = number.find(['.', 'e']).unwrap_or(number.len());
    let (start, mut out) = (usize::from(number.starts_with('-')), String::new());
    for (at, c) in number.char_indices() {
        if start < at && at < end && (end - at).is_multiple_of(3) {
            out.push(',');
        }
        out.push(c);
    }
    out
}

/// The first few items, and how many more there are.
pub(crate) fn some_of<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(12);
    let first: Vec<String> = first.map(|item| item.as_ref().to_owned()).collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// Replaces what would steer a terminal or is forbidden in XML.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replaced(text, |_| None)
}

/// For HTML and SVG, in text and in quoted attributes.
pub(crate) fn xml(text: &str) -> Cow<'_, str> {
    replaced(text, |c| match c {
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '&' => Some("&amp;"),
        '"' => Some("&quot;"),
        _ => None,
    })
}

pub(crate) fn markdown(text: &str) -> Cow<'_, str> {
    replaced(text, |c| {
        Some(match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '\\' => r"\\",
            '`' => r"\`",
            '*' => r"\*",
            '_' => r"\_",
            '[' => r"\[",
            ']' => r"\]",
            '|' => r"\|",
            '~' => r"\~",
            '$' => r"\$",
            _ => return None,
        })
    })
}

/// In Unicode's order. pdfLaTeX knows none of them as text.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    r"$\alpha$", r"$\beta$", r"$\gamma$", r"$\delta$", r"$\varepsilon$", r"$\zeta$", r"$\eta$",
    r"$\theta$", r"$\iota$", r"$\kappa$", r"$\lambda$", r"$\mu$", r"$\nu$", r"$\xi$", "$o$",
    r"$\pi$", r"$\rho$", r"$\varsigma$", r"$\sigma$", r"$\tau$", r"$\upsilon$", r"$\varphi$",
    r"$\chi$", r"$\psi$", r"$\omega$",
];

pub(crate) fn latex(text: &str) -> Cow<'_, str> {
    let escaped = replaced(text, |c| {
        Some(match c {
            '\\' => r"\textbackslash{}",
            '&' => r"\&",
            '%' => r"\%",
            '$' => r"\$",
            '#' => r"\#",
            '_' => r"\_",
            '{' => r"\{",
            '}' => r"\}",
            '~' => r"\textasciitilde{}",
            '^' => r"\textasciicircum{}",
            '<' => r"\textless{}",
            '>' => r"\textgreater{}",
            '|' => r"\textbar{}",
            '`' => r"\textasciigrave{}",
            // At the start of a row, these would be arguments of the `\\` before it.
            '[' => "{[}",
            '*' => "{*}",
            'α'..='ω' => GREEK[c as usize - 'α' as usize],
            '≥' => r"$\ge$",
            '−' => "$-$",
            '≤' => r"$\le$",
            '\u{fffd}' => "?",
            _ => return None,
        })
    });
    if escaped.contains("--") {
        return escaped.replace('-', "-{}").into();
    }
    escaped
}

fn replaced(text: &str, replacement: impl Fn(char) -> Option<&'static str>) -> Cow<'_, str> {
    let replacement = |c: char| match c {
        '\t' | '\n' | '\r' => Some(" "),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
            replacement('\u{fffd}').or(Some("\u{fffd}"))
        }
        _ => replacement(c),
    };
    if text.chars().all(|c| replacement(c).is_none()) {
        return text.into();
    }
    let mut out = String::new();
    for c in text.chars() {
        out.push_str(replacement(c).unwrap_or(c.encode_utf8(&mut [0; 4])));
    }
    out.into()
}
