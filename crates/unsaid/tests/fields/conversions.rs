use unsaid::Field::{self, Absent, Null, Value};
use unsaid::{ErrorKind, Nullable, Omittable};

const STATES: [Field<u8>; 3] = [Absent, Null, Value(1)];

#[test]
fn nested_options_lose_nothing() {
    let options = [None, Some(None), Some(Some(1))];
    assert_eq!(STATES.map(Option::<Option<u8>>::from), options);
    assert_eq!(options.map(Field::<u8>::from), STATES);
}

#[test]
fn the_caller_names_what_none_means() {
    let options = [None, Some(1)];
    assert_eq!(options.map(Field::value_or_absent), [Absent, Value(1)]);
    assert_eq!(options.map(Field::value_or_null), [Null, Value(1)]);
    assert_eq!(options.map(Omittable::value_or_absent), [Omittable::Absent, Omittable::Value(1)]);
    assert_eq!(options.map(Nullable::value_or_null), [Nullable::Null, Nullable::Value(1)]);
}

#[test]
fn widening_keeps_the_state() {
    assert_eq!([Omittable::Absent, Omittable::Value(1)].map(Field::<u8>::from), [Absent, Value(1)]);
    assert_eq!([Nullable::Null, Nullable::Value(1)].map(Field::<u8>::from), [Null, Value(1)]);
}

#[test]
fn narrowing_refuses_a_state_that_does_not_fit() {
    assert_eq!(
        STATES.map(|state| Omittable::<u8>::try_from(state).map_err(|error| error.kind())),
        [Ok(Omittable::Absent), Err(ErrorKind::Null), Ok(Omittable::Value(1))]
    );
    assert_eq!(
        STATES.map(|state| Nullable::<u8>::try_from(state).map_err(|error| error.kind())),
        [Err(ErrorKind::Missing), Ok(Nullable::Null), Ok(Nullable::Value(1))]
    );
}
