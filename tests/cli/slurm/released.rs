//! Jobs of an earlier release. `MINCLUE_RELEASED` may name its binary. Otherwise the first one's scripts call
//! today's, as they do after a rebuild in place.

use std::{env, fs, process::Command};

use super::rig::*;
use crate::support::*;

const SCRIPTS: [(&str, &str); 2] = [
    (
        "coordinator.sh",
        include_str!("../fixtures/released-scripts/coordinator.sh.in"),
    ),
    (
        "workers-0.sh",
        include_str!("../fixtures/released-scripts/workers-0.sh.in"),
    ),
];

/// Two workers are at work when it returns.
fn submitted_by_the_release() -> Rig {
    let rig = Rig::new(GATED, 5);
    if let Some(binary) = env::var_os("MINCLUE_RELEASED") {
        let mut submit = Command::new(binary);
        submit
            .args(words("slurm submit s.toml --workers 2 --walltime 10 --out"))
            .arg(OUT);
        rig.expect(0, submit.current_dir(rig.dir()));
    } else {
        let (held, _) = rig.submit("--sbatch=--hold");
        slurm(&format!("scancel {}", job_ids(&held).join(" ")));
        let (submission, link) = (rig.out.join("slurm/1"), rig.dir().join("plain"));
        fs::remove_file(submission.join("submission.json")).unwrap();
        std::os::unix::fs::symlink(&rig.out, &link).unwrap();
        for (name, text) in SCRIPTS {
            let text = text.replace("@RUN_DIR@", link.to_str().unwrap());
            let text = text.replace("@MINCLUE@", env!("CARGO_BIN_EXE_minclue"));
            fs::write(submission.join(name), format!("#!/bin/sh\n{text}")).unwrap();
            rig.expect(0, Command::new("sbatch").arg(submission.join(name)));
        }
    }
    rig.starts(2);
    rig
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn its_jobs_are_cancelled_and_its_study_is_finished() {
    let rig = submitted_by_the_release();
    rig.wait_for_status(|status| status.contains("jobs: 1 coordinator running, 2 worker running"));
    rig.call("cancel");
    rig.wait_for_status(|status| status == "cancelled: 0 of 5 runs done\n");
    rig.open_gate();
    rig.submit("--workers 1 --wait");
    rig.assert_complete(5);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn its_jobs_work_with_new_ones() {
    let rig = submitted_by_the_release();
    assert_eq!(job_ids(&rig.submit("--workers 3").0).len(), 1);
    rig.starts(3);
    rig.open_gate();
    rig.assert_complete(5);
    assert_eq!(rig.starts(0).len(), 5);
}
