//! Settings whose tests wait for minutes. `make test-cluster` runs them side by side.

use std::{thread::sleep, time::Duration};

use super::rig::*;
use crate::support::*;

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn idle_workers_do_not_requeue_for_a_run_that_another_has() {
    let body = format!("[ {{seed}} = 1 ] || {{ {ANSWER}; exit; }}; {GATED}");
    let [default, tight] = ["", "--walltime 4:03:00"].map(|walltime| {
        let rig = Rig::new(&body, 3);
        rig.submit(&format!("--partition long --time-limit 4h {walltime}"));
        rig
    });
    sleep(Duration::from_secs(80));
    tight
        .wait_for_status(|status| status.contains("1 busy, 0 idle") && !status.contains("pending"));
    for rig in [default, tight] {
        rig.open_gate();
        rig.assert_complete(3);
        assert_eq!((rig.requeues(), rig.starts(1).len()), (0, 1));
    }
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn nor_does_a_job_that_the_throttle_holds_back() {
    let rig = Rig::new(GATED, 2);
    rig.submit("--partition long --time-limit 4h --walltime 4:03:00 --throttle 1");
    sleep(Duration::from_secs(80));
    rig.wait_for_status(|status| status.contains("1 busy, 1 idle"));
    assert_eq!(rig.requeues(), 0);
    rig.open_gate();
    rig.assert_complete(2);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn runs_with_no_limit_go_on_over_many_short_jobs() {
    let rig = Rig::new(&format!("sleep 22; {ANSWER}"), 12);
    rig.submit("--time-limit none --workers 2 --walltime 1 --wait");
    rig.assert_complete(12);
    assert!((1..=12).contains(&rig.requeues()), "{}", rig.logs());
}

fn runs_that_outlast_a_job(mode: &str) {
    let body = format!("{ANSWER}; [ {{seed}} -gt 2 ] || [ -e go ] || sleep 1000");
    let rig = Rig::new(&body, 5);
    let flags = format!("--time-limit none --workers 1 --wait {mode}");
    rig.submit(&format!("{flags} --walltime 1"));
    let mut reparse = crate::minclue(
        rig.dir(),
        &words("run s.toml --time-limit none --reparse --out"),
    );
    rig.expect(0, reparse.arg(OUT));
    assert_eq!(
        table(&rig.out, "status"),
        ["time_limit", "time_limit", "solved", "solved", "solved"]
    );
    assert!(
        table(&rig.out, "message")[..2]
            .iter()
            .all(|it| it.contains("had a whole job"))
    );
    rig.open_gate();
    rig.submit(&format!("{flags} --walltime 2 --retry time_limit"));
    rig.assert_complete(5);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn runs_that_outlast_a_job_get_their_rows_and_block_no_other() {
    runs_that_outlast_a_job("");
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn so_they_do_in_a_fixed_shard() {
    runs_that_outlast_a_job("--static");
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn the_default_walltime_allows_for_a_prolog_and_one_that_does_not_is_named() {
    let (rig, flags) = (
        Rig::new(ANSWER, 1),
        "--partition prolog --time-limit 4h --wait",
    );
    let (_, log) = rig.expect(
        1,
        &mut rig.submission(&format!("{flags} --walltime 4:03:00")),
    );
    assert!(
        log.contains("after its prolog") && log.contains("longer --walltime"),
        "{log}"
    );
    rig.submit(flags);
    rig.assert_complete(1);
    assert_eq!(rig.requeues(), 0);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn the_defaults_keep_to_a_limit_on_submitted_jobs() {
    account("hundred", "MaxSubmitJobs=100 MaxJobs=3");
    for mode in ["", "--static --dry-run"] {
        let rig = Rig::new(ANSWER, 200);
        let (_, log) = rig.submit(&format!("--account hundred {mode}"));
        assert!(
            log.contains("MaxSubmitJobs is 100, which leaves room for 100"),
            "{log}"
        );
        if mode.is_empty() {
            rig.assert_complete(200);
        }
    }
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn a_limit_that_only_sbatch_knows_means_fewer_workers() {
    account("group", "GrpSubmitJobs=4");
    let rig = Rig::new(ANSWER, 20);
    let (_, log) = rig.expect(1, &mut rig.submission("--account group --static"));
    assert!(log.contains("ask for fewer with --workers"), "{log}");
    assert!(
        rig.submit("--account group --wait")
            .1
            .contains("there are fewer workers")
    );
    rig.assert_complete(20);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn a_short_job_behind_a_firewall_says_so_and_the_study_ends() {
    let rig = Rig::new(GATED, 2);
    rig.submit("--partition split --workers 1 --walltime 2 --coordinator-walltime 10");
    let status = rig.wait_for_status(|status| status.contains("Last failure"));
    assert!(
        status.contains("on walled") && status.contains("firewall"),
        "{status}"
    );
    rig.open_gate();
    rig.assert_complete(2);
    assert_eq!(rig.requeues(), 0);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn the_coordinator_stays_for_a_worker_that_was_started_by_hand() {
    let rig = Rig::new(GATED, 1);
    let (submitted, _) = rig.submit("--time-limit 10m --coordinator-walltime 1 --sbatch=--begin=now+1hour --coordinator-sbatch=--begin=now");
    slurm(&format!("scancel {}", job_ids(&submitted)[1]));
    let mut worker = crate::minclue(rig.dir(), &["worker", OUT]);
    let mut worker = Background(worker.spawn().unwrap());
    rig.starts(1);
    rig.wait_for_status(|_| rig.logs().matches("Listening on").count() == 3);
    rig.open_gate();
    assert_eq!(worker.exit_code(), Some(0));
    rig.assert_complete(1);
    assert_eq!(rig.starts(1).len(), 1);
}

#[test]
#[ignore = "takes minutes: make test-cluster"]
fn a_coordinator_that_only_serves_gives_up_the_one_slot() {
    account("alone", "MaxJobs=1");
    let rig = Rig::new(ANSWER, 3);
    let (_, log) = rig.submit("--account alone --coordinator-sbatch=--partition=long --wait");
    assert!(log.contains("makes no runs"), "{log}");
    rig.assert_complete(3);
    assert_eq!(rig.requeues(), 1);
}
