//! Studies that run undisturbed.

use std::fs;

use crate::{expect_exit, support::*};

const HEADER: &str = "instance,config,method,cut_count,seed,status,best_solution,lower_bound,gap,\
    runtime,cut_time,cpu_time,node_count,lazy_cuts,puzzle,grid,peak_memory_mb,time_limit,\
    memory_limit_mb,host,cpu_type,attempts,version,message,";

#[test]
fn a_study_gives_its_rows_in_order_and_a_report() {
    let dir = with_grids(&[("six", SIX), ("=four", FOUR)]);
    let line = "run --instances grids.txt --cuts 20,0 --workers 2";
    let (summary, log) = expect_exit(0, dir.path(), &words(line));
    assert!(summary.contains("search-20"), "{summary}");
    assert!(log.contains("[4/4] ") && !log.contains('\x1b'), "{log}");

    let out = dir.path().join("runs/grids");
    let text = fs::read_to_string(out.join("results.csv")).unwrap();
    assert!(text.starts_with(HEADER), "{text}");
    let rows = rows(&out);
    assert_eq!(column(&rows, "instance"), words("six six '=four '=four"));
    assert_eq!(column(&rows, "config"), ["search-20", "search-0"].repeat(2));
    assert_eq!(column(&rows, "best_solution"), column(&rows, "lower_bound"));
    assert_eq!(rows[2]["best_solution"], "4");
    for (name, value) in [
        ("status", "optimal"),
        ("gap", "0"),
        ("time_limit", ""),
        ("memory_limit_mb", "16384"),
        ("attempts", "1"),
    ] {
        assert_eq!(column(&rows, name), [value; 4], "{name}");
    }
    for name in ["study.json", "summary.csv", "profile.csv", "profile.svg"] {
        assert!(out.join(name).is_file(), "{name}");
    }
    let journal = fs::read_to_string(out.join("journal")).unwrap();
    assert!(journal.contains(r#""best":4.0,"bound":4.0}]"#), "{journal}");
    expect_exit(0, dir.path(), &words("verify runs/grids"));
}

#[test]
fn a_study_file_finds_grids_beside_it_and_flags_override_it() {
    let dir = with_grids(&[("a", FOUR), ("b", FOUR), ("c", FOUR)]);
    let study = "instances = 'grids.txt'\ntime_limit = '1h'\nmemory_limit = '2G'\nseed = 7\n\
        [[solver]]\nmethod = 'search'\ncuts = [1, 2]\n\
        [[solver]]\nmethod = 'search'\nname = 'plain'\nkernel = 'portable'\ncuts = 3\n";
    let utf16 = format!("\u{feff}{study}").replace('\n', "\r\n");
    let utf16 = Vec::from_iter(utf16.encode_utf16().flat_map(u16::to_le_bytes));
    fs::write(dir.path().join("mine.toml"), utf16).unwrap();
    let elsewhere = dir.path().join("elsewhere");
    fs::create_dir(&elsewhere).unwrap();

    let line = "run ../mine.toml --only b --time-limit 10m";
    expect_exit(0, &elsewhere, &words(line));
    let rows = rows(&elsewhere.join("runs/mine"));
    assert_eq!(column(&rows, "config"), words("search-1 search-2 plain-3"));
    let settings = ["instance", "seed", "time_limit", "memory_limit_mb"].map(|it| &rows[0][it]);
    assert_eq!(settings, ["b", "7", "600", "2048"]);
}

#[test]
fn the_default_study_is_quick_at_the_papers_cut_counts() {
    let dir = with_grids(&[]);
    let line = "run --only figure-1 --time-limit 100ms";
    expect_exit(0, dir.path(), &words(line));
    let rows = rows(&dir.path().join("runs/quick"));
    assert_eq!(column(&rows, "cut_count"), words("500 1000 3000 5000"));
    assert_eq!(column(&rows, "status"), ["time_limit"; 4]);
}

#[test]
fn a_run_over_its_memory_is_stopped_and_says_so() {
    let dir = with_grids(&[("brief", FOUR), ("endless", NINE)]);
    let line = format!("run --instances grids.txt {ENDLESS} --memory-limit 1M --out out");
    expect_exit(0, dir.path(), &words(&line));
    for row in rows(&dir.path().join("out")) {
        assert_eq!(row["status"], "memory_limit");
        assert!(row["peak_memory_mb"].parse::<f64>().unwrap() > 1.0);
    }
}

#[test]
fn a_different_study_is_refused_with_the_difference_named() {
    let dir = with_grids(&[("a", FOUR), ("b", FOUR)]);
    let run = |status, flags| {
        let line = format!("run --instances grids.txt --out out {flags}");
        expect_exit(status, dir.path(), &words(&line)).1
    };
    run(0, "--cuts 1,2");
    let journal = || fs::read(dir.path().join("out/journal")).unwrap();
    let before = journal();
    for (flags, difference) in [
        ("--cuts 1,3", "added: search-3; configs removed: search-2"),
        ("--cuts 2,1", "configs are in another order"),
        ("--cuts 1,2 --only a", "instances removed: b"),
        ("--cuts 1,2 --seed 1", "seed was 0 and is now 1"),
        ("--cuts 1,2 --time-limit 60", "was none and is now 1m"),
        ("--cuts 1,2 --memory-limit 1G", "was 16G and is now 1G"),
    ] {
        let message = run(2, flags);
        assert!(message.contains(difference), "{message}");
    }
    run(0, "--cuts 1,2 --workers 1 --memory-limit 16384M");
    fs::write(dir.path().join("grids.txt"), format!("a {FOUR}\nb {SIX}")).unwrap();
    assert!(run(2, "--cuts 1,2").contains("instances changed: b"));
    assert_eq!(journal(), before);
}
