//! One bad host, config or run, and two coordinators at once.

use std::{env, fs};

use super::rig::*;
use crate::support::*;

fn sick_on_bare(failure: &str) -> String {
    format!("[ $(hostname) != bare ] || {{ {failure}; }}; sleep 0.1; {ANSWER}")
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_host_that_lacks_a_module_is_named_and_its_runs_are_made_again() {
    for (failure, mode) in [
        ("echo No module numpy >&2; exit 1", ""),
        ("kill -ILL $$", "--static"),
    ] {
        let rig = Rig::new(&sick_on_bare(failure), 40);
        let (_, log) = rig.submit(&format!("--partition mixed --workers 1 --wait {mode}"));
        rig.assert_complete(40);
        assert_eq!(table(&rig.out, "host"), ["big"; 40]);
        let status = rig.call("status").0;
        for text in [log, status] {
            assert!(
                text.contains("a host is at fault") && text.contains("gated on bare"),
                "{text}"
            );
        }
    }
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_config_with_a_typo_gives_errors_and_no_host_is_blamed() {
    for mode in ["", "--static"] {
        let solvers = script("good", ANSWER) + &script("typo", "no-such-solver");
        let rig = Rig::with_solver(&solvers, 12);
        rig.submit(&format!("--partition mixed --workers 1 --wait {mode}"));
        let mut rows = table(&rig.out, "config status");
        rows.dedup();
        assert_eq!(rows, ["good,solved", "typo,error"], "{}", rig.logs());
        let status = rig.call("status").0;
        assert!(
            status.starts_with("finished: 24 of 24") && !status.contains("host is at fault"),
            "{status}"
        );
        assert!(
            status.contains("a config is at fault") && status.contains("--retry error"),
            "{status}"
        );
    }
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn an_honest_crash_is_tried_once() {
    let rig = Rig::new(
        &format!("echo 0 {{seed}} >> starts; [ {{seed}} != 3 ] || exit 9; {ANSWER}"),
        4,
    );
    rig.submit("--workers 1 --throttle 1 --wait");
    assert_eq!(
        table(&rig.out, "status"),
        ["solved", "solved", "error", "solved"]
    );
    assert_eq!(rig.starts(4).len(), 4);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_run_that_has_its_job_killed_is_an_error_after_three_times() {
    let glutton = "[ {seed} != 1 ] || { head -c 400M /dev/zero; sleep 60; } | tail";
    let rig = Rig::new(
        &format!("echo 0 {{seed}} >> starts; {glutton}; {ANSWER}"),
        4,
    );
    let mut submission =
        rig.submission("--memory-limit none --sbatch=--mem=200M --workers 1 --wait");
    let strict = env::var_os("WITH_SLURM_STRICT").unwrap();
    let (_, log) = rig.expect(0, submission.env("SLURM_CONF", strict));
    let rows = table(&rig.out, "status message");
    assert_eq!(rows[0], "error,it took its worker or its job down 3 times");
    assert_eq!(rows[1..], ["solved,"; 3]);
    assert_eq!(rig.starts(6).len(), 6);
    assert!(
        log.contains("down 3 times, and are errors (a gated"),
        "{log}"
    );
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn clocks_far_from_the_file_servers_start_no_second_coordinator() {
    let rig = Rig::new(&format!("sleep 2; {ANSWER}"), 18);
    let library = slurm("dpkg-query -L libfaketime");
    let library = library
        .lines()
        .find(|it| it.ends_with("/libfaketimeMT.so.1"))
        .unwrap();
    let setup = format!(
        "--setup=export LD_PRELOAD={library} FAKETIME=+15m NO_FAKE_STAT=1 FAKETIME_DONT_FAKE_MONOTONIC=1"
    );
    rig.expect(0, rig.submission("--workers 2 --wait").arg(setup));
    rig.assert_complete(18);
    assert_eq!(rig.logs().matches("Listening on").count(), 1);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_suspended_coordinator_serves_again_after_its_successor_has_left() {
    let rig = Rig::new(GATED, 3);
    // On its own host, a coordinator is known to be alive for as long as its process is.
    let hosts = "--sbatch=--exclude=bare --coordinator-sbatch=--exclude=big";
    let (submitted, _) = rig.submit(&format!(
        "--partition mixed --workers 1 --walltime 20 {hosts}"
    ));
    let [first, second] = job_ids(&submitted)[..] else {
        panic!("{submitted}")
    };
    rig.starts(1);
    let log = rig.out.join(format!("slurm/1/coordinator-{first}.log"));
    assert!(fs::read_to_string(log).unwrap().contains("Listening on"));
    slurm(&format!("scontrol suspend {first}"));
    rig.wait_for_status(|_| rig.logs().matches("Listening on").count() == 2);
    slurm(&format!("scancel {second}"));
    rig.wait_for_status(|_| !rig.out.join("owner").exists());
    slurm(&format!("scontrol resume {first}"));
    rig.wait_for_status(|_| rig.logs().matches("Listening on").count() == 3);
    rig.open_gate();
    rig.submit("--workers 1");
    rig.assert_complete(3);
}
