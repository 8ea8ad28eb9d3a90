use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

use super::*;

const PATIENCE: Duration = Duration::from_secs(3);
const EVER: Duration = Duration::MAX;

fn named(name: &str) -> WorkerName {
    WorkerName(name.into())
}

fn queue(count: usize) -> Queue {
    queue_of(count, PATIENCE)
}

fn queue_of(count: usize, needs: Duration) -> Queue {
    let tasks = (0..count).map(|_| (0, needs));
    let mut queue = Queue::new(vec!["c".into()], tasks, SharedBlame::default(), PATIENCE);
    (0..count).for_each(|task| queue.open(task, false));
    queue
}

#[test]
fn of_two_workers_with_one_task_the_one_further_on_keeps_it() {
    let (start, mut queue) = (Instant::now(), queue(1));
    assert_eq!(queue.lease(&named("a"), EVER, start), Offer::Run(0, 1));
    queue.expire(start + PATIENCE, PATIENCE);
    assert_eq!(queue.lease(&named("b"), EVER, start), Offer::Wait);

    let later = start + 2 * PATIENCE;
    queue.expire(later, PATIENCE);
    assert_eq!(queue.lease(&named("b"), EVER, later), Offer::Run(0, 2));
    let mut renew = |worker, age| queue.renew(&named(worker), 0, Measures::default(), age, later);
    assert!(renew("b", PATIENCE));
    assert!(!renew("a", PATIENCE / 2));
    assert!(renew("a", 2 * PATIENCE));
    assert!(!renew("b", PATIENCE));
}

#[test]
fn losses_are_bounded_and_goodbyes_are_not() {
    let (now, mut queue) = (Instant::now(), queue(1));
    for attempt in 1..=30 + MOST_LOSSES as u32 {
        assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Run(0, attempt));
        if attempt <= 30 {
            queue.release(&named("a"), Return::Interrupted);
        }
    }
    assert_eq!(queue.lease(&named("a"), EVER, now), Offer::GiveUp(0, 33));
    assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Wait);
    queue.complete(0);
    assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Done);
}

#[test]
fn a_lost_run_goes_to_the_back_and_has_its_last_try_alone_in_its_job() {
    let (now, mut queue) = (Instant::now(), queue(2));
    let [first, second] = ["h:1:1@job1", "h:1:2@job1"].map(named);
    assert_eq!(queue.lease(&first, EVER, now), Offer::Run(0, 1));
    queue.lose(&first);
    assert_eq!(queue.lease(&second, EVER, now), Offer::Run(1, 1));
    assert_eq!(queue.lease(&first, EVER, now), Offer::Run(0, 2));
    queue.lose(&first);
    assert_eq!(queue.lease(&first, EVER, now), Offer::Barred);
    queue.release(&second, Return::Interrupted);
    queue.complete(1);
    assert_eq!(queue.lease(&first, EVER, now), Offer::Run(0, 3));
    queue.open(1, false);
    assert_eq!(queue.lease(&second, EVER, now), Offer::Barred);
}

#[test]
fn a_worker_gets_only_what_fits() {
    let (now, mut queue) = (Instant::now(), queue(1));
    assert_eq!(
        queue.lease(&named("a"), PATIENCE / 2, now),
        Offer::Lack(Lack::Time(PATIENCE))
    );
    assert_eq!(queue.lease(&named("b"), PATIENCE, now), Offer::Run(0, 1));
    assert_eq!(
        queue.lease(&named("a"), PATIENCE / 2, now),
        Offer::Lack(Lack::Work)
    );
}

#[test]
fn a_deferred_task_holds_up_no_other_and_the_throttle_binds_only_jobs() {
    let (now, mut queue) = (Instant::now(), queue(3));
    queue.throttle = Some(1);
    assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(0, 1));
    queue.release(&named("a@job1"), Return::Deferred);
    assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(1, 1));
    queue.release(&named("a@job1"), Return::Unstarted);
    assert_eq!(queue.lease(&named("by hand"), EVER, now), Offer::Run(1, 1));
    assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(2, 1));
    assert_eq!(queue.lease(&named("b@job2"), EVER, now), Offer::Throttled);
    assert_eq!(
        queue.lease(&named("by hand too"), EVER, now),
        Offer::Run(0, 2)
    );
}

#[test]
fn a_throttled_job_makes_way_for_a_fresh_one_only_once_that_could_run() {
    let (now, day) = (Instant::now(), Duration::from_secs(86_400));
    let mut queue = queue_of(2, day);
    queue.throttle = Some(1);
    assert_eq!(queue.lease(&named("a@job1"), day, now), Offer::Run(0, 1));
    assert_eq!(
        queue.lease(&named("b@job2"), day / 2, now),
        Offer::Throttled
    );
    assert_eq!(
        queue.lease(&named("c@job3"), PATIENCE, now),
        Offer::Lack(Lack::Time(day))
    );
    queue.complete(0);
    assert_eq!(
        queue.lease(&named("b@job2"), day / 2, now),
        Offer::Lack(Lack::Time(day))
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn no_task_is_lost_doubled_or_revived(
        steps in vec((0..9u8, 0..3u8, 0..8usize, 0..9u64), 0..200)
    ) {
        let mut done = [false; 8];
        let (mut now, mut queue) = (Instant::now(), queue(8));
        for (action, worker, task, seconds) in steps {
            now += Duration::from_secs(1);
            let (worker, time) = (named(&worker.to_string()), Duration::from_secs(seconds));
            match action {
                0..4 => _ = queue.lease(&worker, time, now),
                4 | 5 => _ = queue.renew(&worker, task, Measures::default(), time, now),
                6 => queue.expire(now, PATIENCE),
                7 => queue.release(&worker, [Return::Deferred, Return::Unstarted][task % 2]),
                _ => {
                    queue.complete(task);
                    done[task] = true;
                }
            }
            let mut open: Vec<usize> = queue.leases.values().map(|lease| lease.task).collect();
            prop_assert_eq!(open.len(), queue.holders.len());
            open.extend(queue.waiting.iter().map(|(.., task)| task).chain(&queue.given_up));
            open.sort();
            prop_assert_eq!(open, (0..8).filter(|&task| !done[task]).collect::<Vec<_>>());
        }
    }
}
