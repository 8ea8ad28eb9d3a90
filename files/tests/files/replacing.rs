use std::{
    env,
    fs::{self, File, Permissions},
    io::{self, BufRead, BufReader, Read},
    os::unix::fs::{PermissionsExt, symlink},
    path::Path,
    process::{Child, Command, Stdio},
    time::{Duration, SystemTime},
};

use minclue_files::{Storage, create_if_absent, replace, save_as};

const TARGET: &str = "MINCLUE_TEST_TARGET";

fn names(dir: &Path) -> Vec<String> {
    let entries = fs::read_dir(dir).unwrap().flatten();
    let mut names = Vec::from_iter(entries.map(|it| it.file_name().into_string().unwrap()));
    names.sort();
    names
}

fn put(path: &Path, text: &str) {
    replace(path, Storage::Durable, |out| out.write_all(text.as_bytes())).unwrap();
}

fn plant(path: &Path, hours_old: u64) {
    let time = SystemTime::now() - Duration::from_secs(3600 * hours_old);
    File::create(path).unwrap().set_modified(time).unwrap();
}

/// Runs the next test as a process that stops within a write until its input is closed.
fn paused_writer(path: &Path) -> Child {
    let mut child = Command::new(env::current_exe().unwrap())
        .args(["drafts_of_killed_writers", "--nocapture"])
        .env(TARGET, path)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "writing");
    child
}

#[test]
fn drafts_of_killed_writers_go_and_those_of_live_ones_stay() {
    if let Some(path) = env::var_os(TARGET) {
        let written = replace(path.as_ref(), Storage::Durable, |out| {
            out.write_all(b"first half, ")?;
            out.flush()?;
            eprintln!("writing");
            io::stdin().read_to_end(&mut Vec::new())?;
            out.write_all(b"second half")
        });
        return written.unwrap();
    }
    let temporary = tempfile::tempdir().unwrap();
    let (dir, path) = (temporary.path(), temporary.path().join("file"));
    fs::write(&path, "old").unwrap();
    let mut live = paused_writer(&path);
    for _ in 0..20 {
        let mut victim = paused_writer(&path);
        victim.kill().unwrap();
        victim.wait().unwrap();
        assert_eq!(names(dir).len(), 3, "each victim clears up after the last");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
    put(&path, "new");
    assert_eq!(names(dir).len(), 2);
    drop(live.stdin.take());
    assert!(live.wait().unwrap().success());
    assert_eq!(names(dir), ["file"]);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "first half, second half"
    );
}

#[test]
fn drafts_of_other_hosts_and_of_the_first_release_go_only_when_old() {
    let temporary = tempfile::tempdir().unwrap();
    let dir = temporary.path();
    let gone = [".minclue-far-99999999-a.tmp", ".tmpAb3dE9", "a.svg.77.tmp"];
    let recent = [".minclue-far-99999999-b.tmp", ".tmpZb3dE9", "a.svg.78.tmp"];
    let foreign = [".tmp-notes", "a.svg.tmp", "thesis.2.tmp"];
    (gone.iter().chain(&foreign)).for_each(|name| plant(&dir.join(name), 25));
    recent.iter().for_each(|name| plant(&dir.join(name), 23));
    put(&dir.join("a.svg"), "");
    assert!(dir.join(".tmpAb3dE9").exists(), "this is no run directory");
    put(&dir.join("results.csv"), "");
    let mut kept = [&recent[..], &foreign, &["a.svg", "results.csv"]].concat();
    kept.sort();
    assert_eq!(names(dir), kept);
}

#[test]
fn a_directory_is_not_listed_again_for_each_file() {
    let dir = tempfile::tempdir().unwrap();
    put(&dir.path().join("a"), "");
    let late = dir.path().join(".minclue-far-1-a.tmp");
    plant(&late, 25);
    put(&dir.path().join("b"), "");
    assert!(late.exists());
}

#[test]
fn a_failed_or_late_write_changes_nothing() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("file");
    create_if_absent(&path, Storage::Private, |out| out.write_all(b"first")).unwrap();
    create_if_absent(&path, Storage::Durable, |out| out.write_all(b"late")).unwrap();
    replace(&path, Storage::Durable, |_| Err(io::Error::other("full"))).unwrap_err();
    assert_eq!(fs::read_to_string(&path).unwrap(), "first");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(names(dir.path()), ["file"]);
}

#[test]
fn a_path_of_the_user_keeps_its_permissions_and_links() {
    let dir = tempfile::tempdir().unwrap();
    let (path, link) = (dir.path().join("new/file"), dir.path().join("link"));
    save_as(&path, b"one").unwrap();
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    save_as(&path, b"two").unwrap();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    symlink(&path, &link).unwrap();
    save_as(&link, b"three").unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "three");
}
