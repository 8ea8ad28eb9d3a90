//! `minclue bilevel`: any integer bilevel linear program.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_milp::bilevel::{Problem, Separation};
use serde_json::{Value, json};

use crate::{
    common::exit::bad_input,
    problems::deadline::{DeadlineFlags, or_dash, status_name},
};

#[derive(clap::Args)]
pub struct Args {
    /// The leader's objective and all variables and constraints, in MPS or LP format
    mps: PathBuf,
    /// The follower's part, in either of MibS's formats
    aux: PathBuf,
    /// sep1, sep2 or mix
    #[arg(long, value_name = "NAME", default_value_t)]
    separation: Separation,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut deadline = args.deadline.start();
    let problem = Problem::read(&args.mps, &args.aux).map_err(bad_input)?;
    let outcome = problem.solve(args.separation, &mut |now| {
        deadline.check(now.objective, now.bound)
    });
    let (status, end, seconds) = (
        status_name(outcome.status),
        outcome.progress,
        deadline.seconds(),
    );
    let mut out = io::stdout().lock();
    if args.json {
        let object = json!({
            "status": status,
            "objective": end.objective,
            "bound": end.bound,
            "gap": end.gap(),
            "node_count": end.nodes,
            "cuts": end.cuts,
            "runtime": seconds,
            "solution": outcome.solution.map(Value::from_iter),
        });
        return Ok(writeln!(out, "{object}")?);
    }
    let (objective, bound, nodes) = (or_dash(end.objective), or_dash(end.bound), end.nodes);
    writeln!(
        out,
        "# {status}: objective {objective}, bound {bound}, {nodes} nodes, {seconds:.2} s"
    )?;
    for (name, value) in outcome.solution.iter().flatten().filter(|it| it.1 != 0) {
        writeln!(out, "{name} {value}")?;
    }
    Ok(())
}
