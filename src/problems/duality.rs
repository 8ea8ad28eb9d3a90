//! `minclue duality`: Fischer's primal and dual optimisation problems.

use std::{
    io::{self, Write},
    path::Path,
};

use minclue_duality::{Partitions, Problem, Sides, Signs};
use serde_json::json;

use crate::problems::{
    companion::{Selection, print_json, refused},
    deadline::DeadlineFlags,
};

#[derive(clap::Args)]
pub struct Args {
    /// One puzzle, a file of puzzles, a built-in set, or - for standard input
    #[arg(value_name = "PUZZLE|FILE|-")]
    puzzles: String,
    #[command(flatten)]
    selection: Selection,
    /// For puzzles that name none: three partitions, or the third after rows and columns. Each is
    /// rows, columns, boxes, latin, a box shape such as 3x2, or a label a cell [default: boxes]
    #[arg(long, visible_alias = "regions", value_name = "[A,B,]C")]
    partitions: Option<Partitions>,
    /// Which problem to solve: primal, dual or both
    #[arg(long, value_name = "NAME", default_value_t)]
    side: Sides,
    /// Solve nothing, but check this sign vector, such as +-+ or 1,-1,1
    #[arg(
        long,
        value_name = "SIGNS|FILE",
        allow_hyphen_values = true,
        conflicts_with = "side"
    )]
    signs: Option<String>,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let loaded = minclue_duality::load(&args.puzzles, Path::new(""), args.partitions.as_ref());
    let puzzles = args.selection.of(loaded)?;
    match (&args.signs, &puzzles[..]) {
        (Some(signs), [(id, problem)]) => check(id, problem, signs, args.json),
        (Some(_), _) => Err(refused(
            "--signs needs one puzzle; pick it with --only".into(),
        )),
        (None, _) => puzzles.iter().try_for_each(|(id, it)| solve(id, it, args)),
    }
}

fn solve(id: &str, problem: &Problem, args: &Args) -> anyhow::Result<()> {
    let clock = args.deadline.start();
    let outcome = minclue_duality::solve(problem, args.side, clock.end(), &mut |_| ());
    if !args.json {
        return Ok(writeln!(io::stdout(), "{id}: {outcome}")?);
    }
    let head = [
        ("instance", json!(id)),
        ("status", json!(outcome.status().name())),
        ("runtime", json!(clock.fine_seconds())),
        ("puzzle", json!(problem.to_string())),
    ];
    // Only results.csv has another use for the name `gap`.
    let shorten = |(name, value)| (if name == "duality_gap" { "gap" } else { name }, value);
    let columns = outcome.columns().into_iter().map(shorten);
    Ok(print_json(head.into_iter().chain(columns))?)
}

fn check(id: &str, problem: &Problem, signs: &str, json: bool) -> anyhow::Result<()> {
    let findings = Signs::load(problem, signs).map_err(refused)?.check(problem);
    if json {
        return Ok(print_json(
            [("instance", json!(id))].into_iter().chain(findings),
        )?);
    }
    for (name, value) in findings {
        let value = value.to_string().replace("],[", ", ").replace("\",\"", " ");
        let value = value.replace(['"', '[', ']'], "");
        let value = if value.is_empty() { "none" } else { &value };
        writeln!(io::stdout(), "{}: {value}", name.replace('_', " "))?;
    }
    Ok(())
}
