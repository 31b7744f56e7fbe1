use unsaid::Field;

use crate::expected::lenient::*;
use crate::round_trip;

#[test]
fn what_breaks_the_description_is_written_back() {
    let shelf: Shelf = round_trip(
        r#"{"name":null,"place":{"other":1},"state":"ajar","level":2,"checkedAt":"soon","pet":{"kind":"fish"}}"#,
    );
    assert_eq!((shelf.name, shelf.owner), (Field::Null, Field::Absent));
    assert_eq!(
        (shelf.state, shelf.level),
        (ShelfState::Other("ajar".into()).into(), ShelfLevel::Other(2).into())
    );
    assert!(matches!(shelf.pet, Field::Value(Pet::Other(_))));
}

#[test]
fn what_keeps_to_it_is_typed_as_before() {
    let shelf: Shelf = round_trip(r#"{"state":"open","level":1,"pet":{"kind":"cat","lives":9}}"#);
    assert_eq!((shelf.state, shelf.level), (ShelfState::Open.into(), ShelfLevel::V1.into()));
    assert_eq!(shelf.pet, Pet::Cat(Cat::new(9)).into());
}
