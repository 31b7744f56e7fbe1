//! `get` tells absent, null and value apart.

use crate::Desk;

const DOC: (&str, &str) = ("doc", r#"{"a": {"b": [1.10, null]}, "s": "é\n\"", "a/b": 1, "*": 2}"#);

#[test]
fn a_value_is_printed_compactly() {
    let desk = Desk::with(&[DOC]);
    assert_eq!(desk.run("get doc /a").success(), "{\"b\":[1.10,null]}\n");
    assert_eq!(desk.run("get doc /a/b/1").success(), "null\n");
    assert_eq!(desk.run("get doc /a~1b").success(), "1\n");
    assert_eq!(desk.run("get doc /*").success(), "2\n");
}

#[test]
fn absent_prints_nothing_and_exits_with_1() {
    let desk = Desk::with(&[DOC]);
    for command in ["get doc /x", "get doc /a/b/2", "get doc /s/0 --raw", "get doc /x --lines"] {
        let outcome = desk.run(command);
        assert_eq!((outcome.code, &*outcome.stdout, &*outcome.stderr), (Some(1), "", ""));
    }
}

#[test]
fn a_wildcard_that_finds_nothing_points_to_select() {
    let outcome = Desk::with(&[DOC]).run("get doc /a/*");
    assert_eq!((outcome.code, &*outcome.stdout), (Some(1), ""));
    assert!(outcome.stderr.contains("`select`"), "{}", outcome.stderr);
}

#[test]
fn raw_unquotes_strings_only() {
    let desk = Desk::with(&[DOC]);
    assert_eq!(desk.run("get doc /s --raw").success(), "é\n\"\n");
    assert_eq!(desk.run("get doc /a/b --raw").success(), "[1.10,null]\n");
    assert_eq!(desk.pipe(r#"{"s":""}"#, "get - /s --raw").success(), "\n");
}

#[test]
fn a_fault_after_the_value_is_still_an_error() {
    let desk = Desk::with(&[]);
    desk.pipe(r#"{"a":1,"b":tru}"#, "get - /a").assert_error(&["standard input: line 1"]);
}

#[test]
fn a_malformed_pointer_is_an_error_and_not_an_absent_place() {
    Desk::with(&[DOC]).run("get doc a.b").assert_error(&["not a JSON Pointer", "slash"]);
}
