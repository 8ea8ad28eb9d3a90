//! Studies whose instances are files, and the configs that they run.

use std::{fs, path::Path, process::Command};

use tempfile::TempDir;

use crate::{expect_exit, support::*};

const MAXIMISED: &str =
    "Maximize\n obj: 2.5 x + 2 y\nSubject To\n c: 2 x + 2 y <= 7\nGeneral\n x y\nEnd\n";

fn run(dir: &Path, flags: &str) -> String {
    expect_exit(0, dir, &words(&format!("run s.toml --out out {flags}"))).1
}

#[test]
fn patterns_folders_and_lists_give_ids_and_groups_and_stay_out_of_the_journal() {
    let files = [
        ("m [1]/a/x.mps.gz", "secret"),
        ("m [1]/b/x.1.lp", "secret"),
        ("m [1]/=top", ""),
        ("m [1]/.hidden", ""),
    ];
    for key in [
        "'m [1]'",
        "'m ?1?/*'",
        "['m [1]/=top', 'm*/**/x.*', 'm [1]/b/../a']",
    ] {
        let dir = with_files(&files);
        let study = format!("files = {key}\n[[solver]]\ncommand = ['test', '-f', '{{file}}']\n");
        fs::write(dir.path().join("s.toml"), study).unwrap();
        run(dir.path(), "");
        let out = dir.path().join("out");
        assert_eq!(
            table(&out, "instance group status grid"),
            ["'=top,.,solved,", "a/x,a,solved,", "b/x.1,b,solved,"]
        );
        // As `printf secret | sha256sum` begins.
        assert_eq!(rows(&out)[1]["file_hash"], "2bb80d537b1da3e3");
        assert!(
            !fs::read_to_string(out.join("journal"))
                .unwrap()
                .contains("secret")
        );
        expect_exit(0, &out, &words("run ../s.toml --out ."));
    }
}

#[test]
fn bad_studies_of_files_are_refused_before_any_work() {
    let cat = "[[solver]]\ncommand = ['cat', '{file}']";
    let highs = "files = 'm/a.lp'\n[[solver]]\nmethod = 'highs'";
    for (study, cause) in [
        (
            format!("files = ['m/a.lp', 'm/*.cnf']\n{cat}"),
            "no file matches",
        ),
        (
            format!("files = 'm'\n{cat}"),
            "would both be the instance \"a\"",
        ),
        (
            format!("files = 'm/a.lp'\ninstances = 'quick'\n{cat}"),
            "both `instances` and `files`",
        ),
        (format!("instances = 'quick'\n{cat}"), "it needs `files`"),
        (
            format!("files = 'm/a.lp'\n{cat}\npreset = 'cbx'"),
            "did you mean \"cbc\"",
        ),
        (
            format!("files = 'm/a.lp'\n{cat}\nparameters.x = [1, 2]"),
            "would change nothing",
        ),
        (
            format!("files = 'm/a.lp'\n{cat}\nparameters.seed = [1, 2]"),
            "another name",
        ),
        (
            format!("files = 'm/a.lp'\n{cat}\ncolumns.Runtime = '(.)'"),
            "one of ours",
        ),
        (
            format!("files = 'm/a.lp'\n{cat}\ncores = 0"),
            "line 4: cores is a whole number",
        ),
        (
            format!("files = 'm/a.lp'\n{cat}\nsense = 'up'"),
            "line 4: the sense",
        ),
        (
            format!("reference = 'bad.solu'\nfiles = 'm/a.lp'\n{cat}"),
            "bad.solu, line 2: \"1,5\" is not a number",
        ),
        (
            format!("reference = 'other.csv'\nfiles = 'm/a.lp'\n{cat}"),
            "names none",
        ),
        (
            format!("{highs}\nparameters.presolve = ['on', 'of']"),
            "presolve = \"of\"",
        ),
        (format!("{highs}\npresolv = 'on'"), "presolv"),
        (format!("{highs}\nthreads = 2"), "set cores"),
        ("files = 'other.csv'".into(), "is neither"),
        (
            "files = 'm/a.lp'\n[[solver]]\nmethod = 'bands'".into(),
            "takes no `files`",
        ),
    ] {
        let dir = with_files(&[
            ("s.toml", &study),
            ("m/a.lp", ""),
            ("m/a.mps", ""),
            ("bad.solu", "=inf= b\n=opt= a 1,5\n"),
            ("other.csv", "b,1\n"),
        ]);
        let (_, error) = expect_exit(2, dir.path(), &words("run s.toml --out out"));
        assert!(
            error.contains(cause) && !dir.path().join("out").exists(),
            "{study}\n{error}"
        );
    }
}

#[test]
fn each_combination_is_a_config_with_its_columns_environment_and_folder() {
    let body = r#"echo {size} > "{out}/kept"; echo "{\"node_count\": $NODES}""#;
    let keys = "parameters = { size = [2, 1], mode = ['=a b', true] }\nenv = { NODES = '{size}{cores}', MODE = '{mode}' }\n";
    let dir = with_study(&[script("p", body) + keys]);
    run(dir.path(), "");
    let out = dir.path().join("out");
    let expected = [
        "p-2-=a b,2,'=a b,21",
        "p-2-true,2,true,21",
        "p-1-=a b,1,'=a b,11",
        "p-1-true,1,true,11",
    ];
    assert_eq!(table(&out, "config size mode node_count"), expected);
    assert_eq!(
        fs::read_to_string(out.join("out/3_a_p-1-true_0/kept")).unwrap(),
        "1\n"
    );
}

#[test]
fn a_run_has_its_cores_to_itself() {
    // Making a directory fails while another run holds it.
    let cpus = r#"echo "{\"node_count\": $(nproc)}""#;
    let wide = format!("mkdir wide && ! ls -d narrow-* && sleep 0.1 && {cpus} && rmdir wide");
    let narrow = format!(
        "mkdir narrow-{{seed}} && test ! -d wide && sleep 0.1 && {cpus} && rmdir narrow-{{seed}}"
    );
    let dir = with_study(&[
        "seeds = '1-3'\n".into(),
        script("one", &narrow),
        script("two", &wide) + "cores = 2\n",
        script("again", &narrow),
    ]);
    let log = run(dir.path(), "--workers 2");
    let has_two = std::thread::available_parallelism().unwrap().get() >= 2;
    let two = if has_two { "solved,2" } else { "solved,1" };
    assert_eq!(
        table(&dir.path().join("out"), "status node_count"),
        [["solved,1"; 3], [two; 3], ["solved,1"; 3]].concat()
    );
    assert_eq!(log.contains("more than the CPUs"), !has_two, "{log}");

    let dir = with_study(&[script("huge", "true") + "cores = 5000\n"]);
    assert!(run(dir.path(), "").contains("more than the CPUs"));
}

#[test]
fn a_result_that_contradicts_the_reference_is_flagged() {
    let optimal = r#"{"status": "optimal", "best_solution": -2.5}"#;
    for reference in [
        "=opt= right -2.50001\n=opt= wrong -3\n=best= beaten -2\n=inf= none\n=unkn= open\n",
        "\u{feff}Instance;Status;Optimum\r\nright.json;;-2,5\r\nwrong;optimal;-3\r\nbeaten;best;-2\r\nnone;infeasible;\r\n",
        "right,-2.5\nwrong,-3\nnone,infeasible\n",
    ] {
        let study = "files = 'm'\nreference = 'm/known'\n[[solver]]\ncommand = ['cat', '{file}']\n";
        let names = [
            "m/beaten.json",
            "m/none.json",
            "m/open.json",
            "m/right.json",
            "m/wrong.json",
        ];
        let dir = with_files(
            &[
                &[("s.toml", study), ("m/known", reference)],
                &names.map(|it| (it, optimal))[..],
            ]
            .concat(),
        );
        run(dir.path(), "");
        let rows = rows(&dir.path().join("out"));
        let flagged = rows.iter().filter(|row| !row["contradiction"].is_empty());
        assert_eq!(
            Vec::from_iter(flagged.map(|row| &row["instance"])),
            ["none", "wrong"]
        );
        let (failures, _) = expect_exit(1, dir.path(), &words("verify out"));
        assert!(
            failures.lines().count() == 2 && failures.contains("reference says optimal -3"),
            "{failures}"
        );
    }
}

#[test]
fn verify_finds_rows_of_one_file_that_cannot_both_be_true() {
    for (one, other, agree) in [
        (
            r#""optimal", "best_solution": -7"#,
            r#""optimal", "best_solution": -7.0001"#,
            true,
        ),
        (
            r#""optimal", "best_solution": -7"#,
            r#""optimal", "best_solution": -8"#,
            false,
        ),
        (
            r#""optimal", "best_solution": 7, "sense": "max""#,
            r#""time_limit", "best_solution": 6, "sense": "max""#,
            true,
        ),
        (
            r#""time_limit", "lower_bound": 7, "sense": "max""#,
            r#""time_limit", "best_solution": 8, "sense": "max""#,
            false,
        ),
        (r#""infeasible""#, r#""feasible""#, false),
        (r#""unbounded""#, r#""optimal", "best_solution": 0"#, false),
        (
            r#""solved""#,
            r#""optimal", "best_solution": 9.5, "lower_bound": 9"#,
            false,
        ),
    ] {
        let solver = |name, text| script(name, &format!(r#"echo '{{"status": {text}}}'"#));
        let study = format!(
            "files = 'a'\n{}{}",
            solver("one", one),
            solver("other", other)
        );
        let dir = with_files(&[("s.toml", &study), ("a", "")]);
        run(dir.path(), "");
        expect_exit(i32::from(!agree), dir.path(), &words("verify out"));
    }
}

#[test]
fn highs_solves_what_it_can_read_and_says_what_it_cannot() {
    let dir: TempDir = with_files(&[
        ("m/cut.lp", &MAXIMISED.repeat(50)),
        ("m/garbage.lp", "hello"),
        ("m/infeasible.lp", &MAXIMISED.replace("<= 7", "= 7")),
        ("m/max.lp", MAXIMISED),
        ("m/packed.lp", MAXIMISED),
        ("m/relaxed.LP", &MAXIMISED.replace("General\n x y\n", "")),
        (
            "m/unbounded.lp",
            "Minimize\n obj: - x\nSubject To\n c: x - y <= 1\nEnd\n",
        ),
    ]);
    let mut pack = Command::new("sh");
    pack.args(["-c", "gzip packed.lp cut.lp && truncate -s 40 cut.lp.gz"]);
    assert!(
        pack.current_dir(dir.path().join("m"))
            .status()
            .unwrap()
            .success()
    );
    expect_exit(0, dir.path(), &words("run --files m --out out"));
    let out = dir.path().join("out");
    assert_eq!(
        table(&out, "instance status best_solution lower_bound"),
        [
            "cut,error,,",
            "garbage,error,,",
            "infeasible,infeasible,,",
            "max,optimal,7.5,7.5",
            "packed,optimal,7.5,7.5",
            "relaxed,optimal,8.75,8.75",
            "unbounded,unbounded,,"
        ]
    );
    let rows = rows(&out);
    assert!(rows[0]["message"].contains("cut.lp.gz") && rows[3]["sense"] == "max");
    expect_exit(0, dir.path(), &words("verify out"));
}

#[test]
fn the_example_study_finds_its_known_optima() {
    let (dir, study) = (
        TempDir::new().unwrap(),
        concat!(env!("CARGO_MANIFEST_DIR"), "/examples/mip/study.toml"),
    );
    let (stdout, _) = expect_exit(0, dir.path(), &["run", study, "--out", "out"]);
    assert!(!stdout.contains("Copyright"), "{stdout}");
    assert_eq!(
        table(&dir.path().join("out"), "status contradiction"),
        ["optimal,"; 16]
    );
    assert!(
        rows(&dir.path().join("out"))
            .iter()
            .all(|row| row["reference"].starts_with("optimal"))
    );
    expect_exit(0, dir.path(), &words("verify out"));
}
