use std::fs;

use crate::{expect_exit, minclue};

const HEADER: &str = "instance,config,status,best_solution,lower_bound,gap,puzzle,grid\n";
const SOUND: &str = "p,a,time_limit,12,3,75,123434122143....,1234341221434321\n";
const AMBIGUOUS: &str = "p,b,optimal,4,4,0,1234............,1234341221434321\n";

#[test]
fn the_exit_status_tells_sound_wrong_and_unreadable_results_apart() {
    let dir = tempfile::tempdir().unwrap();
    let verify = |status, content: &[&str]| {
        fs::write(dir.path().join("results.csv"), content.concat()).unwrap();
        expect_exit(status, dir.path(), &["verify", "."])
    };
    assert!(
        verify(0, &[HEADER, SOUND])
            .0
            .contains("rows: 1, puzzles: 1")
    );
    let (failures, _) = verify(1, &[HEADER, SOUND, AMBIGUOUS]);
    assert!(failures.contains("line 3 (instance p, b): the puzzle has a second solution"));
    assert!(verify(1, &[HEADER]).1.contains("no rows"));
    assert!(verify(2, &["instance,config\n"]).1.contains("no column"));
    let (_, stderr) = expect_exit(2, dir.path(), &["verify", "elsewhere"]);
    assert!(stderr.contains("elsewhere/results.csv"), "{stderr}");
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("results.csv"), [HEADER, AMBIGUOUS].concat()).unwrap();
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let mut verify = minclue(dir.path(), &["verify", "results.csv"]);
    assert_eq!(
        verify.stdout(closed).output().unwrap().status.code(),
        Some(1)
    );
}
