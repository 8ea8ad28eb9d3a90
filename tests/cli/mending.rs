//! Moving a study, looking into it, and making some of its runs again.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

use crate::{expect_exit, released::unpacked, support::*};

const STUDY: &str = "files = 'in'\ntime_limit = '1m'\n[[solver]]\nname = 'dfs'\n\
    command = ['sh', 'solve.sh', '{file}', '{rule}']\nparameters.rule = ['a', 'b']\n";

fn with_solver(study: &str, body: &str) -> TempDir {
    let dir = with_files(&[
        ("s.toml", study),
        ("solve.sh", &format!("echo >> starts\n{body}\n")),
    ]);
    fs::create_dir(dir.path().join("in")).unwrap();
    for name in ["p", "q"] {
        fs::write(dir.path().join("in").join(name), name).unwrap();
    }
    dir
}

fn starts(dir: &Path) -> usize {
    fs::read_to_string(dir.join("starts")).map_or(0, |it| it.len())
}

fn run(code: i32, dir: &Path, flags: &str) -> String {
    let (summary, log) = expect_exit(
        code,
        dir,
        &words(format!("run s.toml --out out {flags}").trim()),
    );
    summary + &log
}

/// Half of its runs are done, and it no longer lies where they were made.
fn moved_study() -> (TempDir, PathBuf) {
    let (old, home) = (with_solver(STUDY, "true"), TempDir::new().unwrap());
    run(0, old.path(), "");
    let journal = fs::read_to_string(old.path().join("out/journal")).unwrap();
    let mut results = 0;
    let kept = journal.split_inclusive('\n').filter(|line| {
        results += usize::from(line.contains(r#"{"result":"#));
        results <= 2
    });
    fs::write(old.path().join("out/journal"), String::from_iter(kept)).unwrap();
    // The last worker may have kept a copy of its result there.
    let _ = fs::remove_dir_all(old.path().join("out/shards"));
    let new = home.path().join("another place");
    fs::rename(old.path(), &new).unwrap();
    (home, new)
}

/// As its release left it, on another machine.
fn moved_release() -> TempDir {
    let dir = unpacked("format-1-files");
    fs::rename(dir.path().join("study.toml"), dir.path().join("s.toml")).unwrap();
    dir
}

fn finishes_moved_studies(command: &str) {
    let finish = |dir: &Path| expect_exit(0, dir, &words(&format!("{command} s.toml --out out")));
    let (_home, dir) = moved_study();
    finish(&dir);
    assert_eq!(
        (table(&dir.join("out"), "status"), starts(&dir)),
        (vec!["solved".to_owned(); 4], 6)
    );

    let dir = moved_release();
    let (out, measured) = (dir.path().join("out"), "instance seed runtime version");
    let old = table(&out, measured);
    finish(dir.path());
    let new = table(&out, measured);
    assert!(
        new.len() == old.len() + 1 && old.iter().all(|it| new.contains(it)),
        "{new:?}"
    );
}

#[test]
fn a_moved_study_is_finished_with_no_run_repeated() {
    finishes_moved_studies("run");
}

mod slurm {
    #[test]
    #[ignore = "needs SLURM: run it under scripts/with-slurm"]
    fn a_moved_study_is_finished_with_no_run_repeated() {
        super::finishes_moved_studies("slurm submit --workers 1 --wait");
    }
}

#[test]
fn a_moved_study_extends_reparses_verifies_and_knows_a_changed_file() {
    let (_home, dir) = moved_study();
    fs::write(dir.join("in/r"), "r").unwrap();
    fs::write(dir.join("s.toml"), format!("{STUDY}columns.word = '(.+)'")).unwrap();
    run(0, &dir, "--extend --reparse");
    assert_eq!(starts(&dir), 8);
    expect_exit(0, &dir, &words("verify out"));

    let (_home, dir) = moved_study();
    fs::write(dir.join("in/p"), "other").unwrap();
    assert!(run(2, &dir, "").contains("in/p"));
}

#[test]
fn verify_checks_the_solutions_of_a_moved_study() {
    let old = with_files(&[("m.lp", "min\n obj: x\nst\n c: x >= 1\nend\n")]);
    expect_exit(0, old.path(), &words("run --files m.lp --out out"));
    let home = TempDir::new().unwrap();
    fs::rename(old.path(), home.path().join("new")).unwrap();
    let (verdict, _) = expect_exit(0, home.path(), &words("verify new/out"));
    assert!(verdict.contains("1 checked"), "{verdict}");
}

#[test]
fn one_config_is_made_again_after_its_program_has_changed() {
    let second = "[[solver]]\nname = 'other'\ncommand = ['true']\n";
    let dir = with_solver(
        &format!("{STUDY}depends = ['lib.*']\n{second}"),
        ". ./lib.txt",
    );
    let (dir, out) = (dir.path(), dir.path().join("out"));
    fs::write(dir.join("lib.txt"), "echo broken >&2; exit 3").unwrap();
    assert!(run(0, dir, "").contains("; log: out/logs/"));
    let (shown, _) = expect_exit(0, dir, &words("show out p dfs-a"));
    assert!(
        shown.contains("broken") && shown.contains("solve.sh"),
        "{shown}"
    );

    let kept = table(&out, "config runtime");
    fs::write(dir.join("lib.txt"), "true").unwrap();
    let refusal = run(2, dir, "");
    assert!(
        refusal.contains("lib.txt") && refusal.contains("--retry all --where"),
        "{refusal}"
    );
    assert!(run(2, dir, "--retry all --where config=dsf-*").contains("dfs-a"));
    run(0, dir, "--retry all --where config=dfs-*");
    assert_eq!(
        (table(&out, "status"), starts(dir)),
        (vec!["solved".to_owned(); 6], 8)
    );
    assert_eq!(table(&out, "config runtime")[2], kept[2]);
}

#[test]
fn a_trial_is_previewed_and_grows_into_the_full_study() {
    let study = format!(
        "{STUDY}parameters.dive = ['on', 'off']\nenv.DIVE = '{{dive}}'\nexclude = [{{ rule = 'b', dive = 'on' }}]"
    );
    let dir = with_solver(&study, "[ $2 = a ] || [ -e go ] || sleep 60");
    let dir = dir.path();
    for command in ["run", "serve"] {
        let (plan, _) = expect_exit(0, dir, &[command, "s.toml", "--dry-run", "--out", "out"]);
        assert!(
            plan.contains("6 runs") && plan.contains("at most 6m") && !plan.contains("dfs-b-on"),
            "{plan}"
        );
    }
    assert!(!dir.join("out").exists());
    assert!(run(2, dir, "--method dsf").contains("dfs"));
    run(0, dir, "--only p --time-limit 1s");
    fs::write(dir.join("go"), "").unwrap();
    run(0, dir, "--extend");
    assert_eq!(
        (table(&dir.join("out"), "status"), starts(dir)),
        (vec!["solved".to_owned(); 6], 7)
    );
}

#[test]
fn a_list_of_instances_needs_its_own_key() {
    let dir = with_solver(&STUDY.replace("'in'", "'easy.test'"), "true");
    let dir = dir.path();
    fs::write(
        dir.join("easy.test"),
        "# the easy ones\nin/p\n\nin/q  # and this\n",
    )
    .unwrap();
    assert!(run(0, dir, "--dry-run").contains("file_list"));
    fs::write(
        dir.join("s.toml"),
        STUDY.replace("files = 'in'", "file_list = 'easy.test'"),
    )
    .unwrap();
    run(0, dir, "");
    assert_eq!(table(&dir.join("out"), "instance"), ["p", "p", "q", "q"]);
    fs::write(dir.join("easy.test"), "in/p\nin/r\n").unwrap();
    assert!(run(2, dir, "").contains("easy.test: line 2"));
}

#[test]
fn a_command_whose_shell_would_read_a_name_as_code_is_refused() {
    let study = "files = '*.txt'\n[[solver]]\ncommand = ['sh', '-c', 'cat {file} | tail']";
    let dir = with_files(&[("s.toml", study), ("a$(touch made).txt", "")]);
    assert!(run(2, dir.path(), "").contains("`shell`"));
    assert!(!dir.path().join("made").exists() && !dir.path().join("out").exists());
}

#[test]
fn hostile_names_and_values_pass_through_shell_and_show_unchanged() {
    const PIECES: [&str; 16] = [
        " ",
        "'",
        "\"",
        "$(touch made)",
        "`touch made`",
        "\\",
        "*",
        "$HOME",
        ";",
        "&",
        "é",
        "{seed}",
        "#",
        "!",
        "~",
        "|",
    ];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..6 {
        let mut text = || {
            "a".to_owned()
                + &String::from_iter((0..5).map(|_| PIECES[random.random_range(0..16)]))
                + "z"
        };
        let (name, value) = (text(), text());
        let shell = r#"printf '<%s>' {instance} "{value}" '{value}' "$WORD" "$(cat {file})""#;
        let study = format!(
            "files = '*.txt'\n[[solver]]\nname = 's'\nshell = {shell:?}\nparameters.value = [{value:?}]\nenv.WORD = '{{value}}'"
        );
        let dir = with_files(&[("s.toml", &study), (&format!("{name}.txt"), "content")]);
        let (dir, expected) = (
            dir.path(),
            format!("<{name}><{value}><{value}><{value}><content>"),
        );
        run(0, dir, "");
        let log = fs::read_dir(dir.join("out/logs"))
            .unwrap()
            .next()
            .unwrap()
            .unwrap();
        assert_eq!(fs::read_to_string(log.path()).unwrap(), expected);

        let config = &rows(&dir.join("out"))[0]["config"];
        let (line, _) = expect_exit(0, dir, &["show", "out", &name, config, "--command"]);
        let again = Command::new("sh")
            .args(["-c", &line])
            .current_dir("/")
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&again.stdout), expected, "{line}");
        assert!(!dir.join("made").exists());
    }
}

#[test]
fn a_reparse_that_loses_the_times_of_values_says_so() {
    let study = |pattern| format!("{STUDY}patterns.best_solution = 'cut ({pattern})'");
    let dir = with_solver(&study(r"\d+"), "echo cut 36.5; sleep 0.1");
    run(0, dir.path(), "");
    let report = || {
        expect_exit(
            0,
            dir.path(),
            &words("report out --metric primal_integral --out r"),
        )
        .0
    };
    assert!(!report().contains("cannot be trusted"));
    fs::write(dir.path().join("s.toml"), study(r"\S+")).unwrap();
    assert!(run(0, dir.path(), "--reparse").contains("4 rows have a new best solution"));
    assert!(report().contains("cannot be trusted"));
}
