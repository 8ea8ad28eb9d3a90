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
        let error = RunDir::open(dir.path(), &study(1)).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn a_directory_in_use_is_refused() {
    let dir = tempdir().unwrap();
    let _first = RunDir::open(dir.path(), &study(1)).unwrap();
    let error = RunDir::open(dir.path(), &study(1)).err().unwrap();
    assert!(error.to_string().contains("in use"), "{error}");
}
