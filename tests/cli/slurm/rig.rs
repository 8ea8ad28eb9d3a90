//! A study of shell scripts on the cluster of `scripts/with-slurm`.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
    sync::Mutex,
    thread::sleep,
    time::{Duration, Instant},
};

use tempfile::TempDir;

use crate::{expect_exit, support::*};

/// Hard on shells, on `#SBATCH` lines and on SLURM's file name patterns.
pub const OUT: &str = r#"my runs/it's "100%j" $HOME #1"#;
pub const ANSWER: &str = r#"echo '{"node_count": {seed}}'"#;
/// Notes its job and seed, and ends once the gate is open. Like many solvers, it answers SIGTERM by
/// exiting with success.
pub const GATED: &str = r#"trap 'exit 0' TERM
echo "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID} {seed}" >> starts
until [ -e go ]; do sleep 0.5; done; echo '{"node_count": {seed}}'"#;
const LONGEST_WAIT: Duration = Duration::from_secs(420);

pub struct Rig {
    scratch: TempDir,
    pub out: PathBuf,
}

impl Rig {
    pub fn new(body: &str, seeds: usize) -> Self {
        Self::with_solver(&script("gated", body), seeds)
    }

    pub fn with_solver(table: &str, seeds: usize) -> Self {
        assert!(
            env::var_os("WITH_SLURM_INSIDE").is_some(),
            "run this under scripts/with-slurm"
        );
        let head = format!("seeds = '1-{seeds}'\nmemory_limit = '200M'\ntime_limit = '90s'\n");
        let scratch = with_study(&[head, table.into()]);
        let out = scratch.path().join(OUT);
        Self { scratch, out }
    }

    pub fn dir(&self) -> &Path {
        self.scratch.path()
    }

    /// A submission that fails, in place of waiting for ever.
    pub fn submission(&self, flags: &str) -> Command {
        let mut command = Command::new("timeout");
        command.args([
            &LONGEST_WAIT.as_secs().to_string(),
            env!("CARGO_BIN_EXE_minclue"),
        ]);
        command
            .args(words("slurm submit s.toml --out"))
            .arg(OUT)
            .args(words(flags));
        command.current_dir(self.dir());
        command
    }

    #[track_caller]
    pub fn submit(&self, flags: &str) -> (String, String) {
        self.expect(0, &mut self.submission(flags))
    }

    /// Standard output and standard error.
    #[track_caller]
    pub fn expect(&self, code: i32, command: &mut Command) -> (String, String) {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(
            output.status.code(),
            Some(code),
            "{stdout}\n{stderr}\n{}",
            self.logs()
        );
        (stdout, stderr)
    }

    pub fn call(&self, subcommand: &str) -> (String, String) {
        expect_exit(0, self.dir(), &[subcommand, OUT])
    }

    /// The job and the seed of each run that has started.
    pub fn starts(&self, at_least: usize) -> Vec<(String, String)> {
        wait_for("runs to start", || {
            let text = fs::read_to_string(self.dir().join("starts")).ok()?;
            let starts = text.lines().flat_map(|line| line.split_once(' '));
            let starts = Vec::from_iter(starts.map(|(job, seed)| (job.into(), seed.into())));
            (starts.len() >= at_least).then_some(starts)
        })
    }

    pub fn open_gate(&self) {
        fs::write(self.dir().join("go"), "").unwrap();
    }

    #[track_caller]
    pub fn wait_for_status(&self, wanted: impl Fn(&str) -> bool) -> String {
        let start = Instant::now();
        loop {
            let status = self.call("status").0;
            if wanted(&status) {
                return status;
            }
            assert!(
                start.elapsed() < LONGEST_WAIT / 3,
                "{status}\n{}",
                self.logs()
            );
            sleep(Duration::from_secs(1));
        }
    }

    /// Those of all its jobs.
    pub fn logs(&self) -> String {
        let entries = |dir: PathBuf| {
            fs::read_dir(dir)
                .into_iter()
                .flatten()
                .map(|it| it.unwrap().path())
        };
        let logs = entries(self.out.join("slurm")).flat_map(entries);
        let logs = logs.filter(|it| it.extension().is_some_and(|it| it == "log"));
        String::from_iter(
            logs.map(|it| format!("==> {it:?}\n{}", fs::read_to_string(&it).unwrap())),
        )
    }

    pub fn requeues(&self) -> usize {
        self.logs()
            .matches("this job goes back to the queue")
            .count()
    }

    /// Every run is solved once, the report is written, and no job is left.
    #[track_caller]
    pub fn assert_complete(&self, seeds: usize) {
        self.wait_for_status(|status| status.starts_with("finished") && !status.contains("jobs:"));
        let expected = Vec::from_iter((1..=seeds).map(|seed| format!("solved,{seed}")));
        assert_eq!(
            table(&self.out, "status node_count"),
            expected,
            "{}",
            self.logs()
        );
        assert!(self.out.join("summary.csv").exists());
    }
}

pub fn slurm(line: &str) -> String {
    let line = words(line);
    let output = Command::new(line[0]).args(&line[1..]).output().unwrap();
    assert!(output.status.success(), "{line:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Makes an account with these limits, and waits until the controller knows of it.
pub fn account(name: &str, limits: &str) {
    // slurmdbd loses accounts that are added at the same moment.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    slurm(&format!(
        "sacctmgr -i add account {name} cluster=test {limits}"
    ));
    slurm(&format!(
        "sacctmgr -i add user root account={name} cluster=test"
    ));
    wait_for("the account", || {
        sleep(Duration::from_millis(300));
        let known = slurm(&format!(
            "scontrol show assoc_mgr flags=assoc accounts={name}"
        ));
        known.contains("UserName=root").then_some(())
    });
}

pub fn job_ids(submitted: &str) -> Vec<&str> {
    (submitted.lines())
        .map(|line| words(line)[2].trim_end_matches(':'))
        .collect()
}
