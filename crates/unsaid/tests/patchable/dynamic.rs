//! A `Value` as a member of a typed record.

use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::Inexpressible;
use unsaid::{Field, Patch, Patchable, Value, json};

use crate::{assert_problems, read, write};

#[derive(Debug, Serialize, Deserialize, Patchable)]
struct Note {
    data: Value,
}

fn patch(data: Value) -> NotePatch {
    NotePatch { data: Field::Value(data) }
}

#[test]
fn an_absent_value_in_a_patch_changes_nothing() {
    let mut note = Note { data: json!({"a": 1}) };
    note.apply(patch(Value::Absent)).unwrap();
    assert_eq!(note.data, json!({"a": 1}));

    for (first, second) in [(Value::Absent, json!({"a": 2})), (json!({"a": 2}), Value::Absent)] {
        assert_eq!(write(&patch(first).then(patch(second)).unwrap()), r#"{"data":{"a":2}}"#);
    }
}

#[test]
fn only_a_whole_value_can_follow_a_null() {
    let cleared = || read::<NotePatch>(r#"{"data":null}"#);
    assert_eq!(cleared().then(patch(json!([1]))).unwrap(), patch(json!([1])));
    assert_problems(cleared().then(patch(json!({"a": 1}))), &[(Inexpressible, "/data")]);
}

#[test]
fn a_patch_touches_the_places_inside() {
    assert_eq!(patch(json!({"a": {"b": null}, "c": [1]})).touched(), ["/data/a/b", "/data/c"]);
}
