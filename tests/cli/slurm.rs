//! `minclue slurm`. The ignored tests need the cluster of `scripts/with-slurm`.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

use crate::{expect_exit, minclue, support::*};

/// Hard on shells, on `#SBATCH` lines and on SLURM's file name patterns.
const OUT: &str = r#"my runs/it's "100%j" $HOME #1"#;
/// Like many solvers, it answers SIGTERM by exiting with success.
const GATED: &str = r#"trap 'exit 0' TERM; echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID {seed}" >> starts
until [ -e go ]; do sleep 0.2; done; echo '{"node_count": {seed}}'"#;

struct Cluster {
    scratch: TempDir,
    out: PathBuf,
}

impl Cluster {
    fn new(body: &str, seeds: usize) -> Self {
        assert!(
            env::var_os("WITH_SLURM_INSIDE").is_some(),
            "run this under scripts/with-slurm"
        );
        let head = format!("seeds = '1-{seeds}'\nmemory_limit = '200M'\ntime_limit = '90s'\n");
        let scratch = with_study(&[head, script("gated", body)]);
        let out = scratch.path().join(OUT);
        Self { scratch, out }
    }

    fn submit(&self, flags: &str) -> (String, String) {
        let line = [words("slurm submit s.toml --out"), vec![OUT], words(flags)].concat();
        expect_exit(0, self.scratch.path(), &line)
    }

    fn call(&self, subcommand: &str) -> (String, String) {
        expect_exit(0, self.scratch.path(), &[subcommand, OUT])
    }

    /// The job and the seed of each run that has started.
    fn starts(&self, at_least: usize) -> Vec<(String, String)> {
        wait_for("runs to start", || {
            let text = fs::read_to_string(self.scratch.path().join("starts")).ok()?;
            let starts = text.lines().flat_map(|line| line.split_once(' '));
            let starts = Vec::from_iter(starts.map(|(job, seed)| (job.into(), seed.into())));
            (starts.len() >= at_least).then_some(starts)
        })
    }

    fn open_gate(&self) {
        fs::write(self.scratch.path().join("go"), "").unwrap();
    }

    fn wait_for_status(&self, wanted: impl Fn(&str) -> bool) {
        wait_for("a status", || {
            std::thread::sleep(std::time::Duration::from_millis(300));
            wanted(&self.call("status").0).then_some(())
        });
    }

    fn assert_complete(&self, seeds: usize) {
        let rows = rows(&self.out);
        assert_eq!(
            column(&rows, "node_count"),
            Vec::from_iter((1..=seeds).map(|it| it.to_string()))
        );
        assert_eq!(column(&rows, "status"), vec!["solved"; seeds]);
        assert!(self.out.join("summary.csv").exists());
    }
}

fn slurm(line: &str) -> String {
    let line = words(line);
    let output = Command::new(line[0]).args(&line[1..]).output().unwrap();
    assert!(output.status.success(), "{line:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn job_ids(submitted: &str) -> Vec<&str> {
    submitted
        .lines()
        .map(|line| words(line)[2].trim_end_matches(':'))
        .collect()
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn a_study_survives_a_cancelled_worker_and_a_requeued_coordinator() {
    let cluster = Cluster::new(GATED, 12);
    let (submitted, _) =
        cluster.submit("--workers 7 --throttle 4 --walltime 10 --sbatch=--comment=it's");
    let [coordinator, _, _] = job_ids(&submitted)[..] else {
        panic!("seven workers need two arrays: {submitted}");
    };
    let starts = cluster.starts(4);
    assert!(
        cluster
            .submit("--workers 7")
            .1
            .contains("have their jobs already")
    );

    slurm(&format!("scancel {}", starts[0].0));
    assert_eq!(
        cluster.starts(5)[4].1,
        starts[0].1,
        "its run goes back to the queue"
    );
    slurm(&format!("scontrol requeue {coordinator}"));
    cluster.wait_for_status(|status| status.starts_with("submitted"));
    cluster.open_gate();

    let (summary, _) = cluster.submit("--workers 1 --wait");
    assert!(summary.contains("gated"), "{summary}");
    cluster.assert_complete(12);
    assert_eq!(
        cluster.starts(0).len(),
        13,
        "workers keep their results meanwhile"
    );
    let log = fs::read_to_string(
        cluster
            .out
            .join(format!("slurm/1/coordinator-{coordinator}.log")),
    );
    assert_eq!(log.unwrap().matches("Listening on").count(), 2);

    assert!(cluster.submit("").1.contains("nothing to submit"));
    let mut late = Command::new("sbatch");
    late.args(["--wait", "--array=0"])
        .arg(cluster.out.join("slurm/1/workers-0.sh"));
    assert!(late.output().unwrap().status.success());
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn fixed_shards_are_merged_and_only_what_is_missing_is_submitted_again() {
    let cluster = Cluster::new(GATED, 7);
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
    // A job of two minutes has time to start one run of 93 s, but not a second 17 s later.
    let cluster = Cluster::new(
        r#"echo "0$SLURM_RESTART_COUNT {seed}" >> starts; [ {seed} = 2 ] || sleep 17; echo '{"node_count": {seed}}'"#,
        2,
    );
    cluster.submit("--workers 1 --walltime 2 --time-limit 93 --wait");
    cluster.assert_complete(2);
    assert_eq!(cluster.starts(2)[1].0, "01");
}

#[test]
#[ignore = "needs SLURM: run it under scripts/with-slurm"]
fn cancel_ends_the_jobs_and_the_partitions_limit_is_checked() {
    let cluster = Cluster::new(GATED, 3);
    for (flags, cause) in [
        ("--time-limit 3h", "no run can ever fit"),
        ("--walltime 3:00:00", "never start"),
    ] {
        let line = format!("slurm submit s.toml {flags}");
        assert!(
            expect_exit(2, cluster.scratch.path(), &words(&line))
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
    let (_, scripts) = dry_run(dir.path(), "--static --runs-per-task 1");
    assert!(
        scripts.contains("--array=0-749%2") && scripts.contains("$((750 + SLURM_ARRAY_TASK_ID))")
    );
    assert!(!scripts.contains("coordinator"));

    for (flags, cause) in [
        ("--walltime 60", "no run can ever fit"),
        ("--walltime soon", "not a walltime"),
        ("--sbatch=--time=5", "use --walltime"),
        ("--runs-per-task 2", "needs --static"),
    ] {
        let (code, error) = dry_run(dir.path(), flags);
        assert!(code == Some(2) && error.contains(cause), "{error}");
    }
}
