//! The examples that end each `--help`.

use clap::Command;

/// A subcommand shows those that start with its name.
const EXAMPLES: &[&str] = &[
    "minclue run study.toml",
    "minclue run",
    "minclue run benchmark --workers 8",
    "minclue run --instances grids.txt --cuts 500,1000 --time-limit 10m --out runs/first",
    "minclue run --files 'mps/*.mps.gz' --method highs --time-limit 10m",
    "minclue run study.toml --extend",
    "minclue run study.toml --dry-run",
    "minclue run study.toml --retry all --where 'config=dfs-*'",
    "minclue show runs/study a dfs-1",
    "minclue show runs/study a dfs-1 --seed 2 --command",
    "minclue slurm submit study.toml --workers 50 --partition batch --wait",
    "minclue slurm submit benchmark --time-limit 1h --dry-run",
    "minclue slurm submit replication --workers-per-job node --setup 'module load gcc'",
    "minclue slurm job runs/first",
    "minclue slurm shard runs/first 1 0",
    "minclue slurm mail runs/first --to me@example.org",
    "minclue serve benchmark --out runs/shared",
    "minclue worker runs/shared --workers 8",
    "minclue status runs/first --watch",
    "minclue cancel runs/first",
    "minclue solve 1234341221434321",
    "minclue solve puzzle.sdk --max-clues 17 --time-limit 10m --json",
    "minclue solve grids.txt --max-clues 16 --jobs 8",
    "minclue solve grids.txt --certificates proofs",
    "minclue check proofs",
    "minclue check proofs/1.cert --export sets.lp",
    "minclue sets figure-1 --count 10",
    "minclue report runs/first",
    "minclue report runs/first 9by9.csv --out comparison",
    "minclue report runs/first --where 'config=dfs-*' --against n",
    "minclue report runs/heuristics --metric primal_integral",
    "minclue compare runs/released runs/nightly",
    "minclue compare old.csv new.csv --metric node_count --margin 10%",
    "minclue export figure-1 --cuts 500 --out model",
    "minclue bilevel model.mps model.aux --json",
    "minclue fewest-clues model.mps solution.txt",
    "minclue verify runs/first",
    "minclue instances list benchmark",
    "minclue instances canonical grids.txt",
    "minclue instances generate --count 100 --size 6 > grids.txt",
    "minclue instances generate --clues 18 --count 10 --from puzzle.sdk",
    "minclue sparse puzzles.txt --method l1 --json",
    "minclue sparse benchmark --method warm-restart --epsilon 30 --tries 5",
    "minclue duality 12....3......... --json",
    "minclue duality 1...1...2:latin",
    "minclue duality puzzle.txt --regions aaabcabbccdbcddd --signs signs.txt",
    "minclue edge-matching generate --size 8 --colours 22 > pieces.txt",
    "minclue edge-matching solve pieces.txt --svg board.svg",
    "minclue edge-matching draw runs/edge-matching",
    "minclue edge-matching model m16-l22 --only 1",
    "minclue man --out ~/.local/share/man/man1",
    "minclue completions bash > minclue.bash",
    "minclue completions zsh > _minclue",
];

/// Gives each subcommand its examples. The program itself shows one of each of the main steps.
pub fn add(command: Command) -> Command {
    let main_steps = ["run", "slurm submit", "report", "solve"].into_iter();
    let firsts = main_steps.filter_map(|name| under(&format!("minclue {name}")).next());
    let command = command.after_help(section(firsts));
    command.mut_subcommands(|subcommand| add_below("minclue", subcommand))
}

fn add_below(parent: &str, command: Command) -> Command {
    let path = format!("{parent} {}", command.get_name());
    let command = command.after_help(section(under(&path)));
    command.mut_subcommands(|subcommand| add_below(&path, subcommand))
}

fn under(path: &str) -> impl Iterator<Item = &'static str> + use<> {
    let start = format!("{path} ");
    EXAMPLES
        .iter()
        .copied()
        .filter(move |line| format!("{line} ").starts_with(&start))
}

fn section(lines: impl Iterator<Item = &'static str>) -> String {
    lines.fold("Examples:".into(), |text, line| text + "\n  " + line)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(command: &Command) {
        let help = command.get_after_help().unwrap().to_string();
        let name = command.get_name();
        assert!(
            help.lines().count() > 1,
            "`{name}` needs a line in EXAMPLES"
        );
        for line in help.lines().skip(1) {
            let words = shlex::Shlex::new(line).take_while(|word| word != ">");
            if let Err(error) = crate::command().try_get_matches_from(words) {
                panic!("{line}: {error}");
            }
        }
        let shown = command.get_subcommands().filter(|it| !it.is_hide_set());
        shown.for_each(check);
    }

    #[test]
    fn every_subcommand_has_an_example_that_parses() {
        check(&crate::command());
    }
}
