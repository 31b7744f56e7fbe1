//! `#[patch(assignments)]`, whose checks the ORMs' options share.

use std::collections::BTreeMap;

use serde::Deserialize;
use unsaid::ErrorKind::{Database, KeyMismatch, Null, ReadOnly};
use unsaid::Patchable;

use crate::{assert_problems, read};

#[derive(Deserialize, Patchable)]
#[patch(assignments)]
struct Row {
    #[patch(key)]
    id: u8,
    #[patch(read_only)]
    version: u8,
    name: String,
    email: Option<String>,
    #[serde(default = "five")]
    size: u8,
    links: BTreeMap<String, u8>,
    lines: Vec<Line>,
}

#[derive(Clone, Deserialize, Patchable)]
struct Line {
    #[patch(read_only)]
    price: u8,
}

fn five() -> u8 {
    5
}

fn stored() -> Row {
    read(r#"{"id":1,"version":1,"name":"a","links":{"a":1,"b":2},"lines":[{"price":9}]}"#)
}

#[test]
fn null_for_a_read_only_member_has_one_remedy() {
    let patch = || read::<RowPatch>(r#"{"version":null,"name":null}"#);
    let problems = [(ReadOnly, "/version"), (Null, "/name")];
    assert_problems(patch().into_assignments().map(drop), &problems);
    assert_problems(stored().apply(patch()), &problems);
}

#[test]
fn only_the_members_that_were_sent_are_assigned() {
    let set = read::<RowPatch>(r#"{"id":1,"email":null,"size":null}"#).into_assignments().unwrap();
    assert_eq!((set.name, set.email, set.size), (None, Some(None), Some(5)));
    assert!(read::<RowPatch>(r#"{"id":1}"#).into_assignments().unwrap().is_empty());
    let refused = read::<RowPatch>(r#"{"version":2,"name":null}"#).into_assignments();
    assert_problems(refused.map(drop), &[(ReadOnly, "/version"), (Null, "/name")]);
}

#[test]
fn what_depends_on_the_stored_row_needs_it() {
    let (links, lines) = (r#"{"links":{"a":null,"c":3}}"#, r#"{"lines":[{"price":0}]}"#);
    for (patch, problem) in [(links, (Database, "/links")), (lines, (Database, "/lines"))] {
        let error = read::<RowPatch>(patch).into_assignments().map(drop).unwrap_err();
        assert!(error.to_string().contains("`_for`"), "{error}");
        assert_problems::<()>(Err(error), &[problem]);
    }
    let over = |patch| read::<RowPatch>(patch).into_assignments_for(&stored());
    let set = over(links).unwrap();
    assert_eq!((set.links, set.name), (Some(read(r#"{"b":2,"c":3}"#)), None));
    assert_problems(over(lines).map(drop), &[(ReadOnly, "/lines/0/price")]);
    assert_problems(over(r#"{"id":2}"#).map(drop), &[(KeyMismatch, "/id")]);
}
