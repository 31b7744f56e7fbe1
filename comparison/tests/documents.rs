//! `unsaid::Value` beside json-patch on `serde_json::Value`, with default features.

use serde_json::json;
use unsaid::Value;

fn merged_by_us(document: &str, patch: &str) -> String {
    let mut document = Value::parse(document).unwrap();
    document.merge(Value::parse_patch(patch).unwrap());
    document.to_json().unwrap()
}

fn merged_by_json_patch(document: &str, patch: &str) -> String {
    let mut document = serde_json::from_str(document).unwrap();
    json_patch::merge(&mut document, &serde_json::from_str(patch).unwrap());
    document.to_string()
}

#[test]
fn both_follow_rfc_7396() {
    for merged in [merged_by_us, merged_by_json_patch] {
        assert_eq!(
            merged(r#"{"a":1,"b":null}"#, r#"{"a":null,"c":{"d":null}}"#),
            r#"{"b":null,"c":{}}"#
        );
    }
}

#[test]
fn only_unsaid_keeps_order_and_numbers() {
    let document = r#"{"b":1.10,"a":123456789012345678901234567890}"#;
    assert_eq!(merged_by_us(document, "{}"), document);
    assert_eq!(merged_by_json_patch(document, "{}"), r#"{"a":1.2345678901234568e+29,"b":1.1}"#);
}

#[test]
fn only_unsaid_refuses_a_patch_that_repeats_a_name() {
    let patch = r#"{"a":null,"a":2}"#;
    assert!(Value::parse_patch(patch).is_err());
    assert_eq!(merged_by_json_patch("{}", patch), r#"{"a":2}"#);
}

#[test]
fn both_undo_a_json_patch_that_fails() {
    let patch = json!([{"op": "remove", "path": "/a"}, {"op": "remove", "path": "/b"}]);
    let (mut theirs, mut ours) = (json!({"a": 1}), unsaid::json!({"a": 1}));
    let operations: json_patch::Patch = serde_json::from_value(patch.clone()).unwrap();
    assert!(json_patch::patch(&mut theirs, &operations).is_err());
    assert!(ours.apply_json_patch(&patch.into()).is_err());
    assert_eq!((theirs, ours), (json!({"a": 1}), unsaid::json!({"a": 1})));
}

#[test]
fn only_json_patch_has_typed_operations() {
    let operations = json_patch::diff(&json!({"a": 1}), &json!({}));
    assert!(matches!(&operations[..], [json_patch::PatchOperation::Remove(it)] if it.path == "/a"));
}
