use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use unsaid::Field::{Absent, Null, Value};
use unsaid::{Field, Nullable, Omittable};

use crate::{assert_unreadable, read};

const EMPTY: &str = r#"{"a":""}"#;

#[derive(Debug, PartialEq, Deserialize)]
enum Size {
    Small,
    Exactly(u8),
}

#[unsaid::fields]
#[derive(Debug, Deserialize)]
struct EmptyIsNull<T> {
    #[unsaid(empty = "null")]
    a: Field<T>,
}

#[test]
fn by_default_it_goes_to_the_value() {
    #[derive(Debug, Deserialize)]
    struct Bare<T> {
        a: Field<T>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Blank {
        #[serde(rename = "")]
        Blank,
    }
    assert_eq!(read::<Bare<String>>(EMPTY).a, Value(String::new()));
    assert_unreadable::<Bare<u8>>(EMPTY, "expected u8");
    assert_unreadable::<Bare<Size>>(EMPTY, "unknown variant ``");
    assert_eq!(read::<Bare<Blank>>(EMPTY).a, Value(Blank::Blank));
}

#[test]
fn a_member_chooses_its_meaning() {
    #[unsaid::fields]
    #[derive(Debug, Deserialize)]
    struct Form {
        #[unsaid(empty = "absent")]
        a: Box<Omittable<u8>>,
        #[unsaid(empty = "error")]
        b: Field<String>,
        c: Field<String>,
    }
    assert_eq!(read::<EmptyIsNull<String>>(EMPTY).a, Null);
    assert_eq!(read::<EmptyIsNull<u8>>(EMPTY).a, Null);
    assert_eq!(read::<EmptyIsNull<Size>>(EMPTY).a, Null);
    let form: Form = read(r#"{"a":"","b":"x","c":""}"#);
    assert_eq!((*form.a, form.b, form.c), (Omittable::Absent, "x".into(), "".into()));
    assert_unreadable::<Form>(r#"{"b":""}"#, "an empty string is not allowed");
}

#[test]
fn nothing_else_changes() {
    assert_eq!(read::<EmptyIsNull<u8>>("{}").a, Absent);
    assert_eq!(read::<EmptyIsNull<u8>>(r#"{"a":null}"#).a, Null);
    assert_eq!(read::<EmptyIsNull<u8>>(r#"{"a":25}"#).a, Value(25));
    assert_unreadable::<EmptyIsNull<u8>>(r#"{"a":"25"}"#, "expected u8");
    assert_eq!(read::<EmptyIsNull<&str>>(r#"{"a":" "}"#).a, Value(" "));
    assert_eq!(read::<EmptyIsNull<f64>>(r#"{"a":1.5}"#).a, Value(1.5));
    assert_eq!(read::<EmptyIsNull<Size>>(r#"{"a":"Small"}"#).a, Value(Size::Small));
    assert_eq!(read::<EmptyIsNull<Size>>(r#"{"a":{"Exactly":1}}"#).a, Value(Size::Exactly(1)));
    assert_eq!(read::<EmptyIsNull<Vec<Field<&str>>>>(r#"{"a":[""]}"#).a, Value(vec![Value("")]));
}

#[test]
fn on_a_type_it_affects_only_kinds() {
    #[unsaid::fields]
    #[derive(Debug, Deserialize)]
    #[unsaid(empty = "null")]
    struct Form<'a> {
        a: Field<u8>,
        #[unsaid(empty = "absent")]
        b: Field<u8>,
        text: &'a str,
        option: Option<&'a str>,
        #[serde(borrow)]
        cow: Cow<'a, str>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let form: Form = read(r#"{"a":"","b":"","text":"","option":"","cow":"","more":""}"#);
    assert_eq!((form.a, form.b, form.text, form.option), (Null, Absent, "", Some("")));
    assert!(matches!(form.cow, Cow::Borrowed("")));
    assert_eq!(form.rest["more"], "");
    assert_eq!(read::<Form>(r#"{"text":"","cow":""}"#).option, None);
    assert_unreadable::<Form>(r#"{"cow":""}"#, "missing field `text`");
}

#[test]
fn a_state_that_the_kind_lacks_is_an_error() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type")]
    #[unsaid(empty = "absent")]
    enum Form {
        Pet { a: Nullable<u8>, b: Field<u8> },
    }
    let form: Form = read(r#"{"type":"Pet","a":null,"b":""}"#);
    assert_eq!(form, Form::Pet { a: Nullable::Null, b: Absent });
    assert_unreadable::<Form>(r#"{"type":"Pet","a":""}"#, "counts as absent here");
    assert_unreadable::<Form>(r#"{"type":"Pet"}"#, "missing field `a`");
}
