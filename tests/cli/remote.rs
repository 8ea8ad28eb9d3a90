//! `serve`, `worker`, `status` and `cancel`.

use std::{fs, path::Path, process::Command, thread::sleep, time::Duration};

use serde_json::Value;

use crate::{expect_exit, support::*};

const SERVE: &str = "serve s.toml --out out --listen 127.0.0.1:0";
/// Counts its starts, and ends once the file `go` exists.
const GATED: &str = "echo >> starts; until [ -e go ]; do sleep 0.02; done; echo > ended";

fn status(dir: &Path) -> Value {
    wait_for("the run directory", || {
        dir.join("out/journal").exists().then_some(())
    });
    serde_json::from_str(&expect_exit(0, dir, &words("status out --json")).0).unwrap()
}

fn starts(dir: &Path) -> usize {
    fs::read(dir.join("starts")).map_or(0, |lines| lines.len())
}

fn wait_for_start(dir: &Path, count: usize) {
    wait_for("a run to start", || (starts(dir) >= count).then_some(()));
}

fn open_gate(dir: &Path) {
    fs::write(dir.join("go"), "").unwrap();
    wait_for("the run to end", || {
        dir.join("ended").exists().then_some(())
    });
}

#[test]
fn workers_come_and_go_and_a_late_one_exits_at_once() {
    let scratch = with_study(&[script("gated", GATED), script("plain", "true")]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, SERVE);
    assert_eq!(status(dir)["waiting"], 2);
    let mut first = Background::start(dir, "worker out");
    wait_for_start(dir, 1);
    assert_eq!(status(dir)["running"][0]["run"], "a gated");
    let (table, _) = expect_exit(0, dir, &words("status out"));
    assert!(
        table.contains("0 of 2 runs done") && table.contains("a gated"),
        "{table}"
    );
    for second in [SERVE, "run s.toml --out out"] {
        assert!(expect_exit(2, dir, &words(second)).1.contains("in use"));
    }

    signal("TERM", first.pid());
    assert_eq!(first.exit_code(), Some(143));
    assert_eq!(status(dir)["waiting"], 2, "its run is back at once");

    fs::create_dir(dir.join("far")).unwrap();
    fs::copy(dir.join("out/access.json"), dir.join("far/copy")).unwrap();
    let mut second = Background::start(dir, "worker far/copy");
    open_gate(dir);
    let (lines, _) = expect_exit(0, dir, &words("status out --watch --json"));
    assert!(
        lines
            .lines()
            .last()
            .unwrap()
            .contains(r#""state":"finished""#)
    );
    assert_eq!([serve.exit_code(), second.exit_code()], [Some(0); 2]);
    assert_eq!(column(&rows(&dir.join("out")), "status"), ["solved"; 2]);
    assert!(dir.join("out/summary.csv").exists());
    expect_exit(0, dir, &words("worker out --patience 1ms"));
}

#[test]
fn cancel_stops_everything_and_the_study_can_go_on() {
    let scratch = with_study(&[script("plain", "true"), script("gated", GATED)]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, SERVE);
    status(dir);
    let mut worker = Background::start(dir, "worker out");
    wait_for_start(dir, 1);
    expect_exit(0, dir, &words("cancel out"));
    assert_eq!([serve.exit_code(), worker.exit_code()], [Some(1), Some(0)]);
    assert_eq!(status(dir)["state"], "cancelled");
    let (_, log) = expect_exit(0, dir, &words("report out"));
    assert!(log.contains("1 of 2 runs are missing: a gated"), "{log}");

    fs::write(dir.join("go"), "").unwrap();
    expect_exit(0, dir, &words("run s.toml --out out"));
    assert_eq!(status(dir)["statuses"]["solved"], 2);
}

#[test]
fn a_finished_result_outlasts_its_coordinator_and_even_its_worker() {
    for worker_gives_up in [false, true] {
        let scratch = with_study(&[script("gated", GATED)]);
        let dir = scratch.path();
        let serve = Background::start(dir, SERVE);
        wait_for("the access file", || {
            dir.join("out/access.json").exists().then_some(())
        });
        let patience = if worker_gives_up { "1s" } else { "1m" };
        let mut worker = Background::start(dir, &format!("worker out --patience {patience}"));
        wait_for_start(dir, 1);
        drop(serve);
        open_gate(dir);
        if worker_gives_up {
            assert_eq!(worker.exit_code(), Some(1));
        }
        expect_exit(0, dir, &words("serve --resume out --listen 127.0.0.1:0"));
        assert_eq!(column(&rows(&dir.join("out")), "status"), ["solved"]);
        assert_eq!(starts(dir), 1);
    }
}

#[test]
fn no_process_outlives_a_killed_worker() {
    for victim in ["command", "group", "worker", "both"] {
        let scratch = with_study(&[script("family", FAMILY)]);
        let _serve = Background::start(scratch.path(), SERVE);
        status(scratch.path());
        let command = Background::start(scratch.path(), "worker out");
        let mut family = family(scratch.path());
        let worker = command.worker();
        match victim {
            "command" => signal("KILL", command.pid()),
            "group" => signal("KILL", -command.pid()),
            "worker" => signal("KILL", worker),
            _ => {
                for name in ["STOP", "KILL"] {
                    signal(name, worker);
                    signal(name, command.pid());
                }
                // Only the kernel is left to act, and it knows only the process group.
                let daemon = family.pop().unwrap();
                if !is_gone(daemon) {
                    signal("KILL", daemon);
                }
            }
        }
        family.into_iter().chain([worker]).for_each(wait_until_gone);
    }
}

#[test]
fn a_run_that_was_suspended_is_made_again() {
    let scratch = with_study(&[script("gated", GATED)]);
    let dir = scratch.path();
    let mut run = Background::start(dir, "run s.toml --out out --time-limit 2s");
    wait_for_start(dir, 1);
    signal("STOP", run.worker());
    sleep(Duration::from_millis(2500));
    fs::write(dir.join("go"), "").unwrap();
    signal("CONT", run.worker());
    assert_eq!(run.exit_code(), Some(0));
    let row = &rows(&dir.join("out"))[0];
    assert_eq!([&row["status"], &row["attempts"]], ["solved", "2"]);
}

#[test]
fn a_worker_takes_only_what_fits_its_walltime() {
    let scratch = with_study(&[script("plain", "echo >> starts")]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, &format!("{SERVE} --time-limit 90s"));
    status(dir);
    let (_, log) = expect_exit(0, dir, &words("worker out --walltime 1:35"));
    assert!(log.contains("No run fits") && starts(dir) == 0, "{log}");
    expect_exit(0, dir, &words("worker out --walltime 2"));
    assert_eq!((serve.exit_code(), starts(dir)), (Some(0), 1));
}

#[test]
fn a_worker_that_lacks_the_solver_stops_and_leaves_the_runs_to_others() {
    let body = "[ -z \"$BARE\" ] && [ {seed} != 1 ] || exec no-such-solver";
    let scratch = with_study(&["seeds = '1-3'\n".into(), script("wrapped", body)]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, SERVE);
    status(dir);
    let bare = crate::minclue(dir, &words("worker out"))
        .env("BARE", "1")
        .output();
    assert_eq!(bare.unwrap().status.code(), Some(1));
    let status = status(dir);
    let cause = status["last_failure"]["cause"].as_str().unwrap();
    assert!(
        status["waiting"] == 3 && cause.contains("no-such-solver"),
        "{status}"
    );

    // Where the config has worked, the same failure is the run's own.
    expect_exit(0, dir, &words("worker out"));
    assert_eq!(serve.exit_code(), Some(0));
    assert_eq!(
        table(&dir.join("out"), "status"),
        ["error", "solved", "solved"]
    );
}

#[test]
fn what_a_solver_says_blames_no_host() {
    let scratch = with_study(&["seeds = '1-2'\n".into(), script("licensed", NO_LICENCE)]);
    let dir = scratch.path();
    let mut serve = Background::start(dir, &format!("{SERVE} --lease 6s"));
    status(dir);
    expect_exit(0, dir, &words("worker out"));
    assert_eq!(serve.exit_code(), Some(0));
    assert_eq!(
        table(&dir.join("out"), "status message"),
        ["error,cannot start licence server"; 2]
    );
}

#[test]
fn a_run_with_no_limit_goes_back_when_a_workers_time_is_up() {
    let scratch = with_study(&["time_limit = 'none'\n".into(), script("gated", GATED)]);
    let dir = scratch.path();
    let _serve = Background::start(dir, SERVE);
    status(dir);
    expect_exit(0, dir, &words("worker out --walltime 0:13"));
    assert!(starts(dir) == 1 && status(dir)["waiting"] == 1);
}

#[test]
fn a_coordinator_that_took_over_from_a_crashed_host_keeps_others_out_once_its_lock_is_gone() {
    let scratch = with_study(&[script("plain", "true")]);
    let (dir, out) = (scratch.path(), scratch.path().join("out"));
    let mut first = Background::start(dir, SERVE);
    status(dir);
    expect_exit(0, dir, &words("cancel out"));
    assert_eq!(first.exit_code(), Some(1));
    let journal = fs::File::open(out.join("journal")).unwrap();
    journal.lock().unwrap();
    fs::write(out.join("owner"), "elsewhere 1 7\n").unwrap();
    let owner = fs::File::options().write(true).open(out.join("owner"));
    (owner.unwrap().set_modified(std::time::UNIX_EPOCH)).unwrap();

    let _successor = Background::start(dir, SERVE);
    wait_for("the successor", || {
        let access = fs::read_to_string(out.join("access.json")).ok()?;
        access.contains("serving").then_some(())
    });
    journal.unlock().unwrap();
    let (_, error) = expect_exit(2, dir, &words("run s.toml --out out"));
    assert!(error.contains("in use"), "{error}");
}

#[test]
fn a_wrong_token_or_path_is_a_clear_error() {
    let scratch = with_study(&[script("plain", "true")]);
    let dir = scratch.path();
    let _serve = Background::start(dir, SERVE);
    let access = wait_for("the access file", || {
        fs::read_to_string(dir.join("out/access.json")).ok()
    });
    fs::write(
        dir.join("wrong"),
        access.replace(r#""token": ""#, r#""token": "0"#),
    )
    .unwrap();
    for (code, line, cause) in [
        (1, "worker wrong", "needs the run's token"),
        (2, "worker s.toml", "cannot read the access file"),
        (2, "worker typo --patience 1ms", "neither a run directory"),
        (2, "status typo", "not a run directory"),
        (2, "cancel typo", "not a run directory"),
        (2, "serve --resume typo", "not a run directory"),
        (2, "run s.toml --retry error", "no study to retry"),
        (2, "run s.toml --retry slow", "not a status"),
        (2, "run s.toml --seeds 1,0-2", "listed twice"),
    ] {
        let (_, error) = expect_exit(code, dir, &words(line));
        assert!(error.contains(cause), "{line}: {error}");
    }
}

/// Runs a script in namespaces of its own, with the binary as `$0`.
fn isolated(dir: &Path, script: &str) {
    let mut unshare = Command::new("timeout");
    unshare.args([
        "120",
        "unshare",
        "--net",
        "--mount",
        "sh",
        "-exc",
        script,
        env!("CARGO_BIN_EXE_minclue"),
    ]);
    let output = unshare.current_dir(dir).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
#[ignore = "needs root and iproute2"]
fn a_worker_on_another_host_finds_the_address_that_it_can_reach() {
    let dir = with_study(&[script("plain", "true")]);
    let script = r#"
        ip link set lo up
        ip addr add 192.0.2.1/32 dev lo
        mount -t tmpfs none /run
        ip netns add node
        ip link add near type veth peer name far netns node
        ip addr add 198.51.100.1/24 dev near
        ip link set near up
        ip -n node addr add 198.51.100.2/24 dev far
        ip -n node link set far up
        timeout 60 "$0" serve s.toml --out out &
        until [ -e out/access.json ]; do kill -0 $!; sleep 0.05; done
        grep -q 192.0.2.1: out/access.json
        ip netns exec node "$0" worker out --patience 30s
        wait $!"#;
    isolated(dir.path(), script);
    assert_eq!(column(&rows(&dir.path().join("out")), "status"), ["solved"]);
}

#[test]
#[ignore = "needs root and iproute2"]
fn a_full_disk_is_a_clear_error_and_the_study_resumes() {
    let dir = with_study(&[script("plain", "true")]);
    let script = r#"
        ip link set lo up
        mkdir disk
        mount -t tmpfs -o size=64k none disk
        "$0" run s.toml --seeds 1-300 --out disk/out 2>error || echo $? >code
        cp disk/out/journal before
        mount -o remount,size=8m disk
        "$0" run s.toml --seeds 1-300 --out disk/out
        cp -r disk/out out"#;
    isolated(dir.path(), script);
    let read = |name| fs::read_to_string(dir.path().join(name)).unwrap();
    assert!(read("code") == "1\n" && read("error").contains("the disk or your quota is full"));
    let before = read("before");
    let whole_lines = before.rsplit_once('\n').unwrap().0;
    assert!(whole_lines.lines().count() > 10 && read("out/journal").starts_with(whole_lines));
    assert_eq!(
        column(&rows(&dir.path().join("out")), "status"),
        ["solved"; 300]
    );
}
