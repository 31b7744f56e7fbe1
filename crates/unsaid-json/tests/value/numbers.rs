use unsaid_core::{ErrorKind, Omit};
use unsaid_json::{Number, Value, from_str, to_string, to_value};

use crate::{assert_fails, parse};

const SPELLED: &str = "[1.10,1e400,123456789012345678901234567890,-0,1E+2,-0.0]";

#[test]
fn spelling_survives_every_own_reader_and_writer() {
    let value = parse(SPELLED);
    assert_eq!(value.to_json().unwrap(), SPELLED);
    assert_eq!(to_string(&Omit(&value)).unwrap(), SPELLED);
    assert_eq!(to_string(&from_str::<Vec<Value>>(SPELLED).unwrap()).unwrap(), SPELLED);
    assert_eq!(to_string(&value.get::<Vec<Number>>().unwrap()).unwrap(), SPELLED);
    assert_eq!(to_value(&value).unwrap().to_json().unwrap(), SPELLED);
}

#[test]
fn equality_is_by_exact_value() {
    for (a, b) in [("1.10", "11e-1"), ("100", "1E+2"), ("-0", "0.0e9"), ("1e400", "10e399")] {
        assert_eq!(parse(a), parse(b));
    }
    for (a, b) in [("9007199254740993", "9007199254740992"), ("1", "-1"), ("1e400", "1e401")] {
        assert_ne!(parse(a), parse(b));
    }
}

#[test]
fn a_foreign_writer_gets_the_same_number_or_an_error() {
    for held in ["1.10", "-65.613616999999977", "123456789012345678901234567890", "5e-324"] {
        let written = serde_json::to_string(&parse(held)).unwrap();
        assert_eq!(written.parse::<f64>(), held.parse::<f64>());
    }
    for lost in ["1e400", "1e-400", "0.1000000000000000000001", "9007199254740993.0"] {
        let error = serde_json::to_string(&parse(lost)).unwrap_err();
        assert!(error.to_string().contains("would be rounded"), "{lost}");
    }
}

#[test]
fn conversion_to_serde_json_names_a_number_it_would_round() {
    let long = "0.1000000000000000000001";
    let converted = serde_json::Value::try_from(parse(&format!(r#"{{"a":[{long}]}}"#)));
    // serde_json holds it if the build has `arbitrary_precision`.
    if long.parse::<serde_json::Number>().unwrap().to_string() == long {
        assert_eq!(converted.unwrap()["a"][0].to_string(), long);
    } else {
        assert_fails(converted, ErrorKind::Inexpressible, "/a/0");
    }
}

#[test]
fn typed_reading_refuses_what_does_not_fit() {
    assert_eq!(from_str::<u128>(&u128::MAX.to_string()).unwrap(), u128::MAX);
    assert_eq!(from_str::<i8>("-0").unwrap(), 0);
    assert!(from_str::<f64>("-0").unwrap().is_sign_negative());
    assert!(from_str::<f64>("1e400").is_err());
    assert!(from_str::<f32>("1e39").is_err());
    assert!(from_str::<u8>("256").is_err());
    assert_fails(to_string(&[0.0, f64::NAN]), ErrorKind::Inexpressible, "/1");
}

#[test]
fn only_json_numbers_parse() {
    assert_eq!("-1.5e3".parse::<Number>().unwrap().as_str(), "-1.5e3");
    for bad in ["", "-", "+1", "01", "1.", ".5", " 1", "1 ", "1 2", "1,2", "NaN", "\u{FEFF}1"] {
        assert!(bad.parse::<Number>().is_err(), "{bad:?}");
    }
}
