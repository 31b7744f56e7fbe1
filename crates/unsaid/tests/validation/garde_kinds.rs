use garde::Validate;
use serde::Deserialize;
use unsaid::rules::garde::{check, not_null, sent};
use unsaid::{Field, Nullable, Omittable};

use crate::{assert_member_rules, json, places};

#[unsaid::fields]
#[derive(Deserialize, Validate)]
struct Pet {
    #[garde(length(max = 10))]
    name: Field<String>,
    #[garde(range(max = 30))]
    age: Field<u8>,
    #[garde(email)]
    mail: Field<String>,
    #[garde(url)]
    site: Field<String>,
    #[garde(pattern("^[a-z]+$"), ascii, length(chars, min = 1))]
    code: Field<String>,
    #[garde(inner(custom(is_even)))]
    even: Field<u8>,
    #[garde(dive)]
    home: Field<Box<Home>>,
    #[garde(dive)]
    toys: Field<Vec<Home>>,
}

#[unsaid::fields]
#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Home {
    #[garde(length(max = 2))]
    zip_code: Omittable<String>,
}

fn is_even(number: &u8, _: &()) -> garde::Result {
    if number.is_multiple_of(2) { Ok(()) } else { Err(garde::Error::new("is odd")) }
}

#[test]
fn rules_apply_to_the_value_and_pass_absent_and_null() {
    assert_member_rules(|text| places(check(&json::<Pet>(text), &())));
}

#[test]
fn a_type_with_no_attribute_gets_the_report_of_garde() {
    #[derive(Deserialize, Validate)]
    struct Bare {
        #[garde(length(max = 10))]
        name: Nullable<String>,
    }

    let report = json::<Bare>(r#"{"name":"My Pet's really long name"}"#).validate().unwrap_err();
    assert_eq!(report.to_string(), "name: length is greater than 10\n");
}

#[test]
fn each_state_can_be_ruled_out() {
    #[unsaid::fields]
    #[derive(Deserialize, Validate)]
    struct States {
        #[garde(custom(sent))]
        a: Field<u8>,
        #[garde(custom(not_null))]
        b: Field<u8>,
        #[garde(required)]
        c: Field<u8>,
    }

    let broken = |text| places(check(&json::<States>(text), &()));
    assert_eq!(broken("{}"), "/a /c");
    assert_eq!(broken(r#"{"a":null,"b":null,"c":null}"#), "/b /c");
    assert_eq!(broken(r#"{"a":1,"b":1,"c":1}"#), "none");
}
