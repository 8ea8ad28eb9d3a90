//! Old against new.

use std::fs;

use minclue_analysis::internal::{Verdict, compare};

use crate::{csv, options};

const COLUMNS: &str = "instance,config,status,runtime,best_solution,check,cpu_wait";

/// The verdict, and the rows of the table of changes.
fn judge(old: &str, new: &str, flags: &str) -> Result<(Verdict, String), String> {
    let dir = tempfile::tempdir().unwrap();
    let files = ["old.csv", "new.csv"].map(|name| dir.path().join(name));
    for (file, rows) in files.iter().zip([old, new]) {
        fs::write(file, csv(COLUMNS, rows)).unwrap();
    }
    let out = dir.path().join("out");
    let verdict = compare([&files[0], &files[1]], &out, &options(flags), None)
        .map_err(|it| it.to_string())?;
    let changes = fs::read_to_string(out.join("tables/changes.csv")).unwrap();
    Ok((verdict, Vec::from_iter(changes.lines().skip(1)).join("; ")))
}

/// Ten instances, with `factor` times the usual time, of which a share is `lost`.
fn runs(config: &str, factor: f64, lost: f64) -> String {
    let times = (1..=10).map(|it| (it, factor * f64::from(it)));
    let rows = times.map(|(it, time)| format!("p{it},{config},optimal,{time},5,,{}", time * lost));
    Vec::from_iter(rows).join(" ")
}

#[test]
fn each_kind_of_change_is_listed_and_only_some_are_worse() {
    let old = "p,a,optimal,1,5,, q,a,time_limit,9,,,";
    for (p, q, change, is_worse) in [
        ("optimal,1.2,5,,", "time_limit,9,,,", "", false),
        (
            "optimal,1,5,,",
            "optimal,2,7,,",
            "gained,q,a,timeout,2.00 s,",
            false,
        ),
        (
            "optimal,3,5,,",
            "time_limit,9,,,",
            "slower,p,a,1.00 s,3.00 s,3",
            false,
        ),
        (
            "optimal,0.5,5,,",
            "time_limit,9,,,",
            "faster,p,a,1.00 s,0.500 s,0.5",
            false,
        ),
        (
            "error,1,,,",
            "optimal,2,7,,",
            "lost,p,a,1.00 s,error,; gained,q,a,timeout,2.00 s,",
            true,
        ),
        (
            "optimal,1,4,,",
            "time_limit,9,,,",
            "answered differently,p,a,optimal 5,optimal 4,",
            true,
        ),
        (
            "infeasible,1,,,",
            "time_limit,9,,,",
            "answered differently,p,a,optimal 5,infeasible,",
            true,
        ),
        (
            "optimal,1,5,,",
            "optimal,1,3,failed,",
            "wrong,q,a,timeout,wrong,",
            true,
        ),
        // The checked solution shows that the old optimum was the false one.
        (
            "optimal,1,4,passed,",
            "time_limit,9,,,",
            "gained,p,a,wrong,1.00 s,",
            false,
        ),
    ] {
        let (verdict, changes) = judge(old, &format!("p,a,{p} q,a,{q}"), "").unwrap();
        assert_eq!(
            (&*changes, verdict.is_worse),
            (change, is_worse),
            "{}",
            verdict.text
        );
    }
    let fewer = "q,a,time_limit,9,,,";
    assert_eq!(judge(old, fewer, "").unwrap().1, "lost,p,a,1.00 s,missing,");
    assert!(!judge(old, fewer, "--common").unwrap().0.is_worse);
}

#[test]
fn a_slowdown_must_be_significant_beyond_the_margin_and_not_lost_time() {
    for (factor, lost, words, is_worse) in [
        (
            1.2,
            0.0,
            "new is worse than old: significantly slower runs.",
            true,
        ),
        (1.02, 0.0, "but within the margin", false),
        (0.5, 0.0, "That is significantly faster", false),
        (2.0, 0.5, "could explain that", false),
    ] {
        let (verdict, _) = judge(&runs("v1", 1.0, 0.0), &runs("v2", factor, lost), "").unwrap();
        assert!(
            verdict.text.contains(words) && verdict.is_worse == is_worse,
            "{}",
            verdict.text
        );
    }
}

#[test]
fn configs_are_paired_by_name() {
    let old = [
        runs("a", 1.0, 0.0),
        runs("b", 5.0, 0.0),
        runs("c", 1.0, 0.0),
    ]
    .join(" ");
    let new = [runs("b", 5.0, 0.0), runs("a", 2.0, 0.0)].join(" ");
    let (verdict, _) = judge(&old, &new, "").unwrap();
    assert!(verdict.is_worse && verdict.text.contains("are not compared: old c."));
    assert!(!judge(&old, &new, "--configs b").unwrap().0.is_worse);
    for (new, cause) in [
        (runs("d", 1.0, 0.0), "share no config"),
        ("x,a,optimal,1,,,".into(), "share no instance"),
    ] {
        assert!(judge(&old, &new, "").err().unwrap().contains(cause));
    }
}

#[test]
fn a_metric_that_no_run_has_is_refused_and_a_slowdown_on_a_busy_machine_is_undecided() {
    let unmeasured = "p,a,optimal,,5,, q,a,optimal,,5,,";
    assert!(
        judge(unmeasured, unmeasured, "")
            .err()
            .unwrap()
            .contains("no run of old a")
    );
    let (verdict, _) = judge(&runs("a", 1.0, 0.0), &runs("a", 2.0, 0.6), "").unwrap();
    assert!(
        verdict.text.starts_with("Undecided") && !verdict.is_worse,
        "{}",
        verdict.text
    );
}
