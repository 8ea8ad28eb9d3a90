//! Writes our own binary models, whose names fit the 8 characters of fixed MPS.

use super::model::{Model, Roles};

/// Every constraint must be an equation or have one side.
pub fn mps(model: &Model, name: &str) -> String {
    let entry =
        |owner: &str, row: &str, value: f64| format!("    {owner:8}  {row:8}  {value:12}\n");
    let marker = |kind| format!("    MARKER    'MARKER'                 '{kind}'\n");
    let mut entries = Vec::from_iter(model.columns.iter().map(|column| match column.cost {
        0.0 => String::new(),
        cost => entry(&column.name, "OBJ", cost),
    }));
    let (mut rows, mut sides) = (String::new(), String::new());
    for constraint in &model.constraints {
        let (kind, side) = match (constraint.lower, constraint.upper) {
            (lower, f64::INFINITY) => ('G', lower),
            (f64::NEG_INFINITY, upper) => ('L', upper),
            (side, _) => ('E', side),
        };
        rows += &format!(" {kind}  {}\n", constraint.name);
        sides += &entry("RHS", &constraint.name, side);
        for &(column, factor) in &constraint.terms {
            entries[column] += &entry(&model.columns[column].name, &constraint.name, factor);
        }
    }
    let bound = |name: &String| format!(" UP BOUND     {name:8}  {:12}\n", 1);
    let bounds = String::from_iter(model.columns.iter().map(|column| bound(&column.name)));
    let columns = [marker("INTORG"), entries.concat(), marker("INTEND")].concat();
    format!(
        "NAME          {name}\nROWS\n N  OBJ\n{rows}COLUMNS\n{columns}RHS\n{sides}BOUNDS\n{bounds}ENDATA\n"
    )
}

pub fn auxiliary_by_index(roles: &Roles) -> String {
    let mut lines = vec![
        format!("N {}", roles.columns.len()),
        format!("M {}", roles.rows.len()),
    ];
    lines.extend(
        roles
            .columns
            .iter()
            .map(|(column, _)| format!("LC {column}")),
    );
    lines.extend(roles.rows.iter().map(|row| format!("LR {row}")));
    lines.extend(roles.columns.iter().map(|(_, cost)| format!("LO {cost}")));
    lines.join("\n") + "\nOS 1\n"
}

/// MibS 1.2.0 multiplies the objective by a sense of 0 unless one is stated.
pub fn auxiliary_by_name(model: &Model, roles: &Roles, mps_file: &str) -> String {
    let column =
        |&(column, cost): &(usize, f64)| format!("{} {cost}\n", model.columns[column].name);
    let columns = String::from_iter(roles.columns.iter().map(column));
    let rows = String::from_iter(
        roles
            .rows
            .iter()
            .map(|&row| model.constraints[row].name.clone() + "\n"),
    );
    format!(
        "@NUMVARS\n{}\n@NUMCONSTRS\n{}\n@OBJSENSE\nMIN\n@VARSBEGIN\n{columns}@VARSEND\n\
         @CONSTRSBEGIN\n{rows}@CONSTRSEND\n@MPS\n{mps_file}\n",
        roles.columns.len(),
        roles.rows.len()
    )
}
