//! Inputs with other limits and other instances in one report.

use std::ops::Range;

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use crate::{HEADER, Report, assert_close, assert_refused, csv, report_of};

const LIMITED: &str = "instance,config,seed,status,runtime,time_limit";

/// Two configs on a scale of their own, with or without a limit, and with zeros and sentinels.
fn random_input(random: &mut ChaCha8Rng, name: &str, instances: u32) -> (String, String) {
    let mut draw = |among: u32| random.next_u32() % among;
    let (scale, seeds) = (10_f64.powi(draw(9) as i32 - 5), 1 + draw(3));
    let limit = [(100.0 * scale).to_string(), String::new(), "1e20".into()];
    let (limit, mut rows) = (&limit[draw(3) as usize], Vec::new());
    for run in 0..instances * 2 * seeds {
        let time = f64::from(draw(12) * 8) * scale;
        let (status, time) = [
            ("time_limit", 100.0 * scale),
            ("error", time),
            ("error", 1e20),
        ]
        .get(draw(10) as usize)
        .map_or(("optimal", time), |&it| it);
        let (instance, config, seed) = (run / seeds / 2, run / seeds % 2, run % seeds);
        rows.push(format!(
            "p{instance},{name}{config},{seed},{status},{time},{limit}"
        ));
    }
    (format!("{name}.csv"), csv(LIMITED, &rows.join(" ")))
}

#[test]
fn under_common_a_further_input_changes_no_other_mean_or_ratio() {
    for seed in 0..12 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let inputs = [("a", 6), ("b", 8), ("c", 6 + seed as u32 % 3)]
            .map(|(name, instances)| random_input(&mut random, name, instances));
        let figures = |order: &[usize]| {
            let inputs = Vec::from_iter(order.iter().map(|&it| (&*inputs[it].0, &inputs[it].1)));
            let report = Report::new(&inputs, "--common --baseline a0").unwrap();
            let cells = |file, key: &str, columns: Range<usize>| {
                report.figures(file, key)[0][columns].to_vec()
            };
            let means = ["a0", "a1", "b0", "b1"].map(|it| {
                [
                    cells("tables/means.csv", it, 0..5),
                    cells("summary.csv", it, 1..8),
                ]
            });
            let ratios = ["a1,a0", "b0,a0", "b1,a0"].map(|it| cells("tables/pairs.csv", it, 0..6));
            format!("{means:?} {ratios:?}")
        };
        let with_third = [[0, 1, 2], [2, 0, 1]][seed as usize % 2];
        assert_eq!(figures(&[0, 1]), figures(&with_third), "seed {seed}");
    }
}

#[test]
fn a_quick_solver_keeps_a_small_mean_beside_long_runs() {
    let theirs = csv(
        LIMITED,
        "p,old,0,optimal,9000,345600 q,old,0,time_limit,345600,345600",
    );
    let inputs = [
        ("theirs.csv", theirs),
        ("ours.csv", csv(HEADER, "p,new,optimal,0.3")),
    ];
    let report = Report::new(&inputs, "").unwrap();
    assert_close(&[report.mean("new")], &[0.3]);
    assert!(!report.file("tables/means.md").contains("**≥"));
    report.assert_says("new was fastest, by a factor of 30,000 over old");
}

#[test]
fn no_sentinel_is_charged_and_a_limit_may_have_a_unit() {
    for (time, limit, charge) in [
        ("1e10", "1e20", 3.0),
        ("99999", "0", 3.0),
        ("1", "1m", 60.0),
    ] {
        let report = report_of(
            LIMITED,
            &format!("p,a,0,error,{time},{limit} p,b,0,optimal,3,{limit}"),
        );
        assert_close(&[report.mean("a")], &[charge]);
    }
}

#[test]
fn a_short_limit_wins_no_comparison() {
    let rows = (0..8).map(|n| match n {
        0 => "0,hasty,0,optimal,2,2 0,steady,0,optimal,1,999".to_owned(),
        _ => format!("{n},hasty,0,time_limit,2,2 {n},steady,0,optimal,500,999"),
    });
    let report = report_of(LIMITED, &Vec::from_iter(rows).join(" "));
    report.assert_says("steady was fastest on the 1 instance");
    assert!(report.mean("hasty") < report.mean("steady"));
    assert!(!report.file("tables/means.md").contains("**≥"));
    assert_eq!(
        report.figures("tables/pairs.csv", "hasty,steady")[0][..3],
        [0.0, 0.0, 8.0]
    );
}

#[test]
fn inputs_that_share_no_instance_are_not_ranked() {
    let inputs = [
        ("a.csv", csv(HEADER, "p,a,optimal,1")),
        ("b.csv", csv(HEADER, "q,b,optimal,9 r,b,optimal,9")),
    ];
    let report = Report::new(&inputs, "").unwrap();
    assert!(report.text.lines().next().unwrap().contains("not ranked"));
    assert!(!report.text.contains("fastest") && !report.text.contains("the most"));
    assert_eq!(report.rows("tables/pairs.csv"), "");
    assert!(!report.file("tables/means.md").contains("**"));
    assert_refused(
        Report::new(&inputs, "--common"),
        "no instance was given to every config",
    );
}
