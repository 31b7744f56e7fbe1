use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use unsaid::{Check, Patchable};
use validator::{Validate, ValidateArgs, ValidationError};

use crate::{json, places};

#[derive(Clone, Debug, PartialEq, Deserialize, Patchable, Validate)]
#[patch(validator)]
#[validate(schema(function = is_ordered))]
#[serde(rename_all = "camelCase")]
struct Shelf {
    #[validate(length(max = 3))]
    display_name: String,
    #[validate(required, does_not_contain(pattern = "root"))]
    owner: Option<String>,
    #[validate(custom(function = is_lucky))]
    low: u8,
    high: u8,
    #[validate(must_match(other = high))]
    again: u8,
    #[validate(nested)]
    bins: Vec<Bin>,
    #[validate(nested)]
    spare: HashMap<String, Bin>,
    #[validate(nested)]
    next: Option<Box<Shelf>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable, Validate)]
#[patch(validator)]
struct Bin {
    #[validate(range(max = 9))]
    #[serde(rename = "size")]
    litres: u8,
}

fn refuse(is_wrong: bool) -> Result<(), ValidationError> {
    if is_wrong { Err(ValidationError::new("refused")) } else { Ok(()) }
}

fn is_lucky(number: u8) -> Result<(), ValidationError> {
    refuse(number == 13)
}

fn is_ordered(shelf: &Shelf) -> Result<(), ValidationError> {
    refuse(shelf.low > shelf.high)
}

fn shelf() -> Shelf {
    json(r#"{"displayName":"a","owner":"al","low":1,"high":5,"again":5,"bins":[],"spare":{}}"#)
}

#[test]
fn member_rules_run_on_what_was_sent() {
    let broken = |text| places(json::<ShelfPatch>(text).check());
    assert_eq!(broken("{}"), "none");
    assert_eq!(broken(r#"{"owner":null}"#), "/owner");
    let patch = r#"{"displayName":"long","owner":"root","low":13,"bins":[{"size":1},{"size":10}],
        "spare":{"a":null,"b":{"size":10},"c":{}},"next":{"low":13}}"#;
    assert_eq!(broken(patch), "/displayName /owner /low /bins/1/size /spare/b/size /next/low");
}

#[test]
fn rules_that_need_the_record_run_on_the_result() {
    for (text, expected) in [(r#"{"low":6}"#, ""), (r#"{"again":4}"#, "/again")] {
        let (mut record, patch) = (shelf(), json::<ShelfPatch>(text));
        assert_eq!(places(patch.check()), "none");
        assert_eq!(places(record.apply_checked(patch)), expected);
        assert_eq!(record, shelf());
    }
    let patch = json(r#"{"spare":{"a":{"size":1},"b":{"size":10},"c":{"size":1}}}"#);
    assert_eq!(places(shelf().apply_checked(patch)), "/spare/b/size");
}

#[test]
fn a_context_carries_over() {
    fn is_below(number: u8, limit: &u8) -> Result<(), ValidationError> {
        refuse(number >= *limit)
    }

    #[derive(Patchable, Validate)]
    #[patch(validator)]
    #[validate(context = u8)]
    struct Level {
        #[validate(custom(function = is_below, use_context))]
        level: u8,
    }

    let patch = LevelPatch::default().with_level(3);
    assert_eq!([3, 4].map(|limit| patch.validate_with_args(&limit).is_ok()), [false, true]);
}
