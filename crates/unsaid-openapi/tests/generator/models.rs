use unsaid::{Check, ErrorKind, Field, Nullable, Omittable, Patchable, from_str, to_string};

use crate::expected::shelves::*;
use crate::round_trip;

fn shelf() -> Shelf {
    round_trip(
        r#"{"id":"123E4567-E89B-12D3-A456-426614174000","name":"a","owner":"al","note":"n","height":1,
        "checkedAt":"2024-01-02T03:04:05.600+02:00","opens":"08:00:00Z","place":{"aisle":"x","row":2},"spare":null,
        "labels":{"a":"b","c":null},"sizes":[1,null],"state":null,"level":-1,
        "pet":{"kind":"cat","lives":9,"toy":"ball"},"unlisted":[null]}"#,
    )
}

#[test]
fn a_new_record_writes_only_what_it_was_given() {
    let shelf = Shelf::new("a", Nullable::Null);
    assert_eq!(to_string(&shelf).unwrap(), r#"{"name":"a","owner":null}"#);
    assert_eq!(from_str::<Shelf>(r#"{"name":"a","owner":null}"#).unwrap(), shelf);
    assert_eq!((shelf.height_or_default(), shelf.note_or_default()), (3, Nullable::from("none")));
    assert_eq!(shelf.sizes_or_default().unwrap(), [Nullable::Value(1), Nullable::Value(2)]);
    assert_eq!(Shelf { note: Field::Null, ..shelf }.note_or_default(), Nullable::Null);
}

#[test]
fn dates_are_typed_and_keep_their_spelling() {
    let shelf = shelf();
    assert_eq!(
        *shelf.checked_at.unwrap(),
        "2024-01-02T01:04:05.6Z".parse::<jiff::Timestamp>().unwrap()
    );
    assert_eq!((shelf.opens.unwrap().hour(), shelf.id.unwrap().get_version_num()), (8, 1));
}

#[test]
fn what_the_description_forbids_is_refused() {
    for (member, pointer) in [
        (r#""place":null"#, "/place"),
        (r#""place":{"aisle":"x","other":1}"#, "/place/other"),
        (r#""place":{"aisle":"x","row":256}"#, "/place/row"),
        (r#""level":2"#, "/level"),
        (r#""state":"ajar""#, "/state"),
        (r#""checkedAt":"soon""#, "/checkedAt"),
    ] {
        let error =
            from_str::<Shelf>(&format!(r#"{{"name":"a","owner":null,{member}}}"#)).unwrap_err();
        assert_eq!(error.pointer(), pointer);
    }
    assert_eq!(from_str::<Shelf>(r#"{"name":"a"}"#).unwrap_err().pointer(), "/owner");
}

#[test]
fn null_in_a_patch_sets_null_removes_or_is_refused() {
    let mut shelf = shelf();
    let patch = r#"{"owner":null,"note":null,"height":null,"place":{"row":null},"pet":{"toy":null},"unlisted":null}"#;
    shelf.apply(round_trip::<ShelfPatch>(patch)).unwrap();
    assert_eq!(
        (&shelf.owner, &shelf.note, shelf.height),
        (&Nullable::Null, &Field::Null, Omittable::Absent)
    );
    assert_eq!((&shelf.place, shelf.extra.len()), (&Omittable::Value(Place::new("x")), 0));
    assert_eq!(shelf.pet, Pet::Cat(Cat { toy: Field::Null, ..Cat::new(9) }).into());

    let mut refusal = |patch| shelf.apply(from_str(patch).unwrap()).unwrap_err().kind();
    assert_eq!(
        [refusal(r#"{"name":null}"#), refusal(r#"{"id":null}"#)],
        [ErrorKind::Null, ErrorKind::ReadOnly]
    );
}

#[test]
fn a_tag_picks_the_variant_and_is_written_once() {
    assert_eq!(round_trip::<Pet>(r#"{"kind":"cat","lives":9}"#), Pet::Cat(Cat::new(9)));
    assert_eq!(round_trip::<Pet>(r#"{"kind":"Dog"}"#), Pet::Dog(Dog::default()));
    assert_eq!(round_trip::<Cat>(r#"{"kind":"cat","lives":9}"#), Cat::new(9));
    let cause = |json| from_str::<Pet>(json).unwrap_err().to_string();
    assert!(
        cause(r#"{"kind":"fish"}"#).contains("`kind` is \"fish\", which is none of `cat`, `Dog`")
    );
    assert!(cause(r#"{"kind":"cat"}"#).contains("/lives: this member is required"));
}

#[test]
fn the_branch_that_knows_most_is_taken_and_nothing_is_lost() {
    assert!(matches!(round_trip(r#"{"name":"a"}"#), Contact::Named(_)));
    assert!(matches!(round_trip(r#"{"name":"a","mail":"m","phone":1}"#), Contact::Mailed(_)));
    assert_eq!(round_trip::<Contact>("9007199254740993"), Contact::Integer(9007199254740993));
    assert_eq!(round_trip::<Contact>("0.5"), Contact::Number(0.5));
    assert!(from_str::<Contact>("[]").is_err());
}

#[test]
fn an_heir_is_read_where_its_base_is_named() {
    let log: Log =
        round_trip(r#"[{"type":"Moved","to":"a"},{"type":"Event"},{"type":"Other","to":1}]"#);
    assert_eq!(log[0], AnyEvent::Moved(Moved::new("a")));
    assert!(matches!(log[1..], [AnyEvent::Event(_), AnyEvent::Event(_)]));
    assert!(from_str::<Log>(r#"[{"type":"Moved"}]"#).is_err());
}

#[test]
fn constraints_are_rules_of_the_record_and_of_its_patch() {
    shelf().check().unwrap();
    let patch: ShelfPatch = from_str(r#"{"name":"TOOLONG","height":0,"sizes":[null,10]}"#).unwrap();
    let error = patch.check().unwrap_err();
    let pointers = Vec::from_iter(error.problems().iter().map(|it| it.pointer()));
    assert_eq!(pointers, ["/name", "/name", "/height", "/sizes/1"]);
    let error = shelf().apply_checked(from_str(r#"{"pet":{"lives":10}}"#).unwrap()).unwrap_err();
    assert_eq!(error.pointer(), "/pet/lives");
}
