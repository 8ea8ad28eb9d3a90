//! `minclue solve`: a row for each grid, in order, with no run directory.

use std::{
    fs,
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use anyhow::{Context, anyhow, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use minclue_solver::Method;
use minclue_study::{
    Config, Measures, Overrides, Row, Status, Study, StudyFile, Task, certificates, internal::facts,
};
use minclue_worker::{
    Ending, certify_to,
    internal::{BUILD, MethodTable},
    supervise,
};

use super::jobs::in_order;
use crate::{
    common::{certify::certify, exit::bad_input, run_flags::RunFlags, runtime::block_on},
    help::methods::method_help,
};

#[derive(Clone, clap::Args)]
pub struct Args {
    /// One grid, a file with a grid a line, a built-in set, or - for standard input
    #[arg(value_name = "GRID|FILE|-")]
    grids: String,
    /// Keep only the instances with these ids
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    only: Vec<String>,
    #[arg(long, value_name = "NAME", help = method_help("The method"))]
    method: Option<String>,
    /// How many of the smallest unavoidable sets to start from [default: 1000; for bands with --max-clues, 100 or 300]
    #[arg(long, value_name = "N")]
    cuts: Option<u64>,
    /// Only decide whether a puzzle of at most K clues exists
    #[arg(long, value_name = "K")]
    max_clues: Option<usize>,
    /// avx512, avx2 or portable [default: the best that this CPU has]
    #[arg(long, value_name = "NAME")]
    kernel: Option<String>,
    /// Share each grid among this many threads; node counts then vary between runs
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Solve this many grids at once; the rows still come in order
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// List every puzzle of the minimum size
    #[arg(long, conflicts_with = "max_clues")]
    all: bool,
    /// What makes the first sets: search or ilp [default: search]
    #[arg(long, value_name = "NAME")]
    generator: Option<String>,
    /// For the bilevel methods: sep1, sep2 or mix; implies --plain [default: sep2]
    #[arg(long, value_name = "NAME")]
    separation: Option<String>,
    /// Write DIR/ID.cert for each grid: a proof of its lower bound, for `minclue check`
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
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
        ("generator", args.generator.clone()),
        ("separation", args.separation.clone()),
    ];
    let each_run = args.each_run.overrides();
    let overrides = Overrides {
        instances: Some(args.grids.clone()),
        only: args.only.clone(),
        methods: Vec::from_iter(args.method.clone()),
        cuts: Vec::from_iter(args.cuts),
        options: (options.into_iter())
            .filter_map(|(key, value)| Some((key.into(), value?)))
            .chain(each_run.options)
            .collect(),
        ..each_run
    };
    let catalog = MethodTable {
        needs_search: Some(&|| args.certificates.is_some()),
        ..MethodTable::default()
    };
    let study = StudyFile::default().resolve(&overrides, &catalog);
    let mut study = study.map_err(bad_input)?;
    let is_ours = |name: &str| Method::ALL.iter().any(|method| method.name() == name);
    if (args.all || args.threads > 1) && !args.method.as_deref().is_none_or(is_ours) {
        return Err(bad_input(anyhow!(
            "--all and --threads need the method search, bands or anytime"
        )));
    }
    if let Some(dir) = &args.certificates {
        certify(&mut study)?;
        let made = fs::create_dir_all(dir)
            .with_context(|| format!("cannot make the folder {}", dir.display()));
        made.map_err(bad_input)?;
    }
    if args.cuts.is_none() {
        (study.configs.iter_mut()).for_each(|config| fit_cuts(config, args.max_clues));
    }
    solve_all(study, args.clone())
}

/// A question of few clues is settled sooner than the usual cuts are made, and `bands` makes the sets that it needs.
fn fit_cuts(config: &mut Config, max_clues: Option<usize>) {
    if let Some(clues) = max_clues.filter(|_| config.method == Method::Bands.name()) {
        let cuts = if clues <= 16 { 100 } else { 300 };
        (config.cut_count, config.label) = (Some(cuts), format!("{}-{cuts}", config.method));
    }
}

fn solve_all(study: Study, args: Args) -> anyhow::Result<()> {
    let (count, jobs, mut failures) = (study.task_count(), usize::from(args.jobs), 0);
    let bar = progress_bar(count);
    let shared_bar = bar.clone();
    let job = move |number| block_on(solve_one(study.task(number), &args, &shared_bar));
    let ending = in_order(count, jobs, job, |(line, has_failed)| {
        failures += usize::from(has_failed);
        Ok(bar.suspend(|| writeln!(io::stdout(), "{line}"))?)
    });
    bar.finish_and_clear();
    ending?;
    ensure!(failures == 0, "solves that failed: {failures}");
    Ok(())
}

/// The text of the task's row, and whether it has failed.
async fn solve_one(
    mut task: Task,
    args: &Args,
    bar: &ProgressBar,
) -> anyhow::Result<(String, bool)> {
    let task = &mut task;
    if args.all || args.threads > 1 {
        let options = [
            ("all", args.all.to_string()),
            ("threads", args.threads.to_string()),
        ];
        task.config
            .options
            .extend(options.map(|(key, value)| (key.into(), value)));
    }
    if let Some(dir) = &args.certificates {
        let file = dir.join(certificates::name_of_instance(&task.instance.id));
        certify_to(task, &file).map_err(|cause| bad_input(anyhow!(cause)))?;
    }
    let (Ending::Finished(result) | Ending::Interrupted(result)) =
        &mut supervise(task, bounds_printer(&task.instance.id, bar)).await?;
    bar.inc(1);
    if args.json {
        facts::BUILD.set(&mut result.measures, BUILD.clone());
    }
    let row = Row { task, result };
    let line = match (args.all, args.json) {
        (true, json) => listing(row, json)?,
        (false, true) => row.to_json(),
        (false, false) => row.to_string(),
    };
    Ok((
        line,
        result.status == Status::Error || certificates::is_unwritten(result),
    ))
}

/// It shows on standard error, if that is a terminal and there are several grids.
fn progress_bar(grids: usize) -> ProgressBar {
    if grids < 2 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(
        "{bar:30} {pos} of {len} grids, {elapsed} so far, about {eta} left",
    );
    let bar = ProgressBar::new(grids as u64).with_style(style.expect("the template is valid"));
    bar.tick();
    bar
}

/// The row with every minimum puzzle that was found.
fn listing(row: Row, json: bool) -> serde_json::Result<String> {
    let found = row.result.measures.extra.get("puzzles");
    let puzzles = Vec::from_iter(found.iter().flat_map(|all| all.split_whitespace()));
    if json {
        let mut object: serde_json::Value = serde_json::from_str(&row.to_json())?;
        object["puzzles"] = puzzles.into();
        return Ok(object.to_string());
    }
    if puzzles.is_empty() {
        return Ok(row.to_string());
    }
    let extent = if row.result.status == Status::Optimal {
        "in all"
    } else {
        "so far"
    };
    let (id, count) = (&row.task.instance.id, puzzles.len());
    Ok(format!(
        "{id}: {}, minimum puzzles {extent}: {count}\n{}",
        row.result,
        puzzles.join("\n")
    ))
}

/// On a terminal, shows the bounds of a long solve as they move, with the puzzle, so that Ctrl-C
/// loses nothing.
fn bounds_printer(id: &str, bar: &ProgressBar) -> impl FnMut(&Measures) {
    let (terminal, mut shown) = (io::stderr().is_terminal(), (None, None));
    move |measures| {
        let bounds = (measures.best_solution, measures.lower_bound);
        if terminal && measures.elapsed() > 1.0 && bounds != shown {
            bar.suspend(|| {
                let _ = writeln!(io::stderr(), "{id}: {measures}");
                if let Some(puzzle) = measures.puzzle.as_ref().filter(|_| bounds.0 != shown.0) {
                    let _ = writeln!(io::stderr(), "  {puzzle}");
                }
            });
            shown = bounds;
        }
    }
}
