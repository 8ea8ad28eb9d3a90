//! `scripts/with-toolchain` on a machine that has only basic tools, and stand-ins for Rust's.

use std::{
    fs,
    os::unix::fs::symlink,
    path::Path,
    process::{Command, Output},
};

/// `tool NAME BODY` makes a program on the bare machine, and `rust DIR VERSION` a toolchain.
const PRELUDE: &str = r#"
tool() { mkdir -p "${DIR:=$HOME/bin}"; printf '#!/bin/sh\n%s\n' "$2" >"$DIR/$1"; chmod +x "$DIR/$1"; }
rust() { (DIR=$1; tool rustc "echo rustc $2"; tool cargo "echo cargo $2"); }
for compiler in cc c++ make cmake; do tool $compiler true; done
export MINCLUE_SYSTEM_ROOT=$HOME
mkdir -p usr/lib/llvm-14/lib; : >usr/lib/llvm-14/lib/libclang-14.so.1
"#;

fn cargo_after(setup: &str) -> Output {
    let home = tempfile::tempdir().unwrap();
    let bin = home.path().join("bin");
    fs::create_dir(&bin).unwrap();
    let path = std::env::var_os("PATH").unwrap();
    for tool in "bash sh dirname sed cut sort head cat mkdir chmod mktemp mv rm".split(' ') {
        let mut places = std::env::split_paths(&path).map(|dir| dir.join(tool));
        symlink(places.find(|file| file.exists()).unwrap(), bin.join(tool)).unwrap();
    }
    fs::write(home.path().join("prelude"), PRELUDE).unwrap();
    Command::new(bin.join("bash"))
        .args([
            "--norc",
            "-ec",
            &format!(". ./prelude; {setup}; \"$0\" cargo"),
        ])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/with-toolchain"))
        .current_dir(&home)
        .env_clear()
        .envs([("HOME", home.path()), ("PATH", &bin)])
        .output()
        .unwrap()
}

#[test]
fn a_recent_toolchain_is_found_or_installed() {
    for setup in [
        "rust bin 1.100.0",
        "rust bin 1.63.0; rust .cargo/bin 1.100.0",
        "tool curl 'echo \". ./prelude; rust .cargo/bin 1.100.0\"'",
        "rust bin 1.63.0; tool rustup '. ./prelude; rust bin 1.100.0'",
    ] {
        let output = cargo_after(setup);
        assert_eq!(output.stdout, b"cargo 1.100.0\n", "{setup}: {output:?}");
    }
}

#[test]
fn a_failed_download_says_what_to_do() {
    let output = cargo_after("tool curl 'exit 6'");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("or later on PATH"));
}

const NO_HIGHS_TOOLS: &str = "rust bin 1.100.0; rm -r bin/cmake usr; hash -r";

#[test]
fn without_root_cmake_and_libclang_come_from_pip_once() {
    let setup = r#"
        tool python3 '. ./prelude.tools; [ $3 = install ] || exit 0; mkdir -p $8/clang/native
            : >$8/clang/native/libclang.so; DIR=$8/cmake/data/bin; tool cmake "echo own cmake"'
        head -n2 prelude >prelude.tools
        tool cargo 'cmake; echo ${LIBCLANG_PATH#$HOME}'
        "$0" cargo; rm bin/python3"#;
    let output = cargo_after(&format!("{NO_HIGHS_TOOLS}; {setup}"));
    let found = "own cmake\n/.cache/minclue/tools/libclang/clang/native\n";
    assert_eq!(output.stdout, found.repeat(2).as_bytes(), "{output:?}");
}

#[test]
fn with_neither_root_nor_pip_it_says_what_to_do() {
    let output = cargo_after(NO_HIGHS_TOOLS);
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("set LIBCLANG_PATH"));
}
