//! MPS, fixed or free, with no spaces in names.

use std::collections::HashMap;

use minclue_files::Cause;

use super::{Indicator, Model, OrderedSet, Row, Term, indicator_value, maximises, set_width};
use crate::{
    names::Names,
    text::{Fault, add, each_line, limit, number},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    LazyRows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    End,
}

const SECTIONS: [(&str, Section); 12] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::LazyRows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Sides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("SOS", Section::Sets),
    ("INDICATORS", Section::Indicators),
    ("ENDATA", Section::End),
];

impl Section {
    fn name(self) -> &'static str {
        SECTIONS
            .iter()
            .find(|it| it.1 == self)
            .map_or("", |it| it.0)
    }

    /// Its heading may have its content beside it.
    fn is_opening(self) -> bool {
        matches!(self, Self::Name | Self::Sense | Self::ObjectiveName)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Objective,
    /// A further row of kind N, which binds nothing. MibS does not count it.
    Free,
    AtMost,
    AtLeast,
    Equal,
}

/// A line of ROWS, and what later sections have said of it.
struct Declared {
    kind: Kind,
    /// Among the model's rows, if it binds.
    place: u32,
    last_column: Option<u32>,
    side: Option<f64>,
    range: Option<f64>,
}

/// What BOUNDS has said of a column.
#[derive(Clone, Copy, Default)]
struct Given {
    any: bool,
    lower: bool,
}

#[derive(Default)]
struct Reader {
    model: Model,
    section: Option<Section>,
    line: usize,
    row_names: Names,
    rows: Vec<Declared>,
    /// As OBJNAME gives it, or else the first row of kind N.
    objective: Option<String>,
    in_integers: bool,
    /// The entries of some column do not follow one another.
    is_scattered: bool,
    given: Vec<Given>,
    /// The line of each negative upper bound, after its column.
    negative: Vec<(usize, usize)>,
    /// The name of the one vector that each section may hold.
    vectors: HashMap<Section, String>,
}

pub fn parse(blocks: impl Iterator<Item = Result<String, Cause>>) -> Result<Model, Fault> {
    let mut reader = Reader::default();
    each_line(blocks, |number, line| {
        reader.line = number;
        reader.read(line)
    })?;
    if reader.section != Some(Section::End) {
        let cause = "there is no ENDATA line; is the file complete, and in MPS format?";
        return Err((None, cause.into()));
    }
    reader.finish()
}

impl Reader {
    fn read(&mut self, line: &str) -> Result<(), String> {
        // No line has use for as many.
        let (mut words, mut count) = ([""; 16], 0);
        for word in line.split_whitespace().take(words.len()) {
            // GLPK ends some lines in a comment.
            if count >= 3 && word == "$" {
                break;
            }
            (words[count], count) = (word, count + 1);
        }
        let mut words = &words[..count];
        match words {
            [only] if only.eq_ignore_ascii_case("*SENSE:Maximize") => {
                self.model.maximise_by_comment = true;
                return Ok(());
            }
            // An indented name may start with a star.
            [] | ["*", ..] => return Ok(()),
            _ if line.starts_with('*') => return Ok(()),
            // An old layout puts quadratic terms there.
            _ if self.section == Some(Section::End) => return Err("text follows ENDATA".into()),
            _ => {}
        }
        if (count == 1 || self.section.is_none_or(Section::is_opening))
            && let Some(&(_, next)) = SECTIONS
                .iter()
                .find(|it| it.0.eq_ignore_ascii_case(words[0]))
            && (count == 1 || next.is_opening())
        {
            (self.section, words) = (Some(next), &words[1..]);
            if matches!(
                next,
                Section::LazyRows | Section::Sets | Section::Indicators
            ) {
                let refusal = || format!("the section {:?} is not supported", next.name());
                self.model.note_beyond_linear(self.line, refusal);
            }
            if next == Section::Name || words.is_empty() {
                return Ok(());
            }
        }
        self.fields(words)
    }

    fn fields(&mut self, words: &[&str]) -> Result<(), String> {
        use Section::*;
        match (self.section.unwrap_or(Name), words) {
            (Sense, [sense]) => {
                (self.model.maximise, self.model.maximise_by_comment) = (maximises(sense)?, false)
            }
            (ObjectiveName, [name]) => self.objective = Some(name.to_string()),
            (Rows | LazyRows, [kind, name]) => self.row(kind, name)?,
            (Columns, [_, marker, kind])
                if marker.trim_matches('\'').eq_ignore_ascii_case("MARKER") =>
            {
                self.in_integers = match kind.trim_matches('\'').to_uppercase().as_str() {
                    "INTORG" => true,
                    "INTEND" => false,
                    _ => return Err(format!("the marker {kind} is not supported")),
                }
            }
            (Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.column(name, pairs)?
            }
            (section @ (Sides | Ranges), [_, _, ..]) if words.len() < 16 => {
                self.sides(section, words)?
            }
            (Bounds, [kind, rest @ ..]) if !rest.is_empty() => {
                self.bound(&kind.to_uppercase(), rest)?
            }
            (Sets, [kind, rest @ ..])
                if self.model.names.get(kind).is_none()
                    && set_width(kind).is_some()
                    && !matches!(rest, [member, _] if self.model.names.get(member).is_some()) =>
            {
                let name = rest.iter().find(|word| **word != "SOS").unwrap_or(kind);
                self.model.ordered_sets.push(OrderedSet {
                    name: name.to_string(),
                    width: set_width(kind).unwrap_or(1),
                    members: Vec::new(),
                })
            }
            (Sets, [name, weight] | [_, name, weight]) => {
                let member = (number(weight)?, self.model.names.variable(name)?);
                let set = self.model.ordered_sets.last_mut();
                set.ok_or("expected S1 or S2")?.members.push(member)
            }
            (Indicators, ["IF", row, column, value]) => self.indicator(row, column, value)?,
            (_, [word]) => return Err(format!("the section {word:?} is not supported")),
            (_, [word @ ("QCMATRIX" | "QSECTION" | "CSECTION"), ..]) => {
                return Err(format!("the section {word:?} is not supported"));
            }
            (Name, _) => return Err("expected an MPS section, such as ROWS".into()),
            (section, _) => {
                let (count, section) = (words.len(), section.name());
                return Err(format!(
                    "{count} fields do not fit {section}; a name may hold no space"
                ));
            }
        }
        Ok(())
    }

    fn row(&mut self, kind: &str, name: &str) -> Result<(), String> {
        let kind = match kind {
            "N" | "n" if self.objective.get_or_insert_with(|| name.into()) == name => {
                Kind::Objective
            }
            "N" | "n" => Kind::Free,
            "L" | "l" => Kind::AtMost,
            "G" | "g" => Kind::AtLeast,
            "E" | "e" => Kind::Equal,
            _ => return Err(format!("the kind of row {kind:?} is not N, L, G or E")),
        };
        if self.row_names.place(name) < self.rows.len() {
            return Err(format!("row {name} is declared twice"));
        }
        let before = self.rows.last();
        self.rows.push(Declared {
            kind,
            place: before.map_or(0, |it| it.place + u32::from(it.binds())),
            last_column: None,
            side: None,
            range: None,
        });
        Ok(())
    }

    fn declared(&mut self, name: &str) -> Result<&mut Declared, String> {
        let place = self.row_names.get(name);
        Ok(&mut self.rows[place.ok_or_else(|| format!("ROWS has no row {name:?}"))?])
    }

    fn column(&mut self, name: &str, pairs: &[&str]) -> Result<(), String> {
        let count = self.model.columns.len();
        let column = match count.checked_sub(1) {
            Some(last) if self.model.names[last] == *name => last,
            _ => self.model.column(name),
        };
        self.is_scattered |= column + 1 < count;
        self.model.columns[column].integer |= self.in_integers;
        for pair in pairs.chunks(2) {
            let has_cost = self.model.columns[column].cost != 0.0;
            let row = self.declared(pair[0])?;
            if row.last_column.replace(column as u32) == Some(column as u32)
                || row.kind == Kind::Objective && has_cost
            {
                return Err(format!("{name} has two entries in row {}", pair[0]));
            }
            match (row.kind, row.place, number(pair[1])?) {
                (Kind::Free, ..) => {}
                (Kind::Objective, _, cost) => self.model.columns[column].cost = cost,
                (_, row, factor) => self.model.terms.push(Term {
                    row,
                    column: column as u32,
                    factor,
                }),
            }
        }
        Ok(())
    }

    fn vector(&mut self, section: Section, name: &str) -> Result<(), String> {
        match self.vectors.entry(section).or_insert_with(|| name.into()) == name {
            true => Ok(()),
            false => Err(format!(
                "{name} is a second {} vector; keep one",
                section.name()
            )),
        }
    }

    fn sides(&mut self, section: Section, words: &[&str]) -> Result<(), String> {
        let (name, pairs) = words.split_at(words.len() % 2);
        if let [name] = name {
            self.vector(section, name)?;
        }
        for pair in pairs.chunks(2) {
            let (name, row) = (pair[0], self.declared(pair[0])?);
            let earlier = match (section, row.kind) {
                (_, Kind::Free) => None,
                (Section::Sides, Kind::Objective) => row.side.replace(number(pair[1])?),
                (Section::Sides, _) => row.side.replace(limit(pair[1])?),
                _ if row.binds() && row.side.is_none_or(f64::is_finite) => {
                    row.range.replace(limit(pair[1])?)
                }
                _ => return Err(format!("row {name} cannot have a range")),
            };
            if earlier.is_some() {
                return Err(format!("{} has two entries in row {name}", section.name()));
            }
        }
        Ok(())
    }

    fn bound(&mut self, kind: &str, words: &[&str]) -> Result<(), String> {
        let needs_value = !matches!(kind, "FR" | "MI" | "PL" | "BV");
        let (vector, name, value) = match *words {
            [vector, name, value] => (Some(vector), name, limit(value)?),
            [vector, name]
                if !needs_value
                    && (self.model.names.get(name).is_some() || limit(name).is_err()) =>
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
        vector.map_or(Ok(()), |vector| self.vector(Section::Bounds, vector))?;
        let index = self.model.names.variable(name)?;
        let refusal = || format!("the kind of bound {kind:?} is not supported");
        let (lower, upper) = match kind {
            "UP" | "UI" => {
                self.negative
                    .extend((value < 0.0).then_some((index, self.line)));
                (None, Some(value))
            }
            "LO" | "LI" => (Some(value), None),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(-f64::INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(-f64::INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            // Solvers disagree on what a bound of 0 means here.
            "SC" | "SI" if value > 0.0 => {
                self.model.note_beyond_linear(self.line, refusal);
                self.model.columns[index].semi = true;
                (None, Some(value))
            }
            _ => return Err(refusal()),
        };
        let column = &mut self.model.columns[index];
        column.integer |= matches!(kind, "UI" | "LI" | "BV" | "SI");
        column.lower = lower.unwrap_or(column.lower);
        column.upper = upper.unwrap_or(column.upper);
        (self.given).resize(self.model.columns.len(), Given::default());
        self.given[index].any = true;
        self.given[index].lower |= lower.is_some();
        Ok(())
    }

    fn indicator(&mut self, row: &str, column: &str, value: &str) -> Result<(), String> {
        let declared = self.declared(row)?;
        let place = declared.binds().then_some(declared.place as usize);
        self.model.indicators.push(Indicator {
            row: place.ok_or_else(|| format!("row {row} cannot have an indicator"))?,
            column: self.model.names.variable(column)?,
            value: indicator_value(number(value)?)?,
        });
        Ok(())
    }

    fn finish(mut self) -> Result<Model, Fault> {
        let model = &mut self.model;
        self.given.resize(model.columns.len(), Given::default());
        if let Some(&(column, line)) = self.negative.iter().find(|it| !self.given[it.0].lower) {
            let name = &model.names[column];
            let cause = format!(
                "solvers disagree on a negative upper bound alone; give {name} a lower bound"
            );
            return Err((Some(line), cause));
        }
        if let Some(name) = self.objective {
            let row = self.row_names.get(&name).map(|place| &self.rows[place]);
            let row = row.filter(|it| it.kind == Kind::Objective);
            let row = row.ok_or_else(|| (None, format!("ROWS has no objective {name:?}")))?;
            model.offset = 0.0 - row.side.unwrap_or(0.0);
        }
        // The format's rule: between integer markers, a column with no bound at all is binary.
        for (column, given) in model.columns.iter_mut().zip(&self.given) {
            if column.integer && !given.any {
                column.upper = 1.0;
            }
        }
        for (place, row) in self.rows.iter().enumerate().filter(|it| it.1.binds()) {
            model.row_names.push(&self.row_names[place]);
            model.rows.push(row.sides());
        }
        if self.is_scattered {
            refuse_twins(model)?;
        }
        Ok(self.model)
    }
}

impl Declared {
    fn binds(&self) -> bool {
        !matches!(self.kind, Kind::Objective | Kind::Free)
    }

    fn sides(&self) -> Row {
        let side = self.side.unwrap_or(0.0);
        let (lower, upper) = match (self.kind, self.range) {
            (Kind::AtMost, None) => (-f64::INFINITY, side),
            (Kind::AtLeast, None) => (side, f64::INFINITY),
            (_, None) => (side, side),
            (Kind::AtMost, Some(range)) | (Kind::Equal, Some(range @ ..0.0)) => {
                (add(side, -range.abs()), side)
            }
            (_, Some(range)) => (side, add(side, range.abs())),
        };
        Row { lower, upper }
    }
}

/// Finds two entries of a column in one row that other columns' entries stood between.
fn refuse_twins(model: &mut Model) -> Result<(), Fault> {
    let key = |term: &Term| (term.column, term.row);
    model.terms.sort_unstable_by_key(key);
    let Some(pair) = (model.terms.windows(2)).find(|pair| key(&pair[0]) == key(&pair[1])) else {
        return Ok(());
    };
    let (name, row) = (&model.names[pair[0].column as usize], pair[0].row);
    let row = model.row_name(row as usize);
    Err((None, format!("{name} has two entries in row {row}")))
}
