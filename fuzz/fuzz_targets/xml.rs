//! Whatever the XML or the form reader accepts has to come back the same from their writers.
#![no_main]

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use unsaid::{ErrorKind, Field, Omittable, Value, form, xml};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    a: Field<String>,
    b: Field<Vec<Field<i64>>>,
    c: Field<Box<Record>>,
    d: Field<BTreeMap<String, Field<bool>>>,
    e: Field<Vec<Choice>>,
    f: Field<Vec<Vec<String>>>,
    #[serde(rename = "@id")]
    id: Omittable<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Choice {
    U,
    N(Option<char>),
    T(u8, String),
    S { a: Field<u8> },
}

fn round_trip<T: Debug + PartialEq + Serialize + DeserializeOwned>(data: &[u8]) {
    if let Ok(value) = xml::from_slice::<T>(data) {
        match xml::to_string(&value) {
            Ok(text) => assert_eq!(xml::from_str::<T>(&text).unwrap(), value, "{text}"),
            Err(error) => assert!(is_refusal(error.kind()), "{error}"),
        }
    }
    if let Some(value) = str::from_utf8(data).ok().and_then(|text| form::from_str::<T>(text).ok()) {
        match form::to_string(&value) {
            Ok(text) => assert_eq!(form::from_str::<T>(&text).unwrap(), value, "{text}"),
            Err(error) => assert!(is_refusal(error.kind()), "{error}"),
        }
    }
}

fn is_refusal(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::Inexpressible | ErrorKind::Limit)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    round_trip::<Record>(data);
    round_trip::<Value>(data);
});
