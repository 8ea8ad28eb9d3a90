//! `minclue bilevel`: any integer bilevel linear program.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_milp::{
    Status,
    bilevel::{Options, Outcome, Problem, Progress, Separation},
};
use minclue_study::auxiliary_beside;
use serde_json::{Value, json};

use crate::{
    common::exit::bad_input,
    problems::{
        deadline::{DeadlineFlags, or_dash, status_name},
        watchdog,
    },
};

#[derive(clap::Args)]
pub struct Args {
    /// The leader's objective and all variables and constraints, in MPS or LP format
    mps: PathBuf,
    /// The follower's part, in either of MibS's formats [default: NAME.aux or NAME.txt beside the model]
    aux: Option<PathBuf>,
    /// Use only what the thesis's solver had
    #[arg(long)]
    plain: bool,
    /// sep1, sep2 or mix; implies --plain [default: sep2]
    #[arg(long, value_name = "NAME")]
    separation: Option<Separation>,
    /// The seed of the local search
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut deadline = args.deadline.start();
    let clock = deadline.clone();
    let aux = match &args.aux {
        Some(aux) => aux.clone(),
        None => auxiliary_beside(&args.mps).map_err(|cause| bad_input(anyhow::anyhow!(cause)))?,
    };
    let mut options = Options::asking_for(args.separation, args.plain.then_some(true));
    options.seed = args.seed;
    let work = |latest: &watchdog::Latest<Option<Outcome>>| {
        let problem = Problem::read(&args.mps, &aux).map_err(bad_input)?;
        let outcome = problem.solve_with(&options, &mut |now| {
            match &mut *latest.get() {
                Some(old) if old.progress.objective == now.progress.objective => {
                    old.progress.clone_from(&now.progress);
                }
                old => *old = Some(now.clone()),
            }
            deadline.check(now.progress.objective, now.progress.bound)
        });
        *latest.get() = Some(outcome);
        Ok(())
    };
    watchdog::print_by(clock.end(), work, |outcome| {
        print(outcome.as_ref(), clock.seconds(), args.json)
    })
}

/// There is no outcome if the time ran out before the search began.
fn print(outcome: Option<&Outcome>, seconds: f64, as_json: bool) -> io::Result<()> {
    let status = status_name(outcome.map_or(Status::Stopped, |it| it.status));
    let end = outcome.map_or(Progress::default(), |it| it.progress.clone());
    let solution = outcome.and_then(|it| it.solution.as_ref());
    let mut out = io::stdout().lock();
    if as_json {
        let object = json!({
            "status": status,
            "objective": end.objective,
            "bound": end.bound,
            "gap": end.gap(),
            "node_count": end.nodes,
            "cuts": end.cuts,
            "runtime": seconds,
            "solution": solution.cloned().map(Value::from_iter),
        });
        return writeln!(out, "{object}");
    }
    let (objective, bound, nodes) = (or_dash(end.objective), or_dash(end.bound), end.nodes);
    writeln!(
        out,
        "# {status}: objective {objective}, bound {bound}, {nodes} nodes, {seconds:.2} s"
    )?;
    for (name, value) in solution.into_iter().flatten().filter(|it| it.1 != 0) {
        writeln!(out, "{name} {value}")?;
    }
    Ok(())
}
