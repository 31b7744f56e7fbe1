use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::{Pointer, Unknown};
use unsaid::{Field, Patchable, Value};

use crate::{assert_problems, read};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Address {
    city: String,
    zip: Field<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Stamp {
    #[patch(read_only)]
    created: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct User {
    #[patch(key)]
    id: u8,
    #[serde(skip_serializing)]
    password: String,
    home: Address,
    work: Option<Address>,
    others: BTreeMap<String, Address>,
    tags: Vec<u8>,
    extra: Value,
    #[serde(flatten)]
    stamp: Stamp,
}

fn select(pointers: &[&str]) -> Result<String, unsaid::Error> {
    let json = r#"{"id":1,"password":"p","home":{"city":"c"},"others":{"a":{"city":"d","zip":null}},
        "tags":[1],"extra":{"x":{"y":null,"z":1}},"created":5}"#;
    read::<User>(json).select(pointers).map(|view| serde_json::to_string(&view).unwrap())
}

#[test]
fn a_view_has_the_chosen_members_in_their_states() {
    assert_eq!(
        select(&["/created", "/id", "/home/city"]).unwrap(),
        r#"{"id":1,"home":{"city":"c"},"created":5}"#
    );
    assert_eq!(select(&["/home/zip", "/work/city"]).unwrap(), r#"{"home":{},"work":null}"#);
    let deep = select(&["/others/a/zip", "/others/gone", "/extra/x/y"]).unwrap();
    assert_eq!(deep, r#"{"others":{"a":{"zip":null}},"extra":{"x":{"y":null}}}"#);
    assert_eq!(select(&["/home/zip", "/home"]).unwrap(), r#"{"home":{"city":"c"}}"#);
    assert_eq!(select(&[]).unwrap(), "{}");
}

#[test]
fn a_member_that_serde_never_writes_stays_hidden() {
    assert!(!select(&[""]).unwrap().contains("password"));
    assert_problems(select(&["/password"]), &[(Unknown, "/password")]);
}

#[test]
fn an_unknown_pointer_is_an_error_whatever_the_record_holds() {
    let unknown = ["/nope", "/work/nope", "/others/gone/nope", "/tags/0"];
    assert_problems(select(&unknown), &unknown.map(|pointer| (Unknown, pointer)));
    assert_problems(select(&["id"]), &[(Pointer, "")]);
}
