//! The expansion leans on no name in scope, and draws no lint.

#[deny(warnings, unused, rust_2018_idioms, unused_qualifications, unused_lifetimes)]
#[deny(clippy::pedantic, clippy::nursery)]
#[no_implicit_prelude]
mod bare {
    use ::serde as renamed_serde;

    #[::unsaid::fields]
    #[derive(renamed_serde::Serialize, renamed_serde::Deserialize)]
    #[serde(crate = "renamed_serde")]
    #[unsaid(empty = "null")]
    pub struct Result<'a, T> {
        pub text: &'a str,
        pub generic: ::unsaid::Field<T>,
        #[serde(default, deserialize_with = "renamed_serde::Deserialize::deserialize")]
        #[serde(serialize_with = "renamed_serde::Serialize::serialize")]
        pub adapted: ::unsaid::Field<u8>,
    }
}

use unsaid::Field;

use crate::{read, write};

#[test]
fn without_a_prelude() {
    let json = r#"{"text":"x","adapted":1}"#;
    assert_eq!(write(&read::<bare::Result<u8>>(json)), json);
}

#[test]
fn inside_a_declarative_macro() {
    macro_rules! record {
        ($name:ident { $member:ident: $ty:ty = $empty:literal }) => {
            #[unsaid::fields]
            #[derive(serde::Serialize, serde::Deserialize)]
            struct $name {
                #[serde(serialize_with = "serde::Serialize::serialize")]
                #[serde(deserialize_with = "serde::Deserialize::deserialize")]
                #[unsaid(empty = $empty)]
                $member: $ty,
                other: $ty,
            }
        };
    }
    record!(Pet { age: Field<u8> = "null" });
    assert_eq!(write(&read::<Pet>(r#"{"age":""}"#)), r#"{"age":null}"#);
}

#[test]
fn on_a_packed_struct() {
    #[unsaid::fields]
    #[derive(serde::Serialize, serde::Deserialize)]
    #[repr(C, packed)]
    struct Packed {
        a: u8,
        b: Field<u64>,
    }
    assert_eq!(write(&read::<Packed>(r#"{"a":1}"#)), r#"{"a":1}"#);
}
