//! Numbers as solvers print them.

use minclue_study::objective_value;

/// What solvers print where they have no value, besides infinity and NaN.
const NOTHING: [&str; 8] = ["", "-", "--", "---", "n/a", "na", "none", "null"];

/// The text is neither a number nor a way to say that there is none.
pub struct Unreadable;

pub fn value(text: &str) -> Result<Option<f64>, Unreadable> {
    // A pattern's (\S+) takes the punctuation after a number too.
    let text = text.trim_end_matches([',', ';', ':', '*', ')']);
    if NOTHING.iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Ok(None);
    }
    let digits = ungrouped(text);
    let number = digits.as_deref().unwrap_or(text).parse();
    number.map(objective_value).map_err(|_| Unreadable)
}

/// Progress lines shorten large counts, as in `12k`.
pub fn count(text: &str) -> Result<Option<u64>, Unreadable> {
    if let Ok(exact) = text.parse() {
        return Ok(Some(exact));
    }
    let units = [('k', 1e3), ('m', 1e6), ('M', 1e6), ('G', 1e9)];
    let shortened =
        (units.into_iter()).find_map(|(unit, factor)| Some((text.strip_suffix(unit)?, factor)));
    let (digits, factor) = shortened.unwrap_or((text, 1.0));
    Ok(value(digits)?
        .filter(|&it| it >= 0.0)
        .map(|it| (it * factor) as u64))
}

/// A number without its thousands separators, if it has any.
pub fn ungrouped(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let whole = unsigned.split('.').next()?;
    let separator = whole.chars().find(|it| ",_'".contains(*it))?;
    let (first, rest) = whole.split_once(separator)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(separator).all(|group| group.len() == 3);
    let digits = text.replace(separator, "");
    (is_grouped && digits.parse::<f64>().is_ok()).then_some(digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_and_sentinels_are_understood() {
        for (text, number) in [
            ("1,234", Some(1234.0)),
            ("-1,234,567.5", Some(-1234567.5)),
            ("1_000", Some(1000.0)),
            ("+4.92e+02,", Some(492.0)),
            ("9.9e19", Some(9.9e19)),
            ("-1e+20", None),
            ("1.79769e+308", None),
            ("-Infinity", None),
            ("NaN", None),
            ("--", None),
        ] {
            assert_eq!(value(text).ok(), Some(number), "{text}");
        }
        for text in ["12,5", "0,123", "1,2345", "1.234,5", "many", "4x"] {
            assert!(value(text).is_err(), "{text}");
        }
        assert_eq!(count("12k").ok(), Some(Some(12_000)));
    }
}
