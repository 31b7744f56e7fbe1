use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};
use unsaid::rules::validator::{check, not_null, sent};
use unsaid::{Field, Omittable};
use validator::{Validate, ValidationError};

use crate::{assert_member_rules, json, places};

static LOWER: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[a-z]+$").unwrap());

#[unsaid::fields]
#[derive(Deserialize, Validate)]
struct Pet {
    #[validate(length(max = 10), does_not_contain(pattern = "!"), non_control_character)]
    name: Field<String>,
    #[validate(range(max = 30))]
    age: Field<u8>,
    #[validate(email)]
    mail: Field<String>,
    #[validate(url, contains(pattern = "a"))]
    site: Field<String>,
    #[validate(regex(path = *LOWER))]
    code: Field<String>,
    #[validate(custom(function = is_even))]
    even: Field<u8>,
    #[validate(nested)]
    home: Field<Home>,
    #[validate(nested)]
    toys: Field<Vec<Home>>,
    #[validate(ip)]
    address: Omittable<String>,
}

#[unsaid::fields]
#[derive(Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Home {
    #[validate(length(max = 2))]
    zip_code: Omittable<String>,
}

fn is_even(number: &Field<u8>) -> Result<(), ValidationError> {
    if number.is_value_and(|it| it % 2 == 1) { Err(ValidationError::new("odd")) } else { Ok(()) }
}

#[test]
fn rules_apply_to_the_value_and_pass_absent_and_null() {
    let broken = |text: &str| places(check(&json::<Pet>(text)));
    assert_member_rules(broken);
    assert_eq!(broken(r#"{"name":"!\u0001","address":"x"}"#), "/name /name /address");
}

#[test]
fn a_message_gives_the_limit_and_not_the_value() {
    let error = check(&json::<Pet>(r#"{"name":"a secret that is long"}"#)).unwrap_err();
    assert_eq!(error.to_string(), "/name: breaks the rule `length`, max 10");
}

#[test]
fn each_state_can_be_ruled_out() {
    #[unsaid::fields]
    #[derive(Deserialize, Validate)]
    struct States {
        #[validate(custom(function = sent))]
        a: Field<u8>,
        #[validate(custom(function = not_null))]
        b: Field<u8>,
        #[validate(required)]
        c: Field<u8>,
    }

    let broken = |text| places(check(&json::<States>(text)));
    assert_eq!(broken("{}"), "/a /c");
    assert_eq!(broken(r#"{"a":null,"b":null,"c":null}"#), "/b /c");
    assert_eq!(broken(r#"{"a":1,"b":1,"c":1}"#), "none");

    let states: States = json("{}");
    assert!(states.validate().is_err());
    assert!([&states.a, &states.c].iter().all(|absent| serde_json::to_value(absent).is_err()));
}

#[test]
fn a_violation_that_quotes_an_absent_member_does_not_panic() {
    #[derive(Deserialize, serde::Serialize)]
    struct Bare {
        note: Field<u8>,
    }

    fn refuse(_: &Field<u8>) -> Result<(), ValidationError> {
        Err(ValidationError::new("refused"))
    }

    #[unsaid::fields]
    #[derive(Deserialize, Validate)]
    struct Form {
        password: Field<String>,
        #[validate(must_match(other = "password"))]
        again: Field<String>,
        #[validate(custom(function = refuse))]
        own: Field<u8>,
        #[validate(length(min = 2))]
        list: Vec<Bare>,
    }

    for text in [r#"{"password":"a","list":[{}]}"#, r#"{"again":"a","list":[{}]}"#] {
        let form: Form = json(text);
        assert_eq!(places(check(&form)), "/again /own /list");
        assert!(serde_json::to_value(&form.list).is_err());
    }
}
