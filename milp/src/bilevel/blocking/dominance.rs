//! Items that the leader may as well take before others (after Fischetti, Ljubić, Monaci and Sinnl).
//!
//! Let items a and b each forbid one binary column, which can be dropped. Let a's column be as good
//! for the follower as b's, in every row and in the objective, and let a be as good for the leader
//! as b. A leader that takes b but not a loses nothing by taking a instead: the old answer less a's
//! column is still feasible, and any answer that now uses b's column could have used a's before.
//! Ties go by number, so such swaps come to an end, and some optimum keeps all these rows at once.

use super::Game;
use crate::program::Row;

/// Rows that take an item only together with those that dominate it.
pub fn rows(game: &Game) -> Vec<Row> {
    let merits = merits(game);
    let beats = |a: &(usize, Merits), b: &(usize, Merits)| {
        at_least(&a.1, &b.1) && (a.0 < b.0 || a.1 != b.1)
    };
    let table = Vec::from_iter(
        merits
            .iter()
            .map(|a| Vec::from_iter(merits.iter().map(|b| beats(a, b)))),
    );
    let mut rows = Vec::new();
    for (a, beaten) in table.iter().enumerate() {
        for b in (0..merits.len()).filter(|&b| beaten[b]) {
            let is_implied = (0..merits.len()).any(|between| beaten[between] && table[between][b]);
            if !is_implied {
                rows.push(Row::at_least([(merits[a].0, 1), (merits[b].0, -1)], 0));
            }
        }
    }
    rows
}

/// The factors of an item and its column, by rising number of the row. Higher is better.
type Merits = Vec<(usize, i64)>;

/// Of the items that forbid a single column, which no other link has.
fn merits(game: &Game) -> Vec<(usize, Merits)> {
    let (leader, follower) = (&game.leader, &game.follower);
    let mut link_counts = vec![0; follower.costs.len()];
    for link in game.links.iter().flatten() {
        link.terms.iter().for_each(|term| link_counts[term.0] += 1);
    }
    let mut item_of = vec![None; follower.costs.len()];
    for (item, links) in game.links.iter().enumerate() {
        if let [link] = &links[..]
            && let [(column, factor)] = link.terms[..]
            && (factor + 1..=0).contains(&link.least)
            && game.droppable[column]
            && follower.domain.upper[column] == 1
            && link_counts[column] == 1
        {
            item_of[column] = Some(item);
        }
    }
    let mut merits = vec![Merits::new(); leader.costs.len()];
    let objectives = [game.objective_below(0), game.value_below(0)];
    let leaders = leader
        .rows
        .iter()
        .chain(&objectives[..1])
        .map(|row| (row, true));
    let followers = follower
        .rows
        .iter()
        .chain(&objectives[1..])
        .map(|row| (row, false));
    for (index, (row, is_leaders)) in leaders.chain(followers).enumerate() {
        for &(column, factor) in &row.terms {
            if let Some(item) = if is_leaders {
                Some(column)
            } else {
                item_of[column]
            } {
                merits[item].push((index, factor));
            }
        }
    }
    (item_of.into_iter().flatten())
        .map(|item| (item, std::mem::take(&mut merits[item])))
        .collect()
}

fn at_least(a: &Merits, b: &Merits) -> bool {
    let factor = |merits: &Merits, row: usize| {
        (merits.binary_search_by_key(&row, |it| it.0)).map_or(0, |place| merits[place].1)
    };
    a.iter()
        .chain(b)
        .all(|&(row, _)| factor(a, row) >= factor(b, row))
}
