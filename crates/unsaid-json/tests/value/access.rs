use unsaid_core::{ErrorKind, Field};
use unsaid_json::{Map, Value, ValueKind, json, to_string_pretty};

use crate::{assert_fails, parse};

#[test]
fn what_is_not_there_is_absent_and_not_null() {
    let value = json!({"a": {"b": [1, null]}, "text": "x"});
    assert_eq!(value["a"]["b"][0], 1);
    assert_eq!(value["a"]["b"][1].kind(), ValueKind::Null);
    for missing in [&value["a"]["b"][3], &value["z"]["y"][0], &value["text"]["a"], &value[0]] {
        assert_eq!(*missing, Value::Absent);
        assert_ne!(*missing, Value::Null);
    }
}

#[test]
fn a_stored_absence_is_no_member() {
    let mut value = json!({"a": absent, "b": [absent], "c": 1});
    value["c"] = Value::Absent;
    value["d"]["e"] = true.into();
    assert_eq!(value.to_json().unwrap(), r#"{"b":[null],"d":{"e":true}}"#);
    assert_eq!(serde_json::to_string(&value).unwrap(), r#"{"b":[null],"d":{"e":true}}"#);
    assert_eq!(value, json!({"d": {"e": true}, "b": [absent]}));
    assert_ne!(json!({"a": null}), json!({}));
    assert_ne!(json!({}), json!({"a": null}));
    assert_eq!(Value::Absent.to_json().unwrap(), "null");
    assert!(serde_json::to_string(&Value::Absent).is_err());

    let members = value.as_object_mut().unwrap();
    assert_eq!((members.len(), members.contains("a")), (2, false));
    assert_eq!(members.get_mut("a"), None);
    assert_eq!(members.iter_mut().map(|(name, _)| name).collect::<Vec<_>>(), ["b", "d"]);
    assert_eq!(members.remove("b"), json!([absent]));
    assert_eq!(members.clone().into_iter().count(), 1);
    assert!(Map::from_iter([("a", Value::Absent)]).is_empty());
}

#[test]
fn get_is_strict_and_says_why() {
    let value = json!({"age": "25", "half": 2.5, "none": null, "list": [1, "x"]});
    assert_eq!(value["age"].get::<&str>().unwrap(), "25");
    let error = value["age"].get::<u8>().unwrap_err();
    assert_eq!(error.to_string(), r#"expected u8, found string "25""#);
    assert_fails(value["half"].get::<u8>(), ErrorKind::Type, "");
    assert_fails(value["none"].get::<u8>(), ErrorKind::Null, "");
    assert_fails(value["gone"].get::<u8>(), ErrorKind::Missing, "");
    assert_fails(value["list"].get::<Vec<u8>>(), ErrorKind::Type, "/1");
}

#[test]
fn a_default_stands_for_no_value_and_never_for_a_wrong_one() {
    let value = json!({"n": 1, "none": null, "text": "x"});
    assert_eq!(["n", "none", "gone"].map(|name| value[name].get_or(7).unwrap()), [1, 7, 7]);
    assert!(value["text"].get_or(7).is_err());
    let fields = ["n", "none", "gone"].map(|name| value[name].field().unwrap());
    assert_eq!(fields, [Field::Value(1), Field::Null, Field::Absent]);
    assert_eq!(fields.map(Value::from), [json!(1), json!(null), json!(absent)]);
}

#[test]
fn coercion_loses_nothing() {
    assert_eq!(parse(r#"["25",2.0,2e3,"-0"]"#).coerce::<Vec<i32>>().unwrap(), [25, 2, 2000, 0]);
    assert_eq!(parse("[1.10,true]").coerce::<Vec<String>>().unwrap(), ["1.10", "true"]);
    assert_eq!(json!(["true", 0]).coerce::<Vec<bool>>().unwrap(), [true, false]);
    for bad in [json!("2.5"), json!(" 2"), json!(""), json!(300), json!(null), json!(absent)] {
        assert!(bad.coerce::<u8>().is_err(), "{bad:?}");
    }
    assert!(json!(2).coerce::<bool>().is_err());
}

#[test]
fn pointers_follow_rfc_6901() {
    let mut value = json!({"a/b": {"~1": [10, 11]}, "": 1});
    assert_eq!(*value.pointer("/a~1b/~01/1").unwrap(), 11);
    assert_eq!(*value.pointer("/").unwrap(), 1);
    for nothing in ["/a~1b/~01/01", "/a~1b/~01/-", "/a~1b/~01/+1", "/x/y"] {
        assert!(value.pointer(nothing).unwrap().is_absent());
    }
    assert_fails(value.pointer("a"), ErrorKind::Pointer, "");
    assert_fails(value.pointer("/~2"), ErrorKind::Pointer, "");
    *value.pointer_mut("/a~1b/~01/0").unwrap().unwrap() = Value::Null;
    assert_eq!(value["a/b"]["~1"], json!([null, 11]));
}

#[test]
fn the_literal_takes_expressions() {
    let (name, n) = ("key", 2);
    let value = json!({name: n + 1, (format!("{name}s")): [-1, n * 2, [], {}, Field::<u8>::Null], "z": -n,});
    assert_eq!(value.to_json().unwrap(), r#"{"key":3,"keys":[-1,4,[],{},null],"z":-2}"#);
}

#[test]
fn order_is_kept_and_names_are_decoded() {
    let value = parse(r#"{"z":1,"\u0061":{"k":[]},"m":"\ud83d\ude00\/\u0001"}"#);
    assert_eq!(value["m"], "😀/\u{1}");
    let pretty = "{\n  \"z\": 1,\n  \"a\": {\n    \"k\": []\n  },\n  \"m\": \"😀/\\u0001\"\n}";
    assert_eq!(to_string_pretty(&value).unwrap(), pretty);
}
