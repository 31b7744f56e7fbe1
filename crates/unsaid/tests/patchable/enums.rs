use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::{Inexpressible, Missing, Null, ReadOnly, Type};
use unsaid::{Field, Nullable, Patch, Patchable};

use crate::{assert_problems, patched, read, write};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(rename_all = "snake_case", rename_all_fields = "UPPERCASE")]
enum External {
    NoData,
    Old { a: u8, b: Field<u8> },
    New { c: u8, d: Nullable<u8> },
    Pair(u8, u8),
}

#[test]
fn an_external_tag_changes_by_removing_the_old_one() {
    let old = r#"{"old":{"A":1,"B":2}}"#;
    let patch = |patch| patched::<External>(old, patch);
    assert_eq!(patch(r#"{"old":{"B":null}}"#).unwrap(), r#"{"old":{"A":1,"B":null}}"#);
    assert_eq!(
        patch(r#"{"old":null,"new":{"C":3,"D":null}}"#).unwrap(),
        r#"{"new":{"C":3,"D":null}}"#
    );
    assert_eq!(patch(r#"{"old":null,"pair":[1,2]}"#).unwrap(), r#"{"pair":[1,2]}"#);
    assert_eq!(patch(r#""no_data""#).unwrap(), r#""no_data""#);
    assert_problems(patch(r#"{"old":null,"new":{}}"#), &[(Missing, "/new/C"), (Missing, "/new/D")]);
    assert_problems(patch(r#"{"old":{"A":null}}"#), &[(Null, "/old/A")]);
    assert!(patch(r#"{"new":{"C":3,"D":4}}"#).unwrap_err().to_string().contains("two variants"));
    assert_eq!(read::<ExternalPatch>(r#""no_data""#).touched(), [""]);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(tag = "type", deny_unknown_fields)]
enum Internal {
    Cat {
        name: String,
        lives: u8,
        #[serde(skip)]
        naps: u8,
    },
    Dog {
        name: String,
        tricks: Field<u8>,
        #[patch(read_only)]
        licence: Option<u8>,
    },
}

const CAT: &str = r#"{"type":"Cat","name":"Tom","lives":9}"#;

#[test]
fn shared_members_survive_a_change_of_an_internal_tag() {
    let dog = patched::<Internal>(CAT, r#"{"type":"Dog","lives":null,"tricks":null}"#).unwrap();
    assert_eq!(dog, r#"{"type":"Dog","name":"Tom","tricks":null,"licence":null}"#);
    let result = patched::<Internal>(CAT, r#"{"type":"Dog","lives":null,"licence":1}"#);
    assert_problems(result, &[(ReadOnly, "/licence")]);
    assert_problems(patched::<Internal>(&dog, r#"{"licence":1}"#), &[(ReadOnly, "/licence")]);
    assert_problems(patched::<Internal>(CAT, r#"["Cat","Kit",1]"#), &[(Type, "")]);
}

#[test]
fn a_patch_with_no_tag_goes_to_the_current_variant_in_place() {
    let mut cat = Internal::Cat { name: "Tom".into(), lives: 9, naps: 5 };
    cat.apply(read(r#"{"lives":8}"#)).unwrap();
    assert_eq!(cat, Internal::Cat { name: "Tom".into(), lives: 8, naps: 5 });
    assert_problems(cat.apply(read(r#"{"lives":"x"}"#)), &[(Type, "/lives")]);
    assert_eq!(write(&read::<Internal>(CAT).diff(&read(&write(&cat))).unwrap()), r#"{"lives":8}"#);
}

#[test]
fn a_trip_through_another_variant_has_no_single_patch() {
    let result = read::<InternalPatch>(r#"{"type":"Dog"}"#).then(read(r#"{"type":"Cat"}"#));
    assert_problems(result, &[(Inexpressible, "/type")]);
    assert!(serde_json::from_str::<InternalPatch>(r#"{"lives":1,"lives":2}"#).is_err());
}

#[test]
fn a_flattened_enum_takes_its_own_keys() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Animal {
        id: u8,
        #[serde(flatten)]
        rest: std::collections::BTreeMap<String, u8>,
        #[serde(flatten)]
        kind: Internal,
    }

    let mut animal = Animal { id: 1, rest: [].into(), kind: read(CAT) };
    animal.apply(read(r#"{"id":2,"lives":1,"other":3}"#)).unwrap();
    assert_eq!(write(&animal), r#"{"id":2,"other":3,"type":"Cat","name":"Tom","lives":1}"#);
}

#[derive(Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(untagged)]
enum Untagged {
    Count(u8),
    Cached {
        size: u8,
        #[serde(skip)]
        hits: u8,
    },
}

#[test]
fn an_empty_patch_leaves_any_variant() {
    assert_eq!(patched::<External>(r#""no_data""#, "{}").unwrap(), r#""no_data""#);
    assert_eq!(patched::<Untagged>("1", "{}").unwrap(), "1");
}

#[test]
fn an_untagged_variant_that_still_fits_is_patched_in_place() {
    let mut value = Untagged::Cached { size: 1, hits: 5 };
    value.apply(read(r#"{"size":2}"#)).unwrap();
    assert_eq!(value, Untagged::Cached { size: 2, hits: 5 });
}

#[test]
fn a_patch_touches_the_places_inside_a_variant() {
    assert_eq!(
        read::<ExternalPatch>(r#"{"old":null,"new":{"C":3}}"#).touched(),
        ["/old", "/new/C"]
    );
}
