use serde::{Deserialize, Serialize};
use unsaid::Field::{self, Absent, Null, Value};
use unsaid::Omit;

#[unsaid::fields]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Marked {
    a: Field<u8>,
    b: Field<u8>,
    c: Field<u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Bare {
    a: Field<u8>,
    b: Field<u8>,
    c: Field<u8>,
}

#[test]
fn a_format_that_writes_lengths_first_counts_only_present_members() {
    let (marked, bare) =
        (Marked { a: Absent, b: Null, c: Value(1) }, Bare { a: Absent, b: Null, c: Value(1) });
    let bytes = rmp_serde::to_vec_named(&marked).unwrap();
    assert_eq!(rmp_serde::to_vec_named(&Omit(&bare)).unwrap(), bytes);
    assert_eq!(rmp_serde::from_slice::<Marked>(&bytes).unwrap(), marked);
    assert_eq!(rmp_serde::from_slice::<Bare>(&bytes).unwrap(), bare);
}

#[test]
fn a_format_without_null_refuses_it() {
    let marked = Marked { a: Absent, b: Absent, c: Value(1) };
    assert_eq!(toml::to_string(&marked).unwrap(), "c = 1\n");
    assert_eq!(toml::from_str::<Marked>("c = 1").unwrap(), marked);
    assert!(toml::to_string(&Marked { b: Null, ..marked }).is_err());
}
