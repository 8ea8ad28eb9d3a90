//! Times that are fair, or marked as not.

use std::{fs, path::Path, process::Command};

use crate::{expect_exit, support::*};

const BUSY: &str = "timeout 1 sh -c \"while :; do :; done\" || true";

/// Two busy loops on one CPU, and a study beside them on the same.
fn run_beside_others(dir: &Path, flags: &str) -> (String, String) {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let allowed = status
        .split_once("Cpus_allowed_list:")
        .unwrap()
        .1
        .trim_start();
    let cpu = allowed
        .split(|it: char| !it.is_ascii_digit())
        .next()
        .unwrap();
    let pinned = || {
        let mut command = Command::new("taskset");
        command.args(["-c", cpu]).current_dir(dir);
        command
    };
    let rival = || {
        Background(
            pinned()
                .args(["sh", "-c", "while :; do :; done"])
                .spawn()
                .unwrap(),
        )
    };
    let _rivals = [rival(), rival()];
    let mut run = pinned();
    run.arg(env!("CARGO_BIN_EXE_minclue"))
        .args(words("run s.toml --out out --workers 1"));
    let output = run.args(flags.split_whitespace()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr]
        .map(|it| String::from_utf8(it).unwrap())
        .into()
}

#[test]
fn a_busy_run_beside_others_is_marked_and_a_sleeping_one_is_not() {
    let study = format!(
        "instances = '{NINE}'\ntime_limit = '2s'\n\
        [[solver]]\nname = 'asleep'\nshell = 'sleep 1.5'\n\
        [[solver]]\nname = 'parent'\nshell = 'echo >> starts; {BUSY}'\n\
        [[solver]]\nname = 'ours'\nmethod = 'search'\ncuts = 5000000\n"
    );
    let dir = with_files(&[("s.toml", &study)]);
    let (summary, log) = run_beside_others(dir.path(), "");
    let lost = table(&dir.path().join("out"), "cpu_wait");
    let lost = Vec::from_iter(lost.iter().map(|it| it.parse::<f64>().unwrap()));
    assert!(lost[0] < 0.15 && lost[1] > 0.3 && lost[2] > 0.6, "{lost:?}");
    assert_eq!(log.matches("disturbed: lost").count(), 2, "{log}");
    for text in [&log, &expect_exit(0, dir.path(), &words("status out")).0] {
        assert!(text.contains("--retry disturbed"), "{text}");
    }
    assert!(summary.contains("disturbed"), "{summary}");
    let (_, log) = expect_exit(
        0,
        dir.path(),
        &words("run s.toml --out out --retry disturbed"),
    );
    assert!(log.contains("Runs to retry: 2"), "{log}");
}

#[test]
fn the_cpu_clock_counts_all_processes_and_no_waiting() {
    let spin = "sh -c \"while :; do :; done\"";
    let dir = with_study(&[
        "clock = 'cpu'\ntime_limit = '0.5s'\n".into(),
        "[[solver]]\nname = 'asleep'\nshell = 'sleep 1'\n".into(),
        format!("[[solver]]\nname = 'twins'\nshell = '{spin} & {spin}'\n"),
    ]);
    run_beside_others(dir.path(), "");
    let rows = rows(&dir.path().join("out"));
    assert_eq!(column(&rows, "status"), ["solved", "time_limit"]);
    assert!(
        rows[1]["cpu_time"].parse::<f64>().unwrap() >= 0.5,
        "{rows:?}"
    );
}

#[test]
fn a_solver_has_its_own_memory_limit_and_a_scratch_folder_that_outlasts_no_kill() {
    let dir = with_study(&[
        "time_limit = '1s'\n".into(),
        "[[solver]]\nname = 'own'\nmemory_limit = '77M'\n".into(),
        "shell = 'echo {scratch} > where; touch {scratch}/left; trap \"\" TERM; sleep 60'\n".into(),
        script("shared", "true"),
    ]);
    expect_exit(0, dir.path(), &words("run s.toml --out out"));
    assert_eq!(
        table(&dir.path().join("out"), "status memory_limit_mb"),
        ["time_limit,77", "solved,16384"]
    );
    let scratch = fs::read_to_string(dir.path().join("where")).unwrap();
    assert!(scratch.starts_with('/') && !Path::new(scratch.trim()).exists());
}
