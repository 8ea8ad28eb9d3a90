//! `--extend`, `--reparse` and `--allow-changed`.

use std::{
    fs::{self, File},
    os::unix::fs::PermissionsExt,
    path::Path,
};

use tempfile::TempDir;

use crate::{expect_exit, minclue, released, support::*};

const SOLVER: &str = "echo \"$1 $2 $3\" >> starts; cat \"$1\"\n";

fn write_study(dir: &Path, files: &str, modes: &str, seeds: &str) {
    let command = "command = ['sh', 'solve', '{file}', '{mode}', '{seed}']";
    let limits = "time_limit = '20s'\nmemory_limit = '200M'";
    let study = format!(
        "files = {files}\nseeds = {seeds}\n{limits}\n[[solver]]\n{command}\nparameters.mode = {modes}\n"
    );
    fs::write(dir.join("s.toml"), study).unwrap();
}

fn small_study() -> TempDir {
    let dir = with_files(&[
        ("solve", SOLVER),
        ("m/x/b.txt", "{\"best_solution\": 2}"),
        ("m/y/a.txt", "{\"best_solution\": 1}"),
    ]);
    write_study(dir.path(), "'m/x'", "['slow']", "[5]");
    dir
}

fn starts(dir: &Path) -> usize {
    fs::read_to_string(dir.join("starts"))
        .unwrap()
        .lines()
        .count()
}

fn call(status: i32, dir: &Path, line: &str) -> String {
    expect_exit(status, dir, &words(&format!("{line} s.toml --out out"))).1
}

/// Grows the finished [`small_study`] along every axis, each time with the new before the old.
fn extend(dir: &Path, command: &str) {
    let (out, first) = (dir.join("out"), rows(&dir.join("out")).remove(0));
    write_study(dir, "['m/y', 'm/x']", "['fast', 'slow']", "[4, 5]");
    let refusal = call(2, dir, command);
    assert!(
        refusal.contains("--extend") && refusal.contains("added: sh-fast"),
        "{refusal}"
    );
    call(0, dir, &format!("{command} --extend"));
    call(0, dir, command);
    let expected = ["b,2", "y/a,1"]
        .map(|it| ["slow,5", "slow,4", "fast,5", "fast,4"].map(|run| format!("{it},{run}")));
    assert_eq!(
        table(&out, "instance best_solution mode seed"),
        expected.concat()
    );
    assert!(
        first
            .iter()
            .all(|(name, cell)| rows(&out)[0][name] == *cell)
    );
    assert_eq!(
        (starts(dir), fs::read_dir(out.join("logs")).unwrap().count()),
        (8, 8)
    );
}

#[test]
fn an_extension_runs_only_what_is_new_and_keeps_every_row() {
    let dir = small_study();
    call(0, dir.path(), "run");
    extend(dir.path(), "run");
    write_study(dir.path(), "'m/y'", "['fast', 'slow']", "[4, 5, 6]");
    assert!(call(2, dir.path(), "run --extend").contains("instances removed: b"));
}

#[test]
fn serve_extends_too() {
    let dir = small_study();
    call(0, dir.path(), "run");
    write_study(dir.path(), "'m/x'", "['slow']", "[4, 5]");
    let mut serve = Background::start(
        dir.path(),
        "serve s.toml --out out --extend --listen 127.0.0.1:0 --lease 1s",
    );
    let is_serving = || {
        fs::read_to_string(dir.path().join("out/access.json"))
            .ok()?
            .contains("127.0.0.1")
            .then_some(())
    };
    wait_for("the coordinator", is_serving);
    expect_exit(0, dir.path(), &words("worker out"));
    assert_eq!(serve.exit_code(), Some(0));
    assert_eq!(table(&dir.path().join("out"), "seed"), ["5", "4"]);
}

#[test]
fn a_changed_script_or_instance_is_refused_by_name_and_a_touched_one_is_not() {
    for (name, text, column) in [
        ("solve", SOLVER.replace("cat ", "tac "), "program_hash"),
        ("m/x/b.txt", "{\"best_solution\": 3}".into(), "file_hash"),
    ] {
        let dir = small_study();
        let path = dir.path().join(name);
        call(0, dir.path(), "run");
        fs::write(&path, fs::read(&path).unwrap()).unwrap();
        call(0, dir.path(), "run");

        let modified = path.metadata().unwrap().modified().unwrap();
        fs::write(&path, text).unwrap();
        File::open(&path).unwrap().set_modified(modified).unwrap();
        write_study(dir.path(), "'m/x'", "['slow']", "[5, 6]");
        let (_, resumed) = expect_exit(2, dir.path(), &words("serve --resume out"));
        for refusal in [call(2, dir.path(), "run --extend"), resumed] {
            assert!(
                refusal.contains(name) && refusal.contains("--allow-changed"),
                "{refusal}"
            );
        }
        call(0, dir.path(), "run --extend --allow-changed");
        call(0, dir.path(), "run");
        let hashes = table(&dir.path().join("out"), column);
        assert!(hashes.len() == 2 && hashes[0] != hashes[1], "{hashes:?}");
    }
}

#[test]
fn a_file_too_large_to_hash_at_the_start_is_checked_by_the_hash_of_its_run() {
    let dir = with_files(&[("s.toml", "files = 'big'\n[[solver]]\ncommand = ['true']\n")]);
    let write = |byte| {
        let file = File::create(dir.path().join("big")).unwrap();
        file.set_len(33 << 20).unwrap();
        std::os::unix::fs::FileExt::write_at(&file, &[byte], 20 << 20).unwrap();
    };
    write(1);
    call(0, dir.path(), "run");
    write(2);
    assert!(call(2, dir.path(), "run").contains("big"));
    write(1);
    call(0, dir.path(), "run");
}

#[test]
fn reparsing_mends_rows_from_their_logs_and_runs_nothing() {
    let flood = "echo cost 9; head -c 600000 /dev/zero; echo; echo cost 4; head -c 1200000 /dev/zero; echo; echo done";
    let solvers = [
        (
            "plain",
            "printf 'cost '; sleep 0.1; echo cost 8 >&2; sleep 0.1; echo 4, 12 steps; echo done",
        ),
        (
            "killed",
            "echo cost 5; echo done; [ {seed} = 0 ] && sleep 100",
        ),
        ("coded", "echo cost 4; echo done; exit 10"),
        ("failed", "echo cost 4; echo done; exit 3"),
        ("silent", "true"),
        ("cut", flood),
        ("lost", "echo cost 4; echo done"),
    ];
    let study = |keys: &str| {
        let each =
            solvers.map(|(name, body)| script(name, &format!("echo >> starts; {body}")) + keys);
        format!("instances = '{FOUR}'\ntime_limit = '3s'\n{}", each.concat())
    };
    let dir = with_files(&[(
        "s.toml",
        &study("patterns = { best_solution = 'best (.)', optimal = 'proved' }\n"),
    )]);
    let (dir, out) = (dir.path(), &dir.path().join("out"));
    call(0, dir, "run");
    let measured = table(out, "runtime cpu_time peak_memory_mb program_hash");
    fs::remove_file(out.join("logs/6_0_lost_0.log")).unwrap();

    let mended = "patterns = { best_solution = 'cost (.)', optimal = 'done' }\ncolumns.steps = '(\\d+) steps'\nexit_codes = [0, 10]\n";
    fs::write(dir.join("s.toml"), study(mended)).unwrap();
    assert!(call(2, dir, "run").contains("--reparse"));
    let log = call(0, dir, "run --reparse");
    assert!(
        log.contains("5_0_cut_0.log: the log is cut after byte 524288")
            && log.contains("6_0_lost_0.log"),
        "{log}"
    );
    call(0, dir, "run");
    assert_eq!(
        table(out, "config status best_solution steps"),
        [
            "plain,optimal,4,12",
            "killed,time_limit,5,",
            "coded,optimal,4,",
            "failed,error,4,",
            "silent,unsolved,,",
            "cut,optimal,,",
            "lost,unsolved,,"
        ]
    );
    assert_eq!(
        table(out, "runtime cpu_time peak_memory_mb program_hash"),
        measured
    );
    assert_eq!(starts(dir), solvers.len());

    fs::write(
        dir.join("s.toml"),
        study(mended).replace("exit 3", "exit 0"),
    )
    .unwrap();
    assert!(call(2, dir, "run --reparse").contains("configs changed: failed"));
}

#[test]
fn reparsing_with_the_same_patterns_changes_no_finding_of_a_cut_or_mixed_log() {
    let filler = "head -c 700000 /dev/zero; echo";
    let amid = |text: &str| {
        format!(
            r#"echo '{{"status": "optimal", "best_solution": 9}}'; {filler}; echo '{text}'; {filler}"#
        )
    };
    let chatter = r#"echo '{"status": "time_limit"}'; for _ in $(seq 250); do echo; sleep 0.001; echo >&2; done; echo '{"status": "optimal"}' >&2"#;
    let dir = with_study(&[
        script("failed", &amid(r#"{"status": "error"}"#)),
        script("broken", &amid("{status: stopped}")),
        script(
            "better",
            &amid(r#"{"best_solution": 11, "lower_bound": 11, "sense": "max"}"#),
        ),
        script("mixed", chatter),
    ]);
    let findings = || {
        table(
            &dir.path().join("out"),
            "status best_solution lower_bound sense",
        )
    };
    for flags in ["", "--reparse", "--reparse"] {
        call(0, dir.path(), &format!("run {flags}"));
        assert_eq!(
            findings(),
            [
                "error,9,,min",
                "error,9,,min",
                "optimal,11,11,max",
                "time_limit,,,min"
            ]
        );
    }
}

#[test]
fn programs_and_settings_that_parameters_or_wrappers_name_are_hashed() {
    let study = format!(
        "instances = '{FOUR}'\n[[solver]]\ncommand = ['./{{build}}', '{{settings}}']\nparameters = {{ build = 'one', settings = 'fast.set' }}\n\
        [[solver]]\ncommand = ['sh', '-c', 'tool']\nenv.PATH = 'bin:/usr/bin:/bin'\n"
    );
    let (names, text) = (["one", "fast.set", "bin/tool"], "#!/bin/sh\n");
    let dir = with_files(
        &[
            &[("s.toml", study.as_str())],
            &names.map(|it| (it, text))[..],
        ]
        .concat(),
    );
    for name in names {
        fs::set_permissions(dir.path().join(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    call(0, dir.path(), "run");
    assert_eq!(
        table(&dir.path().join("out"), "config status"),
        ["command-one-fast.set,solved", "sh,solved"]
    );
    for name in names {
        fs::write(dir.path().join(name), "#!/bin/sh\ntrue\n").unwrap();
        assert!(
            call(2, dir.path(), "run")
                .contains(&format!("{} of ", name.trim_start_matches("bin/")))
        );
        call(0, dir.path(), "run --allow-changed");
    }
    fs::remove_file(dir.path().join("fast.set")).unwrap();
    assert!(call(2, dir.path(), "run").contains("(gone)"));
    call(0, dir.path(), "run --allow-changed");
    call(0, dir.path(), "run");
}

#[test]
fn a_released_directory_is_reparsed_and_extended() {
    let dir = TempDir::new().unwrap();
    let out = released::copy("format-1-command", dir.path());
    let study = fs::read_to_string(released::fixture("format-1-study.toml")).unwrap();
    fs::write(
        dir.path().join("s.toml"),
        study.replace(r"(\d+) nodes", r"(\d)00 nodes"),
    )
    .unwrap();
    let mut command = minclue(
        dir.path(),
        &words("run /dev/stdin --out out --seeds 0-4 --extend --reparse"),
    );
    let output = command
        .stdin(File::open(dir.path().join("s.toml")).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(
        table(&out, "seed status best_solution node_count"),
        [
            "1,optimal,4,1",
            "2,time_limit,5,",
            "3,time_limit,5,",
            "4,time_limit,5,",
            "0,optimal,4,0"
        ]
    );
    assert_eq!(table(&out, "host")[..3], ["node1"; 3]);
}

mod slurm {
    use super::*;

    #[test]
    #[ignore = "needs scripts/with-slurm"]
    fn a_study_grows_under_a_coordinator() {
        grows("slurm submit --wait --workers 2");
    }

    #[test]
    #[ignore = "needs scripts/with-slurm"]
    fn a_study_grows_in_fixed_shards() {
        grows("slurm submit --wait --static --workers 2");
    }

    fn grows(submit: &str) {
        let scratch = small_study();
        let dir = scratch.path();
        call(0, dir, submit);
        extend(dir, submit);

        let study = fs::read_to_string(dir.join("s.toml")).unwrap();
        fs::write(dir.join("s.toml"), study + "columns.digit = '(\\d)'\n").unwrap();
        fs::write(dir.join("solve"), "false").unwrap();
        assert!(call(2, dir, &format!("{submit} --reparse")).contains("solve of sh-"));
        call(0, dir, &format!("{submit} --reparse --allow-changed"));
        assert_eq!(
            table(&dir.join("out"), "digit"),
            [["2"; 4], ["1"; 4]].concat()
        );
    }
}
