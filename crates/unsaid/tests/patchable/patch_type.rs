use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unsaid::{ErrorKind, Field, MapPatch, Patchable};

use crate::{assert_problems, read};

#[derive(Serialize, Deserialize, Patchable)]
#[patch(name = "Edit", derive(Eq))]
struct Pet {
    name: String,
    age: Option<u8>,
    tags: Vec<String>,
    labels: BTreeMap<String, u8>,
}

#[test]
fn setters_chain_and_bare_serde_json_writes_a_merge_patch() {
    let labels = MapPatch::new().with("a", 1).with("b", Field::Null).with("c", Field::Absent);
    let edit = Edit::default().with_name("Rex").with_age(Field::Null).with_labels(labels);
    let json = serde_json::to_string(&edit).unwrap();
    assert_eq!(json, r#"{"name":"Rex","age":null,"labels":{"a":1,"b":null}}"#);
    assert_eq!(read::<Edit>(&json), edit.clone());
    assert_ne!(Edit::default().with_age(3), edit);
    assert!(
        format!("{edit:?}").starts_with(r#"Edit { name: Value("Rex"), age: Null, tags: Absent"#)
    );
}

#[test]
fn patches_of_a_map_are_equal_if_their_changes_are() {
    let patch = |json| read::<MapPatch<BTreeMap<String, u8>>>(json);
    assert_eq!(patch(r#"{"a":1}"#).with("b", Field::Absent), patch(r#"{"a":1}"#));
    for other in [r#"{"a":2}"#, r#"{"a":null}"#, r#"{"b":1}"#, r#"{"a":1,"b":1}"#] {
        assert_ne!(patch(r#"{"a":1}"#), patch(other));
    }
}

#[test]
fn an_array_or_a_repeated_name_is_no_patch() {
    for bad in [r#"["Rex",3]"#, "[]", "null", r#"{"labels":[]}"#, r#"{"labels":{"a":1,"a":null}}"#]
    {
        assert!(serde_json::from_str::<Edit>(bad).is_err(), "{bad}");
    }
    assert_problems(
        unsaid::from_str::<Edit>(r#"{"age":null,"age":1}"#),
        &[(ErrorKind::Duplicate, "/age")],
    );
}
