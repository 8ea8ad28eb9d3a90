//! The tables of exact solvers, against their definitions.

use crate::{HEADER, assert_close, dice, report_of, report_with};

const LIMIT: f64 = 500.0;

/// A run's time if it solved its instance, and its nodes.
type Outcome = (Option<f64>, f64);

fn shifted_mean(values: impl Iterator<Item = f64>, shift: f64) -> f64 {
    let values = Vec::from_iter(values);
    let root = |value: &f64| (value + shift).powf(1.0 / values.len() as f64);
    values.iter().map(root).product::<f64>() - shift
}

#[test]
fn brackets_par2_and_the_virtual_best_follow_their_definitions() {
    for seed in 0..10 {
        let mut roll = dice(seed);
        let table = Vec::from_iter((0..60).map(|_| {
            let (scale, spread) = ([0.01, 0.1, 1.0, 10.0, 40.0][roll(5)], 1 + roll(2) * 999);
            [(); 3].map(|()| -> Outcome {
                let time = scale * (1 + roll(30)) as f64;
                (
                    Some(time).filter(|&it| it < LIMIT && roll(9) > 0),
                    (5 + roll(spread)) as f64,
                )
            })
        }));
        let rows = table.iter().enumerate().flat_map(|(instance, runs)| {
            runs.iter()
                .enumerate()
                .map(move |(config, (time, nodes))| match time {
                    Some(time) => format!("p{instance},c{config},optimal,{time},{nodes}"),
                    None => format!("p{instance},c{config},time_limit,501,{nodes}"),
                })
        });
        let rows = Vec::from_iter(rows).join(" ");
        let report = report_with(
            "--time-limit 500 --baseline c1",
            &format!("{HEADER},node_count"),
            &rows,
        );

        let bracket = |least: f64| {
            move |runs: &[Outcome; 3]| {
                runs.iter().any(|it| it.0.is_some())
                    && runs.iter().any(|it| it.0.unwrap_or(LIMIT) >= least)
            }
        };
        type Rule<'a> = &'a dyn Fn(&[Outcome; 3]) -> bool;
        let subsets: [(&str, Rule<'_>); 7] = [
            ("all", &|_| true),
            ("\"[0,tilim]\"", &bracket(0.0)),
            ("\"[1,tilim]\"", &bracket(1.0)),
            ("\"[10,tilim]\"", &bracket(10.0)),
            ("\"[100,tilim]\"", &bracket(100.0)),
            ("all-solved", &|runs| runs.iter().all(|it| it.0.is_some())),
            ("affected", &|runs| runs.iter().any(|it| it.1 != runs[0].1)),
        ];
        assert_eq!(
            report.file("tables/brackets.csv").lines().count(),
            1 + 3 * subsets.len()
        );
        for (name, holds) in subsets {
            let of = |config: usize| {
                table
                    .iter()
                    .filter(|it| holds(it))
                    .map(move |it| it[config])
            };
            let time = |config| shifted_mean(of(config).map(|it| it.0.unwrap_or(LIMIT)), 1.0);
            let nodes = |config| shifted_mean(of(config).map(|it| it.1), 100.0);
            for it in 0..3 {
                let counts =
                    [of(it).count(), of(it).filter_map(|it| it.0).count()].map(|it| it as f64);
                let expected = [
                    counts[0],
                    counts[1],
                    time(it),
                    time(it) / time(1),
                    nodes(it),
                    nodes(it) / nodes(1),
                ];
                assert_close(
                    &report.figures("tables/brackets.csv", &format!("{name},c{it}"))[0],
                    &expected,
                );
            }
        }

        let fastest = table
            .iter()
            .map(|runs| runs.iter().filter_map(|it| it.0).reduce(f64::min));
        let of_c2 = table.iter().map(|runs| runs[2].0);
        for (name, times) in [
            ("virtual best", Vec::from_iter(fastest)),
            ("c2", of_c2.collect()),
        ] {
            let row = &report.figures("tables/par2.csv", name)[0];
            let expected = [
                times.iter().flatten().count() as f64,
                times
                    .iter()
                    .map(|it| it.unwrap_or(2.0 * LIMIT))
                    .sum::<f64>()
                    / 60.0,
                shifted_mean(times.iter().map(|it| it.unwrap_or(LIMIT)), 1.0),
            ];
            assert_close(&[row[0], row[2], row[3]], &expected);
        }
    }
}

const SIZED: &str = "instance,config,status,runtime,node_count,gap,n,iterations,rule,contradiction";
const ROWS: &str = "n100,a,time_limit,60,900,12.5,100,7,x, n100,b,error,1,,,,8,y, \
                    n20,a,optimal,2,30,0,20,1,x, n20,b,optimal,1,3,0,20,2,y,false_optimum";

#[test]
fn the_appendix_has_the_instances_own_columns_and_tells_failures_apart() {
    let report = report_of(SIZED, ROWS);
    assert_eq!(
        report.file("tables/instances.csv"),
        "instance,n,a time,a nodes,a gap,b time,b nodes,b gap\nn20,20,2,30,0,wrong,3,\nn100,100,timeout,900,12.5,error,,\n"
    );
    assert!(
        report
            .file("tables/instances.tex")
            .contains("n100 & 100 & timeout & 900 & 12.50 & error & --")
    );
}

#[test]
fn cost_is_plotted_against_a_column_that_a_crash_left_empty() {
    let report = report_with("--against n --time-limit 60", SIZED, ROWS);
    assert_eq!(
        report.rows("figures/against.csv"),
        "a,n20,20,2,1 a,n100,100,60,0 b,n20,20,60,0 b,n100,100,60,0"
    );
    let wide = report_with("--against n", "name,n,a,b", "p,5,1,2 q,9,3,4");
    assert_eq!(
        wide.rows("figures/against.csv"),
        "a,p,5,1,1 a,q,9,3,1 b,p,5,2,1 b,q,9,4,1"
    );
}
