use serde::{Deserialize, Serialize};
use unsaid::Field::{Absent, Null, Value};
use unsaid::{Field, Nullable, Omittable};

use crate::{assert_round_trip, assert_unwritable, write};

#[test]
fn absent_members_are_left_out() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pet {
        id: u8,
        a: Field<u8>,
        b: Omittable<u8>,
        c: Nullable<u8>,
        d: Option<u8>,
    }
    let pet = Pet { id: 1, a: Absent, b: Omittable::Absent, c: Nullable::Null, d: None };
    assert_round_trip(r#"{"id":1,"c":null,"d":null}"#, pet);
    let pet = Pet { id: 1, a: Null, b: 2.into(), c: 3.into(), d: Some(4) };
    assert_round_trip(r#"{"id":1,"a":null,"b":2,"c":3,"d":4}"#, pet);
}

#[test]
fn through_aliases_generics_and_boxes() {
    type Age = Field<u8>;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct NoDefault(u8);
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pet<M, T: PartialEq = NoDefault, const N: usize = 1>
    where
        M: PartialEq,
    {
        alias: Age,
        whole: M,
        inner: Field<T>,
        boxed: Box<Age>,
    }
    let pet: Pet<Age> =
        Pet { alias: Absent, whole: Absent, inner: Absent, boxed: Box::new(Absent) };
    assert_round_trip("{}", pet);
    let pet: Pet<Age> =
        Pet { alias: Null, whole: Null, inner: Value(NoDefault(1)), boxed: Box::new(Null) };
    assert_round_trip(r#"{"alias":null,"whole":null,"inner":1,"boxed":null}"#, pet);
}

#[test]
fn another_type_called_field_is_left_alone() {
    #[derive(Serialize)]
    enum Field {
        Absent,
    }
    #[unsaid::fields]
    #[derive(Serialize)]
    struct Farm {
        field: Field,
    }
    assert_eq!(write(&Farm { field: Field::Absent }), r#"{"field":"Absent"}"#);
}

#[test]
fn a_recursive_type_may_say_self() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[unsaid(empty = "null")]
    struct Node<T> {
        label: Field<T>,
        next: Field<Box<Self>>,
        children: Omittable<Vec<Node<T>>>,
    }
    let leaf = |label| Node::<u8> { label, next: Absent, children: Omittable::Absent };
    let tree = Node {
        label: Value(1),
        next: Value(leaf(Null).into()),
        children: vec![leaf(Absent)].into(),
    };
    assert_round_trip(r#"{"label":1,"next":{"label":null},"children":[{}]}"#, tree);
}

#[test]
fn recursion_through_variants_newtypes_and_flattening() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct List(Field<Vec<Tree>>);
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[unsaid(empty = "absent")]
    enum Tree {
        One(Field<Box<Tree>>),
        Many {
            list: List,
            #[serde(flatten)]
            rest: Field<Box<Tree>>,
        },
    }
    let leaf = Tree::Many { list: List(Absent), rest: Value(Box::new(Tree::One(Null))) };
    let tree = Tree::Many { list: List(Value(vec![leaf])), rest: Absent };
    assert_eq!(write(&tree), r#"{"Many":{"list":[{"Many":{"One":null}}]}}"#);
    assert_round_trip(r#"{"One":{"One":null}}"#, Tree::One(Value(Box::new(Tree::One(Null)))));
    assert_round_trip(r#"{"Many":{"list":null}}"#, Tree::Many { list: List(Null), rest: Absent });
}

#[test]
fn in_every_representation_of_an_enum() {
    macro_rules! check {
        ($json:literal $(, $($attr:tt)+)?) => {{
            #[unsaid::fields]
            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            $(#[serde($($attr)+)])?
            enum Animal {
                Dog { a: Field<u8>, b: Field<u8> },
            }
            assert_round_trip($json, Animal::Dog { a: Absent, b: Null });
        }};
    }
    check!(r#"{"Dog":{"b":null}}"#);
    check!(r#"{"t":"Dog","b":null}"#, tag = "t");
    check!(r#"{"t":"Dog","c":{"b":null}}"#, tag = "t", content = "c");
    check!(r#"{"b":null}"#, untagged);
}

#[test]
fn variants_without_keys_cannot_hold_absence() {
    #[unsaid::fields]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Change {
        Nothing,
        One(Field<u8>),
        Two(u8, Field<u8>),
    }
    assert_round_trip(r#""Nothing""#, Change::Nothing);
    assert_round_trip(r#"{"One":null}"#, Change::One(Null));
    assert_round_trip(r#"{"Two":[1,2]}"#, Change::Two(1, Value(2)));
    assert_unwritable(&Change::One(Absent), "an absent member");
    assert_unwritable(&Change::Two(1, Absent), "an absent member");
}

#[test]
fn anywhere_else_absence_is_an_error_with_the_remedies() {
    #[derive(Serialize)]
    struct Bare {
        name: Field<u8>,
    }
    #[unsaid::fields]
    #[derive(Serialize)]
    struct Outer {
        bare: Bare,
    }
    for remedy in ["#[unsaid::fields]", "unsaid::Omit", "unsaid::to_string"] {
        assert_unwritable(&Bare { name: Absent }, remedy);
        assert_unwritable(&Outer { bare: Bare { name: Absent } }, remedy);
        assert_unwritable(&[Field::<u8>::Absent], remedy);
        assert_unwritable(&Omittable::<u8>::Absent, remedy);
    }
    assert_eq!(write(&Bare { name: Null }), r#"{"name":null}"#);
}
