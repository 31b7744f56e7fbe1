use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use unsaid_core::{ErrorKind, Field, Nullable, Omittable, Position};
use unsaid_json::{Value, from_reader, from_str, json, to_string, to_value, to_writer};

use crate::assert_fails;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pet {
    name: Field<String>,
    age: Omittable<u8>,
    owner: Nullable<Box<Pet>>,
    extra: Value,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(f32),
    Line(u8, char),
    Box { sides: BTreeMap<i8, Option<bool>> },
}

#[test]
fn a_null_member_is_no_unit_variant() {
    assert_fails(from_str::<Shape>(r#"{"Dot":null}"#), ErrorKind::Type, "");
    assert_fails(json!({"Dot": null}).get::<Shape>(), ErrorKind::Type, "");
}

#[test]
fn states_round_trip_with_no_attribute() {
    let json = r#"{"name":null,"owner":{"age":3,"owner":null,"extra":null}}"#;
    let pet: Pet = from_str(json).unwrap();
    assert_eq!((&pet.name, pet.age, &pet.extra), (&Field::Null, Omittable::Absent, &Value::Absent));
    assert_eq!(to_string(&pet).unwrap(), json);
    assert_eq!(to_value(&pet).unwrap().get::<Pet>().unwrap(), pet);
    assert_eq!(from_reader::<Pet>(json.as_bytes()).unwrap(), pet);
    assert_eq!(serde_json::from_str::<Pet>(json).unwrap(), pet);
}

#[test]
fn absent_is_left_out_of_maps_and_null_elsewhere() {
    let absent = Field::<u8>::Absent;
    assert_eq!(to_string(&(absent, BTreeMap::from([("a", absent)]))).unwrap(), "[null,{}]");
    assert_eq!(to_string(&absent).unwrap(), "null");
    assert_fails(to_string(&Ok::<_, ()>(absent)), ErrorKind::Inexpressible, "/Ok");
}

#[test]
fn the_data_model_maps_as_in_serde_json() {
    let sides = BTreeMap::from([(-1, None), (2, Some(true))]);
    let shapes = vec![Shape::Dot, Shape::Circle(0.1), Shape::Line(1, '"'), Shape::Box { sides }];
    let json = to_string(&shapes).unwrap();
    assert_eq!(json, serde_json::to_string(&shapes).unwrap());
    assert_eq!(from_str::<Vec<Shape>>(&json).unwrap(), shapes);
    assert_eq!(to_value(&shapes).unwrap().get::<Vec<Shape>>().unwrap(), shapes);
}

#[test]
fn errors_have_kind_pointer_and_position() {
    let cases = [
        (r#"{"owner":{"age":null}}"#, ErrorKind::Null, "/owner/age", 17),
        (r#"{"owner":{}}"#, ErrorKind::Missing, "/owner/owner", 11),
        (r#"{"a/b":1}"#, ErrorKind::Unknown, "/a~1b", 2),
        (r#"{"age":1,"age":2}"#, ErrorKind::Duplicate, "/age", 10),
        (r#"{"owner":[null,1,null]}"#, ErrorKind::Type, "/owner", 10),
    ];
    for (json, kind, pointer, column) in cases {
        assert_fails(from_str::<Pet>(json), kind, pointer);
        assert_eq!(
            from_str::<Pet>(json).unwrap_err().position(),
            Some(Position { line: 1, column })
        );
    }
}

#[test]
fn nothing_is_left_unread() {
    assert_fails(from_str::<(u8, u8)>("[1,2,3]"), ErrorKind::Type, "");
    assert_fails(from_str::<Shape>(r#"{"Circle":1,"Dot":null}"#), ErrorKind::Unknown, "/Dot");
    assert!(from_str::<Shape>("{}").is_err());
    assert_fails(from_str::<u8>("1 x"), ErrorKind::Syntax, "");
}

#[test]
fn serde_json_values_pass_through() {
    let json = r#"{"$serde_json::private::Number":"1","a":[1.5,null]}"#;
    assert_eq!(to_string(&from_str::<Value>(json).unwrap()).unwrap(), json);
    assert_eq!(to_string(&from_str::<Box<RawValue>>("[1.10]").unwrap()).unwrap(), "[1.10]");
    assert_eq!(to_value(&serde_json::json!({"a": 1.5})).unwrap(), json!({"a": 1.5}));
    assert_eq!(serde_json::from_str::<Value>("[1.5,-2]").unwrap(), json!([1.5, -2]));
}

#[test]
fn a_failed_write_leaves_the_writer_untouched() {
    let mut out = Vec::new();
    assert!(to_writer(&mut out, &[1.0, f64::INFINITY]).is_err());
    assert!(out.is_empty());
}
