use std::{fs, path::Path};

use crate::{expect_exit, minclue};

#[test]
fn generated_grids_are_listed_back_from_a_file_and_from_standard_input() {
    let dir = tempfile::tempdir().unwrap();
    let generate = ["instances", "generate", "--size=6", "--count=3", "--seed=7"];
    let (grids, _) = expect_exit(0, dir.path(), &generate);
    let fields = grids.lines().map(|line| line.split_once(' ').unwrap());
    let sizes: Vec<_> = fields.map(|(id, grid)| (id, grid.len())).collect();
    assert_eq!(
        sizes,
        [("random-7", 36), ("random-8", 36), ("random-9", 36)]
    );

    let file = dir.path().join("grids.txt");
    fs::write(&file, &grids).unwrap();
    let (listed, _) = expect_exit(0, dir.path(), &["instances", "list", "grids.txt"]);
    assert_eq!(listed, grids);
    let mut piped = minclue(dir.path(), &["instances", "list", "-"]);
    piped.stdin(fs::File::open(file).unwrap());
    assert_eq!(piped.output().unwrap().stdout, grids.as_bytes());
}

#[test]
fn bad_input_exits_with_2_and_prints_no_grid() {
    let cases: [(&[&str], &str); 5] = [
        (&["list", "1134341221434321"], "r1c1 and r1c2"),
        (&["list", "missing.txt"], "missing.txt: no such file"),
        (&["generate", "--size=5"], "4, 6, 9 or 16"),
        (&["generate", "--count=0"], "--count"),
        (
            &["generate", "--count=2", "--seed=18446744073709551615"],
            "last seed",
        ),
    ];
    for (args, cause) in cases {
        let (stdout, stderr) = expect_exit(2, Path::new("."), &[&["instances"], args].concat());
        assert!(stdout.is_empty() && stderr.contains(cause), "{stderr}");
    }
}
