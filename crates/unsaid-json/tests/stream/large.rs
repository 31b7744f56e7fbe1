//! Tokens that are longer than any of the engine's buffers.

use unsaid_core::ErrorKind;
use unsaid_json::MAX_DEPTH;
use unsaid_json::stream::Job;

use crate::{patch, run};

const LONG: usize = 3 << 20;

#[test]
fn long_names_strings_and_numbers_pass_whole() {
    let (text, number) = (r#"é\n\ud83d\ude00\\"#.repeat(LONG / 18), "7".repeat(LONG));
    let document = format!(r#"{{"{text}":{number},"a":"{text}","b":1}}"#);
    let output = |job: Job| run(&job, document.as_bytes()).unwrap();
    assert!(output(patch(r#"{"b":2}"#)) == document.replace(":1}", ":2}"));
    assert!(output(patch(r#"{"a":null}"#)) == format!(r#"{{"{text}":{number},"b":1}}"#));
    assert!(output(Job::get_raw("/a").unwrap()) == "é\n😀\\".repeat(LONG / 18) + "\n");
    assert!(output(Job::select(["/*"]).unwrap()) == format!("{document}\n"));
    assert_eq!(output(Job::select(["/b"]).unwrap()), "{\"b\":1}\n");
}

#[test]
fn a_removal_beyond_reach_is_refused() {
    let document = format!(r#"{{"a":1,{}"b":2}}"#, " ".repeat(LONG));
    let error = run(&patch(r#"{"b":null}"#), document.as_bytes()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(run(&patch(r#"{"b":3}"#), document.as_bytes()).unwrap() == document.replace('2', "3"));
}

#[test]
fn nesting_is_limited_in_skipped_parts_too() {
    let nested = |depth| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    let job = Job::get("/a").unwrap();
    assert_eq!(run(&job, nested(MAX_DEPTH).as_bytes()).unwrap(), "");
    assert_eq!(run(&job, nested(MAX_DEPTH + 1).as_bytes()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_error_far_into_the_input_has_its_line_and_column() {
    let document = format!("[{}\"{}\",x]", "1,\n".repeat(200_000), "é".repeat(200_000));
    let position = run(&patch("{}"), document.as_bytes()).unwrap_err().position().unwrap();
    assert_eq!((position.line, position.column), (200_001, 200_004));
}
