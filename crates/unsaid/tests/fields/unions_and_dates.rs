use jiff::civil::{Date, date};
use serde::{Deserialize, Serialize};
use unsaid::Field::{self, Absent, Null, Value};

use crate::{assert_round_trip, assert_unreadable};

#[unsaid::fields]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Post {
    tags: Field<Tags>,
    due: Field<Date>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Tags {
    One(String),
    Many(Vec<String>),
}

#[test]
fn a_union() {
    let post = |tags| Post { tags, due: Absent };
    assert_round_trip(r#"{"tags":null}"#, post(Null));
    assert_round_trip(r#"{"tags":"a"}"#, post(Value(Tags::One("a".into()))));
    assert_round_trip(r#"{"tags":["a"]}"#, post(Value(Tags::Many(vec!["a".into()]))));
    assert_unreadable::<Post>(r#"{"tags":1}"#, "did not match any variant");
}

#[test]
fn a_date() {
    let post = |due| Post { tags: Absent, due };
    assert_round_trip(r#"{"due":null}"#, post(Null));
    assert_round_trip(r#"{"due":"2024-02-29"}"#, post(Value(date(2024, 2, 29))));
    assert_unreadable::<Post>(r#"{"due":"2023-02-29"}"#, "day");
}
