//! The rows and columns of a printed table that sum up the others.

/// A name of these words, and of [`BESIDE`], is no instance's and no solver's.
const STATISTICS: &str = "mean means geomean gmean sgm shmean average averages avg median total totals \
    stddev stdev deviation variance solved unsolved timeouts failures failed errors wins par vbs \
    virtual speedup ratio scaled unscaled";
/// These may name an instance too, so such a row is a total only below all others.
const DOUBTFUL: &str = "sum min max minimum maximum count best worst sd std all overall";
const BESIDE: &str = "geo geom geometric arith arithmetic harmonic shifted shift sh standard dev of \
    number no num instances problems time times runtime s sec seconds score solver known grand sub to";
/// The last word of a column that says something else of a solver than its cost.
const OF_A_SOLVER: &str = "stddev stdev sd deviation speedup ratio nodes";
/// What is known of an instance.
const KNOWN: &str = "optimum bks best_known reference";

pub(super) fn is_among(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|it| it == name)
}

/// What follows a bracket only explains. The numbers of `PAR10` and `sgm 10` belong to the word.
fn words(name: &str) -> Vec<String> {
    let name = name.split(['(', '[']).next().unwrap_or("").to_lowercase();
    let is_numbered = name.starts_with("par") || name.starts_with("sgm") || name.contains("shift");
    let words = name.split(|it: char| !it.is_alphanumeric() || is_numbered && it.is_ascii_digit());
    words
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

fn is_made_of(name: &str, telling: &[&str]) -> bool {
    let words = words(name);
    let tells = |word: &String| telling.iter().any(|list| is_among(list, word));
    words.iter().any(tells)
        && words
            .iter()
            .all(|it| tells(it) || is_among(BESIDE, it) || is_among(DOUBTFUL, it))
}

/// For each name of a row, whether it is that of a total.
pub(super) fn among_rows(names: &[&str]) -> Vec<bool> {
    let at_end = names
        .iter()
        .rev()
        .take_while(|it| is_made_of(it, &[STATISTICS, DOUBTFUL]));
    let first_at_end = names.len() - at_end.count();
    let is_total =
        |(index, name): (usize, &&str)| index >= first_at_end || is_made_of(name, &[STATISTICS]);
    names.iter().enumerate().map(is_total).collect()
}

/// `others` are the names of all columns.
pub(super) fn is_column(name: &str, others: &[String]) -> bool {
    let words = words(name);
    let is_of_solver = words.len() > 1 && words.last().is_some_and(|it| is_among(OF_A_SOLVER, it));
    // As hyperfine writes them.
    let is_share_of_time = is_among("user system", name) && others.iter().any(|it| it == "mean");
    // `std` may be a solver's standard settings.
    let is_statistic = is_made_of(name, &[STATISTICS, DOUBTFUL])
        && (!is_among("std all", name) || others.iter().any(|it| is_among("mean avg", it)));
    is_statistic || is_of_solver || is_share_of_time || is_among(KNOWN, name)
}
