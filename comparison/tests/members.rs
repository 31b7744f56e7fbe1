//! Three-state members. Each module is one column of the first table in docs/comparison.md.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const STATES: [&str; 3] = ["{}", r#"{"age":null}"#, r#"{"age":3}"#];
const ABSENT_AS_NULL: [&str; 3] = [STATES[1], STATES[1], STATES[2]];

/// What each of the states is written back as.
fn round_trips<T: Serialize + DeserializeOwned>() -> [String; 3] {
    STATES.map(|json| write(&read::<T>(json)))
}

fn read<T: DeserializeOwned>(json: &str) -> T {
    serde_json::from_str(json).unwrap()
}

fn write(record: &impl Serialize) -> String {
    serde_json::to_string(record).unwrap()
}

fn null_in_toml<T: Serialize + DeserializeOwned>() -> Option<String> {
    toml::to_string(&read::<T>(STATES[1])).ok()
}

#[derive(Serialize, Deserialize)]
struct Bare<M> {
    age: M,
}

mod ours {
    use unsaid::Field;

    use super::*;

    type Alias = Field<u8>;

    #[unsaid::fields]
    #[derive(Serialize, Deserialize)]
    struct Marked {
        age: Alias,
    }

    #[test]
    fn with_no_attribute_absent_is_read_and_not_written() {
        let record: Bare<Field<u8>> = read("{}");
        assert_eq!(record.age, Field::Absent);
        assert!(serde_json::to_string(&record).is_err());
    }

    #[test]
    fn one_attribute_keeps_all_states_through_an_alias() {
        assert_eq!(round_trips::<Marked>(), STATES);
    }

    #[test]
    fn null_in_toml_is_an_error() {
        assert_eq!(null_in_toml::<Marked>(), None);
    }
}

mod optional_field {
    use ::optional_field::{Field, serde_optional_fields};

    use super::*;

    type Alias = Field<u8>;

    #[serde_optional_fields]
    #[derive(Serialize, Deserialize)]
    struct Marked {
        age: Field<u8>,
    }

    #[serde_optional_fields]
    #[derive(Serialize, Deserialize)]
    struct Aliased {
        age: Alias,
    }

    #[test]
    fn with_no_attribute_absent_becomes_null() {
        assert_eq!(read::<Bare<Field<u8>>>("{}").age, Field::Present(None));
        assert_eq!(write(&Bare { age: Field::<u8>::Missing }), STATES[1]);
    }

    #[test]
    fn one_attribute_keeps_all_states_but_not_through_an_alias() {
        assert_eq!(round_trips::<Marked>(), STATES);
        assert_eq!(round_trips::<Aliased>(), ABSENT_AS_NULL);
    }

    #[test]
    fn null_in_toml_becomes_absent() {
        assert_eq!(null_in_toml::<Marked>().unwrap(), "");
    }
}

mod presence_rs {
    use ::presence_rs::Presence;

    use super::*;

    type Alias = Presence<u8>;

    #[derive(Serialize, Deserialize)]
    struct Marked {
        #[serde(default, skip_serializing_if = "Presence::is_absent")]
        age: Alias,
    }

    #[test]
    fn with_no_attribute_absent_becomes_null() {
        assert_eq!(read::<Bare<Presence<u8>>>("{}").age, Presence::Null);
        assert_eq!(write(&Bare { age: Presence::<u8>::Absent }), STATES[1]);
    }

    #[test]
    fn two_options_on_the_member_keep_all_states_through_an_alias() {
        assert_eq!(round_trips::<Marked>(), STATES);
    }

    #[test]
    fn null_in_toml_becomes_absent() {
        assert_eq!(null_in_toml::<Marked>().unwrap(), "");
    }

    #[test]
    fn it_has_more_combinators() {
        assert_eq!(Presence::Some(1).zip(Presence::Some(2)), Presence::Some((1, 2)));
        assert_eq!(Presence::Some(1).filter(|&it| it > 1), Presence::Absent);
    }
}

mod double_option {
    use super::*;

    type Alias = Option<Option<u8>>;

    #[derive(Serialize, Deserialize)]
    struct Marked {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[serde(with = "serde_with::rust::double_option")]
        age: Alias,
    }

    #[test]
    fn with_no_attribute_null_is_read_as_absent_and_absent_written_as_null() {
        assert_eq!(read::<Bare<Alias>>("{}").age, None);
        assert_eq!(read::<Bare<Alias>>(STATES[1]).age, None);
        assert_eq!(round_trips::<Bare<Alias>>(), ABSENT_AS_NULL);
    }

    #[test]
    fn three_options_on_the_member_keep_all_states_through_an_alias() {
        assert_eq!(round_trips::<Marked>(), STATES);
    }

    #[test]
    fn null_in_toml_becomes_absent() {
        assert_eq!(null_in_toml::<Marked>().unwrap(), "");
    }
}
