//! Reads and writes a 12-member struct with 4 members sent.

use std::hint::black_box;

use serde::{Deserialize, Serialize};
use unsaid::{Field, Omit};
use unsaid_benches::{Rival, race};

macro_rules! records {
    ($($member:ident: $ty:ty),+) => {
        #[derive(Serialize, Deserialize)]
        struct Options {
            $(#[serde(skip_serializing_if = "Option::is_none")] $member: Option<$ty>),+
        }

        #[unsaid::fields]
        #[derive(Serialize, Deserialize)]
        struct Marked {
            $($member: Field<$ty>),+
        }

        #[derive(Serialize, Deserialize)]
        struct Bare {
            $($member: Field<$ty>),+
        }
    };
}

records! {
    id: u64, name: String, email: String, age: u32, phone: String, city: String,
    country: String, active: bool, score: f64, team: u64, title: String, note: String
}

const BODY: &str = r#"{"name":"Ada Lovelace","email":"ada@example.com","age":36,"active":true}"#;

fn read<T: for<'a> Deserialize<'a>>() -> T {
    serde_json::from_str(black_box(BODY)).unwrap()
}

fn write(value: &impl Serialize) -> String {
    serde_json::to_string(black_box(value)).unwrap()
}

fn main() {
    let (options, marked, bare) = (read::<Options>(), read::<Marked>(), read::<Bare>());
    assert_eq!([write(&options), write(&marked), write(&Omit(&bare))], [BODY; 3]);

    let reading = &mut [
        Rival::new("Option", read::<Options>),
        Rival::new("Field, #[unsaid::fields]", read::<Marked>),
        Rival::new("Field, no attribute", read::<Bare>),
    ];
    race("read with serde_json", 301, 10_000, reading);
    let writing = &mut [
        Rival::new("Option, skip_serializing_if", || write(&options)),
        Rival::new("Field, #[unsaid::fields]", || write(&marked)),
        Rival::new("Field, Omit", || write(&Omit(&bare))),
        Rival::new("Field, unsaid::to_string", || unsaid::to_string(black_box(&bare)).unwrap()),
    ];
    race("write with serde_json", 301, 10_000, writing);
}
