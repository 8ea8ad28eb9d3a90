//! `minclue solve`: one grid after another, with no run directory.

use std::io::{self, IsTerminal, Write};

use anyhow::ensure;
use minclue_study::{Measures, Overrides, Row, Status, Study, StudyFile};
use minclue_worker::{Ending, Methods, supervise};

use crate::{
    exit::bad_input,
    flags::{RunFlags, method_help},
    runtime::block_on,
};

#[derive(clap::Args)]
pub struct Args {
    /// One grid, a file with a grid a line, a built-in set, or - for standard input
    #[arg(value_name = "GRID|FILE|-")]
    grids: String,
    /// Keep only the instances with these ids
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    only: Vec<String>,
    #[arg(long, value_name = "NAME", help = method_help("The method"))]
    method: Option<String>,
    /// How many of the smallest unavoidable sets to start from [default: 1000]
    #[arg(long, value_name = "N")]
    cuts: Option<u64>,
    /// Only decide whether a puzzle of at most K clues exists
    #[arg(long, value_name = "K")]
    max_clues: Option<usize>,
    /// avx512, avx2 or portable [default: the best that this CPU has]
    #[arg(long, value_name = "NAME")]
    kernel: Option<String>,
    #[command(flatten)]
    each_run: RunFlags,
    /// Print a JSON object a line, with the keys of results.csv
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let options = [
        ("max_clues", args.max_clues.map(|clues| clues.to_string())),
        ("kernel", args.kernel.clone()),
    ];
    let overrides = Overrides {
        instances: Some(args.grids.clone()),
        only: args.only.clone(),
        methods: Vec::from_iter(args.method.clone()),
        cuts: Vec::from_iter(args.cuts),
        options: (options.into_iter())
            .filter_map(|(key, value)| Some((key.into(), value?)))
            .collect(),
        ..args.each_run.overrides()
    };
    let study = StudyFile::default().resolve(&overrides, &Methods);
    block_on(solve_all(&study.map_err(bad_input)?, args.json))
}

async fn solve_all(study: &Study, json: bool) -> anyhow::Result<()> {
    let mut failures = 0;
    for number in 0..study.task_count() {
        let task = &study.task(number);
        let (Ending::Finished(result) | Ending::Interrupted(result)) =
            &supervise(task, bounds_printer(&task.instance.id)).await?;
        let row = Row { task, result };
        let line = if json { row.to_json() } else { row.to_string() };
        writeln!(io::stdout(), "{line}")?;
        failures += usize::from(result.status == Status::Error);
    }
    ensure!(failures == 0, "solves that failed: {failures}");
    Ok(())
}

/// On a terminal, shows the bounds of a long solve as they move, with the puzzle, so that Ctrl-C
/// loses nothing.
fn bounds_printer(id: &str) -> impl FnMut(&Measures) {
    let (terminal, mut shown) = (io::stderr().is_terminal(), (None, None));
    move |measures| {
        let bounds = (measures.best_solution, measures.lower_bound);
        if terminal && measures.elapsed() > 1.0 && bounds != shown {
            let _ = writeln!(io::stderr(), "{id}: {measures}");
            if let Some(puzzle) = measures.puzzle.as_ref().filter(|_| bounds.0 != shown.0) {
                let _ = writeln!(io::stderr(), "  {puzzle}");
            }
            shown = bounds;
        }
    }
}
