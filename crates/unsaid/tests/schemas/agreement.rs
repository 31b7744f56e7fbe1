//! The jsonschema crate and unsaid give generated documents the same verdicts.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use unsaid::Patchable;
use unsaid_testkit::seeded;

use crate::{Kinds, User, UserPatch, schemas};

fn scalar() -> impl Strategy<Value = Value> {
    let values = [
        json!(null),
        json!(true),
        json!(true),
        json!(7),
        json!("Red"),
        json!(["Red", null]),
        json!([1]),
    ];
    select(values.to_vec())
}

/// An object with each of `names` at a chance of `share`.
fn object(
    names: &'static [&str],
    share: f64,
    value: fn(&str) -> BoxedStrategy<Value>,
) -> BoxedStrategy<Value> {
    let members =
        Vec::from_iter(names.iter().map(|name| proptest::option::weighted(share, value(name))));
    members
        .prop_map(|values| {
            names.iter().zip(values).filter_map(|(name, it)| Some((*name, it?))).collect()
        })
        .boxed()
}

fn kinds() -> BoxedStrategy<Value> {
    object(&["plain", "nullable", "omittable", "field", "colours"], 0.6, |name| {
        let fitting = match name {
            "field" => json!("a"),
            "colours" => json!([null]),
            _ => json!(false),
        };
        prop_oneof![4 => Just(fitting), 1 => Just(Value::Null), 1 => scalar()].boxed()
    })
}

#[track_caller]
fn assert_agree(
    schemas: [Value; 2],
    documents: BoxedStrategy<Value>,
    reads: impl Fn(&str) -> bool,
) {
    let validators = schemas.map(|schema| jsonschema::draft202012::new(&schema).unwrap());
    let (mut runner, mut verdicts) = (TestRunner::new(seeded(0)), [0, 0]);
    for _ in 0..3000 {
        let document = documents.new_tree(&mut runner).unwrap().current();
        let is_read = reads(&document.to_string());
        assert_eq!(
            validators.each_ref().map(|it| it.is_valid(&document)),
            [is_read; 2],
            "{document}"
        );
        verdicts[usize::from(is_read)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn a_record_is_valid_just_where_it_is_read() {
    assert_agree(schemas::<Kinds>(), kinds(), |text| serde_json::from_str::<Kinds>(text).is_ok());
}

#[test]
fn a_patch_is_valid_just_where_it_is_read_and_applies_to_a_full_record() {
    let names = &[
        "id", "fullName", "active", "colour", "kinds", "labels", "byName", "partner", "any",
        "note", "x",
    ];
    let patches = object(names, 0.15, |name| {
        let nested = match name {
            "kinds" => prop_oneof![4 => kinds(), 1 => Just(json!({"x": 1}))].boxed(),
            "labels" => object(&["a"], 0.8, |_| scalar().boxed()),
            "byName" => object(&["a"], 0.8, |_| prop_oneof![kinds(), scalar()].boxed()),
            _ => object(&["fullName", "note"], 0.5, |_| scalar().boxed()),
        };
        prop_oneof![nested, scalar()].boxed()
    });
    let kinds = json!({"plain": true, "nullable": null});
    let mut user = json!({"id": 7, "created": 1, "fullName": "", "kinds": kinds, "labels": {}, "byName": {"a": kinds}, "any": 0});
    user["partner"] = user.clone();
    let user: User = serde_json::from_value(user).unwrap();
    assert_agree(schemas::<UserPatch>(), patches, |text| {
        serde_json::from_str(text).is_ok_and(|patch| user.clone().apply(patch).is_ok())
    });
}
