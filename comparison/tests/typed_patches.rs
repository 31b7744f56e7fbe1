//! A derived patch beside struct-patch's, each with its default features and options.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{from_str, json, to_value};

macro_rules! record {
    ($(#[$attribute:meta])+) => {
        #[derive(Default, Serialize, Deserialize)]
        $(#[$attribute])+
        #[serde(rename_all = "camelCase")]
        struct User {
            full_name: String,
            email: Option<String>,
            labels: BTreeMap<String, u8>,
        }

        fn user() -> User {
            from_str(r#"{"fullName":"Ada","email":"a@example.com","labels":{"a":1}}"#).unwrap()
        }
    };
}

mod ours {
    use unsaid::Patchable;

    use super::*;

    record!(#[derive(Patchable)]);

    fn patched(patch: &str) -> User {
        let mut user = user();
        user.apply(from_str(patch).unwrap()).unwrap();
        user
    }

    #[test]
    fn null_clears_an_option() {
        assert_eq!(patched(r#"{"email":null}"#).email, None);
    }

    #[test]
    fn a_map_is_merged() {
        assert_eq!(patched(r#"{"labels":{"b":2}}"#).labels.len(), 2);
    }

    #[test]
    fn renames_carry_over() {
        assert_eq!(patched(r#"{"fullName":"Al"}"#).full_name, "Al");
    }

    #[test]
    fn untouched_members_are_left_out() {
        assert_eq!(to_value(UserPatch::default()).unwrap(), json!({}));
    }
}

mod theirs {
    use struct_patch::{Filler, Patch};

    use super::*;

    record!(#[derive(Patch)] #[patch(attribute(derive(Default, Serialize, Deserialize)))]);

    fn patched(patch: &str) -> User {
        let mut user = user();
        user.apply(from_str(patch).unwrap());
        user
    }

    #[test]
    fn null_is_ignored() {
        assert_eq!(patched(r#"{"email":null}"#).email, user().email);
    }

    #[test]
    fn a_map_is_replaced() {
        assert_eq!(patched(r#"{"labels":{"b":2}}"#).labels.len(), 1);
    }

    #[test]
    fn renames_are_dropped() {
        assert_eq!(patched(r#"{"fullName":"Al"}"#).full_name, "Ada");
    }

    #[test]
    fn untouched_members_are_written_as_null() {
        let nulls = json!({"full_name": null, "email": null, "labels": null});
        assert_eq!(to_value(UserPatch::default()).unwrap(), nulls);
    }

    #[test]
    fn it_fills_only_what_is_empty() {
        #[derive(Filler)]
        struct Settings {
            port: Option<u16>,
            host: Option<u8>,
        }

        let mut settings = Settings { port: Some(80), host: None };
        settings.apply(SettingsFiller { port: Some(1), host: Some(1) });
        assert_eq!((settings.port, settings.host), (Some(80), Some(1)));
    }
}
