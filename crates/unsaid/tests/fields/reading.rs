//! Nothing here has `#[unsaid::fields]`: reading needs no attribute.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use unsaid::{Field, Nullable, Omittable};

use crate::{assert_unreadable, read};

#[derive(Debug, PartialEq, Deserialize)]
struct Pet<M> {
    name: M,
}

const MISSING: &str = "{}";
const NULL: &str = r#"{"name":null}"#;
const REX: &str = r#"{"name":"Rex"}"#;

/// Puts each state of `name` in the place of `@`, and reads it as text and as a parsed tree.
#[track_caller]
fn assert_three_states<T: DeserializeOwned>(template: &str, name: fn(T) -> Field<String>) {
    for (member, state) in
        [("", Field::Absent), (r#""name":null"#, Field::Null), (r#""name":"Rex""#, "Rex".into())]
    {
        let json = template.replace('@', member).replace(",}", "}");
        assert_eq!(name(read(&json)), state, "{json}");
        assert_eq!(name(serde_json::from_value(read(&json)).unwrap()), state, "{json}");
    }
}

#[test]
fn a_bare_member_needs_a_value() {
    assert_unreadable::<Pet<String>>(MISSING, "missing field `name`");
    assert_unreadable::<Pet<String>>(NULL, "invalid type: null");
    assert_eq!(read::<Pet<String>>(REX).name, "Rex");
}

#[test]
fn a_nullable_needs_its_key() {
    assert_unreadable::<Pet<Nullable<String>>>(MISSING, "missing field `name`");
    assert_eq!(read::<Pet<Nullable<String>>>(NULL).name, Nullable::Null);
    assert_eq!(read::<Pet<Nullable<String>>>(REX).name, "Rex".into());
}

#[test]
fn an_omittable_refuses_null() {
    assert_eq!(read::<Pet<Omittable<String>>>(MISSING).name, Omittable::Absent);
    assert_unreadable::<Pet<Omittable<String>>>(NULL, "expected a value, or the member left out");
    assert_eq!(read::<Pet<Omittable<String>>>(REX).name, "Rex".into());
}

#[test]
fn a_field_keeps_three_states() {
    assert_three_states("{@}", |pet: Pet<Field<String>>| pet.name);
    assert_unreadable::<Pet<Field<u8>>>(REX, "expected u8");
}

#[test]
fn through_an_alias_and_a_box() {
    type Name = Box<Field<String>>;
    assert_three_states("{@}", |pet: Pet<Name>| *pet.name);
}

#[test]
fn through_a_generic_with_no_default() {
    #[derive(Deserialize)]
    struct NoDefault(String);
    #[derive(Deserialize)]
    struct Generic<T> {
        name: Field<T>,
    }
    assert_three_states("{@}", |pet: Generic<NoDefault>| pet.name.map(|name| name.0));
}

#[test]
fn a_str_is_borrowed() {
    #[derive(Deserialize)]
    struct Borrowed<'a> {
        #[serde(borrow)]
        name: Field<&'a str>,
    }
    let states = [MISSING, NULL, REX].map(|json| read::<Borrowed>(json).name);
    assert_eq!(states, [Field::Absent, Field::Null, Field::Value("Rex")]);
}

#[test]
fn in_every_representation_of_an_enum() {
    macro_rules! check {
        ($template:literal $(, $($attr:tt)+)?) => {{
            #[derive(Deserialize)]
            $(#[serde($($attr)+)])?
            enum Animal {
                Dog { name: Field<String> },
            }
            assert_three_states($template, |Animal::Dog { name }| name);
        }};
    }
    check!(r#"{"Dog":{@}}"#);
    check!(r#"{"t":"Dog",@}"#, tag = "t");
    check!(r#"{"t":"Dog","c":{@}}"#, tag = "t", content = "c");
    check!(r#"{"c":{@},"t":"Dog"}"#, tag = "t", content = "c");
    check!("{@}", untagged);
}

#[test]
fn with_renamed_and_denied_keys() {
    #[derive(Debug, Deserialize)]
    #[serde(rename_all = "camelCase", deny_unknown_fields)]
    struct Strict {
        name: Field<String>,
        pet_age: Field<u8>,
    }
    assert_three_states("{@}", |pet: Strict| pet.name);
    assert_eq!(read::<Strict>(r#"{"petAge":null}"#).pet_age, Field::Null);
    assert_unreadable::<Strict>(r#"{"pet_age":1}"#, "unknown field `pet_age`");
}

#[test]
fn inside_a_flattened_struct() {
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        pet: Pet<Field<String>>,
    }
    assert_three_states(r#"{"other":1,@}"#, |outer: Outer| outer.pet.name);
}

#[test]
fn null_in_a_collection_or_at_the_root_is_null() {
    assert_eq!(read::<Vec<Field<u8>>>("[null,1]"), [Field::Null, Field::Value(1)]);
    assert_eq!(read::<BTreeMap<&str, Field<u8>>>(NULL)["name"], Field::Null);
    assert_eq!(read::<Field<u8>>("null"), Field::Null);
}
