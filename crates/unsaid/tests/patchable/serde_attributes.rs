use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use unsaid::ErrorKind::{Null, Unknown};
use unsaid::{Field, Patchable};

use crate::{assert_problems, patched, read, write};

#[test]
fn names_follow_serde_under_every_rule() {
    macro_rules! check {
        ($($rule:literal)+) => {$({
            #[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
            #[serde(rename_all = $rule, rename_all_fields = $rule)]
            enum Choice {
                HttpURL2 { first_name_2: Field<u8> },
            }

            let set = Choice::HttpURL2 { first_name_2: Field::Value(1) };
            let cleared = write(&Choice::HttpURL2 { first_name_2: Field::Null });
            assert_eq!(patched::<Choice>(&write(&set), &cleared).unwrap(), cleared);
        })+};
    }
    check!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case" "SCREAMING-KEBAB-CASE");
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Settings {
    #[serde(alias = "user")]
    user_name: String,
    #[serde(rename = "max", default = "ten")]
    limit: u8,
    #[serde(skip)]
    cache: u8,
}

fn ten() -> u8 {
    10
}

#[test]
fn renames_aliases_defaults_and_skips_carry_over() {
    let mut settings = Settings { user_name: "a".into(), limit: 1, cache: 7 };
    let patch: SettingsPatch = read(r#"{"user":"b"}"#);
    assert_eq!(write(&patch), r#"{"userName":"b"}"#);
    settings.apply(patch).unwrap();
    assert_eq!(settings.limit, 1);
    settings.apply(read(r#"{"max":null}"#)).unwrap();
    assert_eq!(settings, Settings { user_name: "b".into(), limit: 10, cache: 7 });
    assert_problems(settings.apply(read(r#"{"user":null}"#)), &[(Null, "/userName")]);
    assert_problems(unsaid::from_str::<SettingsPatch>(r#"{"cache":1}"#), &[(Unknown, "/cache")]);
}

#[test]
fn a_record_s_own_default_is_what_null_restores() {
    #[derive(Serialize, Deserialize, Patchable)]
    #[serde(default)]
    struct Server {
        port: u16,
        workers: u8,
    }

    impl Default for Server {
        fn default() -> Self {
            Self { port: 80, workers: 4 }
        }
    }

    assert_eq!(
        patched::<Server>(r#"{"port":1,"workers":1}"#, r#"{"port":null}"#).unwrap(),
        r#"{"port":80,"workers":1}"#
    );
}

#[test]
fn flattened_members_take_their_keys_before_a_catch_all() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Meta {
        owner: String,
    }

    #[derive(Serialize, Deserialize, Patchable)]
    struct Page {
        #[serde(flatten)]
        meta: Meta,
        #[serde(flatten)]
        rest: BTreeMap<String, serde_json::Value>,
    }

    let (before, patch) =
        (r#"{"owner":"a","x":{"p":1},"y":2}"#, r#"{"owner":"b","x":{"q":2},"y":null}"#);
    assert_eq!(patched::<Page>(before, patch).unwrap(), r#"{"owner":"b","x":{"p":1,"q":2}}"#);
    assert_eq!(serde_json::to_string(&read::<PagePatch>(patch)).unwrap(), patch);
    assert_problems(patched::<Page>(before, r#"{"owner":null}"#), &[(Null, "/owner")]);
}

mod text {
    use super::*;

    pub fn serialize<S: Serializer>(number: &u8, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(number)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

mod maybe_text {
    use super::*;

    pub fn serialize<S: Serializer>(number: &Option<u8>, serializer: S) -> Result<S::Ok, S::Error> {
        number.map(|number| number.to_string()).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u8>, D::Error> {
        Option::<String>::deserialize(deserializer)?
            .map(|text| text.parse())
            .transpose()
            .map_err(serde::de::Error::custom)
    }
}

#[test]
fn with_and_empty_read_a_patch_as_they_read_the_record() {
    #[unsaid::fields]
    #[derive(Serialize, Deserialize, Patchable)]
    #[unsaid(empty = "null")]
    struct Form {
        #[serde(with = "text")]
        plain: u8,
        #[serde(with = "maybe_text")]
        option: Option<u8>,
        #[serde(with = "text")]
        field: Field<u8>,
        name: String,
    }

    let before = r#"{"plain":"1","option":"2","field":"3","name":"a"}"#;
    assert_eq!(write(&read::<FormPatch>(before)), before);
    assert_eq!(read::<FormPatch>(before).option, Field::Value(2));
    let after =
        patched::<Form>(before, r#"{"plain":"4","option":null,"field":"","name":""}"#).unwrap();
    assert_eq!(after, r#"{"plain":"4","option":null,"field":null,"name":""}"#);
}

#[test]
fn a_flattened_option_stays_empty_until_one_of_its_members_is_sent() {
    #[derive(Debug, Serialize, Deserialize, Patchable)]
    struct Outer {
        a: u8,
        #[serde(flatten)]
        inner: Option<Inner>,
    }
    #[derive(Debug, Serialize, Deserialize, Patchable)]
    struct Inner {
        b: u8,
    }

    assert!(Outer::create(read(r#"{"a":1}"#)).unwrap().inner.is_none());
    assert_eq!(patched::<Outer>(r#"{"a":1}"#, r#"{"a":2}"#).unwrap(), r#"{"a":2}"#);
    assert_eq!(patched::<Outer>(r#"{"a":1}"#, r#"{"b":2}"#).unwrap(), r#"{"a":1,"b":2}"#);
}
