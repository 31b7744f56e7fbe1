use unsaid_json::json;
use unsaid_json::stream::Job;

use crate::{patch, run_slid};

#[track_caller]
fn assert_patched(document: &str, changes: &str, expected: &str) {
    assert_eq!(run_slid(&patch(changes), document).unwrap(), expected);
}

const CONFIG: &str =
    "{\n    \"a\": 1.10,\n    \"b\": \"\\u0041\",\n    \"c\": {\n        \"d\": 1e400\n    }\n}\n";

#[test]
fn untouched_bytes_stay() {
    assert_patched(CONFIG, r#"{"a":2}"#, &CONFIG.replace("1.10", "2"));
    assert_patched(" { \"\\u0061\" : [ 1 ] } ", r#"{"a":true}"#, " { \"\\u0061\" : true } ");
}

#[test]
fn a_removal_takes_just_its_own_line() {
    assert_patched(CONFIG, r#"{"a":null}"#, &CONFIG.replace("    \"a\": 1.10,\n", ""));
    assert_patched(CONFIG, r#"{"b":null}"#, &CONFIG.replace("    \"b\": \"\\u0041\",\n", ""));
    assert_patched(CONFIG, r#"{"b":null,"c":null}"#, "{\n    \"a\": 1.10\n}\n");
    assert_patched(CONFIG, r#"{"a":null,"b":null,"c":null}"#, "{}\n");
}

#[test]
fn a_new_member_follows_its_neighbours() {
    let added = "1e400,\n        \"e\": {\n            \"f\": [\n                1\n            ]\n        }";
    assert_patched(CONFIG, r#"{"c":{"e":{"f":[1]}}}"#, &CONFIG.replace("1e400", added));
    assert_patched(r#"{"a":1}"#, r#"{"b":{"c":[1,2]}}"#, r#"{"a":1,"b":{"c":[1,2]}}"#);
    assert_patched(r#"{"a": 1}"#, r#"{"b":[1,2]}"#, r#"{"a": 1, "b": [1, 2]}"#);
    assert_patched("{\r\n\t\"a\": 1\r\n}", r#"{"b":2}"#, "{\r\n\t\"a\": 1,\r\n\t\"b\": 2\r\n}");
}

#[test]
fn an_empty_object_takes_the_style_around_it() {
    let expected = "{\n  \"a\": {\n    \"b\": 1\n  }\n}";
    assert_patched("{\n  \"a\": {}\n}", r#"{"a":{"b":1}}"#, expected);
    assert_patched("{\n  \"a\": 0\n}", r#"{"a":{"b":1,"c":null}}"#, expected);
}

#[test]
fn a_json_patch_keeps_the_indentation() {
    let job = Job::apply_json_patch([json!([{"op": "add", "path": "/a/-", "value": 2}])]);
    let output = run_slid(&job, "{\n\t\"a\": [\n\t\t1\n\t]\n}\n").unwrap();
    assert_eq!(output, "{\n\t\"a\": [\n\t\t1,\n\t\t2\n\t]\n}\n");
}
