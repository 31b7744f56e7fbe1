use serde::{Deserialize, Serialize};
use unsaid::{Field, Nullable, Omittable};

#[unsaid::fields(empty = "null")]
#[derive(Serialize, Deserialize)]
#[unsaid(emtpy = "null", hand_written)]
enum Misspelt {
    #[unsaid(empty = "null")]
    Variant {
        #[unsaid(blank)]
        a: Field<u8>,
        #[unsaid(empty = "none")]
        b: Field<u8>,
        #[unsaid(empty = "null", empty = "absent")]
        c: Field<u8>,
        #[serde(rename = 1, with = "one", serialize_with = "another")]
        d: Field<u8>,
    },
}

#[unsaid::fields]
#[derive(Deserialize)]
struct NeverRead {
    #[serde(flatten)]
    #[unsaid(empty = "null")]
    a: Field<()>,
    #[serde(skip)]
    #[unsaid(empty = "null")]
    b: Field<u8>,
}

#[unsaid::fields]
#[derive(Serialize)]
#[unsaid(empty = "null")]
struct OnlyWritten {
    a: Field<u8>,
}

#[unsaid::fields]
#[derive(Deserialize)]
struct NoSuchState {
    #[unsaid(empty = "error")]
    a: u8,
    #[unsaid(empty = "null")]
    b: Omittable<u8>,
    #[unsaid(empty = "absent")]
    c: Nullable<u8>,
}

fn main() {}
