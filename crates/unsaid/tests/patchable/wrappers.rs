//! What lies around a member changes nothing about its states.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::ReadOnly;
use unsaid::{Field, Omittable, Patch, Patchable};

use crate::{assert_problems, patched, read, write};

#[derive(Debug, Serialize, Deserialize, Patchable)]
struct Wrapped {
    boxed: Box<Field<u8>>,
    #[patch(replace)]
    whole: Whole,
    #[patch(replace)]
    whole_boxed: Box<Whole>,
    #[patch(replace)]
    optional: Box<Omittable<u8>>,
    inner: Option<Box<Inner>>,
}

type Whole = Field<Vec<u8>>;

#[derive(Debug, Serialize, Deserialize, Patchable)]
struct Inner {
    #[patch(read_only)]
    fixed: u8,
}

#[test]
fn null_and_absent_reach_through_a_box_or_an_alias() {
    let full = r#"{"boxed":1,"whole":[1],"whole_boxed":[1],"optional":1}"#;
    let nulls = r#"{"boxed":null,"whole":null,"whole_boxed":null,"optional":null}"#;
    let cleared = r#"{"boxed":null,"whole":null,"whole_boxed":null,"inner":null}"#;
    assert_eq!(patched::<Wrapped>(full, nulls).unwrap(), cleared);
    assert_eq!(write(&Wrapped::create(read("{}")).unwrap()), r#"{"inner":null}"#);
}

#[test]
fn a_boxed_value_can_follow_a_null() {
    let both = read::<WrappedPatch>(r#"{"boxed":null}"#).then(read(r#"{"boxed":2}"#));
    assert_eq!(write(&both.unwrap()), r#"{"boxed":2}"#);
}

#[test]
fn a_read_only_member_is_refused_inside_a_box() {
    let result = patched::<Wrapped>(r#"{"inner":{"fixed":1}}"#, r#"{"inner":{"fixed":2}}"#);
    assert_problems(result, &[(ReadOnly, "/inner/fixed")]);
}

#[test]
fn a_value_in_a_kind_can_follow_a_null() {
    #[derive(Patchable)]
    struct Nested {
        map: BTreeMap<String, Option<u8>>,
    }

    let both = read::<NestedPatch>(r#"{"map":{"a":null}}"#).then(read(r#"{"map":{"a":2}}"#));
    assert_eq!(write(&both.unwrap()), r#"{"map":{"a":2}}"#);
}

#[test]
fn a_map_is_built_where_there_was_none() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Optional {
        map: Option<BTreeMap<String, u8>>,
    }

    assert_eq!(
        patched::<Optional>("{}", r#"{"map":{"a":1,"b":null}}"#).unwrap(),
        r#"{"map":{"a":1}}"#
    );
}
