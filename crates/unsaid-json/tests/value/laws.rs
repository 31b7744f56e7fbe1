use proptest::prelude::*;
use unsaid_json::{Nulls, Value, from_str, to_string_pretty};
use unsaid_testkit::{document, seeded};

fn value() -> impl Strategy<Value = Value> {
    document().prop_map(Value::from)
}

fn merged(target: &Value, patch: &Value, nulls: Nulls) -> Value {
    let mut target = target.clone();
    target.merge_with(patch.clone(), nulls);
    target
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reading_and_writing_round_trip(foreign in document()) {
        let value = Value::from(foreign.clone());
        prop_assert_eq!(value.to_json()?, foreign.to_string());
        prop_assert_eq!(&Value::parse(to_string_pretty(&value)?)?, &value);
        prop_assert_eq!(&from_str::<serde_json::Value>(&value.to_json()?)?, &foreign);
        prop_assert_eq!(serde_json::Value::try_from(value)?, foreign);
    }

    #[test]
    fn merge_follows_the_oracle(target in document(), patch in document()) {
        let expected = Value::from(unsaid_testkit::merge(&target, &patch));
        prop_assert_eq!(merged(&target.into(), &patch.into(), Nulls::Remove), expected);
    }

    #[test]
    fn a_diff_applies_or_names_a_place_it_cannot_reach(old in value(), new in value()) {
        for (nulls, unreachable) in [(Nulls::Remove, Value::Null), (Nulls::Keep, Value::Absent)] {
            match old.diff_with(&new, nulls) {
                Ok(patch) => prop_assert_eq!(&merged(&old, &patch, nulls), &new),
                Err(error) => prop_assert_eq!(new.pointer(error.pointer())?, &unreachable),
            }
        }
    }

    #[test]
    fn whatever_a_patch_did_has_a_diff(old in value(), patch in value()) {
        let new = merged(&old, &patch, Nulls::Remove);
        prop_assert_eq!(merged(&old, &old.diff(&new)?, Nulls::Remove), new);
    }

    #[test]
    fn a_composed_patch_does_what_both_do(target in value(), first in value(), second in value()) {
        match first.clone().compose(second.clone()) {
            Ok(both) => prop_assert_eq!(
                merged(&target, &both, Nulls::Remove),
                merged(&merged(&target, &first, Nulls::Remove), &second, Nulls::Remove)
            ),
            Err(error) => {
                let earlier = first.pointer(error.pointer())?;
                prop_assert!(earlier.is_present() && earlier.as_object().is_none());
                prop_assert!(second.pointer(error.pointer())?.as_object().is_some());
            }
        }
    }

    #[test]
    fn a_json_patch_can_say_any_change(mut old in value(), new in value()) {
        old.apply_json_patch(&old.diff_json_patch(&new))?;
        prop_assert_eq!(old, new);
    }
}
