//! The columns of a study of any solver: senses, known values, hashes and groups.

use crate::{HEADER, report_of, report_with};

const BOUNDED: &str = "instance,config,status,runtime,best_solution,lower_bound,gap,sense";

#[test]
fn sound_rows_of_any_sign_and_sense_raise_no_warning() {
    let rows = "neg,a,time_limit,1,-100,-110,10,min max,a,time_limit,1,100,110,10,max \
                zero,a,time_limit,1,0,-5,,min tol,a,optimal,1,1000.05,1000,0.005, \
                whole,a,optimal,1,7,7.9,12.857,max part,a,time_limit,1,0.5,0.25,50, \
                huge,a,time_limit,1,1e20,-1e+30,, open,a,unbounded,1,,,,max";
    let report = report_of(BOUNDED, rows);
    assert_eq!(report.warnings(), [""; 0]);
    assert!(
        report
            .rows("tables/runs.csv")
            .contains("huge,a,,time_limit,,,,1")
    );
    assert_eq!(report.figures("summary.csv", "a")[0][2], 3.0);
}

#[test]
fn a_bound_above_the_solution_suggests_maximising() {
    for sense in ["min", ""] {
        let row = format!("p,a,time_limit,1,100,110,,{sense}");
        report_of(BOUNDED, &row).assert_says("sense = \"max\"");
    }
    let report = report_with("--sense max", BOUNDED, "p,a,time_limit,1,100,110,-10,");
    assert!(report.rows("tables/gaps.csv").starts_with("a,1,1,10,"));
    assert!(!report.text.contains("exceeds"), "{}", report.text);
}

#[test]
fn a_row_without_a_sense_takes_that_of_its_instance() {
    let rows = "p,a,time_limit,1,100,110,, p,b,optimal,1,105,105,0,max";
    let report = report_of(BOUNDED, rows);
    assert_eq!(report.warnings(), [""; 0]);
    assert!(report.rows("tables/gaps.csv").starts_with("a,1,1,10,"));

    let beaten = rows.replace("100,110", "100,103");
    report_of(BOUNDED, &beaten).assert_says("its bound 103 is below the solution 105");
    let mixed = "p,a,optimal,1,0,0,0,min p,b,optimal,1,105,105,0,max";
    report_of(BOUNDED, mixed).assert_says("its sense is max, but an earlier row's is min");
}

#[test]
fn a_contradicted_row_never_counts_as_solved() {
    let header = format!("{HEADER},best_solution,reference,contradiction");
    let rows = "p,a,optimal,1,9,,too_good p,b,optimal,2,10,,";
    for flags in ["", "--success optimal"] {
        let report = report_with(flags, &header, rows);
        assert_eq!(report.rows("profile.csv"), "a,1,0 b,1,1");
        assert_eq!(
            report.file("tables/outcomes.csv"),
            "config,optimal,no_row,contradicted\na,0,0,1\nb,1,0,0\n"
        );
        assert_eq!(report.warnings().len(), 1, "{}", report.text);
        report.assert_says("does not count as solved: too_good");
    }
}

#[test]
fn a_changed_program_or_file_is_named() {
    let header = format!("{HEADER},program_hash,file_hash");
    let same = "p,a,optimal,1,x,f q,a,optimal,1,,g p,b,optimal,1,y, q,b,optimal,1,y,g";
    assert_eq!(report_of(&header, same).warnings(), [""; 0]);
    let report = report_of(&header, &same.replace("1,y,g", "1,z,h"));
    report.assert_says("the program of b changed");
    report.assert_says("the file of instance q changed");
    report_of(&header, "p,a,optimal,1,x,changed").assert_says("the file of instance p changed");
}

#[test]
fn a_study_of_files_is_grouped_by_folder_and_speaks_of_no_puzzle() {
    let header = format!("{HEADER},best_solution,grid,puzzle,lp_iterations,group");
    let rows = "x/y/p,a,optimal,1,17,,,5,x/y x/z/q,a,optimal,1,18,,,,x/z";
    let report = report_with("--metric lp_iterations", &header, rows);
    let groups = report.rows("tables/groups.csv");
    assert!(groups.starts_with("x/y,a,1,1,") && groups.contains(" x/z,a,1,0,,,,,"));

    let flat = report_of(&header, "p,a,optimal,1,17,,,5, q,a,optimal,1,18,,,6,");
    let page = flat.file("report.html").replace("minclue", "");
    assert!(!page.contains("clue") && !page.contains("uzzle"));
}
