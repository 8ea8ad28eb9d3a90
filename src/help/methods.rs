//! The help of `--method`: which problem each method solves.

use minclue_study::Catalog;
use minclue_worker::internal::MethodTable;

pub fn method_help(what: &str) -> String {
    let mut problems: Vec<(&str, Vec<&str>)> = Vec::new();
    for name in MethodTable::names() {
        let problem = MethodTable::default()
            .problem(name)
            .unwrap_or("the fewest clues of a grid");
        match problems.iter_mut().find(|it| it.0 == problem) {
            Some((_, names)) => names.push(name),
            None => problems.push((problem, vec![name])),
        }
    }
    let lines = (problems.iter())
        .map(|(problem, names)| format!("\n  for {problem}: {}", names.join(", ")));
    format!("{what} [default: the fastest for the grids]") + &String::from_iter(lines)
}
