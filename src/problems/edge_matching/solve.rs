//! `minclue edge-matching solve`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use anyhow::Context;
use minclue_analysis::FileNames;
use minclue_edge_matching::{Elimination, Method, Noise, Options, Outcome, Rounding, Start};
use minclue_milp::linear::Algorithm;
use serde_json::json;

use super::{
    Puzzles,
    draw::{save, with_name},
};
use crate::{
    common::note,
    problems::{
        companion::{print_json, refuse_idle_flags},
        deadline::DeadlineFlags,
    },
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    puzzles: Puzzles,
    /// convex-iteration, backtracking for the practical baseline, or mip for the exact one
    #[arg(long, value_name = "NAME", default_value_t = Method::ConvexIteration)]
    method: Method,
    /// Which variables to remove first: boundary, propagation or lp [default: boundary]
    #[arg(long, value_name = "NAME")]
    elimination: Option<Elimination>,
    /// The first weights: random, half or near-half [default: near-half]
    #[arg(long, value_name = "NAME")]
    start: Option<Start>,
    /// The most iterations [default: 200]
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    /// The most that a weight moves at a stall [default: 0.6, growing to 2 without progress]
    #[arg(long, value_name = "AMOUNT")]
    noise: Option<Noise>,
    /// What solves the linear programs: simplex, ipm or pdlp [default: pdlp]
    #[arg(long, value_name = "NAME")]
    lp: Option<Algorithm>,
    /// How a point becomes a board: threshold or greedy [default: threshold]
    #[arg(long, value_name = "NAME")]
    rounding: Option<Rounding>,
    /// The seed of the method's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Draw the best board so far here; with several puzzles, each name gets its id
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
}

impl Args {
    fn options(&self) -> anyhow::Result<Options> {
        let given = [
            ("elimination", self.elimination.is_some()),
            ("start", self.start.is_some()),
            ("iterations", self.iterations.is_some()),
            ("noise", self.noise.is_some()),
            ("lp", self.lp.is_some()),
            ("rounding", self.rounding.is_some()),
        ];
        refuse_idle_flags(self.method.name(), self.method.keys(), &given)?;
        let mut options = Options::new(self.method);
        options.elimination = self.elimination.unwrap_or(options.elimination);
        options.start = self.start.unwrap_or(options.start);
        options.iterations = self.iterations.unwrap_or(options.iterations);
        options.lp = self.lp.unwrap_or(options.lp);
        options.rounding = self.rounding.unwrap_or(options.rounding);
        options.noise = self.noise;
        options.seed = self.seed;
        Ok(options)
    }
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (options, puzzles, mut names) =
        (args.options()?, args.puzzles.load()?, FileNames::default());
    for (id, puzzle) in &puzzles {
        let file = args.svg.as_ref().map(|file| match puzzles.len() {
            1 => file.clone(),
            _ => with_name(file, &names.of(id)),
        });
        let draw = |outcome: &Outcome| {
            (file.iter()).try_for_each(|file| save(file, &outcome.board.to_svg(puzzle)))
        };
        let clock = args.deadline.start();
        // Drawn as it goes, so that Ctrl-C leaves the best board.
        let mut watch = |outcome: &Outcome| {
            let _ = draw(outcome);
            if io::stderr().is_terminal() && clock.seconds() > 1.0 {
                note(format_args!(
                    "{id}: {}, {:.0} s",
                    progress(outcome),
                    clock.seconds()
                ));
            }
        };
        let outcome = minclue_edge_matching::solve(puzzle, &options, clock.end(), &mut watch);
        let outcome = outcome.with_context(|| format!("puzzle {id}"))?;
        print(id, &outcome, clock.fine_seconds(), args)?;
        draw(&outcome)?;
    }
    Ok(())
}

fn progress(outcome: &Outcome) -> String {
    let (placed, pieces) = (outcome.board.placed(), outcome.board.cells().len());
    match outcome.placed_by_iteration.len() {
        0 => format!("{placed} of {pieces} pieces"),
        count => format!("{placed} of {pieces} pieces by iteration {count}"),
    }
}

fn print(id: &str, outcome: &Outcome, seconds: f64, args: &Args) -> io::Result<()> {
    let status = outcome.status.name();
    if args.json {
        let head = [
            ("instance", json!(id)),
            ("method", json!(args.method.name())),
            ("status", json!(status)),
            ("runtime", json!(seconds)),
        ];
        return print_json(head.into_iter().chain(outcome.columns()));
    }
    let cause = match outcome.seems_impossible {
        true => " (the equations have no solution)",
        false => "",
    };
    let (progress, board) = (progress(outcome), &outcome.board);
    writeln!(
        io::stdout(),
        "{id}: {status}{cause}, {progress}, {seconds:.2} s\n{board:#}"
    )
}
