use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use unsaid::Field::{self, Absent, Null, Value};

use crate::{assert_round_trip, assert_unreadable, read, write};

#[test]
fn names_and_aliases() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "snake_case", rename_all_fields = "camelCase")]
    enum Event {
        NewPet {
            pet_name: Field<u8>,
            #[serde(rename(serialize = "out", deserialize = "in"), alias = "old")]
            r#type: Field<u8>,
        },
        #[serde(other)]
        Unknown,
    }
    assert_round_trip(
        r#"{"new_pet":{"petName":1}}"#,
        Event::NewPet { pet_name: Value(1), r#type: Absent },
    );
    for json in [r#"{"new_pet":{"in":null}}"#, r#"{"new_pet":{"old":null}}"#] {
        assert_eq!(write(&read::<Event>(json)), r#"{"new_pet":{"out":null}}"#);
    }
    assert_eq!(read::<Event>(r#""sold""#), Event::Unknown);
}

#[test]
fn the_type_keeps_its_name() {
    #[unsaid::fields]
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    struct Pet {}
    #[unsaid::fields]
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type", rename = "dog", expecting = "a dog")]
    struct Renamed {}
    #[unsaid::fields]
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Nothing,
    }
    assert_eq!(write(&(Pet {}, Renamed {})), r#"[{"type":"Pet"},{"type":"dog"}]"#);
    assert_unreadable::<Pet>("1", "expected struct Pet at");
    assert_unreadable::<Renamed>("1", "expected a dog");
    assert_unreadable::<Either>("1", "any variant of untagged enum Either");
}

#[test]
fn skipping_adds_to_absence() {
    #[derive(Debug, Default, PartialEq)]
    struct NoSerde;
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pet<T> {
        #[serde(skip_serializing_if = "Field::is_null")]
        a: Field<u8>,
        #[serde(skip)]
        b: T,
    }
    assert_round_trip("{}", Pet { a: Absent, b: NoSerde });
    assert_round_trip(r#"{"a":1}"#, Pet { a: Value(1), b: NoSerde });
    assert_eq!(write(&Pet { a: Null, b: NoSerde }), "{}");
}

#[test]
fn a_transparent_record_keeps_three_states() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(transparent)]
    #[unsaid(empty = "null")]
    struct Age {
        years: Field<u8>,
        unit: PhantomData<u8>,
    }
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pet {
        age: Age,
    }
    let pet = |years| Pet { age: Age { years, unit: PhantomData } };
    assert_round_trip("{}", pet(Absent));
    assert_round_trip(r#"{"age":null}"#, pet(Null));
    assert_eq!(read::<Pet>(r#"{"age":""}"#), pet(Null));
}

#[test]
fn bounds_are_stated_or_inferred() {
    trait Species {
        type Id;
    }
    #[derive(Debug, PartialEq)]
    struct Dog;
    impl Species for Dog {
        type Id = u8;
    }
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Inferred<S: Species> {
        id: S::Id,
        species: PhantomData<S>,
    }
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Stated<S: Species> {
        #[serde(bound(serialize = "S::Id: Serialize", deserialize = "S::Id: DeserializeOwned"))]
        id: Field<S::Id>,
    }
    assert_round_trip(
        r#"{"id":1,"species":null}"#,
        Inferred::<Dog> { id: 1, species: PhantomData },
    );
    assert_round_trip("{}", Stated::<Dog> { id: Absent });
}

#[test]
fn borrowing() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[unsaid(empty = "null")]
    enum Text<'a, 'b> {
        #[serde(borrow)]
        One(Field<&'a str>),
        Two {
            plain: &'b str,
        },
    }
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Forever {
        text: &'static str,
    }
    assert_round_trip(r#"{"One":"x"}"#, Text::One(Value("x")));
    assert_round_trip(r#"{"Two":{"plain":"x"}}"#, Text::Two { plain: "x" });
    assert_round_trip(r#"{"text":"x"}"#, Forever { text: "x" });
}

#[test]
fn conditional_attributes_and_members() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq)]
    #[cfg_attr(test, derive(serde::Serialize), derive(::serde::Deserialize))]
    struct Pet {
        #[cfg_attr(test, serde(rename = "b"), unsaid(empty = "null"))]
        a: Field<u8>,
        #[cfg(not(test))]
        gone: NoSuchType,
    }
    assert_round_trip("{}", Pet { a: Absent });
    assert_eq!(write(&read::<Pet>(r#"{"b":""}"#)), r#"{"b":null}"#);
}

#[test]
fn one_trait_may_be_written_by_hand() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize)]
    #[unsaid(hand_written)]
    struct Pet {
        age: Field<u8>,
    }
    impl<'de> Deserialize<'de> for Pet {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            Field::deserialize(input).map(|age| Self { age })
        }
    }
    assert_eq!(write(&read::<Pet>("1")), r#"{"age":1}"#);
}
