use serde_json::json;

use crate::{HEADER, browser::Browser, report_of};

const LABEL: &str = "</script><img/src=x>&";

#[test]
#[ignore = "needs chromium"]
fn the_page_sorts_filters_hides_and_shows_values_without_an_error() {
    let rows = (1..=40).map(|n| format!("p{n},a,optimal,{n} p{n},{LABEL},optimal,{}", 4 * n));
    let report = report_of(HEADER, &Vec::from_iter(rows).join(" "));
    let mut page = Browser::open(&report.path("report.html"));
    let runs = |part: &str| format!("[id='tables/runs'] {part}");
    let first_row = format!(
        "[...document.querySelector({:?}).cells].map(it => it.textContent)",
        runs("tbody tr")
    );

    for section in ["Runs", "Pairs"] {
        let is_open = format!("document.getElementById('{section}').open");
        assert_eq!(page.evaluate(&is_open), false);
        page.click(&format!("nav [href='#{section}']"));
        assert_eq!(page.evaluate(&is_open), true);
    }
    while page.evaluate(&format!(
        "document.querySelector({:?}) == null",
        runs("input")
    )) == true
    {}
    page.click(&runs("th:last-child"));
    page.click(&runs("th:last-child"));
    assert_eq!(
        page.evaluate(&first_row),
        json!(["p40", LABEL, "optimal", "160.00"])
    );
    page.click(&runs("th:first-child"));
    page.click(&runs("[aria-label='Next rows']"));
    assert_eq!(
        page.evaluate(&first_row),
        json!(["p13", "a", "optimal", "13.00"])
    );
    page.click(&runs("input"));
    page.write("IMG p37");
    assert_eq!(
        page.evaluate(&first_row),
        json!(["p37", LABEL, "optimal", "148.00"])
    );

    let best_mean = "[...document.querySelectorAll(\"[id='tables/means'] :is(b, input)\")].map(it => it.tagName)";
    assert_eq!(page.evaluate(best_mean), json!(["B"]));
    assert_eq!(
        page.evaluate("[firstNumber('*≥ 1,234.5'), firstNumber('[-2, 3]')]"),
        json!([1234.5, -2])
    );

    let values_in_the_middle = |page: &mut Browser| {
        page.point_at("#profile svg", (0.5, 0.4));
        let tip = page.evaluate("document.querySelector('.tip:not([hidden])').textContent");
        tip.as_str().unwrap().split_once('\n').unwrap().1.to_owned()
    };
    let shown_curves = "[...document.querySelectorAll('#profile .curve')].map(it => getComputedStyle(it).display != 'none')";
    assert_eq!(values_in_the_middle(&mut page), format!("a: 1\n{LABEL}: 0"));
    page.click("#profile .key");
    assert_eq!(page.evaluate(shown_curves), json!([false, true]));
    assert_eq!(values_in_the_middle(&mut page), format!("{LABEL}: 0"));
    page.click("#profile .key");
    assert_eq!(page.evaluate(shown_curves), json!([true, true]));

    page.point_at("#Pairs .curve", (1.0, 0.0));
    assert_eq!(
        page.evaluate("document.querySelector('.tip').textContent"),
        "p40: 40.0, 160"
    );

    assert_eq!(page.evaluate("document.images.length"), 0);
    let complaints = page.events(&[
        "Runtime.exceptionThrown",
        "Runtime.consoleAPICalled",
        "Log.entryAdded",
    ]);
    assert!(complaints.is_empty(), "{complaints:?}");
    let requests = page.events(&["Network.requestWillBeSent"]);
    let mut urls = requests
        .iter()
        .map(|it| it["params"]["request"]["url"].as_str().unwrap());
    assert!(
        urls.all(|url| url.ends_with("/report.html") || url.starts_with("data:")),
        "{requests:?}"
    );
}
