//! `minclue slurm`. The ignored tests need the cluster of `scripts/with-slurm`.

mod blame;
mod limits;
mod released;
mod rig;
mod site;
mod slow;

use std::{path::Path, process::Command};

use self::rig::*;
use crate::{expect_exit, minclue, support::*};

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_study_survives_a_cancelled_worker_and_a_requeued_coordinator() {
    let cluster = Rig::new(GATED, 12);
    let flags = "--workers 7 --throttle 4 --walltime 10 --sbatch=--comment=it's";
    let (submitted, _) = cluster.submit(flags);
    let [coordinator, _, _] = job_ids(&submitted)[..] else {
        panic!("seven workers need two arrays: {submitted}");
    };
    let starts = cluster.starts(4);
    assert!(cluster.submit(flags).1.contains("have their jobs already"));

    let (worker, seed) = starts.iter().find(|it| it.0 != coordinator).unwrap();
    slurm(&format!("scancel {worker}"));
    assert_eq!(
        &cluster.starts(5)[4].1,
        seed,
        "its run goes back to the queue"
    );
    let lost = cluster
        .starts(5)
        .iter()
        .filter(|it| it.0 == coordinator)
        .count();
    slurm(&format!("scontrol requeuehold {coordinator}"));
    cluster.wait_for_status(|_| cluster.logs().matches("Listening on").count() == 2);
    cluster.open_gate();

    let (summary, _) = cluster.submit(&format!("{flags} --wait"));
    assert!(summary.contains("gated"), "{summary}");
    cluster.assert_complete(12);
    assert_eq!(
        cluster.starts(0).len(),
        13 + lost,
        "the other runs go on meanwhile"
    );

    assert!(cluster.submit("").1.contains("nothing to submit"));
    let mut late = Command::new("sbatch");
    late.args(["--wait", "--array=0"])
        .arg(cluster.out.join("slurm/1/workers-0.sh"));
    assert!(late.output().unwrap().status.success());
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn fixed_shards_are_merged_and_only_what_is_missing_is_submitted_again() {
    let cluster = Rig::new(GATED, 7);
    assert_eq!(job_ids(&cluster.submit("--static").0).len(), 2);
    let starts = cluster.starts(7);
    assert!(
        cluster
            .submit("--static")
            .1
            .contains("have their jobs already")
    );
    let (job, seed) = &starts[0];
    slurm(&format!("scancel {job}"));
    cluster.wait_for_status(|status| status.contains("jobs: 6 shard running"));
    cluster.open_gate();
    cluster.wait_for_status(|status| status.starts_with("stopped"));

    let (_, log) = cluster.call("report");
    assert!(
        log.contains(&format!("1 of 7 runs are missing: a gated seed {seed}\n")),
        "{log}"
    );
    assert_eq!(rows(&cluster.out).len(), 6);
    cluster.submit("--static --wait");
    cluster.assert_complete(7);
    assert_eq!(cluster.starts(0).len(), 8);
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_worker_whose_walltime_runs_short_requeues_itself() {
    // A job of two minutes has time to start one run of 80 s, but not a second 30 s later.
    let cluster = Rig::new(
        r#"echo "0$SLURM_RESTART_COUNT {seed}" >> starts; [ {seed} = 2 ] || sleep 30; echo '{"node_count": {seed}}'"#,
        2,
    );
    cluster.submit("--workers 1 --walltime 2 --time-limit 80 --coordinator-sbatch=--hold --wait");
    cluster.assert_complete(2);
    assert_eq!(cluster.starts(2)[1].0, "01");
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn cancel_ends_the_jobs_and_the_partitions_limit_is_checked() {
    let cluster = Rig::new(GATED, 3);
    for (flags, cause) in [
        ("--time-limit 3h", "Give another --partition"),
        ("--walltime 3:00:00", "never start"),
    ] {
        let line = format!("slurm submit s.toml {flags}");
        assert!(
            expect_exit(2, cluster.dir(), &words(&line))
                .1
                .contains(cause)
        );
    }
    cluster.submit("--throttle 1");
    cluster.starts(1);
    cluster.call("cancel");
    cluster.wait_for_status(|status| status == "cancelled: 0 of 3 runs done\n");
}

/// With none of SLURM's commands at hand.
fn dry_run(dir: &Path, flags: &str) -> (Option<i32>, String) {
    let line = format!("slurm submit s.toml --dry-run {flags}");
    let output = minclue(dir, &words(&line))
        .env("PATH", "/nowhere")
        .output()
        .unwrap();
    assert!(!dir.join("runs").exists());
    (
        output.status.code(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn a_dry_run_prints_scripts_from_the_file_and_the_flags() {
    let dir = with_study(&["time_limit = '1h'\nseeds = '1-1500'\n[slurm]\npartition = 'a'\naccount = 'b'\n\
        qos = 'c'\nconstraint = 'd|e'\nwalltime = '1-00:00:00'\nworkers = 8\nthrottle = 3\nsbatch = ['--nice=5']".into()]);
    let (code, scripts) = dry_run(dir.path(), "--partition z --sbatch=--exclusive");
    assert_eq!(code, Some(0), "{scripts}");
    let options = r#"--partition=z --account=b --qos=c --constraint="d|e" --time=1-00:00:00 --array=0-7%3 --nice=5 --exclusive --mem=17203M"#;
    for option in words(options) {
        assert!(
            scripts.contains(&format!("\n#SBATCH {option}\n")),
            "{option}: {scripts}"
        );
    }
    assert!(scripts.contains("At most 1500 core-hours"), "{scripts}");
    let (_, scripts) = dry_run(
        dir.path(),
        "--workers-per-job 4 --sbatch=--gres=gpu --coordinator-sbatch=-pservice --setup=true",
    );
    let (coordinator, workers) = scripts.split_once("workers-0.sh").unwrap();
    for part in ["-pservice\n", "--workers 0 --cores 1", "\ntrue\n"] {
        assert!(
            coordinator.contains(part) && !coordinator.contains("--gres"),
            "{part}: {scripts}"
        );
    }
    for part in [
        "--cpus-per-task=4\n",
        "--mem=68812M\n",
        "--most-runs 12 --workers 4",
        "\ntrue\n",
    ] {
        assert!(
            workers.contains(part) && !workers.contains("-pservice"),
            "{part}: {scripts}"
        );
    }
    let few = with_study(&["seeds = '1-8'\n".into()]);
    for (flags, jobs) in [("8", 1), ("4", 2), ("4 --coordinator-sbatch=-pservice", 3)] {
        let (_, scripts) = dry_run(few.path(), &format!("--workers-per-job {flags}"));
        let note = format!("New worker jobs: {},", jobs - 1);
        assert!(
            scripts.contains(&note) && scripts.contains("coordinator.sh"),
            "{scripts}"
        );
    }
    let (_, scripts) = dry_run(dir.path(), "--static --runs-per-task 1");
    assert!(
        scripts.contains("--array=0-749%2") && scripts.contains("$((750 + SLURM_ARRAY_TASK_ID))")
    );
    assert!(!scripts.contains("coordinator"));

    for (flags, cause) in [
        ("--walltime 60", "no run can ever fit"),
        ("--walltime soon", "not a walltime"),
        ("--sbatch=--time=5", "use --walltime"),
        ("--coordinator-sbatch=-t5", "--coordinator-walltime"),
        ("--workers-per-job 0", "not a number of workers"),
        ("--workers-per-job node", "give --workers-per-job a number"),
        ("--setup='open", "not a whole shell command"),
        ("--runs-per-task 2", "needs --static"),
    ] {
        let (code, error) = dry_run(dir.path(), flags);
        assert!(code == Some(2) && error.contains(cause), "{error}");
    }
}
