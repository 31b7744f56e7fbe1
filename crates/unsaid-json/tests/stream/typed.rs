use serde::Deserialize;
use unsaid_core::{Error, ErrorKind, Field};
use unsaid_json::stream::{elements, records};

use crate::Pieces;

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "type")]
enum Shape {
    Circle { radius: u8, label: Field<String> },
    Point,
}

#[test]
fn a_type_tag_may_come_last() {
    let rest =
        br#"{"x":[0],"data":[0,[{"radius":2,"label":null,"type":"Circle"},{"type":"Point"}]]}"#;
    for first in 1..rest.len() {
        let shapes = elements(Pieces { rest, first, step: 5 }, "/data/1").unwrap();
        let shapes: Vec<Shape> = shapes.map(Result::unwrap).collect();
        assert_eq!(shapes, [Shape::Circle { radius: 2, label: Field::Null }, Shape::Point]);
    }
}

#[test]
fn a_view_reads_only_its_members() {
    #[derive(Deserialize)]
    struct View {
        age: Field<u8>,
    }

    let input = b"{\"age\":1,\"more\":[{}]}\n\n{\"age\":null}\r\n{}";
    let ages = records(&input[..]).unwrap().map(|view: Result<View, _>| view.unwrap().age);
    assert_eq!(Vec::from_iter(ages), [Field::Value(1), Field::Null, Field::Absent]);
}

#[test]
fn a_place_that_is_no_array_says_what_it_is() {
    let kind = |pointer| elements::<u8>(&br#"{"a":null,"b":1}"#[..], pointer).unwrap_err().kind();
    let expected = [ErrorKind::Null, ErrorKind::Type, ErrorKind::NotFound];
    assert_eq!(["/a", "/b", "/c"].map(kind), expected);
}

#[test]
fn an_error_is_the_last_item() {
    let place = |error: Error| (error.kind(), error.pointer().to_owned());
    let items = |input: &'static str| -> Vec<_> {
        elements::<u8>(input.as_bytes(), "/a").unwrap().map(|item| item.map_err(place)).collect()
    };
    assert_eq!(items(r#"{"a":[1,"2",3]}"#), [Ok(1), Err((ErrorKind::Type, "/a/1".into()))]);
    assert_eq!(items(r#"{"a":[1],"b":tru}"#), [Ok(1), Err((ErrorKind::Syntax, String::new()))]);
}
