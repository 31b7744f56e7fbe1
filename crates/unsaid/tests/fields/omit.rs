use std::collections::BTreeMap;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use unsaid::Field::{Absent, Null, Value};
use unsaid::{Field, Omit};

use crate::{assert_unwritable, write};

#[derive(Serialize)]
struct Pair<T> {
    a: Field<T>,
    b: Field<T>,
}

const PAIR: Pair<u8> = Pair { a: Absent, b: Null };

#[test]
fn reaches_into_records_and_collections() {
    let nested = Pair { a: Value(vec![Some(Box::new(PAIR))]), b: Absent };
    assert_eq!(write(&Omit(&nested)), r#"{"a":[{"b":null}]}"#);
    let map = BTreeMap::from([("x", Absent), ("y", Null), ("z", Value(PAIR))]);
    assert_eq!(write(&Omit(&map)), r#"{"y":null,"z":{"b":null}}"#);
}

#[test]
fn reaches_into_variants_and_flattened_structs() {
    #[derive(Serialize)]
    enum Shape {
        Named {
            gone: Field<u8>,
            pair: Pair<u8>,
        },
        Flat {
            #[serde(flatten)]
            pair: Pair<u8>,
        },
        One(Pair<u8>),
    }
    let shapes =
        [Shape::Named { gone: Absent, pair: PAIR }, Shape::Flat { pair: PAIR }, Shape::One(PAIR)];
    let json = r#"[{"Named":{"pair":{"b":null}}},{"Flat":{"b":null}},{"One":{"b":null}}]"#;
    assert_eq!(write(&Omit(&shapes)), json);
}

#[test]
fn an_absent_element_or_root_is_null() {
    assert_eq!(write(&Omit(&[Absent, Null, Value(1)])), "[null,null,1]");
    assert_eq!(write(&Omit(&Field::<u8>::Absent)), "null");
}

#[test]
fn absence_under_a_variant_name_is_an_error() {
    assert_unwritable(&Omit(&Ok::<Field<u8>, ()>(Absent)), "an absent member");
}

#[test]
fn a_key_written_apart_from_its_value_is_held_back() {
    struct Apart;
    impl Serialize for Apart {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut map = serializer.serialize_map(Some(2))?;
            for (key, value) in [(1, Absent), (2, Value(true))] {
                map.serialize_key(&key)?;
                map.serialize_value(&value)?;
            }
            map.end()
        }
    }
    assert_eq!(write(&Omit(&Apart)), r#"{"2":true}"#);
}

#[test]
fn works_on_a_recursive_type() {
    #[derive(Serialize)]
    struct List {
        next: Field<Box<List>>,
    }
    let list = List { next: Value(Box::new(List { next: Absent })) };
    assert_eq!(write(&Omit(&list)), r#"{"next":{}}"#);
}

#[test]
fn a_flattened_struct_variant_needs_the_attribute() {
    #[derive(Serialize)]
    struct Outer<T> {
        #[serde(flatten)]
        inner: T,
    }
    #[derive(Serialize)]
    enum Bare {
        Dog { name: Field<u8> },
    }
    #[unsaid::fields]
    #[derive(Serialize)]
    enum Marked {
        Dog { name: Field<u8> },
    }
    assert_unwritable(&Omit(&Outer { inner: Bare::Dog { name: Absent } }), "#[unsaid::fields]");
    assert_eq!(write(&Omit(&Outer { inner: Marked::Dog { name: Absent } })), r#"{"Dog":{}}"#);
}
