use garde::Validate;

use crate::expected::choices::*;
use crate::round_trip;

#[test]
fn the_branch_that_knows_most_wins_inside_lists_and_other_unions() {
    assert!(matches!(round_trip(r#"[{"a":"x"}]"#), Lists::Small(_)));
    assert!(matches!(round_trip(r#"[{"a":"x"},{"b":"x"}]"#), Lists::Large(_)));
    assert!(matches!(round_trip(r#"{"a":"x"}"#), Nested::Small(_)));
    assert!(matches!(round_trip(r#"{"b":"x"}"#), Nested::Inner(Inner::Large(_))));
}

#[test]
fn a_boolean_constant_is_a_tag() {
    assert_eq!(round_trip::<Outcome>(r#"{"ok":false}"#), Outcome::Failed(OutcomeFailed::default()));
    assert!(matches!(round_trip(r#"{"ok":true}"#), Outcome::Done(_)));
    assert!(matches!(round_trip(r#""x""#), Outcome::String(_)));
}

#[test]
fn an_object_is_never_a_listed_value() {
    assert!(matches!(round_trip(r#"{"a":null}"#), Word::Map(_)));
}

#[test]
fn rules_accept_what_the_schema_accepts() {
    let is_valid = |json| round_trip::<Rules>(json).validate().is_ok();
    assert!(is_valid(r#"{"id":"-1","angle":3.14159,"code":"abcdef"}"#));
    assert!(!is_valid(r#"{"id":"é1"}"#));
    assert!(!is_valid(r#"{"angle":3.1416}"#));
}
