//! A solution of a binary program: a variable a line, with its value unless that is 1.

use super::{Fault, lines, model::Model, number};

/// The value of each column. Those not listed are 0.
pub fn parse(text: &str, model: &Model) -> Result<Vec<i64>, Fault> {
    let mut values = vec![None; model.columns.len()];
    for (line_number, line) in lines(text, '#') {
        let mut assign = |name: &str, text: &str| {
            let (column, value) = (model.find(name)?, number(text)?);
            let bit = i64::from(value > 0.5);
            if (value - bit as f64).abs() > 1e-5 {
                return Err(format!("{name} is {text}, not 0 or 1"));
            }
            match values[column].replace(bit) {
                Some(_) => Err(format!("{name} is listed twice")),
                None => Ok(()),
            }
        };
        let result = match Vec::from_iter(line.split_whitespace())[..] {
            // SCIP writes these, and the objective coefficient after each value.
            ["solution", "status:", ..] | ["objective", "value:", ..] => Ok(()),
            [name, value, note] if note.starts_with("(obj:") => assign(name, value),
            [name, value] | [name, "=", value] => assign(name, value),
            [name] => assign(name, "1"),
            _ => Err("expected a variable and its value".into()),
        };
        result.map_err(|cause| (Some(line_number), cause))?;
    }
    Ok(values.into_iter().map(Option::unwrap_or_default).collect())
}
