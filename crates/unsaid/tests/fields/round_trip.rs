use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection, option};
use serde::{Deserialize, Serialize};
use unsaid::{Field, Nullable, Omit, Omittable};

use crate::{read, write};

macro_rules! record {
    ($(#[$attr:meta])? $name:ident) => {
        $(#[$attr])?
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        struct $name {
            text: Field<String>,
            count: Omittable<i64>,
            flag: Nullable<bool>,
            list: Field<Vec<Nullable<u8>>>,
            next: Field<Box<$name>>,
        }
    };
}

record!(
    #[unsaid::fields]
    Marked
);
record!(Bare);

fn field<S: Strategy>(value: S) -> impl Strategy<Value = Field<S::Value>> {
    option::weighted(0.67, option::of(value)).prop_map(Field::from_options)
}

fn nullable<S: Strategy>(value: S) -> impl Strategy<Value = Nullable<S::Value>> {
    option::of(value).prop_map(Nullable::value_or_null)
}

fn marked(depth: u8) -> BoxedStrategy<Marked> {
    let next = match depth {
        0 => prop_oneof![Just(Field::Absent), Just(Field::Null)].boxed(),
        _ => field(marked(depth - 1).prop_map(Box::new)).boxed(),
    };
    let count = option::of(any::<i64>()).prop_map(Omittable::value_or_absent);
    let list = field(collection::vec(nullable(any::<u8>()), 0..3));
    (field(".{0,3}"), count, nullable(any::<bool>()), list, next)
        .prop_map(|(text, count, flag, list, next)| Marked { text, count, flag, list, next })
        .boxed()
}

fn bare(Marked { text, count, flag, list, next }: Marked) -> Bare {
    Bare { text, count, flag, list, next: next.map(|next| Box::new(bare(*next))) }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7396),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_state_survives_json(marked in marked(3)) {
        let (json, bare) = (write(&marked), bare(marked.clone()));
        prop_assert_eq!(&write(&Omit(&bare)), &json);
        prop_assert_eq!(read::<Marked>(&json), marked);
        prop_assert_eq!(read::<Bare>(&json), bare);
    }

    #[test]
    fn every_state_survives_message_pack(marked in marked(3)) {
        let (bytes, bare) = (rmp_serde::to_vec_named(&marked)?, bare(marked.clone()));
        prop_assert_eq!(&rmp_serde::to_vec_named(&Omit(&bare))?, &bytes);
        prop_assert_eq!(rmp_serde::from_slice::<Marked>(&bytes)?, marked);
        prop_assert_eq!(rmp_serde::from_slice::<Bare>(&bytes)?, bare);
    }
}
