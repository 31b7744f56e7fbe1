use unsaid_core::ErrorKind::Inexpressible;
use unsaid_json::{Nulls, Value, json};

use crate::{assert_fails, parse, problems};

#[test]
fn only_nulls_that_are_members_of_the_patch_remove() {
    let mut value = parse(r#"{"kept":null,"gone":1,"n":1.10,"set":0}"#);
    value.merge(
        json!({"new": {"a": null, "b": [null, {"c": null}]}, "gone": null, "set": 1, "n": absent}),
    );
    let expected = r#"{"kept":null,"n":1.10,"set":1,"new":{"b":[null,{"c":null}]}}"#;
    assert_eq!(value.to_json().unwrap(), expected);
    value.merge(Value::Absent);
    assert_eq!(value.to_json().unwrap(), expected);
}

#[test]
fn a_member_that_was_removed_comes_back_last() {
    let mut value = json!({"a": 1, "b": 2});
    value.merge(json!({"a": null, "unknown": null}));
    value.merge(json!({"a": 3}));
    assert_eq!(value.to_json().unwrap(), r#"{"b":2,"a":3}"#);
}

#[test]
fn keeping_nulls_sets_them_and_cannot_remove() {
    let (old, new) = (json!({"a": 1}), json!({"a": null, "b": {"c": null}}));
    let mut value = old.clone();
    value.merge_with(old.diff_with(&new, Nulls::Keep).unwrap(), Nulls::Keep);
    assert_eq!(value, new);
    assert_fails(new.diff_with(&old, Nulls::Keep), Inexpressible, "/b");
}

#[test]
fn a_diff_says_only_what_changed() {
    let old = json!({"same": {"a": null}, "gone": 1, "deep": {"x": 1, "y": 2}, "scalar": 1});
    let new = json!({"same": {"a": null}, "deep": {"x": 1, "y": 3}, "scalar": {}});
    assert_eq!(old.diff(&new).unwrap(), json!({"gone": null, "deep": {"y": 3}, "scalar": {}}));
    assert_eq!(old.diff(&old).unwrap(), json!({}));
    assert_fails(old.diff(&Value::Absent), Inexpressible, "");
    assert_eq!(Value::Absent.diff(&Value::Absent).unwrap(), Value::Absent);
}

#[test]
fn a_diff_names_every_member_that_becomes_null() {
    let result = json!({"a": 1}).diff(&json!({"a": null, "b": {"c/d": null}}));
    assert_eq!(problems(result), [(Inexpressible, "/a".into()), (Inexpressible, "/b/c~1d".into())]);
}

#[test]
fn compose_refuses_an_object_after_a_deletion_or_a_scalar() {
    for first in [json!(null), json!(1), json!([])] {
        let result = json!({"x": {"a": first}}).compose(json!({"x": {"a": {"b": 1}}}));
        assert_fails(result, Inexpressible, "/x/a");
    }
    let composed = json!({"a": {"b": 1}, "c": 1}).compose(json!({"a": {"b": null}, "d": 2}));
    assert_eq!(composed.unwrap(), json!({"a": {"b": null}, "c": 1, "d": 2}));
}
