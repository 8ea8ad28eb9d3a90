//! `minclue fewest-clues`: the Fewest Clue Problem of any binary program.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_milp::{
    Status,
    fewest_clues::{Method, Problem, Reveal},
};
use serde_json::{Value, json};

use crate::{
    common::exit::bad_input,
    problems::deadline::{DeadlineFlags, or_dash, status_name},
};

#[derive(clap::Args)]
pub struct Args {
    /// A binary program in LP or MPS format; its objective is ignored
    model: PathBuf,
    /// One of its solutions: a variable and its value on each line; the others are 0
    solution: PathBuf,
    /// Which variables may be revealed: any, or ones for those at 1
    #[arg(long, value_name = "WHICH", default_value_t)]
    reveal: Reveal,
    /// branch-and-cut, or bilevel for the paper's model
    #[arg(long, value_name = "NAME", default_value_t)]
    method: Method,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut deadline = args.deadline.start();
    let problem = Problem::read(&args.model, &args.solution, args.reveal).map_err(bad_input)?;
    if problem.has_objective() {
        writeln!(
            io::stderr(),
            "note: the objective is ignored; every feasible point counts as a solution"
        )?;
    }
    let count = |clues: &Option<Vec<usize>>| clues.as_ref().map(|clues| clues.len() as f64);
    let outcome = problem.solve(args.method, &mut |now| {
        deadline.check(count(&now.best), Some(now.lower_bound as f64))
    });
    let (status, end, seconds) = (
        status_name(outcome.status),
        outcome.progress,
        deadline.seconds(),
    );
    let clues = (end.best.as_ref()).map(|items| items.iter().map(|&item| problem.clue(item)));
    let bound = (outcome.status != Status::Infeasible).then_some(end.lower_bound);
    let mut out = io::stdout().lock();
    if args.json {
        let object = json!({
            "status": status,
            "best_solution": end.best.as_ref().map(Vec::len),
            "lower_bound": bound,
            "node_count": end.nodes,
            "lazy_cuts": end.lazy_cuts,
            "runtime": seconds,
            "clues": clues.map(Value::from_iter),
        });
        return Ok(writeln!(out, "{object}")?);
    }
    let Some(bound) = bound else {
        return Ok(writeln!(
            out,
            "# {status}: another solution has all the ones of this one"
        )?);
    };
    let (best, nodes) = (or_dash(count(&end.best)), end.nodes);
    writeln!(
        out,
        "# {status}: {best} clues, bound {bound}, {nodes} nodes, {seconds:.2} s"
    )?;
    for (name, value) in clues.into_iter().flatten() {
        writeln!(out, "{name} {value}")?;
    }
    Ok(())
}
