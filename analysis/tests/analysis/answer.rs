//! The sentences and the set-up that open a report.

use crate::{HEADER, Report, report_of, report_with};

/// Without the last sentence, on trust.
fn opening(report: &Report) -> Vec<&str> {
    let sentences = report.opening().into_iter();
    sentences.take_while(|it| !it.starts_with("Of ")).collect()
}

/// Configs `a` and `b` with these times, of which 0 is a time-out.
fn race(times: impl IntoIterator<Item = [u32; 2]>) -> Report {
    let run = |instance, config, time| match time {
        0 => format!("{instance},{config},time_limit,9999,9999"),
        _ => format!("{instance},{config},optimal,{time},9999"),
    };
    let rows = (0..)
        .zip(times)
        .flat_map(|(n, [a, b])| [run(n, "a", a), run(n, "b", b)]);
    report_with(
        "--shift 0",
        &format!("{HEADER},time_limit"),
        &Vec::from_iter(rows).join(" "),
    )
}

#[test]
fn the_terminal_and_the_page_open_with_the_winner() {
    let report = race([[4, 1]; 7]);
    let sentences = [
        "Both configs solved all 7 instances.",
        "b was fastest, by a factor of 4.00 over a: its shifted geometric mean of runtime is 1.00 s, against 4.00 s.",
        "The difference is significant (Wilcoxon's signed-rank test, p = 0.016).",
    ];
    assert_eq!(opening(&report), sentences);
    let paragraphs = sentences.map(|it| format!("<p class=\"answer\">{it}</p>\n"));
    let start = format!("</h1>\n{}", paragraphs.concat());
    assert!(report.file("report.html").contains(&start));
}

#[test]
fn a_difference_that_is_not_significant_is_called_so() {
    let report = race([[1, 0], [2, 1], [1, 2], [3, 2], [2, 3], [5, 4]]);
    let [most, fastest, test] = opening(&report)[..] else {
        panic!("{}", report.text);
    };
    assert_eq!(most, "a solved the most: all 6 instances, against 5 for b.");
    assert!(fastest.starts_with("a was fastest") && fastest.contains("against at least"));
    assert!(test.starts_with("The difference is not significant"));
    race([[1, 9]; 5]).assert_says("that would take at least 6 instances");
}

#[test]
fn a_test_that_favours_the_other_config_is_no_support() {
    let report = race([[1, 9000]].into_iter().chain([[11, 10]; 19]));
    assert!(opening(&report)[1].starts_with("a was fastest"));
    assert!(opening(&report)[2].contains("b is significantly better"));
}

#[test]
fn ties_and_lone_configs_have_no_winner() {
    assert!(opening(&race([[3, 3]; 3]))[1].starts_with("a and b share the best"));
    assert_eq!(
        opening(&race([[0, 0]; 3])),
        ["Both configs solved none of the 3 instances."]
    );
    assert_eq!(
        opening(&report_of(HEADER, "p,a,optimal,3 q,a,error,3")),
        [
            "a solved 1 of 2 instances.",
            "Its shifted geometric mean of runtime is at least 3.00 s.",
            "1 run failed: 1 of a (see tables/failures)."
        ]
    );
}

#[test]
fn the_set_up_names_what_differs_and_what_is_not_stated() {
    let header = format!("{HEADER},seed,time_limit,cpu_type,solver_version");
    let rows = "p,a,optimal,1,10,3600,Xeon,2.1 p,a,optimal,1,9,3600,Xeon,2.1 \
                p,b,optimal,1,9,3600,Xeon,5.0 p,b,optimal,1,10,3600,Xeon,5.0";
    let report = report_of(&header, rows);
    assert_eq!(
        report.file("tables/setup.csv"),
        "item,value,configs\ninstances,1,all\nseeds,\"9, 10\",all\ntime limit,\"3,600 s\",all\n\
         memory limit,not stated,all\nCPU,Xeon,all\nsolver version,2.1,a\nsolver version,5.0,b\n"
    );
    assert!(
        report
            .text
            .split("\n\n")
            .nth(1)
            .unwrap()
            .starts_with("set-up")
    );
    assert!(report.file("tables/setup.tex").contains("CPU & Xeon & all"));
}

#[test]
fn objective_values_are_compared_by_their_distance_from_the_best_known() {
    let header = format!("{HEADER},best_solution,sense");
    let rows = "neg,a,optimal,1,-200,min neg,b,time_limit,1,-150,min \
                max,a,time_limit,1,-10,max max,b,time_limit,1,-8,max \
                zero,a,optimal,1,0,min zero,b,time_limit,1,0.5,min \
                crash,a,time_limit,1,7,min crash,b,error,1,0,min";
    let report = report_with("--metric best_solution", &header, rows);
    assert_eq!(
        report.rows("tables/costs.csv"),
        "neg,1,1.25 max,1.25,1 zero,1,1.5 crash,1,"
    );
    assert_eq!(
        report.rows("profile.csv"),
        "a,1,0.75 a,1.25,1 b,1,0.25 b,1.25,0.5 b,1.5,0.75"
    );
    report.assert_says(
        "a had the best values, ahead of b: its mean distance from the best known value is 5.74%",
    );

    let (header, rows) = (
        format!("{HEADER},profit"),
        "p,a,optimal,1,8 p,b,feasible,1,6",
    );
    let named = report_with(
        "--metric profit --objective-column profit --sense max",
        &header,
        rows,
    );
    assert_eq!(named.rows("tables/costs.csv"), "p,1,1.25");
    let negative = report_with("--metric profit", &header, &rows.replace(",1,", ",1,-"));
    assert_eq!(negative.rows("tables/costs.csv"), "p,1,1.25");
}

#[test]
fn the_opening_names_whom_the_best_beats_and_the_order_with_the_cuts() {
    let rows = (1..=10).flat_map(|n| {
        let close = 10 * n + if n % 3 == 0 { -1 } else { 1 };
        [
            ("few", 20 * n, 0),
            ("some", close, 1),
            ("many", 10 * n, 900),
        ]
        .map(|(config, time, cuts)| format!("p{n},{config},optimal,{time},{cuts},3600"))
    });
    let report = report_of(
        &format!("{HEADER},cut_time,time_limit"),
        &Vec::from_iter(rows).join(" "),
    );
    let [_, fastest, test, beaten, total] = opening(&report)[..] else {
        panic!("{}", report.text);
    };
    assert!(fastest.starts_with("many was fastest") && test.contains("not significant"));
    assert_eq!(
        beaten,
        "many is significantly ahead of few, but not of some."
    );
    assert!(
        total.contains("the order changes. From the fastest: some (")
            && total.ends_with("many (955 s)."),
        "{total}"
    );
    let numbers = report.file("numbers.tex");
    for (name, value) in [
        ("Instances", "10"),
        ("Best", "many"),
        ("Beaten", "few"),
        ("TotalMeanC", "955 s"),
        ("TimeLimit", "3,600 s"),
        ("SolvedA", "10"),
    ] {
        assert!(
            numbers.contains(&format!("\\newcommand{{\\minclue{name}}}{{{value}}}\n")),
            "{name} in {numbers}"
        );
    }
}
