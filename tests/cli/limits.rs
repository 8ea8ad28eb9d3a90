//! Input that is too large is refused, in little memory. `bench/limits.sh` has the times.

use std::{
    fs::File,
    path::Path,
    process::{Command, Stdio},
};

use crate::support::with_files;

/// Every way to name a file. `@` stands for it.
const READERS: &str = include_str!("../../bench/readers.txt");

fn assert_refused(dir: &Path, feed: &str, line: &str, file: &str) {
    let line = line.replace('@', file);
    let output = Command::new("sh")
        .args(["-c", &format!("ulimit -v 1000000; {feed} \"$0\" {line}")])
        .arg(env!("CARGO_BIN_EXE_minclue"))
        .current_dir(dir)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{line}: {stderr}");
    let causes = ["than the limit of", "nor an access file"];
    assert!(
        causes.iter().any(|it| stderr.contains(it)),
        "{line}: {stderr}"
    );
}

const MODEL: (&str, &str) = ("m.lp", "min\n x\nst\nbinary\n x\nend");

#[test]
fn every_reader_refuses_an_endless_line_and_one_of_a_gigabyte() {
    let dir = with_files(&[MODEL]);
    let sparse = File::create(dir.path().join("line")).unwrap();
    sparse.set_len(1_000_000_000).unwrap();
    for line in READERS.lines() {
        for file in ["/dev/zero", "line"] {
            assert_refused(dir.path(), "", line, file);
        }
    }
}

#[test]
#[ignore = "each reader takes a gigabyte through TMPDIR"]
fn endless_lines_and_gzip_that_unpacks_past_the_limit_are_refused() {
    let dir = with_files(&[MODEL]);
    let bomb =
        "yes 1 | head -c 20000000 | gzip > part; for _ in $(seq 60); do cat part; done > bomb.gz;";
    assert_refused(dir.path(), bomb, "instances list @", "bomb.gz");
    for line in ["run @", "report @", "bilevel m.lp @"] {
        assert_refused(dir.path(), "yes 1 |", line, "/dev/stdin");
    }
}
