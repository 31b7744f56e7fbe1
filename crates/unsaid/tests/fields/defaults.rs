use serde::Deserialize;
use unsaid::Field::{self, Absent, Null, Value};

use crate::read;

#[test]
fn a_member_default_fills_only_a_missing_key() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Deserialize)]
    struct Pet {
        #[serde(default = "Self::seven")]
        #[unsaid(empty = "null")]
        a: Field<u8>,
        #[serde(default, deserialize_with = "u8::deserialize")]
        b: u8,
        #[serde(default)]
        c: u8,
    }
    impl Pet {
        fn seven() -> Field<u8> {
            Value(7)
        }
    }
    assert_eq!(read::<Pet>("{}"), Pet { a: Value(7), b: 0, c: 0 });
    assert_eq!(read::<Pet>(r#"{"a":"","b":1,"c":2}"#), Pet { a: Null, b: 1, c: 2 });
}

#[test]
fn a_default_on_a_kind_asks_none_of_its_value() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct NoDefault;
    #[unsaid::fields]
    #[derive(Deserialize)]
    struct Pet<T, U> {
        #[serde(default)]
        #[unsaid(empty = "null")]
        a: Field<T>,
        #[serde(default)]
        b: U,
    }
    let pet: Pet<NoDefault, u8> = read("{}");
    assert_eq!((pet.a, pet.b), (Absent, 0));
}

#[test]
fn a_type_default_fills_each_missing_key() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(default)]
    struct Pet<T> {
        #[unsaid(empty = "null")]
        a: Field<T>,
        b: u8,
        #[serde(skip)]
        c: u8,
    }
    impl Default for Pet<u8> {
        fn default() -> Self {
            Self { a: Value(1), b: 2, c: 3 }
        }
    }
    assert_eq!(read::<Pet<u8>>("{}"), Pet::default());
    assert_eq!(read::<Pet<u8>>(r#"{"a":"","c":9}"#), Pet { a: Null, b: 2, c: 3 });
}

#[test]
fn a_type_default_may_be_a_function() {
    #[unsaid::fields]
    #[derive(Deserialize)]
    #[serde(default = "start")]
    struct Pet {
        age: u8,
    }
    fn start() -> Pet {
        Pet { age: 4 }
    }
    assert_eq!(read::<Pet>("{}").age, 4);
}
