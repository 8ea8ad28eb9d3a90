use minclue_study::Program;

use super::*;

/// The status and best solution of a program with no patterns, whose output comes a byte at a time.
fn read(stream: Stream, output: &str) -> (Result<Status, String>, Measures) {
    let rules = Rc::new(Rules::new(&Program::default()).unwrap());
    let mut reader = Reader::new(&Config::default(), rules);
    for byte in output.bytes() {
        reader.feed(stream, &[byte], |_| {});
    }
    reader.end();
    (reader.findings.conclude(None), reader.findings.measures)
}

#[test]
fn a_result_is_read_however_it_is_printed() {
    for output in [
        r#"{"status": "time_limit", "best_solution": 6, "lower_bound": -Infinity, "gap": NaN}"#,
        r#"{"status": "time_limit", "best_solution": 6, "lower_bound": -inf, "x": [1e999, -nan]}"#,
        "{\r\n\t\"status\":\r\n \"time_limit\",\r\n \"x\": [\n1,\n{\n\"a\": \"}\\\"{\"}\n],\n\n \"best_solution\": 6\r\n}\r\nbye",
        "\u{feff}\x1b[1m{\x1b[0m\"status\": \x1b[38;5;2m\"time_limit\"\x1b(B\x1b[m, \"best_solution\": 6}",
        "\x1b]0;title\x07{\"status\": \"time_limit\", \"best_solution\": 6}",
        r#"12:00 [info] {done} result = {"Status": "Time Limit", "best_solution": "6"} after 2 s"#,
        r#"{"best_solution": 7}{"status": "time_limit"} {"best_solution": 6}"#,
        r#"[{"status": "time_limit", "best_solution": 6}]"#,
        "int main() {\nreturn 0;\nloop {\n{\"status\": \"time_limit\", \"best_solution\": 6}",
        "Result: {\n  \"status\": \"time_limit\",\n  \"best_solution\": 6\n}",
    ] {
        for stream in [Stream::Out, Stream::Err] {
            let (status, measures) = read(stream, output);
            assert_eq!(
                (status, measures.best_solution),
                (Ok(Status::TimeLimit), Some(6.0)),
                "{output}"
            );
            assert_eq!(measures.lower_bound, None);
        }
    }
}

#[test]
fn a_result_that_cannot_be_read_is_an_error_wherever_it_stands() {
    let long = format!(
        r#"{{"status": "time_limit", "x": "{}"}}"#,
        "1".repeat(2 << 20)
    );
    for output in [
        "{'status': 'time_limit'}",
        "{status: time_limit}",
        "{\n  status: time_limit\n}",
        "result: {'best_solution': None}",
        r#"{"status": "time_limit",}"#,
        r#"{"status": "time_limit", "best_solution": 6"#,
        "{\n  \"status\": \"time_limit\",\nwarning: low memory\n  \"best_solution\": 6\n}",
        r#"  "status": "time_limit","#,
        r#"{"result": {"status": "time_limit"}}"#,
        r#"{"status": "optimal", "best_solution": "six"}"#,
        "result { status: 'time_limit', best_solution: 3 }",
        "result {\n  status: 'time_limit'\n}",
        r#"{"status"=>"time_limit"}"#,
        "{:status=>:time_limit}",
        r#"Dict("status" => "time_limit")"#,
        r#"{"status""#,
        &long,
    ] {
        for whole in [output.to_owned(), format!("hello\n{output}\nbye\n")] {
            assert!(read(Stream::Out, &whole).0.is_err(), "{whole:.200}");
        }
    }
    assert!(
        read(Stream::Out, "{'status': 1}\n{\"status\": \"optimal\"}")
            .0
            .is_err()
    );
}

#[test]
fn ordinary_logs_are_no_results() {
    for output in [
        "status: fine",
        "step 1, status: fine",
        "[1] status: fine",
        "{1, 2, 3}",
        "set {\n}}]",
        "{'seed': 3}",
        r#"{"exit_status": 0}"#,
    ] {
        assert_eq!(read(Stream::Out, output).0, Ok(Status::Solved), "{output}");
    }
}

#[test]
fn a_result_on_its_own_line_outranks_those_in_a_log() {
    let output = "{\"status\": \"time_limit\"}\nsubproblem {\"status\": \"optimal\"}";
    assert_eq!(read(Stream::Out, output).0, Ok(Status::TimeLimit));
    assert_eq!(
        read(Stream::Out, r#"{"status": null}"#).0,
        Ok(Status::Unsolved)
    );
    assert!(read(Stream::Err, "INFO {'status': 'starting'}").0.is_err());
}

#[test]
fn further_keys_never_take_the_names_of_our_columns() {
    let output =
        r#"{"status": "feasible", "Runtime": 1, "file_hash": "x", "pivots": 7, "cutoff": 1e30}"#;
    let extra = Vec::from_iter(read(Stream::Out, output).1.extra);
    let expected = [
        ("cutoff", ""),
        ("pivots", "7"),
        ("solver_Runtime", "1"),
        ("solver_file_hash", "x"),
    ];
    assert_eq!(
        extra,
        expected.map(|(name, value)| (name.to_owned(), value.to_owned()))
    );
}
