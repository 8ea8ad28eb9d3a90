//! Studies whose processes are interrupted, killed or frozen.

use std::{fs, thread::sleep, time::Duration};

use crate::{expect_exit, support::*};

/// Disturbs a study in its second run, then checks that the same command adds only what is missing.
fn resumes_after(disturb: impl FnOnce(&mut Background)) {
    let dir = with_grids(&[("a", FOUR), ("slow", NINE), ("z", FOUR)]);
    let line = format!("run --instances grids.txt {ENDLESS} --time-limit 3s --workers 1 --out out");
    let journal = || fs::read_to_string(dir.path().join("out/journal")).unwrap_or_default();
    let results = || journal().matches(r#"{"result":"#).count();

    let mut run = Background::start(dir.path(), &line);
    wait_for("the first result", || (results() > 0).then_some(()));
    run.worker_and_solver();
    disturb(&mut run);
    let before = journal();
    assert_eq!(results(), 1, "an interruption is not a result");

    let (_, log) = expect_exit(0, dir.path(), &words(&line));
    assert!(log.contains("1 of 3 are done"), "{log}");
    assert!(journal().starts_with(&before));
    assert_eq!(results(), 3);
    let rows = rows(&dir.path().join("out"));
    assert_eq!(column(&rows, "status"), words("optimal time_limit optimal"));
}

#[test]
fn a_study_resumes_after_ctrl_c() {
    resumes_after(|run| {
        signal("INT", -run.pid());
        assert_eq!(run.exit_code(), Some(130));
    });
}

#[test]
fn a_study_resumes_after_kill_9() {
    resumes_after(|run| {
        signal("KILL", run.pid());
        assert_eq!(run.exit_code(), None);
    });
}

fn endless_study() -> String {
    format!("run --instances {NINE} {ENDLESS} --out out")
}

#[test]
fn a_killed_worker_is_replaced_and_no_process_outlives_its_parent() {
    let dir = with_grids(&[]);
    let run = Background::start(dir.path(), &endless_study());
    for kill_the_run in [false, true] {
        let (worker, solver) = run.worker_and_solver();
        signal("KILL", if kill_the_run { run.pid() } else { worker });
        wait_until_gone(worker);
        wait_until_gone(solver);
    }
}

#[test]
fn a_solver_killed_from_outside_is_tried_three_times() {
    let dir = with_grids(&[]);
    let mut run = Background::start(dir.path(), &endless_study());
    for _ in 0..3 {
        let (_, solver) = run.worker_and_solver();
        signal("TERM", solver);
        wait_until_gone(solver);
    }
    assert_eq!(run.exit_code(), Some(0));
    let row = &rows(&dir.path().join("out"))[0];
    assert_eq!([&row["status"], &row["attempts"]], ["error", "3"]);
    assert!(row["message"].contains("SIGTERM"), "{row:?}");
}

#[test]
fn a_frozen_solver_is_killed_at_its_limit_and_keeps_its_bounds() {
    let dir = with_grids(&[]);
    let line = format!("run --instances {NINE} --method search --cuts 10 --time-limit 4 --out out");
    let mut run = Background::start(dir.path(), &line);
    let (_, solver) = run.worker_and_solver();
    sleep(Duration::from_secs(2));
    signal("STOP", solver);
    assert_eq!(run.exit_code(), Some(0));

    let row = &rows(&dir.path().join("out"))[0];
    assert_eq!(row["status"], "time_limit");
    let number = |name: &str| row[name].parse::<f64>().unwrap();
    assert!((1.0..=17.0).contains(&number("lower_bound")), "{row:?}");
    assert!(number("best_solution") >= 17.0 && number("gap") > 0.0);
    assert!(number("runtime") + number("cut_time") >= 4.0);
    expect_exit(0, dir.path(), &words("verify out"));
}

#[test]
fn damage_to_the_journal_is_reported_and_its_run_repeated() {
    let dir = with_grids(&[("a", FOUR), ("b", FOUR)]);
    let line = words("run --instances grids.txt --cuts 5 --workers 1 --out out");
    expect_exit(0, dir.path(), &line);
    let path = dir.path().join("out/journal");
    let text = fs::read_to_string(&path).unwrap();
    fs::write(path, text.replacen("optimal", "optical", 1)).unwrap();

    let (_, log) = expect_exit(0, dir.path(), &line);
    assert!(log.contains("line 3 of the journal is damaged"), "{log}");
    assert!(log.contains("[2/2] a search-5: optimal"), "{log}");
}
