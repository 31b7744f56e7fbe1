use unsaid_core::ErrorKind;
use unsaid_json::json;

use crate::assert_fails;

#[test]
fn a_failed_patch_changes_nothing_and_names_the_place() {
    let cases = [
        (json!({"op": "test", "path": "/a", "value": 2}), ErrorKind::TestFailed, "/a"),
        (json!({"op": "test", "path": "/z", "value": null}), ErrorKind::TestFailed, "/z"),
        (json!({"op": "remove", "path": "/list/1"}), ErrorKind::NotFound, "/list/1"),
        (json!({"op": "add", "path": "/list/2", "value": 1}), ErrorKind::NotFound, "/list/2"),
        (
            json!({"op": "move", "from": "/list", "path": "/list/0"}),
            ErrorKind::Inexpressible,
            "/list/0",
        ),
        (json!({"op": "remove", "path": ""}), ErrorKind::Inexpressible, ""),
        (json!({"op": "add", "path": "/z"}), ErrorKind::Missing, "/1/value"),
        (json!({"op": "add", "path": "z", "value": 1}), ErrorKind::Pointer, "/1/path"),
        (json!({"op": "merge", "path": ""}), ErrorKind::Unknown, "/1/op"),
        (json!(3), ErrorKind::Type, "/1"),
    ];
    for (operation, kind, pointer) in cases {
        let mut value = json!({"a": 1, "list": [0]});
        let patch = json!([{"op": "add", "path": "/b", "value": null}, operation]);
        assert_fails(value.apply_json_patch(&patch), kind, pointer);
        assert_eq!(value, json!({"a": 1, "list": [0]}));
    }
}

#[test]
fn one_inserted_or_removed_element_is_one_operation() {
    let (short, long) = (json!([1, 2, 4, 5]), json!([1, 2, 3, 4, 5]));
    assert_eq!(short.diff_json_patch(&long), json!([{"op": "add", "path": "/2", "value": 3}]));
    assert_eq!(long.diff_json_patch(&short), json!([{"op": "remove", "path": "/2"}]));
    assert_eq!(long.diff_json_patch(&long), json!([]));
}

#[test]
fn a_list_of_operations_is_told_from_data() {
    assert!(json!([{"op": "remove", "path": "/a"}]).looks_like_json_patch());
    assert!(json!([]).looks_like_json_patch());
    for data in [json!([{"op": "+"}]), json!(["add"]), json!({"op": "add"})] {
        assert!(!data.looks_like_json_patch());
    }
}
