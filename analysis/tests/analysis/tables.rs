//! Tables as people see them.

use std::{fs, process::Command};

use crate::{HEADER, Report, csv, report_of};

#[test]
fn a_column_has_one_precision_with_separators_and_its_best_in_bold() {
    let report = report_of(
        HEADER,
        "p,a,optimal,1234.56 q,a,optimal,1234.56 p,b,optimal,2.5 q,b,optimal,2.5",
    );
    assert!(report.file("tables/means.md").starts_with(
        "| config | solved | mean of 2 instances: runtime (s) | mean of 2 instances: 95% interval |\n\
         | --- | ---: | ---: | ---: |\n\
         | a | 2 | 1,234.56 | [1,234.56, 1,234.56] |\n\
         | b | 2 | **2.50** | [2.50, 2.50] |\n"
    ));
    let tex = report.file("tables/means.tex");
    assert!(
        tex.contains(r"\multicolumn{2}{c@{}}{mean of 2 instances}")
            && tex.contains(r"& \textbf{2.50} &")
    );
}

#[test]
fn objective_values_keep_their_digits() {
    let rows = "p,a,time_limit,1,-914.55,-1200000.125 q,a,optimal,1,17.9999999999,18";
    let report = report_of(&format!("{HEADER},best_solution,lower_bound"), rows);
    let runs = report.file("tables/runs.md");
    assert!(
        runs.contains("| -914.55 | -1,200,000.125 |") && runs.contains("| 18.00 | 18.000 |"),
        "{runs}"
    );
    assert!(report.file("tables/runs.tex").contains("$-$914.55 &"));
}

#[test]
fn like_warnings_are_merged_but_all_are_kept() {
    let rows = ["p", "q", "r"].map(|it| format!("{it},a,optimal,1,1 {it},b,optimal,1,2"));
    let report = report_of(&format!("{HEADER},best_solution"), &rows.join(" "));
    assert_eq!(report.warnings().len(), 1);
    report.assert_says("3 instances with two optima (p, q, r)");
    assert_eq!(report.file("tables/warnings.csv").lines().count(), 4);
}

/// Eight configs on 100 instances, with every kind of table, and numbers of every size.
fn crowded_report(label: &str, instance: &str, scale: f64, flags: &str) -> Report {
    let header = "instance,config,cut_count,seed,status,runtime,cut_time,node_count,best_solution,\
                  lower_bound,time_limit,cpu_type,solver_version,puzzle,n,m,contradiction,cpu_wait";
    let statuses = [
        "optimal",
        "solved",
        "time_limit",
        "optimal",
        "memory_limit",
        "infeasible",
        "odd_one",
    ];
    let rows = (0..8 * 200_usize).map(|run| {
        let (config, number, seed) = (run % 8, run / 16, run / 8 % 2);
        let status = if number < 3 { "optimal" } else { statuses[run % 7] };
        let time = scale * (1 + run * run % 97 * (1 + config * config)) as f64;
        format!(
            "set{}/{instance}{number},{label}{config},5000,{seed},{status},{time},{},{},{},-1234567.891,{},\
             Intel(R)_Xeon(R)_CPU_E5-2630_v4_@_2.20GHz,v{config},{},{number},{},{},{}",
            number % 2,
            time / 7.0,
            run * 123_457,
            -914.55 * run as f64,
            345_600 + config,
            "123456789".repeat(9),
            number * 12_345,
            if run % 61 == 60 { "the_run_says_the_optimum_is_150_and_the_reference_says_optimal_100" } else { "" },
            time / 3.0,
        )
    });
    let sets = (1..40).map(|k| format!("{instance},{label}{},{k},{},{k},{k}", k % 8, 3 + k));
    let inputs = [
        ("results.csv", csv(header, &Vec::from_iter(rows).join(" "))),
        (
            "sets.csv",
            csv(
                "instance,generator,k,size,seconds,total_seconds",
                &Vec::from_iter(sets).join(" "),
            ),
        ),
    ];
    Report::new(&inputs, flags).unwrap()
}

#[test]
fn a_table_that_is_dealt_into_parts_keeps_what_belongs_together() {
    let report = crowded_report(
        "branch-and-cut-with-a-long-name",
        "neos-3754480-nidda",
        777.7,
        "",
    );
    for (file, one, other) in [
        ("pairs", "ratio", "Holm"),
        ("runs", "status", "contradiction"),
    ] {
        let tex = report.file(&format!("tables/{file}.tex"));
        let heads = tex
            .split("\\toprule")
            .skip(1)
            .map(|it| it.split("\\midrule").next().unwrap());
        let heads = Vec::from_iter(heads.map(|head| [one, other].map(|it| head.contains(it))));
        assert!(
            heads.contains(&[true; 2]) && heads.contains(&[false; 2]),
            "{file}: {heads:?}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex; run scripts/report-tools"]
fn every_table_of_eight_configs_fits_a_default_article() {
    for (label, instance, scale, flags, count) in [
        ("c", "p", 1.0, "", 19),
        (
            "branch-and-cut-500",
            "neos-3754480-nidda",
            777.7,
            "--metric best_solution",
            21,
        ),
        (
            "WWWMMM_[α≥1]&%#{~^}<é>--WWWMMMWWWMMMWWWMMM",
            &"m".repeat(90)[..],
            1e-8,
            "--metric best_solution",
            21,
        ),
    ] {
        let report = crowded_report(label, instance, scale, flags);
        let files = report.file(".report-files");
        let tables = Vec::from_iter(files.lines().filter(|name| name.ends_with(".tex")));
        assert_eq!(tables.len(), count, "{tables:?}");
        let inputs = String::from_iter(
            tables
                .iter()
                .map(|it| format!("\\input{{{it}}}\n\\clearpage\n")),
        );
        let document = format!(
            "\\documentclass{{article}}\n\\usepackage{{booktabs,longtable}}\n\
             \\begin{{document}}\n{inputs}\\end{{document}}\n"
        );
        fs::write(report.path("paper.tex"), document).unwrap();
        // A longtable knows its widths in the second pass.
        for is_first in [true, false] {
            let mut latex = Command::new("pdflatex");
            latex.args(["-interaction=nonstopmode", "-halt-on-error", "paper.tex"]);
            let output = latex.current_dir(report.path("")).output().unwrap();
            let log = String::from_utf8_lossy(&output.stdout);
            assert!(
                output.status.success() && (is_first || !log.contains("Overfull")),
                "{label}: {log}"
            );
        }
    }
}
