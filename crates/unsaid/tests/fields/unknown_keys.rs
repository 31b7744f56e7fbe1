use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use unsaid::Field;

use crate::{assert_unreadable, read, write};

const JSON: &str = r#"{"age":null,"colour":null,"tags":[1]}"#;

#[test]
fn ignored() {
    #[unsaid::fields]
    #[derive(Serialize, Deserialize)]
    struct Pet {
        age: Field<u8>,
    }
    assert_eq!(write(&read::<Pet>(JSON)), r#"{"age":null}"#);
}

#[test]
fn refused() {
    #[unsaid::fields]
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Pet {
        age: Field<u8>,
    }
    assert_unreadable::<Pet>(JSON, "unknown field `colour`, expected `age`");
}

#[test]
fn captured_and_written_back() {
    #[unsaid::fields]
    #[derive(Serialize, Deserialize)]
    struct Pet {
        name: Field<String>,
        age: Field<u8>,
        #[serde(flatten)]
        rest: Map<String, Value>,
    }
    assert_eq!(write(&read::<Pet>(JSON)), JSON);
}
