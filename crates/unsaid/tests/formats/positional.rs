use unsaid::{Field, Positional, Value};

use crate::{UserPatch, json};

#[test]
fn states_survive_in_lists_at_the_root_and_inside_an_option() {
    type States = (Vec<Field<u128>>, Option<Option<u8>>, Field<()>, Field<i128>);
    let list = vec![Field::Absent, Field::Null, Field::Value(u128::MAX)];
    let states = Positional((list, Some(None), Field::Value(()), Field::Value(i128::MIN)));
    let bytes = postcard::to_allocvec(&states).unwrap();
    assert_eq!(postcard::from_bytes::<Positional<States>>(&bytes).unwrap(), states);

    let bytes = rmp_serde::to_vec(&Positional(Field::<u8>::Absent)).unwrap();
    assert_eq!(rmp_serde::from_slice::<Positional<Field<u8>>>(&bytes).unwrap().0, Field::Absent);
}

#[test]
fn stored_bytes_keep_their_meaning() {
    let stored = b"\x0c\x03\x04name\x09\x02Al\x03age\x05\x19\x05email\x01";
    let patch = Positional(json::<UserPatch>(r#"{"name":"Al","age":25,"email":null}"#));
    assert_eq!(postcard::to_allocvec(&patch).unwrap(), stored);
    assert_eq!(postcard::from_bytes::<Positional<UserPatch>>(stored).unwrap(), patch);
}

#[test]
fn damaged_bytes_are_an_error() {
    for bytes in [&b"\x0c\x03\x04name"[..], b"\x63", &b"\x0b\x01".repeat(100_000), &[3; 100_000]] {
        assert!(postcard::from_bytes::<Positional<Value>>(bytes).is_err());
    }
}
