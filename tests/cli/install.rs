//! What the README, `make dist`, `make wheel` and `make paper` promise.

use std::{
    env, fs, io,
    path::Path,
    process::{Command, Stdio},
};

use crate::{minclue, support::*};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const BINARY: &str = env!("CARGO_BIN_EXE_minclue");

/// Runs a script with the binary on its path and `$CHECKOUT` set, and returns its output.
#[track_caller]
pub fn shell(dir: &Path, script: &str) -> String {
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let output = Command::new("bash")
        .args(["--norc", "-euo", "pipefail", "-c", script])
        .current_dir(dir)
        .env("PATH", format!("{binaries}:{}", env::var("PATH").unwrap()))
        .envs([("CHECKOUT", CHECKOUT), ("BINARY", BINARY)])
        // These would carry the variables of `make test` into the make that is under test.
        .env_remove("MAKEFLAGS")
        .env_remove("ARGS")
        .output()
        .unwrap();
    assert!(output.status.success(), "{script}\n{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

pub fn shell_blocks(page: &str) -> impl Iterator<Item = &str> {
    let blocks = page.split("```sh\n").skip(1);
    blocks.map(|rest| rest.split_once("```").unwrap().0)
}

#[test]
fn the_readmes_commands_end_in_a_profile() {
    let readme = fs::read_to_string(Path::new(CHECKOUT).join("README.md")).unwrap();
    let commands = shell_blocks(&readme);
    // This test is run by one of the README's `make` commands, so those are only checked.
    let script = r#"make() { command make -n -C "$CHECKOUT" "$@"; }"#.to_owned() + "\n";
    let dir = tempfile::tempdir().unwrap();
    shell(dir.path(), &(script + &String::from_iter(commands)));
    assert!(readme.contains("runs/first/profile.svg"));
    let profile = fs::read_to_string(dir.path().join("runs/first/profile.svg")).unwrap();
    assert!(profile.contains("<svg"));
    let rows = rows(&dir.path().join("runs/first"));
    assert!(rows.len() > 1 && rows.iter().all(|row| row["status"] == "optimal"));
}

#[test]
fn the_tarball_works_in_an_empty_directory() {
    let dir = tempfile::tempdir().unwrap();
    let script = format!(
        r#"make -s -C "$CHECKOUT" dist MINCLUE="$BINARY" DIST_DIR="$PWD" >&2
        tar -xzf minclue-*.tar.gz --strip-components 1
        bin/minclue run --instances {FOUR} --out result >&2
        source share/bash-completion/completions/minclue
        COMP_WORDS=(minclue instances can) COMP_CWORD=2
        _minclue minclue can instances
        echo "${{COMPREPLY[*]}}""#
    );
    assert_eq!(shell(dir.path(), &script), "canonical\n");
    assert_eq!(rows(&dir.path().join("result"))[0]["best_solution"], "4");
    let page = |name| fs::read_to_string(dir.path().join("share/man/man1").join(name)).unwrap();
    assert!(page("minclue.1").contains("verify"));
    assert!(page("minclue-instances-generate.1").contains("clues"));
}

#[test]
#[ignore = "needs Python with venv and pip"]
fn the_wheel_installs_with_pip_alone() {
    let dir = tempfile::tempdir().unwrap();
    let script = format!(
        r#"make -s -C "$CHECKOUT" wheel MINCLUE="$BINARY" DIST_DIR="$PWD/with space" >&2
        python3 -m venv env
        env/bin/pip install --quiet --no-index "with space"/minclue-*-py3-none-*linux*.whl
        env/bin/minclue run --instances {FOUR} --out result >&2
        test -s env/share/man/man1/minclue.1
        env/bin/pip uninstall --quiet --yes minclue
        test ! -e env/bin/minclue"#
    );
    shell(dir.path(), &script);
    assert_eq!(rows(&dir.path().join("result"))[0]["best_solution"], "4");
}

#[test]
#[ignore = "needs root and iproute2"]
fn the_portable_wheel_runs_a_study_over_two_hosts_in_a_root_with_no_library() {
    let dir = tempfile::tempdir().unwrap();
    let hosts = r#"ip link set lo up
        mount -t proc proc root/proc && mount --rbind /dev root/dev
        unshare --net --uts sleep 100 & other=$!
        trap 'kill $other' EXIT
        until [ "$(readlink /proc/$other/ns/net)" != "$(readlink /proc/self/ns/net)" ]; do sleep 0.1; done
        ip link add here type veth peer name there netns $other
        ip addr add 198.51.100.1/24 dev here && ip link set here up
        there() { nsenter -t $other --net --uts "$@"; }
        there sh -ec 'hostname other; ip addr add 198.51.100.2/24 dev there; ip link set there up'
        timeout 60 chroot root /bin/minclue serve --files models --out result & serve=$!
        there timeout 60 chroot root /bin/minclue worker result
        wait $serve"#;
    fs::write(dir.path().join("hosts.sh"), hosts).unwrap();
    let script = r#"make -s -C "$CHECKOUT" wheel DIST_DIR="$PWD" PORTABLE_DIR="$CHECKOUT/target/tests-portable" \
            PORTABLE_FLAGS="--config .cargo/tests.toml" >&2
        python3 -m venv env
        env/bin/pip install --quiet --no-index --platform "manylinux2014_$(uname -m)" --only-binary :all: --target root minclue-*.whl
        mkdir root/{proc,dev,tmp} && cp -R "$CHECKOUT/examples/mip/models" root
        unshare --net --mount bash -e hosts.sh >&2"#;
    shell(dir.path(), script);
    assert_eq!(
        table(&dir.path().join("root/result"), "status check host"),
        ["optimal,passed,other"; 8]
    );
}

#[test]
fn help_is_grouped_and_names_each_methods_problem() {
    let (help, _) = crate::expect_exit(0, Path::new("."), &["--help"]);
    let order = [
        "Studies:",
        "  run ",
        "  verify ",
        "Grids:",
        "  solve ",
        "Other problems:",
        "  bilevel ",
    ];
    assert!(order.map(|text| help.find(text).unwrap()).is_sorted());
    assert!(!help.contains("internal"), "{help}");
    let (help, _) = crate::expect_exit(0, Path::new("."), &["run", "--help"]);
    assert!(help.contains("for the duality gap: duality"), "{help}");
}

#[test]
fn make_paper_reports_our_results_beside_the_authors() {
    let dir = tempfile::tempdir().unwrap();
    let script = format!(
        r#"mkdir -p theirs/{{instances,computational_result}}
        printf 'Id Sudoku Grid\n0 {FOUR}\n30 {SIX}\n' >theirs/instances/selected-instance-for-paper.txt
        cat >theirs/computational_result/9by9.csv <<END
instance,parameter,cut_count,known_puzzle,best_solution,lower bound,gap,runtime,node_count,remaining_nodes,status,cpu_type,time_limit,ram
0,2,500,4,4.0,4.0,0.0,12.5,100,0,Optimal,Abacus,60,16000
30,2,500,12,12.0,6.0,50.0,60.0,900,7,Time Limit,Abacus,60,16000
END
        git -C theirs init -q && git -C theirs add .
        git -C theirs -c user.name=test -c user.email=test@example.org commit -qm Add
        paper() {{ make -s -C "$CHECKOUT" paper MINCLUE="$BINARY" PAPER_URL="$1" PAPER_DIR="$PWD/clone" PAPER_OUT="$PWD/out" ARGS="--cuts 5,50"; }}
        if paper "$PWD/nowhere" || [[ -e clone ]]; then exit 1; fi
        paper "file://$PWD/theirs" >&2
        paper "$PWD/nowhere""#
    );
    shell(dir.path(), &script);
    assert_eq!(
        column(&rows(&dir.path().join("out")), "status"),
        ["optimal"; 4]
    );
    let summary = fs::read_to_string(dir.path().join("out/comparison/summary.csv")).unwrap();
    assert!(
        summary.contains("paper-500,500,2,1,") && summary.contains("-50,50,2,2,"),
        "{summary}"
    );
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for line in [
        "instances generate --count 1000000",
        "instances generate --clues 17",
        "instances list quick",
        "instances canonical quick",
        "sets quick",
        "solve 1234341221434321",
        "sparse benchmark",
        "duality duality-latin",
        "edge-matching generate",
        "edge-matching solve m4-l22 --json",
        "completions bash",
        "man",
        "run --help",
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = minclue(Path::new("."), &words(line));
        let output = command
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{line}: {output:?}"
        );
    }
}

#[test]
fn no_color_turns_colours_off() {
    let is_coloured = |no_color| {
        let mut command = minclue(Path::new("."), &["--help"]);
        command.envs([("CLICOLOR_FORCE", "1"), ("NO_COLOR", no_color)]);
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert!(is_coloured("") && !is_coloured("1"));
}
