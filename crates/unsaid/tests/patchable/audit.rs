use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unsaid::{Audit, ErrorKind, Field, Patchable, json};

use crate::{assert_problems, read};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Pet {
    name: String,
    age: Option<u8>,
    note: Field<String>,
    labels: BTreeMap<String, u8>,
}

const REX: &str = r#"{"name":"Rex","age":3,"labels":{"a":1}}"#;

#[test]
fn only_real_changes_are_reported_and_can_be_undone() {
    let mut pet: Pet = read(REX);
    let applied =
        pet.apply_audited(read(r#"{"name":"Rex","age":null,"labels":{"a":null,"b/":2}}"#)).unwrap();
    let changes: Vec<_> =
        applied.changes.into_iter().map(|c| json!([c.pointer, c.old, c.new])).collect();
    assert_eq!(
        changes,
        [
            json!(["/age", 3, null]),
            json!(["/labels/a", 1, absent]),
            json!(["/labels/b~1", absent, 2])
        ]
    );
    pet.apply(applied.undo.unwrap()).unwrap();
    assert_eq!(pet, read(REX));
}

#[test]
fn a_change_with_no_undo_is_made_and_says_so() {
    let mut pet: Pet = read(REX);
    let applied = pet.apply_audited(read(r#"{"note":"x"}"#)).unwrap();
    assert!(pet.note.is_value());
    assert_problems(applied.undo, &[(ErrorKind::Inexpressible, "/note")]);
}
