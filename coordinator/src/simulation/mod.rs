//! The real ledger and queue, and the real decisions of `minclue-schedule`, on clusters drawn from a seed.

mod case;
mod cluster;
mod server;
mod worker;

use std::ops::Range;

use minclue_schedule::{MOST_FRUITLESS, internal::MOST_LOSSES};

use self::{case::Case, cluster::Cluster, server::Row};

/// Returns how many studies were finished, and how many stopped with a cause.
fn check(seeds: Range<u64>) -> [usize; 2] {
    let (mut counts, mut requeues, mut runs) = ([0; 2], 0, 0);
    for seed in seeds {
        let case = Case::draw(seed);
        let end = Cluster::run(&case, seed);
        let context = format!("seed {seed}: {case:?}\n{end:?}");
        let is_finished = end.rows.iter().all(Option::is_some);
        assert!(
            is_finished || !end.causes.is_empty() || end.killed_jobs > 0,
            "it stopped without a word: {context}"
        );
        assert!(
            is_finished || !case.is_workable() || end.was_killed_alone,
            "it could have been finished: {context}"
        );

        let mishaps = case.preemptions + case.suspensions;
        let (jobs, tasks) = (case.jobs as u32, case.runs.len() as u32);
        assert!(
            end.requeues <= jobs * tasks * MOST_FRUITLESS,
            "too many requeues: {context}"
        );
        let unsound = (0..case.runs.len())
            .filter(|&it| !case.is_sound(it))
            .count();
        assert!(
            end.replacements <= jobs * (case.bad_hosts() + 4 * unsound) as u32 + mishaps,
            "{context}"
        );
        assert!(end.wasted_tries <= tasks + mishaps + 1, "{context}");
        assert!(
            end.blamed.iter().all(|&host| !case.hosts[host]),
            "a healthy host is blamed: {context}"
        );
        for (task, (row, &seconds)) in end.rows.iter().zip(&case.runs).enumerate() {
            match *row {
                Some(Row::Solved) => {
                    assert!(case.limit.is_none_or(|it| seconds <= it), "{context}")
                }
                Some(Row::OutlastedJob(had)) => {
                    assert!(had < seconds && had >= case.half_a_job(), "{context}")
                }
                Some(Row::GivenUp) => assert!(
                    case.killer == Some(task) || mishaps >= MOST_LOSSES as u32,
                    "a task was blamed for its workers: {context}"
                ),
                // What two hosts show, and no other contradicts, is taken for true.
                Some(Row::Failed(_)) => assert!(
                    !case.is_sound(task)
                        || case.deceives_two_hosts()
                        || !case.hosts.contains(&true),
                    "a host has spoilt task {task}: {context}"
                ),
                Some(Row::TimeLimit) | None => {}
            }
        }
        counts[usize::from(!is_finished)] += 1;
        (requeues, runs) = (requeues + end.requeues, runs + tasks);
    }
    assert!(
        requeues < runs,
        "the bound is the rule: {requeues} requeues for {runs} runs"
    );
    counts
}

#[test]
fn every_study_ends_or_stops_with_a_cause() {
    let [finished, stopped] = check(0..300);
    assert!(finished > 150 && stopped > 15, "{finished} {stopped}");
}

#[test]
#[ignore = "takes a few seconds"]
fn so_do_thousands_more() {
    let [finished, stopped] = check(300..10_000);
    assert!(finished > 5000 && stopped > 500, "{finished} {stopped}");
}
