use minclue_study::TimeLimit;
use tempfile::tempdir;

use super::*;

fn longer(mut study: Study) -> Study {
    study.limits.time_limit = TimeLimit(Some(7.0));
    study
}

#[tokio::test]
async fn a_retry_keeps_old_rows_until_it_has_new_ones_and_resumes() {
    let (dir, study) = (tempdir().unwrap(), study(3));
    let retry = |status| RunDir::open(dir.path(), &longer(study.clone()), &[status]).unwrap();
    finish_study(dir.path(), &study, "old").await;
    assert_eq!(
        finish_some(retry(Status::TimeLimit), 9, "never").await,
        [0; 0]
    );

    assert_eq!(finish_some(retry(Status::Error), 1, "new").await, [0]);
    assert_eq!(messages(dir.path()), ["new", "old", "old"]);
    assert_eq!(finish_some(retry(Status::Error), 1, "newer").await, [1]);
    assert_eq!(
        Ledger::read(dir.path()).unwrap().limits(2).time_limit.0,
        Some(7.0)
    );
    assert_eq!(finish_study(dir.path(), &study, "newest").await, [2]);
    assert_eq!(messages(dir.path()), ["new", "newer", "newest"]);

    let journal = dir.path().join("journal");
    let text = fs::read_to_string(&journal).unwrap();
    fs::write(journal, text.replace("retry", "rusty")).unwrap();
    assert_eq!(finish_study(dir.path(), &study, "never").await, [0; 0]);
    assert_eq!(messages(dir.path()), ["new", "newer", "newest"]);
}

#[tokio::test]
async fn a_late_result_from_before_the_retry_does_not_answer_it() {
    let (dir, study) = (tempdir().unwrap(), study(1));
    finish_study(dir.path(), &study, "old").await;
    let retry = RunDir::open(dir.path(), &study, &[Status::Error]).unwrap();
    let (coordinator, mut client) = serve(retry).await;
    client
        .finish(finish_request(first_run(), "late"))
        .await
        .unwrap();
    assert_eq!(coordinator.stop().await.unwrap().unfinished, 1);
    assert_eq!(messages(dir.path()), ["old"]);
}
