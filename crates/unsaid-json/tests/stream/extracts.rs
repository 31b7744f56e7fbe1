use std::io::sink;

use unsaid_core::ErrorKind;
use unsaid_json::stream::Job;

use crate::run_slid;

#[track_caller]
fn select(document: &str, pointers: &[&str]) -> String {
    run_slid(&Job::select(pointers).unwrap(), document).unwrap().trim_end().into()
}

#[test]
fn get_tells_absent_from_null() {
    let written = |pointer| Job::get(pointer).unwrap().run(&br#"{"a":null}"#[..], sink()).unwrap();
    assert_eq!([written("/a").written, written("/b").written, written("/a/b").written], [1, 0, 0]);
}

#[test]
fn get_drops_white_space_and_keeps_spelling() {
    let output = run_slid(&Job::get("/a").unwrap(), r#"{"a": [ 1.10, " \\", "\u0041\" " ]}"#);
    assert_eq!(output.unwrap(), "[1.10,\" \\\\\",\"\\u0041\\\" \"]\n");
}

#[test]
fn select_keeps_states_and_document_order() {
    let document = r#"{"id":1,"x":2,"user":{"name":null,"y":3}}"#;
    let expected = r#"{"id":1,"user":{"name":null}}"#;
    assert_eq!(select(document, &["/user/name", "/id", "/missing/deep"]), expected);
    assert_eq!(select(r#"{"user":null}"#, &["/user/name"]), r#"{"user":null}"#);
}

#[test]
fn a_wildcard_keeps_every_record_in_its_place() {
    assert_eq!(select(r#"[{"a":1,"b":2},{"b":3},null]"#, &["/*/a"]), r#"[{"a":1},{},null]"#);
    assert_eq!(select(r#"{"*":1,"b":2}"#, &["/~2"]), r#"{"*":1}"#);
}

#[test]
fn a_bad_pointer_is_refused_before_any_input() {
    for result in [Job::get("a"), Job::get("/~2"), Job::select(["/a~"]), Job::select(["*"])] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Pointer);
    }
}

#[test]
fn what_follows_the_place_is_validated_too() {
    for tail in [&b"\"\\x\"}"[..], b"\"\xff\"}", b"01}", b"[1,]}", b"1}}", b"1"] {
        let document = [br#"{"a":1,"b":"#, tail].concat();
        for job in [Job::get("/a"), Job::select(["/a"])] {
            assert_eq!(run_slid(&job.unwrap(), &document).unwrap_err().position().unwrap().line, 1);
        }
    }
}
