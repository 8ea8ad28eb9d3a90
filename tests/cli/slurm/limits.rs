//! Settings that clusters commonly have, where a test takes only seconds.

use std::{env, fs, os::unix::fs::PermissionsExt, path::Path, process::Command, thread};

use super::rig::*;
use crate::support::*;

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn one_job_at_a_time_is_enough() {
    account("single", "MaxJobs=1");
    let rig = Rig::new(GATED, 4);
    rig.submit("--account single");
    let status = rig.wait_for_status(|status| status.contains("4 pending (AssocMaxJobsLimit)"));
    assert!(status.contains("--workers-per-job"), "{status}");
    rig.open_gate();
    rig.assert_complete(4);
    assert_eq!((rig.requeues(), rig.logs().matches("==>").count()), (0, 1));
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn so_is_one_node_that_each_job_takes_whole() {
    let rig = Rig::new(ANSWER, 4);
    let (_, log) = rig.submit("--partition solo --sbatch=--exclusive --wait");
    assert!(
        log.contains("whole node of 4 cores") && log.contains("CPUs each: 4"),
        "{log}"
    );
    rig.assert_complete(4);
    assert_eq!(rig.requeues(), 0);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn what_a_solver_says_blames_no_node() {
    let rig = Rig::new(NO_LICENCE, 2);
    rig.submit("--wait");
    assert_eq!(
        table(&rig.out, "status message"),
        ["error,cannot start licence server"; 2]
    );
    assert!(!rig.out.join("slurm/1/bad-hosts").exists());
}

/// The node `bare` lacks it.
fn installed_solver(name: &str) -> String {
    let path = Path::new(&env::var_os("WITH_SLURM_SOFTWARE").unwrap()).join(name);
    fs::write(&path, "#!/bin/sh\necho \"{\\\"node_count\\\": $1}\"\n").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    path.display().to_string()
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_host_that_lacks_the_solver_spoils_no_run() {
    let solver = installed_solver("direct");
    let rig = Rig::with_solver(
        &format!("[[solver]]\ncommand = ['{solver}', '{{seed}}']"),
        6,
    );
    let flags = "--partition mixed --workers 1 --wait";
    let (_, log) = rig.expect(
        1,
        &mut rig.submission(&format!("{flags} --sbatch=--exclude=big")),
    );
    assert!(
        log.contains("worker bare:") && log.contains("cannot start"),
        "{log}"
    );
    let status = rig.call("status").0;
    assert!(
        status.starts_with("stopped: 0 of 6") && status.contains("--setup"),
        "{status}"
    );

    rig.submit(flags);
    rig.assert_complete(6);
    assert_eq!(table(&rig.out, "host"), ["big"; 6]);
    assert!(
        rig.logs()
            .contains("takes this one's place on another node")
    );
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn nor_does_one_where_a_shards_script_misses_it() {
    let rig = Rig::new(&format!("{} {{seed}}", installed_solver("wrapped")), 4);
    rig.submit("--partition mixed --static --workers 2 --wait");
    rig.assert_complete(4);
    assert!(rig.logs().contains("exit status: 127"));
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_limit_on_the_walltime_is_kept_or_named_and_new_settings_replace_pending_jobs() {
    account("half-day", "MaxWall=12:00:00");
    let (rig, place) = (
        Rig::new(GATED, 3),
        "--account half-day --partition long --time-limit none",
    );
    assert!(
        rig.submit(&format!("{place} --dry-run"))
            .0
            .contains("--time=12:00:00")
    );
    let (_, log) = rig.expect(
        1,
        &mut rig.submission(&format!("{place} --walltime 1-0 --wait")),
    );
    assert!(
        log.contains("no job can start") && log.contains("shorter --walltime"),
        "{log}"
    );

    let (_, log) = rig.submit(&format!("{place} --coordinator-walltime 1-0"));
    assert!(log.contains("or cannot start: 4"), "{log}");
    rig.starts(3);
    rig.wait_for_status(|status| status.contains("1 pending (AssocMaxWallDurationPerJobLimit)"));
    let (submitted, _) = rig.submit(&format!("{place} --coordinator-walltime 12:00:00"));
    assert_eq!(job_ids(&submitted).len(), 1);
    rig.wait_for_status(|status| status.contains("jobs: 1 coordinator running, 3 worker running"));
    rig.open_gate();
    rig.assert_complete(3);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_task_that_cannot_start_is_replaced_without_the_rest_of_its_array() {
    let (rig, flags) = (Rig::new(ANSWER, 4), "--static --sbatch=--hold");
    let (first, _) = rig.submit(flags);
    let array = job_ids(&first)[0];
    let other = slurm("sbatch --parsable --hold --wrap=true");
    slurm(&format!(
        "scontrol update JobId={array}_0 Dependency=afterok:{other}"
    ));
    slurm(&format!("scontrol release {array}_0"));
    slurm(&format!("scancel {other}"));
    rig.wait_for_status(|status| status.contains("1 pending (DependencyNeverSatisfied)"));

    let (second, _) = rig.submit(flags);
    let status = rig.call("status").0;
    assert!(status.contains("4 pending (JobHeldUser)"), "{status}");
    let new_array = job_ids(&second)[0];
    slurm(&format!(
        "scontrol release {array}_1,{array}_2,{array}_3,{new_array}"
    ));
    rig.submit(&format!("{flags} --wait"));
    rig.assert_complete(4);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_study_goes_on_with_jobs_that_have_outlived_its_cancelling() {
    let (rig, flags) = (Rig::new(ANSWER, 1), "--sbatch=--hold");
    let (submitted, _) = rig.submit(flags);
    let mut cancel = crate::minclue(rig.dir(), &["cancel", OUT]);
    rig.expect(1, cancel.env("PATH", "/nowhere"));
    assert!(rig.call("status").0.starts_with("cancelled"));
    rig.submit(flags);
    slurm(&format!("scontrol release {}", job_ids(&submitted)[0]));
    rig.assert_complete(1);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_job_sets_itself_up_and_fills_its_cpus() {
    let table = "[[solver]]\ncommand = ['from-module', '{seed}']\ncores = 2\n[slurm]\nsetup = ['. ./module.sh']";
    let rig = Rig::with_solver(table, 6);
    let (_, log) = rig.expect(1, &mut rig.submission("--workers 1 --wait"));
    assert!(log.contains("the setup failed at: . ./module.sh"), "{log}");

    let solver = "#!/bin/sh\necho $SLURM_CPUS_PER_TASK,$SLURM_MEM_PER_NODE $PPID >> starts\n\
        until [ -e go ]; do sleep 0.5; done; echo \"{\\\"node_count\\\": $1}\"";
    fs::write(rig.dir().join("from-module"), solver).unwrap();
    fs::write(
        rig.dir().join("module.sh"),
        "chmod +x from-module; PATH=$PWD:$PATH",
    )
    .unwrap();
    rig.submit("--workers 1 --workers-per-job 3 --coordinator-sbatch=--hold");
    assert!(rig.starts(3).iter().all(|it| it.0 == "6,1112"));
    let (scripts, _) = rig.submit("--dry-run --partition solo --workers-per-job node");
    assert!(
        scripts.contains("--exclusive") && scripts.contains("--workers 2 --cores 4"),
        "{scripts}"
    );
    rig.open_gate();
    rig.assert_complete(6);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn one_wide_job_is_enough_unless_it_only_serves() {
    let (rig, flags) = (Rig::new(GATED, 2), "--workers-per-job 2");
    assert_eq!(job_ids(&rig.submit(flags).0).len(), 1);
    rig.starts(2);
    assert_eq!(rig.submit(flags).0, "");
    rig.open_gate();
    rig.assert_complete(2);

    let rig = Rig::new(ANSWER, 2);
    rig.submit(
        "--sbatch=--begin=now+1hour --coordinator-sbatch=--begin=now --coordinator-sbatch=-c1",
    );
    rig.wait_for_status(|status| status.contains("1 coordinator running"));
    rig.submit(&format!("{flags} --wait"));
    rig.assert_complete(2);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn submissions_at_once_make_one_set_of_jobs_which_a_colleague_sees() {
    let rig = Rig::new(GATED, 2);
    let submit = || rig.submit("");
    let replies = thread::scope(|scope| {
        [(); 3]
            .map(|()| scope.spawn(submit))
            .map(|it| it.join().unwrap())
    });
    assert_eq!(
        replies.iter().flat_map(|it| job_ids(&it.0)).count(),
        2,
        "{replies:?}"
    );
    rig.starts(2);

    let copy = rig.dir().join("minclue");
    fs::copy(env!("CARGO_BIN_EXE_minclue"), &copy).unwrap();
    fs::set_permissions(rig.dir(), fs::Permissions::from_mode(0o755)).unwrap();
    let mut colleague = Command::new("setpriv");
    colleague
        .args(words("--reuid 65534 --regid 0 --clear-groups"))
        .arg(copy)
        .arg("status")
        .arg(&rig.out);
    let (status, _) = rig.expect(0, colleague.current_dir(rig.dir()));
    assert!(
        status.starts_with("running: 0 of 2") && status.contains("2 worker"),
        "{status}"
    );
    rig.open_gate();
    rig.assert_complete(2);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn surprises_are_told_and_jobs_on_another_cluster_are_found() {
    let rig = Rig::new(GATED, 2);
    let (_, log) = rig.submit("--partition thin --memory-limit 16G --time-limit 1h --dry-run");
    assert!(
        log.contains("take 5 CPUs in place of 1") && log.contains("At most 10 core-hours"),
        "{log}"
    );

    let (_, log) = rig.expect(
        0,
        rig.submission("--sbatch=--nodes=2")
            .env("SBATCH_CLUSTERS", "annex"),
    );
    assert_eq!(
        log.matches("can't run 1 processes on 2 nodes").count(),
        1,
        "{log}"
    );
    rig.starts(2);
    rig.wait_for_status(|status| status.contains("jobs: 1 coordinator running, 2 worker running"));
    rig.call("cancel");
    wait_for("the jobs to end", || {
        thread::sleep(std::time::Duration::from_millis(300));
        (!slurm("squeue --clusters annex --format=%j").contains("minclue")).then_some(())
    });
}
