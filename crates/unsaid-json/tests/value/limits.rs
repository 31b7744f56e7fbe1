use serde::de::{Deserialize, IntoDeserializer};
use unsaid_core::ErrorKind::Limit;
use unsaid_json::{MAX_DEPTH, Value, from_str, json};

use crate::{assert_fails, parse};

fn nested(depth: usize, leaf: &str) -> String {
    format!("{}{leaf}{}", r#"{"a":"#.repeat(depth), "}".repeat(depth))
}

#[test]
fn everything_works_at_the_limit_on_a_test_thread_s_stack() {
    let (old, new) = (parse(&nested(MAX_DEPTH, "1")), parse(&nested(MAX_DEPTH, "2")));
    assert_eq!(from_str::<Value>(&old.to_json().unwrap()).unwrap(), old.get::<Value>().unwrap());
    let (mut merged, mut patched) = (old.clone(), old.clone());
    merged.merge(old.clone().compose(old.diff(&new).unwrap()).unwrap());
    patched.apply_json_patch(&old.diff_json_patch(&new)).unwrap();
    assert!(merged == new && patched == new);
}

#[test]
fn one_level_more_is_an_error() {
    assert_fails(Value::parse(nested(MAX_DEPTH + 1, "1")), Limit, "");
    assert_fails(from_str::<Value>(&"[".repeat(1_000_000)), Limit, "");

    let mut deepest = parse(&nested(MAX_DEPTH, "1"));
    let deeper = Value::Array(vec![deepest.clone()]);
    assert_fails(deeper.to_json(), Limit, "");
    assert_fails(deeper.get::<Value>(), Limit, "");
    assert_fails(
        deepest.apply_json_patch(&json!([{"op": "copy", "from": "", "path": "/b"}])),
        Limit,
        "",
    );

    let foreign = (0..=MAX_DEPTH).fold(serde_json::json!(1), |inner, _| vec![inner].into());
    let error = Value::deserialize(foreign.into_deserializer()).unwrap_err();
    assert!(error.to_string().contains("more than 512 deep"));
}

#[test]
fn copies_cannot_fill_the_memory() {
    let doubling = vec![json!({"op": "copy", "from": "/a", "path": "/a/-"}); 100];
    assert_fails(json!({"a": [1]}).apply_json_patch(&doubling.into()), Limit, "/a/-");
}
