use std::{
    io::Write,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::{Duration, SystemTime},
};

use minclue_coordinator::refresh_results;
use minclue_study::Shard;
use tempfile::tempdir;

use super::*;

/// Finishes three tasks, damages the journal, and returns the tasks that then run again.
async fn repeated_after(damage: impl FnOnce(&mut Vec<u8>)) -> Vec<u64> {
    let (dir, study) = (tempdir().unwrap(), study(3));
    finish_study(dir.path(), &study, "old").await;
    let path = dir.path().join("journal");
    let mut bytes = fs::read(&path).unwrap();
    damage(&mut bytes);
    fs::write(&path, bytes).unwrap();

    let repeated = finish_study(dir.path(), &study, "new").await;
    assert_eq!(finish_study(dir.path(), &study, "never").await, [0; 0]);
    let expected = [0, 1, 2].map(|task| {
        if repeated.contains(&task) {
            "new"
        } else {
            "old"
        }
    });
    assert_eq!(messages(dir.path()), expected);
    repeated
}

/// Where a line of the journal starts. The result of task 0 is on line 3.
fn line(bytes: &[u8], number: usize) -> usize {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    lines.take(number - 1).map(<[u8]>::len).sum()
}

#[tokio::test]
async fn a_torn_or_zero_filled_tail_costs_at_most_its_record() {
    for lost in [1, 2, 100] {
        let tear = |bytes: &mut Vec<u8>| bytes.truncate(bytes.len() - lost);
        assert_eq!(repeated_after(tear).await, [2]);
    }
    assert_eq!(repeated_after(|it| it.extend([0; 4096])).await, [0; 0]);
}

#[tokio::test]
async fn damage_in_the_middle_keeps_the_records_around_it() {
    let flip = |bytes: &mut Vec<u8>| {
        let at = line(bytes, 4) + 30;
        bytes[at] ^= 1;
    };
    assert_eq!(repeated_after(flip).await, [1]);
    let zero = |bytes: &mut Vec<u8>| {
        let range = line(bytes, 4)..line(bytes, 5);
        bytes[range].fill(0);
    };
    assert_eq!(repeated_after(zero).await, [1]);
}

#[test]
fn files_that_are_not_ours_to_change_are_refused_and_kept() {
    let signed = |json: &str| format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes()));
    for (name, text, cause) in [
        ("journal", "Dear diary".into(), "is not a journal"),
        ("journal", signed(r#"{"format":2}"#), "has format 2"),
        ("journal", signed(r#"{"novel":1}"#), "needs a newer minclue"),
        ("results.csv", "a,b\n".into(), "but no journal"),
    ] {
        let dir = tempdir().unwrap();
        let path = dir.path().join(name);
        fs::write(&path, &text).unwrap();
        let error = RunDir::open(dir.path(), &study(1), &[]).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn a_directory_in_use_is_refused() {
    let dir = tempdir().unwrap();
    let _first = RunDir::open(dir.path(), &study(1), &[]).unwrap();
    let error = RunDir::open(dir.path(), &study(1), &[]).err().unwrap();
    assert!(error.to_string().contains("in use"), "{error}");
}

/// As on a file system whose locks hold within one host.
#[tokio::test]
async fn an_owner_on_another_host_is_respected_while_it_lives() {
    let (dir, study) = (tempdir().unwrap(), study(1));
    drop(RunDir::open(dir.path(), &study, &[]).unwrap());
    let (owner, done) = (dir.path().join("owner"), AtomicBool::new(false));
    let beat = |count: u32| fs::write(&owner, format!("elsewhere 1 {count}\n")).unwrap();
    beat(0);
    thread::scope(|scope| {
        scope.spawn(|| {
            for count in (1..1000).take_while(|_| !done.load(Ordering::Relaxed)) {
                thread::sleep(Duration::from_millis(300));
                beat(count);
            }
        });
        let error = RunDir::open(dir.path(), &study, &[]).err();
        done.store(true, Ordering::Relaxed);
        assert!(error.unwrap().to_string().contains("in use"));
    });

    let file = fs::File::options().write(true).open(&owner).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    let (mut coordinator, _) = start(dir.path(), &study).await;
    // One that was taken for dead finds its successor's name, and stops.
    beat(0);
    coordinator.follow().await;
    assert!(
        coordinator
            .stop()
            .await
            .unwrap_err()
            .to_string()
            .contains("in use")
    );
    assert!(owner.exists());
}

#[tokio::test]
async fn shards_are_merged_once_and_only_into_their_own_study() {
    let (dir, study) = (tempdir().unwrap(), study(3));
    let (path, id) = (dir.path(), |task| Ticket::new(task, 0, study.task(task)).id);
    finish_some(RunDir::open(path, &study, &[]).unwrap(), 1, "journal").await;
    let foreign = Ticket::new(2, 0, study.task(0)).id;
    let (mut shard, _) = Shard::open(path, "a").unwrap();
    for (id, message) in [(id(0), "twice"), (id(1), "shard"), (foreign, "foreign")] {
        shard.append(id, result(message)).unwrap();
    }
    let file = fs::File::options().append(true).open(path.join("shards/a"));
    file.unwrap().write_all(b"0123 {\"torn").unwrap();

    let ledger = refresh_results(path).unwrap().unwrap();
    assert_eq!(messages(path), ["journal", "shard"]);
    assert_eq!(
        ledger.name_missing(5).unwrap(),
        "1 of 3 runs are missing: i2 "
    );
    assert_eq!(Shard::open(path, "a").unwrap().1, [id(0), id(1), foreign]);

    assert_eq!(finish_study(path, &study, "last").await, [2]);
    fs::remove_dir_all(path.join("shards")).unwrap();
    refresh_results(path).unwrap();
    assert_eq!(messages(path), ["journal", "shard", "last"]);
}

/// As on NFSv3, whose server keeps the lock of a host that has crashed.
#[test]
fn a_lock_that_outlives_its_owner_keeps_nobody_out() {
    let (dir, study) = (tempdir().unwrap(), study(1));
    drop(RunDir::open(dir.path(), &study, &[]).unwrap());
    let journal = fs::File::open(dir.path().join("journal")).unwrap();
    journal.lock().unwrap();
    let owner = dir.path().join("owner");
    fs::write(&owner, "elsewhere 1 7\n").unwrap();
    assert_eq!(
        minclue_coordinator::living_owner(dir.path()).unwrap(),
        "elsewhere:1"
    );
    let file = fs::File::options().write(true).open(&owner).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert_eq!(minclue_coordinator::living_owner(dir.path()), None);

    let _successor = RunDir::open(dir.path(), &study, &[]).unwrap();
    let error = RunDir::open(dir.path(), &study, &[]).err().unwrap();
    assert!(error.to_string().contains("in use"), "{error}");
}
