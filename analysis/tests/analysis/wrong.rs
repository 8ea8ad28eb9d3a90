//! Wrong answers, unchecked ones, and those that are not enough.

use crate::{HEADER, Report, csv, dice, report_of, report_with};

#[test]
fn one_wrong_seed_loses_the_instance_and_the_first_place() {
    let header = format!("{HEADER},seed,time_limit,contradiction");
    let rows = (0..8).flat_map(|instance| {
        (1..=3).flat_map(move |seed| {
            let wrong = if (instance, seed) == (0, 3) {
                "false_optimum"
            } else {
                ""
            };
            [
                format!("p{instance},buggy,optimal,1,{seed},60,{wrong}"),
                format!("p{instance},sound,optimal,50,{seed},60,"),
            ]
        })
    });
    let report = report_of(&header, &Vec::from_iter(rows).join(" "));
    assert!(report.opening()[0].starts_with("buggy gave 1 wrong answer"));
    report.assert_says("sound solved the most: all 8 instances, against 7 for buggy.");
    report.assert_says("Wrong answers keep buggy from first place.");
    assert!(!report.text.contains("fastest"), "{}", report.text);
    assert!(!report.file("tables/means.md").contains("| buggy | 7 | **"));
    assert_eq!(
        report.rows("tables/failures.csv"),
        "p0,buggy,3,wrong,false_optimum,"
    );
    assert!(
        report
            .rows("tables/instances.csv")
            .starts_with("p0,wrong,,,50,,")
    );
}

#[test]
fn making_any_run_wrong_never_improves_its_configs_count_mean_or_rank() {
    let header = format!("{HEADER},seed,node_count,best_solution,time_limit,contradiction");
    for seed in 0..120 {
        let mut roll = dice(seed);
        let metric =
            ["runtime", "node_count", "best_solution", "primal_integral"][seed as usize % 4];
        let (seeds, limit) = (1 + roll(3), ["10", ""][roll(2)]);
        // Some runs overrun their limit, some take no time, and some are wrong already.
        let mut rows = Vec::from_iter((0..3 * 4 * seeds).map(|run| {
            let status = ["solved", "solved", "solved", "time_limit", "error"][roll(5)];
            let (time, nodes, value) = (roll(14), roll(5).pow(4), (1 + roll(4)).pow(3));
            let wrong = if roll(15) == 0 { "x" } else { "" };
            format!(
                "p{},c{},{status},{time},{},{nodes},{value},{limit},{wrong}",
                run / 3 % 4,
                run % 3,
                run / 12
            )
        }));
        let victim = roll(rows.len());
        let config = format!("c{}", victim % 3);
        let standing = |rows: &[String]| {
            let report = report_with(&format!("--metric {metric}"), &header, &rows.join(" "));
            let (own, mean) = (
                report.figures("tables/means.csv", &config).remove(0),
                report.mean(&config),
            );
            let ahead = ["c0", "c1", "c2"]
                .iter()
                .filter(|it| report.mean(it) < mean * (1.0 - 1e-9));
            let is_best = report
                .file("numbers.tex")
                .contains(&format!("minclueBest}}{{{config}}}"));
            (own[1], mean, ahead.count(), is_best)
        };
        let before = standing(&rows);
        rows[victim].push('x');
        let after = standing(&rows);
        let is_no_better = after.0 <= before.0
            && after.1 >= before.1 * (1.0 - 1e-9)
            && after.2 >= before.2
            && after.3 <= before.3;
        assert!(
            is_no_better,
            "seed {seed}, {metric}, row {victim}: {before:?} became {after:?}\n{rows:#?}"
        );
    }
}

#[test]
fn the_opening_counts_checked_and_trusted_answers() {
    let rows = "p,a,optimal,1,passed q,a,optimal,1, r,a,infeasible,1, s,a,time_limit,1, t,a,optimal,1,failed";
    let report = report_of(&format!("{HEADER},check"), rows);
    assert!(report.opening()[0].starts_with("a gave 1 wrong answer"));
    report.assert_says("Of 3 other answers, 1 was checked and 2 are taken on trust.");
    let own = report_of(
        &format!("{HEADER},check,minclue.check"),
        "p,a,optimal,1,failed,passed",
    );
    own.assert_says("Of 1 answer, 1 was checked and 0 are taken on trust.");
}

#[test]
fn a_checked_solution_in_one_input_refutes_the_rows_of_another() {
    let header = format!("{HEADER},best_solution,check");
    let inputs = [
        (
            "ours.csv",
            csv(
                &header,
                "p,a,time_limit,9,90,passed q,a,optimal,9,5,passed r,a,optimal,9,5,",
            ),
        ),
        (
            "theirs.csv",
            csv(
                &header,
                "p,b,optimal,1,100, q,b,infeasible,1,, r,b,optimal,1,6,",
            ),
        ),
    ];
    let report = Report::new(&inputs, "").unwrap();
    assert!(report.opening()[0].starts_with("b gave 2 wrong answers"));
    report.assert_says("but the answers conflict on 1 instance");
}

#[test]
fn feasible_is_a_success_only_with_no_open_gap() {
    let header = format!("{HEADER},best_solution,lower_bound");
    let rows = "yes,a,feasible,1,, closed,a,feasible,1,7,7 near,a,feasible,1,100,98 far,a,feasible,1,29,10 unbound,a,feasible,1,3,";
    for (flags, solved) in [
        ("", 2),
        ("--gap 2%", 3),
        ("--gap 70%", 4),
        ("--success feasible", 5),
    ] {
        assert_eq!(
            report_with(flags, &header, rows).figures("tables/means.csv", "a")[0][1],
            f64::from(solved),
            "{flags}"
        );
    }
    report_of(&header, rows).assert_says("not counting 3 feasible runs with an open gap");
    let clues = "p,a,feasible,1,5,2,search,,1234341221434321";
    report_of(&format!("{header},method,lazy_cuts,grid"), clues).assert_says("a solved 1 of 1");
}
