//! Other people's solvers.

use std::{fs, path::Path};

use tempfile::TempDir;

use crate::{expect_exit, support::*};

/// Runs `s.toml`, and returns each config's row.
fn run(dir: &Path, flags: &str) -> impl Fn(&str) -> Row + use<> {
    expect_exit(0, dir, &words(&format!("run s.toml --out out {flags}")));
    let rows = rows(&dir.join("out"));
    move |config| (rows.iter().find(|row| row["config"] == config).unwrap()).clone()
}

fn cells<const N: usize>(row: Row, names: [&str; N]) -> [String; N] {
    names.map(|name| row[name].clone())
}

#[test]
fn status_and_bounds_come_from_json_or_patterns_or_the_exit_code() {
    let patterns = "[solver.patterns]\nbest_solution = 'best (\\S+)'\nnode_count = '(\\d+) nodes'\noptimal = 'proved'\n";
    let json = r#"{"status": "Optimal", "best_solution": 4, "node_count": 9, "puzzle": "1......2...34..."}"#;
    let dir = with_study(&[
        script(
            "json",
            &format!("echo '{{\"best_solution\": 7}}'; printf '%s' '{json}'"),
        ),
        script(
            "found",
            "echo best 6; echo best 4; echo best 5, 12 nodes >&2; echo proved",
        ) + patterns,
        script("unproved", "echo best 6") + patterns,
        script("plain", "true"),
        script(
            "failed",
            &format!("echo '{json}'; echo no licence >&2; exit 3"),
        ),
        script("sat", "exit 10") + "exit_codes = [10, 20]\n",
        script("odd", r#"echo '{"status": "splendid"}'"#),
        script("python", r#"echo "{'status': 'optimal'}""#),
    ]);
    let row = run(dir.path(), "");
    let figures = |name| {
        cells(
            row(name),
            ["status", "best_solution", "lower_bound", "node_count"],
        )
    };
    assert_eq!(figures("json"), ["optimal", "4", "4", "9"]);
    assert_eq!(figures("found"), ["optimal", "4", "4", "12"]);
    assert_eq!(figures("unproved"), ["unsolved", "6", "", ""]);
    assert_eq!(figures("plain"), ["solved", "", "", ""]);
    assert_eq!(
        cells(row("sat"), ["status", "method"]),
        ["solved", "command"]
    );
    for (name, cause) in [
        ("failed", "3 no licence"),
        ("odd", "splendid"),
        ("python", "not JSON"),
    ] {
        let [status, message] = cells(row(name), ["status", "message"]);
        assert!(status == "error" && message.contains(cause), "{message}");
    }
    expect_exit(0, dir.path(), &words("verify out"));
    let summary = fs::read_to_string(dir.path().join("out/summary.csv")).unwrap();
    assert!(
        summary.contains("\nplain,,1,1,") && summary.contains("\nunproved,,1,0,"),
        "{summary}"
    );
}

#[test]
fn arguments_meet_no_shell_and_output_goes_to_a_capped_log() {
    let dir = with_grids(&[("$(boom){seed}/..", FOUR)]);
    let study = "instances = 'grids.txt'\nseeds = [3, '5-6']\n[[solver]]\ncuts = 8\n\
        command = ['printf', '%s|', '{instance}', 'a b;*', '{grid}', '-c={cuts}', '{seed}']\n";
    let flood = script("flood", "echo first; head -c 3000000 /dev/zero; echo last");
    fs::write(dir.path().join("s.toml"), format!("{study}{flood}")).unwrap();
    let _ = run(dir.path(), "");
    assert_eq!(
        column(&rows(&dir.path().join("out")), "seed"),
        words("3 5 6 3 5 6")
    );

    let log = |name| fs::read_to_string(dir.path().join("out/logs").join(name)).unwrap();
    let expected = format!("$(boom){{seed}}/..|a b;*|{FOUR}|-c=8|5|");
    assert_eq!(log("1___boom__seed__.._printf-8_5.log"), expected);
    let flood = log("3___boom__seed__.._flood_3.log");
    assert!(flood.len() <= 1 << 20 && flood.contains("bytes left out"));
    assert!(flood.starts_with("first\n") && flood.ends_with("last\n"));
}

#[test]
fn a_time_limit_ends_the_whole_tree_and_keeps_the_bounds() {
    let stubborn = format!("trap '' TERM; echo '{{\"lower_bound\": 3}}'; {FAMILY}");
    let graceful = r#"trap 'echo "{\"status\": \"optimal\", \"lower_bound\": 2}"; exit 0' TERM; sleep 100 & wait"#;
    let dir = with_study(&[script("stubborn", &stubborn), script("graceful", graceful)]);
    let row = run(dir.path(), "--time-limit 1.5");
    assert_eq!(
        cells(row("stubborn"), ["status", "lower_bound"]),
        ["time_limit", "3"]
    );
    assert_eq!(
        cells(row("graceful"), ["status", "lower_bound"]),
        ["time_limit", "2"]
    );
    assert!(family(dir.path()).into_iter().all(is_gone));
}

#[test]
fn what_a_finished_program_leaves_running_is_killed() {
    let dir = with_study(&[script("daemon", "setsid sleep 100 & echo $! > pid")]);
    assert_eq!(run(dir.path(), "")("daemon")["status"], "solved");
    let pid = fs::read_to_string(dir.path().join("pid")).unwrap();
    assert!(is_gone(pid.trim().parse().unwrap()));
}

#[test]
fn memory_is_summed_over_the_tree() {
    // Each `dd` holds its block while nobody reads it.
    let hog = "dd if=/dev/zero bs=30M count=1 2>/dev/null";
    let dir = with_study(&[
        script("one", &format!("{hog} | sleep 1")),
        script(
            "three",
            &format!("for _ in 1 2 3; do ({hog} | sleep 100 &); done; sleep 100"),
        ),
    ]);
    let row = run(dir.path(), "--memory-limit 70M");
    let peak = |name| row(name)["peak_memory_mb"].parse::<f64>().unwrap();
    assert_eq!(
        [&row("one")["status"], &row("three")["status"]],
        ["solved", "memory_limit"]
    );
    assert!((30.0..45.0).contains(&peak("one")) && peak("three") > 70.0);
}

#[test]
fn retry_reruns_rows_by_status_under_new_limits() {
    let slow = script("slow", "echo >> slow; [ {time_limit} = 60 ] || sleep 100");
    let dir = with_study(&[script("fast", "echo >> fast"), slow]);
    let starts = |name| fs::read(dir.path().join(name)).unwrap().len();
    assert_eq!(
        run(dir.path(), "--time-limit 2")("slow")["status"],
        "time_limit"
    );

    for flags in ["--retry time_limit,error", "--retry time_limit", ""] {
        let row = run(dir.path(), &format!("--time-limit 1m {flags}"));
        assert_eq!(
            cells(row("slow"), ["status", "time_limit"]),
            ["solved", "60"]
        );
        assert_eq!(
            cells(row("fast"), ["status", "time_limit"]),
            ["solved", "2"]
        );
        assert_eq!([starts("fast"), starts("slow")], [1, 2]);
    }
}

#[test]
fn a_program_that_kills_its_worker_is_given_up() {
    let dir = with_study(&[
        script("poison", "kill -9 $PPID; sleep 100"),
        script("next", "true"),
    ]);
    let row = run(dir.path(), "--workers 1");
    assert_eq!(cells(row("poison"), ["status", "attempts"]), ["error", "3"]);
    assert_eq!(row("next")["status"], "solved");
}

#[test]
fn bad_commands_are_refused_with_their_line() {
    for (keys, cause) in [
        ("command = './solver {grid}'", "a command is a list"),
        ("command = ['./absent']", "missing or not executable"),
        ("command = ['absent-solver']", "not on PATH"),
        (
            "command = ['true', '--in={gird}']",
            "{gird} is no placeholder",
        ),
        ("command = ['true', '{cuts}']", "needs `cuts`"),
        ("command = ['true']\nmethod = 'search'", "not both"),
        ("command = ['true']\nkernel = 'avx2'", "no key \"kernel\""),
        (
            "command = ['true']\npatterns.node_count = 'nodes'",
            "needs a (group)",
        ),
        ("command = ['true']\npatterns.nodes = '(.)'", "node_count"),
        (
            "command = ['true']\npatterns.optimal = '('",
            "unclosed group",
        ),
        ("exit_codes = [1]", "need a `command`"),
    ] {
        let dir: TempDir = with_study(&[format!("[[solver]]\n{keys}\n")]);
        let (_, error) = expect_exit(2, dir.path(), &words("run s.toml"));
        assert!(
            error.contains("s.toml, line ") && error.contains(cause),
            "{error}"
        );
    }
}
