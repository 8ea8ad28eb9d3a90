//! A study whose processes are killed and frozen at random gives the rows of a calm one.

use std::{
    fs,
    path::Path,
    thread::sleep,
    time::{Duration, Instant},
};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{expect_exit, support::*};

const KILLS: usize = 120;
const SERVE: &str = "serve s.toml --out wild --listen 127.0.0.1:0 --lease 500ms";
const RUNS: usize = 2 * 150;

fn lasting_cells(dir: &Path) -> Vec<Row> {
    let mut rows = rows(dir);
    for row in &mut rows {
        for name in
            words("runtime cut_time best_time cpu_time cpu_wait peak_memory_mb host attempts")
        {
            row.remove(name).unwrap();
        }
    }
    rows
}

#[test]
fn kills_and_pauses_change_no_row() {
    // The command is slow only while the file `storm` exists, so that the study outlasts the storm.
    let slow = r#"[ ! -e storm ] || sleep 0.$(({seed} % 3))7; echo '{"node_count": {seed}}'"#;
    let built_in = "[[solver]]\nmethod = 'search'\ncuts = 5\n".into();
    let scratch = with_study(&["seeds = '1-150'\n".into(), script("slow", slow), built_in]);
    let dir = scratch.path();
    let journal = || fs::read_to_string(dir.join("wild/journal")).unwrap_or_default();
    let results = || journal().matches(r#"{"result":"#).count();
    expect_exit(0, dir, &words("run s.toml --out calm --workers 2"));
    fs::write(dir.join("storm"), "").unwrap();

    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut serve = Background::start(dir, SERVE);
    wait_for("the run directory", || {
        (!journal().is_empty()).then_some(())
    });
    let new_worker = || Background::start(dir, "worker wild");
    let mut workers = [(); 3].map(|()| new_worker());
    for kill in 0..KILLS {
        sleep(Duration::from_millis(random.random_range(0..60)));
        let victim = &mut workers[random.random_range(0..3)];
        match random.random_range(0..4) {
            0 => {
                drop(serve);
                serve = Background::start(dir, SERVE);
            }
            1 => *victim = new_worker(),
            _ => {
                let worker = victim.worker();
                signal("KILL", worker);
                wait_until_gone(worker);
            }
        }
        // Some progress between kills, since a run that loses ten workers is rightly given up.
        if kill % 8 == 7 {
            let before = results();
            wait_for("progress", || (results() >= before + 3).then_some(()));
        }
        if kill % 40 == 7 {
            pause_past_its_lease(dir, victim.worker());
        }
    }
    assert!(results() < RUNS, "the storm must not outlast the study");
    fs::remove_file(dir.join("storm")).unwrap();

    assert_eq!(serve.exit_code(), Some(0));
    assert!(workers.iter_mut().all(|it| it.exit_code() == Some(0)));
    assert_eq!(results(), RUNS);
    assert_eq!(
        lasting_cells(&dir.join("wild")),
        lasting_cells(&dir.join("calm"))
    );
    assert!(column(&rows(&dir.join("wild")), "attempts").contains(&"2"));
}

/// Freezes a worker until the coordinator no longer counts on it.
fn pause_past_its_lease(dir: &Path, worker: i32) {
    let (start, name) = (Instant::now(), format!(":{}:", parent_of(worker)));
    signal("STOP", worker);
    wait_for("a lease to end", || {
        sleep(Duration::from_millis(700).saturating_sub(start.elapsed()));
        let (status, _) = expect_exit(0, dir, &words("status wild --json"));
        (!status.contains(&name)).then_some(())
    });
    signal("CONT", worker);
}
