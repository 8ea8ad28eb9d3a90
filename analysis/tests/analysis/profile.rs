use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};

use crate::{HEADER, report_of, report_with};

#[track_caller]
fn assert_profile(header: &str, rows: &str, expected: &str) {
    assert_eq!(report_of(header, rows).rows("profile.csv"), expected);
}

#[test]
fn unsolved_and_missing_runs_never_count_but_their_instances_do() {
    assert_profile(
        HEADER,
        "p,a,optimal,2 p,b,time_limit,1 q,b,optimal,1 q,a,optimal,3 r,a,error,1 s,a,optimal,9",
        "a,1,0.5 a,3,0.75 b,1,0.25",
    );
}

#[test]
fn ties_count_for_all_and_a_config_without_success_is_flat() {
    assert_profile(
        HEADER,
        "p,a,optimal,5 p,b,Optimal,5 p,c,time_limit,5 q,a,optimal,5 q,b,memory_limit,5",
        "a,1,1 b,1,0.5 c,1,0",
    );
}

#[test]
fn a_time_of_zero_is_raised_and_changes_no_other() {
    let rows = "p,a,optimal,0 p,b,optimal,0.004 q,a,optimal,0.002 q,b,optimal,0.004";
    assert_profile(HEADER, rows, "a,1,1 b,1,0 b,2,0.5 b,4,1");
    assert!(
        report_of(HEADER, rows)
            .file("report.html")
            .contains("counts as 0.001 s")
    );
    let below_the_floor = "p,a,optimal,0 p,b,optimal,0.0002 q,a,optimal,0.0001 q,b,optimal,0.0004";
    assert_profile(HEADER, below_the_floor, "a,1,1 b,1,0 b,2,0.5 b,4,1");
}

#[test]
fn a_time_that_is_no_number_spoils_no_other_row() {
    let rows = "p,a,optimal,NaN p,b,optimal,4 p,c,optimal,8 q,a,optimal, q,b,optimal,inf";
    assert_profile(HEADER, rows, "a,1,0 b,1,0.5 c,1,0 c,2,0.5");
    assert!(report_of(HEADER, rows).text.contains("as unsolved: 3"));
}

#[test]
fn seeds_are_combined_by_their_median_with_missing_ones_unsolved() {
    assert_profile(
        "instance,config,seed,status,runtime",
        "p,a,1,optimal,1 p,a,2,error,1 p,a,3,optimal,6 q,a,1,optimal,1 \
         p,b,1,optimal,1 p,b,2,optimal,3 q,b,1,optimal,1 q,b,2,time_limit,9",
        "a,1,0 a,3,0.5 b,1,0.5",
    );
}

#[test]
fn shuffled_tables_match_the_definition() {
    for seed in 0..8 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut rows = Vec::new();
        let mut times = [[f64::INFINITY; 3]; 12];
        for (instance, times) in times.iter_mut().enumerate() {
            for (config, time) in times.iter_mut().enumerate() {
                let seconds = f64::from(1 + rng.next_u32() % 40);
                let status = ["optimal", "optimal", "time_limit"][rng.next_u32() as usize % 3];
                if status == "optimal" {
                    *time = seconds;
                }
                rows.push((
                    rng.next_u32(),
                    format!("{instance},c{config},{status},{seconds}"),
                ));
            }
        }
        rows.sort();
        let rows: Vec<String> = rows.into_iter().map(|(_, row)| row).collect();
        let report = report_of(HEADER, &rows.join(" "));
        for config in 0..3 {
            let steps = report.figures("profile.csv", &format!("c{config}"));
            for tau in (4..200).map(|quarters| f64::from(quarters) / 4.0) {
                let within = times.iter().filter(|row| {
                    row[config].is_finite() && row.iter().all(|other| row[config] <= tau * other)
                });
                let step = steps.iter().rfind(|step| step[0] <= tau).unwrap();
                assert_eq!(step[1], within.count() as f64 / 12.0, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_tie_tolerance_moves_only_near_ratios_to_one() {
    let rows = "p,a,optimal,100 p,b,optimal,105 q,a,optimal,100 q,b,optimal,125 r,a,optimal,1 r,b,error,1 s,a,error,1";
    let report = report_with("--tie-tolerance 5%", HEADER, rows);
    assert_eq!(report.rows("profile.csv"), "a,1,0.75 b,1,0.25 b,1.25,0.5");
    assert!(report.file("report.html").contains("1.05 times the best"));
}

#[test]
fn any_column_can_be_the_metric_and_cut_times_get_their_own_profile() {
    let header = "instance,config,status,runtime,cut_time,node_count";
    let rows = "p,a,optimal,1,7,0 p,b,optimal,2,,50";
    let report = report_of(header, rows);
    assert_eq!(report.rows("profile.csv"), "a,1,1 b,1,0 b,2,1");
    assert_eq!(
        report.rows("figures/profile-with-cuts.csv"),
        "a,1,0 a,4,1 b,1,1"
    );
    let by_total = report_with("--metric total_time", header, rows);
    assert_eq!(by_total.rows("profile.csv"), "a,1,0 a,4,1 b,1,1");
    let by_nodes = report_with("--metric node_count", header, rows);
    assert_eq!(by_nodes.rows("profile.csv"), "a,1,1 b,1,0 b,50,1");
}

#[test]
fn the_scale_follows_the_ratios_unless_it_is_chosen() {
    let is_log = |flags, rows| {
        let page = report_with(flags, HEADER, rows).file("report.html");
        page.split_once(r#""log":"#).unwrap().1.starts_with("true")
    };
    let (near, far) = (
        "p,a,optimal,1 p,b,optimal,3",
        "p,a,optimal,1e-300 p,b,optimal,1e19",
    );
    assert!(!is_log("", near) && is_log("--scale log", near));
    assert!(is_log("", far) && !is_log("--scale linear", far));
}

#[test]
fn seeds_need_not_be_the_same_on_every_instance() {
    assert_profile(
        "instance,config,seed,status,runtime",
        "p,a,1,optimal,1 q,a,2,optimal,1 r,a,3,optimal,1",
        "a,1,1",
    );
}
