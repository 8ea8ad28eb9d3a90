//! What a site's rules do to a study, and what `status` says of it.

use std::{env, fs, path::Path, process::Command};

use super::rig::*;
use crate::support::*;

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn same_cpu_keeps_a_study_on_one_of_two_types() {
    let (rig, flags) = (Rig::new(ANSWER, 6), "--partition mixed --workers 2 --wait");
    let (_, log) = rig.submit(&format!("{flags} --sbatch=--exclude=bare"));
    assert!(log.contains("nodes differ"), "{log}");
    let types = table(&rig.out, "cpu_type host");
    rig.wait_for_status(|status| !status.contains("jobs:"));
    let (_, log) = rig.submit(&format!("{flags} --retry all --same-cpu"));
    assert!(!log.contains("nodes differ"), "{log}");
    rig.assert_complete(6);
    assert_eq!(table(&rig.out, "cpu_type host"), types);
    assert!(rig.logs().contains("its CPU type is"), "{}", rig.logs());
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_limit_on_memory_that_can_never_admit_a_job_is_named() {
    account("frugal", "GrpTRES=mem=8G");
    slurm("sacctmgr -i add qos small MaxTRESPerUser=mem=8G");
    account("limited", "qos=small");
    for flags in ["--account frugal", "--account limited --qos small"] {
        let rig = Rig::new(ANSWER, 2);
        let (_, log) = rig.submit(&format!("{flags} --memory-limit 16G"));
        assert!(log.contains("allows 8192"), "{log}");
        rig.wait_for_status(|status| status.contains("may have at once"));
        let (_, log) = rig.expect(
            1,
            &mut rig.submission(&format!("{flags} --memory-limit 16G --wait")),
        );
        assert!(log.contains("no job can start, and they stay"), "{log}");
        rig.call("cancel");
    }
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_directory_or_a_binary_that_the_nodes_cannot_see_is_named() {
    let (rig, hidden) = (
        Rig::new(ANSWER, 1),
        env::var("WITH_SLURM_SOFTWARE").unwrap(),
    );
    let submit = |binary: &Path, out: &Path| {
        let mut command = Command::new(binary);
        command.args(words(
            "slurm submit s.toml -p mixed --sbatch=--exclude=big --wait --out",
        ));
        rig.expect(1, command.arg(out).current_dir(rig.dir())).1
    };
    let (binary, copy) = (
        Path::new(env!("CARGO_BIN_EXE_minclue")),
        Path::new(&hidden).join("minclue"),
    );
    let log = submit(binary, &Path::new(&hidden).join("unseen"));
    assert!(log.contains("cannot see the run directory"), "{log}");
    assert!(
        Command::new("cp")
            .args([binary, &copy])
            .status()
            .unwrap()
            .success()
    );
    let log = submit(&copy, &rig.out);
    assert!(log.contains("this node has no program"), "{log}");
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_scancel_is_not_hidden_by_an_earlier_fault() {
    let rig = Rig::new(GATED, 2);
    let setup = "--setup=[ $(hostname) != bare ]";
    rig.expect(
        0,
        rig.submission("--partition mixed --static --workers 1")
            .arg(setup),
    );
    slurm(&format!("scancel {}", rig.starts(1)[0].0));
    let status = rig.wait_for_status(|it| it.starts_with("stopped"));
    assert!(
        status.to_lowercase().contains("cancelled") && !status.contains("setup"),
        "{status}"
    );
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_study_outlasts_its_jobs_with_no_arrays_no_requeues_and_no_path_and_sends_one_mail() {
    let rig = Rig::new(&format!("sleep 24; {ANSWER}"), 2);
    let flags =
        "--no-arrays --static --workers 1 --walltime 1 --time-limit 29s --mail one@example.org";
    let setup = "--setup=scontrol update job $SLURM_JOB_ID Requeue=0; mkdir -p bin; ln -sf /bin/sh /bin/sleep bin; PATH=$PWD/bin";
    rig.expect(0, rig.submission(flags).arg(setup));
    // The second run no longer fits the first job.
    rig.wait_for_status(|status| status.starts_with("finished"));
    rig.call("report");
    rig.assert_complete(2);
    assert!(
        rig.logs().contains("takes this one's place."),
        "{}",
        rig.logs()
    );
    let mails = wait_for("the mail", || {
        let all = fs::read_to_string(env::var_os("WITH_SLURM_MAIL").unwrap()).ok()?;
        let own = all.lines().filter(|it| it.contains("one@example.org"));
        Some(Vec::from_iter(own.map(String::from))).filter(|it| !it.is_empty())
    });
    assert!(
        mails.len() == 1 && mails[0].contains("finished: 2 of 2"),
        "{mails:?}"
    );
}
