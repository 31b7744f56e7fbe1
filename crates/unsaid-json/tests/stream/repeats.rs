use unsaid_core::ErrorKind;
use unsaid_json::stream::{Job, elements};

use crate::{patch, run, run_slid};

#[test]
fn no_stale_copy_survives_a_patch() {
    let document = r#"{"a":{"x":1},"b":0,"\u0061":{"x":2,"y":3}}"#;
    for (changes, expected) in [
        (r#"{"a":null}"#, r#"{"b":0}"#),
        (r#"{"a":5}"#, r#"{"a":5,"b":0}"#),
        (r#"{"a":{"x":null}}"#, r#"{"a":{},"b":0,"\u0061":{"y":3}}"#),
    ] {
        assert_eq!(run_slid(&patch(changes), document).unwrap(), expected);
    }
}

#[test]
fn the_last_copy_counts_for_an_extract() {
    let get = |pointer, document| run_slid(&Job::get(pointer).unwrap(), document).unwrap();
    assert_eq!(get("/a", r#"{"a":1,"a":2}"#), "2\n");
    assert_eq!(get("/a/x", r#"{"a":{"x":1},"a":{}}"#), "");
    let selected = run_slid(&Job::select(["/a/x"]).unwrap(), r#"{"a":{"x":1},"a":2}"#).unwrap();
    assert_eq!(selected, "{\"a\":{\"x\":1},\"a\":{}}\n");
}

#[test]
fn a_copy_that_comes_too_late_is_an_error() {
    let document = format!(r#"{{"a":"{}","a":2}}"#, "x".repeat(3 << 20));
    let error = run(&Job::get("/a").unwrap(), document.as_bytes()).unwrap_err();
    assert_eq!((error.kind(), error.pointer()), (ErrorKind::Duplicate, "/a"));

    let items = elements::<u8>(&br#"{"a":[1],"a":[2]}"#[..], "/a").unwrap();
    let items: Vec<_> = items.map(|item| item.map_err(|error| error.kind())).collect();
    assert_eq!(items, [Ok(1), Err(ErrorKind::Duplicate)]);
}
