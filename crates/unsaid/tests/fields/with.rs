use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize};
use unsaid::Field::{Absent, Null, Value};
use unsaid::{Field, Nullable, Omit, Omittable};

use crate::{assert_round_trip, assert_unreadable, read, write};

mod text {
    use serde::{Serializer, de};

    use super::*;

    pub fn serialize<S: Serializer>(value: &impl Display, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(value)
    }

    pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
        String::deserialize(input)?.parse().map_err(|_| de::Error::custom("unreadable text"))
    }
}

#[unsaid::fields]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Generic<T: Display + FromStr> {
    #[serde(with = "text")]
    a: Field<T>,
}

#[test]
fn it_applies_to_the_value_and_leaves_the_key_optional() {
    assert_round_trip("{}", Generic::<u8> { a: Absent });
    assert_round_trip(r#"{"a":null}"#, Generic::<u8> { a: Null });
    assert_round_trip(r#"{"a":"7"}"#, Generic { a: Value(7) });
    assert_unreadable::<Generic<u8>>(r#"{"a":"x"}"#, "unreadable text");
    assert_eq!(write(&Omit(&Generic { a: Value(7) })), r#"{"a":"7"}"#);
}

#[test]
fn the_value_needs_no_serde_traits() {
    let json = r#"{"a":"a.txt"}"#;
    #[derive(Debug, PartialEq)]
    struct Name(String);
    impl Display for Name {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.fmt(f)
        }
    }
    impl FromStr for Name {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self(text.into()))
        }
    }
    assert_round_trip(json, Generic { a: Value(Name("a.txt".into())) });
}

#[test]
fn each_kind_keeps_its_rules() {
    type Aliased = Box<Omittable<u8>>;
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Kinds {
        #[serde(with = "text")]
        a: Aliased,
        #[serde(serialize_with = "text::serialize", deserialize_with = "text::deserialize")]
        b: Nullable<u8>,
    }
    assert_round_trip(r#"{"b":null}"#, Kinds { a: Box::default(), b: Nullable::Null });
    assert_round_trip(r#"{"a":"1","b":"2"}"#, Kinds { a: Box::new(1.into()), b: 2.into() });
    assert_unreadable::<Kinds>("{}", "missing field `b`");
    assert_unreadable::<Kinds>(r#"{"a":null,"b":null}"#, "invalid type: null");
}

#[test]
fn on_other_members_it_is_as_in_serde() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Plain {
        Named {
            #[serde(with = "text")]
            a: u8,
            #[serde(deserialize_with = "Option::deserialize")]
            b: Option<u8>,
        },
        Tuple(#[serde(with = "text")] u8, #[serde(with = "text")] Field<u8>),
        #[serde(with = "text")]
        Whole(u8),
    }
    assert_round_trip(r#"{"Named":{"a":"1","b":null}}"#, Plain::Named { a: 1, b: None });
    assert_unreadable::<Plain>(r#"{"Named":{"a":"1"}}"#, "missing field `b`");
    assert_round_trip(r#"{"Tuple":["1","2"]}"#, Plain::Tuple(1, Value(2)));
    assert_round_trip(r#"{"Whole":"1"}"#, Plain::Whole(1));
}

#[test]
fn it_combines_with_empty_and_borrowing() {
    fn trimmed<'de, D: Deserializer<'de>>(input: D) -> Result<&'de str, D::Error> {
        <&str>::deserialize(input).map(str::trim)
    }
    #[unsaid::fields]
    #[derive(Serialize, Deserialize)]
    struct Form<'a> {
        #[serde(borrow, deserialize_with = "trimmed", serialize_with = "text::serialize")]
        #[unsaid(empty = "null")]
        a: Field<&'a str>,
    }
    let states = ["{}", r#"{"a":""}"#, r#"{"a":" x "}"#].map(|json| read::<Form>(json).a);
    assert_eq!(states, [Absent, Null, Value("x")]);
    assert_eq!(write(&Form { a: Value("x") }), r#"{"a":"x"}"#);
}
