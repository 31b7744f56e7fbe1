//! Without keys, an absent member would shift the later ones.

use serde::{Deserialize, Serialize};
use unsaid::Field;

use crate::assert_unreadable;

const CAUSE: &str = "expected an object, found a sequence";

#[unsaid::fields]
#[derive(Debug, Serialize, Deserialize)]
struct Pair {
    #[serde(default)]
    a: Field<u8>,
    #[serde(default)]
    b: Field<u8>,
}

#[test]
fn a_struct_is_refused() {
    assert_unreadable::<Pair>("[1,2]", CAUSE);
    let bytes = rmp_serde::to_vec(&Pair { a: Field::Absent, b: Field::Value(2) }).unwrap();
    assert!(rmp_serde::from_slice::<Pair>(&bytes).unwrap_err().to_string().contains(CAUSE));
}

#[test]
fn a_struct_variant_is_refused() {
    macro_rules! check {
        ($json:literal, $cause:expr $(, $($attr:tt)+)?) => {{
            #[unsaid::fields]
            #[derive(Debug, Serialize, Deserialize)]
            $(#[serde($($attr)+)])?
            enum Animal {
                Dog { a: Field<u8> },
            }
            assert_unreadable::<Animal>($json, $cause);
        }};
    }
    check!(r#"{"Dog":[1]}"#, CAUSE);
    check!(r#"["Dog",1]"#, CAUSE, tag = "t");
    check!(r#"{"t":"Dog","c":[1]}"#, "invalid type: sequence", tag = "t", content = "c");
    check!("[1]", "did not match any variant", untagged);
}
