use crate::{HEADER, assert_close, report_of, report_with};

#[test]
fn instances_are_grouped_by_their_best_puzzle_or_by_a_column() {
    let header = "instance,config,status,runtime,best_solution,known_puzzle";
    let rows = "p,a,optimal,1,17,0 q,a,optimal,1,18,0 r,a,time_limit,9,19,0 r,b,optimal,1,17,0";
    let report = report_of(header, rows);
    let groups = report.file("tables/groups.csv");
    let without_all_mean = groups
        .lines()
        .skip(1)
        .map(|it| it.rsplit_once(',').unwrap().0);
    assert_eq!(
        Vec::from_iter(without_all_mean).join(" "),
        "17 clues,a,2,1,1,1,1,1 17 clues,b,2,1,1,1,1,1 others,a,1,1,1,1,1,1 others,b,1,0,,,,"
    );
    assert!(
        report
            .file("figures/groups.svg")
            .contains("17 clues (n = 2)")
    );

    let report = report_of(
        &format!("{header},group"),
        "p,a,optimal,2,17,0,x q,a,optimal,8,18,0,x r,a,optimal,1,17,0,y",
    );
    assert_close(
        &report.figures("tables/groups.csv", "x,a")[0],
        &[2.0, 2.0, 4.0, 2.0, 5.0, 8.0, 27f64.sqrt() - 1.0],
    );
}

#[test]
fn the_cactus_counts_solved_instances_only() {
    let report = report_of(
        HEADER,
        "p,a,optimal,5 q,a,optimal,2 r,a,error,1 s,a,optimal,5",
    );
    assert_eq!(report.rows("figures/cactus.csv"), "a,0,0 a,2,1 a,5,3");
}

#[test]
fn the_best_puzzle_of_each_instance_is_drawn() {
    let header = "instance,config,status,runtime,lower_bound,puzzle";
    let rows = "p,a,error,1,4,12.....2...34... p,b,error,1,2,1......2...34... q,a,error,1,,1............... r,a,error,1,,no";
    let report = report_with("--max-drawn 1", header, rows);
    assert_eq!(
        report.rows("tables/puzzles.csv"),
        "p,4,4,1......2...34... q,1,,1..............."
    );
    let svg = report.file("figures/puzzles/p.svg");
    let digits = svg
        .lines()
        .filter_map(|it| it.strip_suffix("</text>")?.chars().last());
    assert_eq!(String::from_iter(digits), "1234");
    assert!(
        report
            .file("report.html")
            .contains("4 clues, proven fewest")
    );
    assert!(!report.path("figures/puzzles/q.svg").exists());
}

#[test]
fn a_log_of_sets_gives_their_times_and_sizes() {
    let report = report_of(
        "instance,generator,k,size,seconds,total_seconds",
        "p,ilp,1,4,1,1 p,ilp,2,6,8,9 p,ilp,3,8,31,40 q,ilp,1,4,4,4 q,ilp,2,4,32,36 p,search,1,4,0.5,0.5",
    );
    let curve = |name| report.figures(name, "ilp").concat();
    assert_close(
        &curve("figures/set-total-time.csv"),
        &[1.0, 2.0, 2.0, 18.0, 3.0, 40.0],
    );
    assert_close(
        &curve("figures/set-time.csv")[..4],
        &[1.0, 2.0, 2.0, 32_f64.sqrt()],
    );
    assert_close(&curve("figures/set-sizes.csv"), &[4.0, 1.0, 6.0, 1.0]);
    assert_eq!(
        report.file("tables/set-times.csv"),
        "seconds,ilp,search\n≤ 1,1,1\n1 to 10,2,0\n10 to 30,0,0\n30 to 60,2,0\n"
    );
    assert_eq!(
        report.rows("tables/set-sizes.csv"),
        "p,ilp,1,0,1,0,1 q,ilp,2,,,, p,search,1,,,,"
    );
    assert!(
        report
            .file("tables/set-times.tex")
            .contains("$\\le$ 1 & 1 & 1")
    );
}

#[test]
fn a_puzzles_boxes_are_those_of_its_grid() {
    let wide = "123456456123231564564231312645645312";
    let tall =
        String::from_iter((0..36).map(|cell| wide.as_bytes()[cell % 6 * 6 + cell / 6] as char));
    let puzzle = format!("1{}", "0".repeat(35));
    let rows = format!("wide,a,error,1,{puzzle},{wide} tall,a,error,1,{puzzle},{tall}");
    let report = report_of("instance,config,status,runtime,puzzle,grid", &rows);
    let thick_level_lines = |name| {
        let svg = report.file(&format!("figures/puzzles/{name}.svg"));
        svg.matches(r#"stroke-width="12" d="M4 "#).count()
    };
    assert_eq!(
        [thick_level_lines("wide"), thick_level_lines("tall")],
        [4, 3]
    );
    assert!(report.rows("tables/puzzles.csv").starts_with("wide,1,"));
}
