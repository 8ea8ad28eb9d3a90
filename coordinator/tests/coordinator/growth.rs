use std::collections::BTreeMap;

use minclue_coordinator::Terms;
use minclue_study::{Shard, Task};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tempfile::tempdir;

use minclue_coordinator::Ledger;

use super::*;

fn name(task: &Task) -> String {
    format!("{}/{}/{}", task.instance.id, task.config.label, task.seed)
}

fn extending(retry: &[Status]) -> Terms {
    let mut terms = Terms::retrying(retry);
    terms.extend = true;
    terms
}

/// New things go in front, which moves every old task's place.
fn grow(study: &mut Study, axis: usize, step: usize) {
    let id = format!("new{step}");
    match axis % 3 {
        0 => study.instances.insert(
            0,
            Instance {
                id,
                text: "text".into(),
            },
        ),
        1 => study.configs.insert(
            0,
            Config {
                label: id,
                ..Config::default()
            },
        ),
        _ => study.seeds.insert(0, 1 + step as u64),
    }
}

/// As a worker whose coordinator is gone does. The message says whose result it is.
fn deliver(dir: &Path, shard: usize, ticket: &Ticket) {
    let (mut shard, _) = Shard::open(dir, &shard.to_string()).unwrap();
    shard
        .append(ticket.id, result(&name(&ticket.task)))
        .unwrap();
}

fn open_tickets(dir: &RunDir) -> Vec<Ticket> {
    dir.ledger()
        .missing()
        .map(|task| dir.ledger().ticket(task))
        .collect()
}

/// By task name, with the check that each row is its task's own and the only one.
fn rows(dir: &Path) -> BTreeMap<String, String> {
    let (text, mut rows) = (
        fs::read_to_string(dir.join("results.csv")).unwrap(),
        BTreeMap::new(),
    );
    for line in text.lines().skip(1) {
        let cells = Vec::from_iter(line.split(','));
        let task = format!("{}/{}/{}", cells[0], cells[1], cells[4]);
        assert_eq!(cells[23], task);
        assert_eq!(rows.insert(task, line.to_owned()), None);
    }
    rows
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn extensions_retries_moves_and_kills_end_with_one_row_a_task(steps in vec((0..6u8, 0..1000usize), 1..12)) {
        let (scratch, mut study) = (tempdir().unwrap(), study(2));
        let mut place = scratch.path().join("start");
        let mut late = open_tickets(&RunDir::open(&place, &study, &[]).unwrap());
        for (step, &(action, number)) in steps.iter().enumerate() {
            if number % 5 < 2 {
                let old = std::mem::replace(&mut place, scratch.path().join(step.to_string()));
                fs::rename(old, &place).unwrap();
            }
            let (dir, journal) = (&place, place.join("journal"));
            let (before, length) = (rows(dir), journal.metadata().unwrap().len());
            if action < 3 {
                grow(&mut study, number, step);
            }
            let retry: &[Status] = if action % 2 == 1 { &[Status::Error] } else { &[] };
            let mut terms = extending(retry);
            let label = study.configs[number % study.configs.len()].label.clone();
            let open_before = Vec::from_iter(Ledger::read(dir).unwrap().missing());
            if action == 5 && Ledger::read(dir).unwrap().study().task_count() == study.task_count() {
                terms.selection.filters.push(format!("config={label}").parse().unwrap());
            }
            let opened = RunDir::open_on(dir, &study, &terms).unwrap();
            let is_asked_for = |task| open_before.contains(&task) || opened.ledger().study().config_of(task).label == label;
            prop_assert!(terms.selection.filters.is_empty() || opened.ledger().missing().all(is_asked_for));
            let tickets = open_tickets(&opened);
            drop(opened);
            let after = rows(dir);
            prop_assert!(before.keys().all(|task| after.contains_key(task)));
            if number % 4 == 0 {
                // A kill in the middle of the write, before any ticket was handed out.
                let written = journal.metadata().unwrap().len() - length;
                let file = fs::File::options().write(true).open(&journal).unwrap();
                file.set_len(length + written * number as u64 / 1000).unwrap();
                continue;
            }
            // Some results come now, and some only after the study has changed again.
            for ticket in late.drain(..).step_by(2).chain(tickets.iter().step_by(1 + number % 3).cloned()) {
                deliver(dir, step, &ticket);
            }
            late = tickets;
        }
        let dir = &place;
        let reopen = || RunDir::open_on(dir, &study, &extending(&[])).unwrap();
        open_tickets(&reopen()).iter().for_each(|ticket| deliver(dir, 99, ticket));
        prop_assert!(open_tickets(&reopen()).is_empty());
        let mut expected = Vec::from_iter((0..study.task_count()).map(|task| name(&study.task(task))));
        expected.sort();
        prop_assert_eq!(Vec::from_iter(rows(dir).into_keys()), expected);
    }
}

#[tokio::test]
async fn results_after_a_damaged_extension_go_to_no_other_task() {
    let (scratch, mut first) = (tempdir().unwrap(), study(1));
    let (dir, mut second) = (scratch.path(), first.clone());
    finish_study(dir, &first, "old").await;
    grow(&mut first, 0, 1);
    let extended = RunDir::open_on(dir, &first, &extending(&[])).unwrap();
    assert_eq!(finish_some(extended, 9, "lost").await, [1]);

    let text = fs::read_to_string(dir.join("journal")).unwrap();
    fs::write(dir.join("journal"), text.replace("revision", "rusty")).unwrap();
    assert_eq!(Ledger::read(dir).unwrap().warnings().len(), 2);
    grow(&mut second, 2, 1);
    let extended = RunDir::open_on(dir, &second, &extending(&[])).unwrap();
    assert_eq!(finish_some(extended, 9, "new").await, [1]);
    assert_eq!(finish_study(dir, &second, "never").await, [0; 0]);
    assert_eq!(messages(dir), ["old", "new"]);
}
