use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::{Inexpressible, Missing, Null};
use unsaid::{Field, Nullable, Omittable, Patch, Patchable, Value};

use crate::{assert_problems, patched, read, write};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Address {
    street: String,
    number: u8,
    city: Option<String>,
}

type Maybe<T> = Option<T>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct States {
    plain: u8,
    option: Maybe<u8>,
    field: Field<u8>,
    nullable: Nullable<u8>,
    omittable: Omittable<u8>,
    dynamic: Value,
}

const SET: &str = r#"{"plain":1,"option":1,"field":1,"nullable":1,"omittable":1,"dynamic":1}"#;

#[test]
fn absent_leaves_and_null_clears_each_kind_in_its_own_way() {
    assert_eq!(patched::<States>(SET, "{}").unwrap(), SET);
    let nulls = r#"{"option":null,"field":null,"nullable":null,"omittable":null,"dynamic":null}"#;
    let cleared = r#"{"plain":1,"option":null,"field":null,"nullable":null}"#;
    assert_eq!(patched::<States>(SET, nulls).unwrap(), cleared);
    assert_problems(patched::<States>(SET, r#"{"option":2,"plain":null}"#), &[(Null, "/plain")]);
}

#[test]
fn a_field_cannot_be_diffed_into_absence() {
    let old: States = read(SET);
    let new = States { field: Field::Absent, omittable: Omittable::Absent, ..old.clone() };
    assert_problems(old.diff(&new), &[(Inexpressible, "/field")]);
    assert_eq!(
        write(&old.diff(&States { field: Field::Null, ..new }).unwrap()),
        r#"{"field":null,"omittable":null}"#
    );
}

#[derive(Debug, Serialize, Deserialize, Patchable)]
struct Places {
    home: Option<Box<Address>>,
    others: BTreeMap<u8, Address>,
    list: Vec<Address>,
}

const NOWHERE: &str = r#"{"home":null,"others":{},"list":[]}"#;

#[test]
fn a_partial_object_builds_a_value_or_lists_all_it_lacks() {
    let built = patched::<Places>(NOWHERE, r#"{"home":{"street":"a","number":1}}"#).unwrap();
    assert_eq!(built, r#"{"home":{"street":"a","number":1,"city":null},"others":{},"list":[]}"#);
    assert!(
        patched::<Places>(&built, r#"{"home":{"number":2}}"#)
            .unwrap()
            .contains(r#""street":"a","number":2"#)
    );

    let result = patched::<Places>(NOWHERE, r#"{"home":{},"others":{"7":{"street":null}}}"#);
    let expected = [
        (Missing, "/home/street"),
        (Missing, "/home/number"),
        (Null, "/others/7/street"),
        (Missing, "/others/7/number"),
    ];
    assert_problems(result, &expected);
    assert_problems(
        Address::create(read(r#"{"city":"c"}"#)),
        &[(Missing, "/street"), (Missing, "/number")],
    );
}

#[test]
fn maps_of_every_sort_merge_and_keep_their_order() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Maps {
        hashed: HashMap<String, Option<u8>>,
        ordered: IndexMap<String, u8>,
        own: unsaid::Map,
        foreign: serde_json::Value,
    }

    let before = r#"{"hashed":{"a":1,"b":2},"ordered":{"z":1,"y":2,"x":3},"own":{"z":{"a":1},"b":2},"foreign":{"a":null,"b":1}}"#;
    let patch = r#"{"hashed":{"a":null},"ordered":{"z":null,"a":4},"own":{"z":{"c":3},"b":null},"foreign":{"b":null}}"#;
    let after = r#"{"hashed":{"b":2},"ordered":{"y":2,"x":3,"a":4},"own":{"z":{"a":1,"c":3}},"foreign":{"a":null}}"#;
    assert_eq!(patched::<Maps>(before, patch).unwrap(), after);
}

#[test]
fn replace_takes_a_value_whole_and_still_clears() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Whole {
        #[patch(replace)]
        labels: BTreeMap<String, u8>,
        #[patch(replace)]
        spelled: Field<std::ops::Range<u8>>,
        #[patch(replace)]
        aliased: Maybe<std::ops::Range<u8>>,
    }

    let before =
        r#"{"labels":{"a":1},"spelled":{"start":1,"end":2},"aliased":{"start":1,"end":2}}"#;
    let patch = r#"{"labels":{"b":2},"spelled":null,"aliased":null}"#;
    assert_eq!(patched::<Whole>(before, patch).unwrap(), patch);
    assert_problems(patched::<Whole>(before, r#"{"labels":null}"#), &[(Null, "/labels")]);
}

#[test]
fn clearing_and_then_building_has_no_single_patch() {
    let then = |first, second| read::<PlacesPatch>(first).then(read(second));
    assert_problems(
        then(r#"{"home":null}"#, r#"{"home":{"number":1}}"#),
        &[(Inexpressible, "/home")],
    );
    assert_problems(
        then(r#"{"others":{"1":null}}"#, r#"{"others":{"1":{}}}"#),
        &[(Inexpressible, "/others/1")],
    );
    assert_eq!(
        write(&then(r#"{"list":null}"#, r#"{"list":[],"home":null}"#).unwrap()),
        r#"{"home":null,"list":[]}"#
    );
}

#[test]
fn a_patch_lists_what_it_touches() {
    let patch: PlacesPatch = read(r#"{"home":{"city":null},"others":{"1":{},"2":null},"list":[]}"#);
    assert_eq!(patch.touched(), ["/home/city", "/others/1", "/others/2", "/list"]);
    assert!(!patch.is_empty() && PlacesPatch::default().is_empty());
}

#[test]
fn values_are_moved_in_and_need_no_clone() {
    #[derive(Patchable)]
    #[patch(replace)]
    struct Token(Box<u8>, u8);

    #[derive(Patchable)]
    struct Holder {
        token: Option<Token>,
    }

    let (mut holder, token) = (Holder { token: None }, Token(Box::new(1), 2));
    let address = &raw const *token.0;
    holder.apply(HolderPatch::default().with_token(token)).unwrap();
    assert!(holder.token.is_some_and(|token| std::ptr::eq(&*token.0, address) && token.1 == 2));
}
