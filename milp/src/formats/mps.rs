//! MPS, fixed or free, with no spaces in names.

use std::collections::{HashMap, HashSet};

use super::{Fault, integer::add, limit, lines, maximises, model::Model, number};

const SECTIONS: [&str; 8] = [
    "NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS",
];

#[derive(Clone, Copy)]
enum Row {
    Objective,
    /// A further row of kind N, which binds nothing. MibS does not count it.
    Free,
    Constraint(usize),
}

#[derive(Default)]
struct Reader<'a> {
    model: Model,
    rows: HashMap<&'a str, Row>,
    /// As OBJNAME gives it, or else the first row of kind N.
    objective: Option<&'a str>,
    /// Each constraint's kind, right side and range.
    sides: Vec<(String, f64, Option<f64>)>,
    in_integers: bool,
    /// The integer columns that no bound has been given for.
    unbounded: HashSet<usize>,
    with_lower: HashSet<usize>,
    /// The line of each negative upper bound, after its column.
    negative: Vec<(usize, usize)>,
    line_number: usize,
    /// The name of the one vector that each section may hold.
    vectors: HashMap<&'static str, &'a str>,
    /// The entries so far, by column or section, and row.
    entries: HashSet<(&'a str, &'a str)>,
}

pub fn parse(text: &str) -> Result<Model, Fault> {
    let (mut reader, mut section) = (Reader::default(), None);
    // PuLP records the sense in this comment alone.
    reader.model.maximise = text
        .lines()
        .any(|line| line.trim().eq_ignore_ascii_case("*SENSE:Maximize"));
    for (number, line) in lines(text, '*') {
        let mut words = Vec::from_iter(line.split_whitespace());
        // GLPK ends some lines in a comment.
        if let Some(place) = words.iter().skip(3).position(|word| *word == "$") {
            words.truncate(3 + place);
        }
        reader.line_number = number;
        let first = words[0].to_uppercase();
        if first == "ENDATA" && words.len() == 1 {
            // An old layout puts quadratic terms there.
            if let Some((next, _)) = lines(text, '*').find(|&(next, _)| next > number) {
                return Err((Some(next), "text follows ENDATA".into()));
            }
            return reader.finish();
        }
        let header = SECTIONS.into_iter().find(|name| *name == first);
        let may_go_on = |name: &&str| SECTIONS[..3].contains(name);
        let at_start = matches!(section, None | Some("NAME" | "OBJSENSE" | "OBJNAME"));
        if let Some(name) = header.filter(|name| words.len() == 1 || at_start && may_go_on(name)) {
            section = Some(name);
            words.remove(0);
            if name == "NAME" || words.is_empty() {
                continue;
            }
        }
        reader
            .line(section, &words)
            .map_err(|cause| (Some(number), cause))?;
    }
    Err((
        None,
        "there is no ENDATA line; is the file complete, and in MPS format?".into(),
    ))
}

impl<'a> Reader<'a> {
    fn line(&mut self, section: Option<&'static str>, words: &[&'a str]) -> Result<(), String> {
        match (section, words) {
            (Some("OBJSENSE"), [sense]) => self.model.maximise = maximises(sense)?,
            (Some("OBJNAME"), [name]) => self.objective = Some(name),
            (Some("ROWS"), [kind, name]) => self.row(&kind.to_uppercase(), name)?,
            (Some("COLUMNS"), [_, marker, kind])
                if marker.trim_matches('\'').eq_ignore_ascii_case("MARKER") =>
            {
                self.in_integers = match kind.trim_matches('\'').to_uppercase().as_str() {
                    "INTORG" => true,
                    "INTEND" => false,
                    _ => return Err(format!("the marker {kind} is not supported")),
                }
            }
            (Some("COLUMNS"), [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.column(name, pairs)?
            }
            (Some(section @ ("RHS" | "RANGES")), [_, _, ..]) => self.sides(section, words)?,
            (Some("BOUNDS"), [kind, rest @ ..]) if !rest.is_empty() => {
                self.bound(&kind.to_uppercase(), rest)?
            }
            (_, [word]) => return Err(format!("the section {word:?} is not supported")),
            (None | Some("NAME"), _) => return Err("expected an MPS section, such as ROWS".into()),
            (Some(section), _) => {
                let count = words.len();
                return Err(format!(
                    "{count} fields do not fit {section}; a name may hold no space"
                ));
            }
        }
        Ok(())
    }

    fn row(&mut self, kind: &str, name: &'a str) -> Result<(), String> {
        let index = match kind {
            "N" if *self.objective.get_or_insert(name) == name => Row::Objective,
            "N" => Row::Free,
            "L" | "G" | "E" => {
                self.sides.push((kind.into(), 0.0, None));
                Row::Constraint(self.model.between(name.into(), Vec::new(), 0.0, 0.0))
            }
            _ => return Err(format!("the kind of row {kind:?} is not N, L, G or E")),
        };
        match self.rows.insert(name, index) {
            Some(_) => Err(format!("row {name} is declared twice")),
            None => Ok(()),
        }
    }

    /// A row, for the only entry that `owner` may have in it.
    fn entry(&mut self, owner: &'a str, row: &'a str) -> Result<Row, String> {
        if !self.entries.insert((owner, row)) {
            return Err(format!("{} has two entries in row {row}", owner.trim()));
        }
        (self.rows.get(row).copied()).ok_or_else(|| format!("ROWS has no row {row:?}"))
    }

    fn column(&mut self, name: &'a str, pairs: &[&'a str]) -> Result<(), String> {
        let column = self.model.column(name);
        if self.in_integers {
            self.model.columns[column].integer = true;
            self.unbounded.insert(column);
        }
        for pair in pairs.chunks(2) {
            match (self.entry(name, pair[0])?, number(pair[1])?) {
                (Row::Free, _) => {}
                (Row::Objective, cost) => self.model.columns[column].cost = cost,
                (Row::Constraint(row), factor) => {
                    self.model.constraints[row].terms.push((column, factor))
                }
            }
        }
        Ok(())
    }

    fn vector(&mut self, section: &'static str, name: &'a str) -> Result<(), String> {
        match *self.vectors.entry(section).or_insert(name) == name {
            true => Ok(()),
            false => Err(format!("{name} is a second {section} vector; keep one")),
        }
    }

    fn sides(&mut self, section: &'static str, words: &[&'a str]) -> Result<(), String> {
        let (name, pairs) = words.split_at(words.len() % 2);
        if let [name] = name {
            self.vector(section, name)?;
        }
        // The space keeps these apart from any column's name.
        let owner = if section == "RHS" { "RHS " } else { "RANGES " };
        for pair in pairs.chunks(2) {
            match (section, self.entry(owner, pair[0])?) {
                (_, Row::Free) => {}
                ("RHS", Row::Objective) => self.model.offset = -number(pair[1])?,
                ("RHS", Row::Constraint(row)) => self.sides[row].1 = limit(pair[1])?,
                (_, Row::Constraint(row)) if self.sides[row].1.is_finite() => {
                    self.sides[row].2 = Some(limit(pair[1])?)
                }
                _ => return Err(format!("row {} cannot have a range", pair[0])),
            }
        }
        Ok(())
    }

    fn bound(&mut self, kind: &str, words: &[&'a str]) -> Result<(), String> {
        let needs_value = !matches!(kind, "FR" | "MI" | "PL" | "BV");
        let (vector, name, value) = match *words {
            [vector, name, value] => (Some(vector), name, limit(value)?),
            [vector, name]
                if !needs_value && (self.model.find(name).is_ok() || limit(name).is_err()) =>
            {
                (Some(vector), name, 0.0)
            }
            [name, value] => (None, name, limit(value)?),
            [name] if !needs_value => (None, name, 0.0),
            _ => {
                return Err(format!(
                    "{} fields do not fit a bound {kind}",
                    words.len() + 1
                ));
            }
        };
        vector.map_or(Ok(()), |vector| self.vector("BOUNDS", vector))?;
        let index = self.model.find(name)?;
        let (lower, upper) = match kind {
            "UP" | "UI" => {
                self.negative
                    .extend((value < 0.0).then_some((index, self.line_number)));
                (None, Some(value))
            }
            "LO" | "LI" => (Some(value), None),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(-f64::INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(-f64::INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(format!("the kind of bound {kind:?} is not supported")),
        };
        let column = &mut self.model.columns[index];
        column.integer |= matches!(kind, "UI" | "LI" | "BV");
        column.lower = lower.unwrap_or(column.lower);
        column.upper = upper.unwrap_or(column.upper);
        self.with_lower.extend(lower.map(|_| index));
        self.unbounded.remove(&index);
        Ok(())
    }

    fn finish(mut self) -> Result<Model, Fault> {
        let is_alone = |(column, _): &&(usize, usize)| !self.with_lower.contains(column);
        if let Some(&(column, line)) = self.negative.iter().find(is_alone) {
            let name = &self.model.columns[column].name;
            let cause = format!(
                "solvers disagree on a negative upper bound alone; give {name} a lower bound"
            );
            return Err((Some(line), cause));
        }
        if let Some(name) = self.objective
            && !matches!(self.rows.get(name), Some(Row::Objective))
        {
            return Err((None, format!("ROWS has no objective {name:?}")));
        }
        // The format's rule: between integer markers, a column with no bound at all is binary.
        for &column in &self.unbounded {
            self.model.columns[column].upper = 1.0;
        }
        for (constraint, (kind, side, range)) in self.model.constraints.iter_mut().zip(self.sides) {
            (constraint.lower, constraint.upper) = match (kind.as_str(), range) {
                ("L", None) => (-f64::INFINITY, side),
                ("G", None) => (side, f64::INFINITY),
                (_, None) => (side, side),
                ("L", Some(range)) | ("E", Some(range @ ..0.0)) => (add(side, -range.abs()), side),
                (_, Some(range)) => (side, add(side, range.abs())),
            };
        }
        Ok(self.model)
    }
}
