use super::*;

fn on(host: &str, task: usize) -> Trial<'_> {
    let config = "c";
    Trial { task, config, host }
}

fn fail(blame: &mut Blame, host: &str, tasks: std::ops::Range<usize>) {
    tasks.for_each(|task| _ = blame.failed(on(host, task), Symptom::Other));
}

#[test]
fn a_crash_stands_until_it_is_one_of_three_in_a_row() {
    let mut blame = Blame::default();
    blame.worked(on("a", 9));
    fail(&mut blame, "a", 0..2);
    assert_eq!(blame.witness(0, "c"), Some("a"));
    assert_eq!(blame.failed(on("a", 2), Symptom::Other), [0, 1, 2]);
    assert!(blame.witness(0, "c").is_none() && !blame.admits(on("a", 3)));
    blame.worked(on("b", 0));
    assert_eq!(
        blame.culprits(),
        [Culprit::Host {
            host: "a",
            config: "c"
        }]
    );
}

#[test]
fn the_row_is_the_error_of_the_host_that_vouches_for_it() {
    let mut blame = Blame::default();
    fail(&mut blame, "good", 0..1);
    fail(&mut blame, "sick", 0..1);
    blame.worked(on("good", 1));
    assert_eq!(blame.witness(0, "c"), Some("good"));
}

#[test]
fn a_host_that_returns_reopens_what_was_settled_without_it() {
    let mut blame = Blame::default();
    blame.worked(on("good", 9));
    fail(&mut blame, "sick", 0..3);
    blame.settle("c");
    assert_eq!(
        blame.culprits(),
        [Culprit::Unchecked {
            host: "sick",
            config: "c"
        }]
    );
    assert_eq!(blame.worked(on("good", 8)), [0, 1, 2]);
    assert!(blame.witness(0, "c").is_none() && !blame.admits(on("sick", 3)));
}

#[test]
fn one_open_failure_is_enough_for_a_pardon() {
    let mut blame = Blame::default();
    blame.failed(on("a", 0), Symptom::Missing);
    blame.worked(on("a", 1));
    assert!(blame.has_grudges(None) && !blame.has_grudges(Some("b")));
    blame.mend("a");
    assert!(blame.admits(on("a", 0)) && !blame.has_grudges(None));
}
