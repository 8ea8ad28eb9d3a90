//! `minclue fewest-clues`: the Fewest Clue Problem of any binary program.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use minclue_milp::{
    Progress, Status,
    fewest_clues::{Method, Problem, Reveal},
};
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
    /// A binary program in LP or MPS format; its objective is ignored
    model: PathBuf,
    /// One of its solutions, as a solver writes it, or with a variable and its value on each line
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

#[derive(Default)]
struct Answer {
    /// `None` while the solve goes on.
    status: Option<Status>,
    clues: Option<Vec<(String, i64)>>,
    bound: usize,
    nodes: u64,
    lazy_cuts: u64,
}

impl Answer {
    fn update(&mut self, now: &Progress, problem: &Problem) {
        (self.bound, self.nodes, self.lazy_cuts) = (now.lower_bound, now.nodes, now.lazy_cuts);
        if let Some(items) = now
            .best
            .as_ref()
            .filter(|it| self.count() != Some(it.len()))
        {
            let clues = items.iter().map(|&item| problem.clue(item));
            self.clues = Some(clues.map(|(name, value)| (name.into(), value)).collect());
        }
    }

    fn count(&self) -> Option<usize> {
        self.clues.as_ref().map(Vec::len)
    }
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut deadline = args.deadline.start();
    let clock = deadline.clone();
    let work = |latest: &watchdog::Latest<Answer>| {
        let problem = Problem::read(&args.model, &args.solution, args.reveal).map_err(bad_input)?;
        if problem.has_objective() {
            writeln!(
                io::stderr(),
                "note: the objective is ignored; every feasible point counts as a solution"
            )?;
        }
        let outcome = problem.solve(args.method, &mut |now| {
            latest.get().update(now, &problem);
            let best = now.best.as_ref().map(|clues| clues.len() as f64);
            deadline.check(best, Some(now.lower_bound as f64))
        });
        let mut answer = latest.get();
        answer.update(&outcome.progress, &problem);
        answer.status = Some(outcome.status);
        Ok(())
    };
    watchdog::print_by(clock.end(), work, |answer| {
        print(answer, clock.seconds(), args.json)
    })
}

fn print(answer: &Answer, seconds: f64, as_json: bool) -> io::Result<()> {
    let status = status_name(answer.status.unwrap_or(Status::Stopped));
    let bound = (answer.status != Some(Status::Infeasible)).then_some(answer.bound);
    let mut out = io::stdout().lock();
    if as_json {
        let object = json!({
            "status": status,
            "best_solution": answer.count(),
            "lower_bound": bound,
            "node_count": answer.nodes,
            "lazy_cuts": answer.lazy_cuts,
            "runtime": seconds,
            "clues": answer.clues.clone().map(Value::from_iter),
        });
        return writeln!(out, "{object}");
    }
    let Some(bound) = bound else {
        return writeln!(
            out,
            "# {status}: another solution has all the ones of this one"
        );
    };
    let (best, nodes) = (or_dash(answer.count().map(|it| it as f64)), answer.nodes);
    writeln!(
        out,
        "# {status}: {best} clues, bound {bound}, {nodes} nodes, {seconds:.2} s"
    )?;
    for (name, value) in answer.clues.iter().flatten() {
        writeln!(out, "{name} {value}")?;
    }
    Ok(())
}
