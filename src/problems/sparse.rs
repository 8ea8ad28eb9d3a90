//! `minclue sparse`: solves puzzles by L1 minimisation.

use std::{
    io::{self, Write},
    path::Path,
};

use anyhow::ensure;
use minclue_milp::linear::Algorithm;
use minclue_sparse::{Epsilon, Method, Options, Rounds};
use minclue_study::Status;
use serde_json::json;

use crate::{
    common::note,
    problems::{
        companion::{Selection, print_json, refuse_idle_flags},
        deadline::DeadlineFlags,
    },
};

#[derive(clap::Args)]
pub struct Args {
    /// One puzzle, a file of puzzles, a built-in set, or - for standard input
    #[arg(value_name = "PUZZLE|FILE|-")]
    puzzles: String,
    #[command(flatten)]
    selection: Selection,
    /// l1, weighted-l1, warm-restart, or ilp for the exact baseline
    #[arg(long, value_name = "NAME", default_value_t = Method::L1)]
    method: Method,
    /// A variable's weight is 1 / (|x| + E); the document tries 0.01, 1 and 30 [default: 1]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    epsilon: Option<Epsilon>,
    /// The most rounds of weighting [default: 10]
    #[arg(long, value_name = "N")]
    rounds: Option<Rounds>,
    /// The most random clues that warm-restart tries [default: 20]
    #[arg(long, value_name = "N")]
    tries: Option<usize>,
    /// What solves the linear programs: simplex, ipm or pdlp [default: simplex]
    #[arg(long, value_name = "NAME")]
    lp: Option<Algorithm>,
    /// The seed of the method's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    deadline: DeadlineFlags,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
}

impl Args {
    fn options(&self) -> anyhow::Result<Options> {
        let given = [
            ("epsilon", self.epsilon.is_some()),
            ("rounds", self.rounds.is_some()),
            ("tries", self.tries.is_some()),
            ("lp", self.lp.is_some()),
        ];
        refuse_idle_flags(self.method.name(), self.method.keys(), &given)?;
        let mut options = Options::new(self.method);
        options.epsilon = self.epsilon.unwrap_or(options.epsilon);
        options.rounds = self.rounds.unwrap_or(options.rounds);
        options.tries = self.tries.unwrap_or(options.tries);
        options.lp = self.lp.unwrap_or(options.lp);
        options.seed = self.seed;
        Ok(options)
    }
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let options = args.options()?;
    let puzzles = (args.selection).of(minclue_sparse::load(&args.puzzles, Path::new("")))?;
    let (mut solved, mut failed, mut all_seconds) = (0, 0, 0.0);
    for (id, puzzle) in &puzzles {
        let clock = args.deadline.start();
        let outcome = minclue_sparse::solve(puzzle, &options, clock.end());
        let seconds = clock.fine_seconds();
        let (status, columns) = match outcome {
            Ok(outcome) => (outcome.status, outcome.columns()),
            Err(error) => (Status::Error, vec![("message", json!(error.to_string()))]),
        };
        solved += usize::from(status == Status::Solved);
        failed += usize::from(status == Status::Error);
        all_seconds += seconds;
        if args.json {
            let head = [
                ("instance", json!(id)),
                ("method", json!(args.method.name())),
                ("status", json!(status.name())),
                ("runtime", json!(seconds)),
                ("puzzle", json!(puzzle.to_string())),
            ];
            print_json(head.into_iter().chain(columns))?;
        } else {
            let texts = columns.iter().filter_map(|(_, value)| value.as_str());
            let words = Vec::from_iter([status.name()].into_iter().chain(texts));
            writeln!(io::stdout(), "{id}: {}", words.join(" "))?;
        }
    }
    let (method, count) = (args.method, puzzles.len());
    let [rate, mean] = [100.0 * solved as f64, 1e3 * all_seconds].map(|sum| sum / count as f64);
    note(format_args!(
        "{method} solved {solved} of {count} ({rate:.1}%), in {mean:.2} ms a puzzle"
    ));
    ensure!(failed == 0, "solves that failed: {failed}");
    Ok(())
}
