//! Grids, result tables and process trees for the tests of `run` and `solve`.

use std::{
    collections::HashMap,
    fs,
    os::unix::process::CommandExt,
    path::Path,
    process::{Child, Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

use tempfile::TempDir;

pub const FOUR: &str = "1234341221434321";
pub const SIX: &str = "123456456123231564564231312645645312";
pub const NINE: &str =
    "793645281158792436642183795537418629961327548284956173375864912416239857829571364";
/// So many cuts that a 9x9 run never ends by itself, while a 4x4 one runs out of sets at once.
pub const ENDLESS: &str = "--method search --cuts 5000000";

pub type Row = HashMap<String, String>;

pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// A scratch directory with `grids.txt` in it.
pub fn with_grids(grids: &[(&str, &str)]) -> TempDir {
    let dir = TempDir::new().unwrap();
    let lines = grids.iter().map(|(id, grid)| format!("{id} {grid}\n"));
    fs::write(dir.path().join("grids.txt"), String::from_iter(lines)).unwrap();
    dir
}

/// A scratch directory with these files, by path and content.
pub fn with_files(files: &[(&str, &str)]) -> TempDir {
    let dir = TempDir::new().unwrap();
    for (name, text) in files {
        let path = dir.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    dir
}

/// A scratch directory with `s.toml`: one small grid, and these pieces of TOML.
pub fn with_study(pieces: &[String]) -> TempDir {
    let dir = with_grids(&[("a", FOUR)]);
    let study = format!("instances = 'grids.txt'\n{}", pieces.concat());
    fs::write(dir.path().join("s.toml"), study).unwrap();
    dir
}

/// A `[[solver]]` table that runs a shell script.
pub fn script(name: &str, body: &str) -> String {
    format!("[[solver]]\nname = '{name}'\ncommand = ['sh', '-c', {body:?}]\n")
}

/// A script that waits for a child, and has a daemon in a session of its own.
pub const FAMILY: &str =
    "sleep 100 & (setsid sh -c \"echo $$ $! \\$\\$ >> family; exec sleep 100\" &); wait";

/// A script whose own words sound like a fault of its host.
pub const NO_LICENCE: &str = r#"echo '{"status":"error","message":"cannot start licence server"}'"#;

/// The ids of the first such script, its child and its daemon.
pub fn family(dir: &Path) -> Vec<i32> {
    wait_for("a family", || {
        let text = fs::read_to_string(dir.join("family")).ok()?;
        Some(
            text.split_once('\n')?
                .0
                .split(' ')
                .map(|pid| pid.parse().unwrap())
                .collect(),
        )
    })
}

pub fn rows(run_dir: &Path) -> Vec<Row> {
    let mut csv = csv::Reader::from_path(run_dir.join("results.csv")).unwrap();
    csv.deserialize().map(Result::unwrap).collect()
}

/// These columns of each row, with commas between.
pub fn table(run_dir: &Path, names: &str) -> Vec<String> {
    let line = |row: Row| {
        Vec::from_iter(words(names).into_iter().map(|name| row[name].as_str())).join(",")
    };
    rows(run_dir).into_iter().map(line).collect()
}

pub fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed().as_secs() < 60, "waited in vain for {what}");
        sleep(Duration::from_millis(10));
    }
}

/// The name and parent of a process that has not ended.
fn living(pid: i32) -> Option<(String, i32)> {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let (head, tail) = stat.rsplit_once(") ")?;
    let fields = words(tail);
    let name = head.split_once('(')?.1.to_owned();
    (fields[0] != "Z").then_some((name, fields[1].parse().ok()?))
}

fn child_named(parent: i32, name: &str) -> Option<i32> {
    let entries = fs::read_dir("/proc").unwrap().flatten();
    let mut pids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    pids.find(|&pid| living(pid) == Some((name.into(), parent)))
}

pub fn parent_of(pid: i32) -> i32 {
    living(pid).unwrap().1
}

pub fn is_gone(pid: i32) -> bool {
    living(pid).is_none()
}

pub fn wait_until_gone(pid: i32) {
    wait_for("a process to end", || living(pid).is_none().then_some(()));
}

/// A negative id means a process group.
pub fn signal(name: &str, pid: i32) {
    let mut kill = Command::new("sh");
    kill.args(["-c", &format!("kill -s {name} -- {pid}")]);
    assert!(kill.status().unwrap().success());
}

/// A run in a process group of its own, as a shell starts it. Dropping it kills it.
pub struct Background(pub Child);

impl Background {
    pub fn start(dir: &Path, line: &str) -> Self {
        let mut command = crate::minclue(dir, &words(line));
        command.stdout(Stdio::null()).stderr(Stdio::null());
        Self(command.process_group(0).spawn().unwrap())
    }

    pub fn pid(&self) -> i32 {
        self.0.id() as i32
    }

    /// Waits for its only worker.
    pub fn worker(&self) -> i32 {
        wait_for("a worker", || child_named(self.pid(), "minclue-worker"))
    }

    /// Waits until its only worker is solving, and returns that worker and its child.
    pub fn worker_and_solver(&self) -> (i32, i32) {
        wait_for("a solve to start", || {
            let worker = child_named(self.pid(), "minclue-worker")?;
            Some((worker, child_named(worker, "minclue-solve")?))
        })
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        wait_for("the run to end", || self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
