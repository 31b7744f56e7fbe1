use std::collections::BTreeMap;

use garde::Validate;
use serde::{Deserialize, Serialize};
use unsaid::{Check, ErrorKind, Field, Patchable};

use crate::{json, places};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable, Validate)]
#[patch(garde)]
#[garde(custom(Self::is_ordered))]
#[serde(rename_all = "camelCase")]
struct Shelf {
    #[garde(length(max = 3))]
    display_name: String,
    #[garde(required, inner(custom(|name: &String, _: &()| refuse(name == "root"))))]
    owner: Option<String>,
    #[garde(range(min = 1))]
    low: u8,
    #[garde(custom(|high: &u8, _: &()| refuse(*high == self.low + 13)))]
    high: u8,
    #[garde(dive, length(max = 2))]
    bins: Vec<Bin>,
    #[garde(dive, length(max = 1))]
    spare: BTreeMap<String, Bin>,
    #[garde(dive)]
    #[serde(rename = "top/bin")]
    r#top: Option<Bin>,
    #[garde(dive)]
    shape: Option<Shape>,
    #[garde(dive)]
    next: Option<Box<Shelf>>,
    #[garde(dive)]
    #[serde(flatten)]
    rest: Rest,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable, Validate)]
#[patch(garde)]
struct Bin {
    #[garde(range(max = 9))]
    #[serde(rename = "size")]
    litres: u8,
}

#[unsaid::fields]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable, Validate)]
#[patch(garde)]
struct Rest {
    #[garde(email)]
    #[serde(rename = "e-mail")]
    mail: Field<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable, Validate)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Round(#[garde(dive)] Bin),
}

fn refuse(is_wrong: bool) -> garde::Result {
    if is_wrong { Err(garde::Error::new("is refused")) } else { Ok(()) }
}

impl Shelf {
    fn is_ordered(&self, _: &()) -> garde::Result {
        refuse(self.low > self.high)
    }
}

fn shelf() -> Shelf {
    json(r#"{"displayName":"a","owner":"al","low":1,"high":5,"bins":[],"spare":{"x":{"size":1}}}"#)
}

#[test]
fn member_rules_run_on_what_was_sent() {
    let broken = |text| places(json::<ShelfPatch>(text).check());
    assert_eq!(broken("{}"), "none");
    assert_eq!(broken(r#"{"top/bin":{},"spare":{"a":null},"e-mail":null}"#), "none");
    assert_eq!(broken(r#"{"owner":null}"#), "/owner");
    let patch = r#"{"displayName":"long","owner":"root","low":0,"bins":[{"size":10},{"size":1},{"size":11}],
        "spare":{"a.b":{"size":10}},"top/bin":{"size":10},"next":{"low":0},"e-mail":"a"}"#;
    let expected = "/displayName /owner /low /bins/0/size /bins/2/size /bins /spare/a.b/size \
                    /top~1bin/size /next/low /e-mail";
    assert_eq!(broken(patch), expected);
    assert_eq!(
        json::<ShelfPatch>(r#"{"low":0}"#).validate().unwrap_err().to_string(),
        "low: lower than 1\n"
    );
}

#[test]
fn rules_that_need_the_record_run_on_the_result() {
    for (text, expected) in [
        (r#"{"low":6}"#, ""),
        (r#"{"high":14}"#, "/high"),
        (r#"{"spare":{"y":{"size":1}}}"#, "/spare"),
        (r#"{"shape":{"round":{"size":10}}}"#, "/shape/round/size"),
    ] {
        let (mut record, patch) = (shelf(), json::<ShelfPatch>(text));
        assert_eq!(places(patch.check()), "none");
        assert_eq!(places(record.apply_checked(patch)), expected);
        assert_eq!(record, shelf());
    }
}

#[test]
fn a_checked_apply_is_an_apply() {
    let mut record = shelf();
    assert_eq!(record.apply_checked(json(r#"{"low":null}"#)).unwrap_err().kind(), ErrorKind::Null);
    record.apply_checked(json(r#"{"low":6,"high":7}"#)).unwrap();
    assert_eq!(record, Shelf { low: 6, high: 7, ..shelf() });
}

#[test]
fn a_context_and_parameters_carry_over() {
    struct Limits {
        most: usize,
    }

    #[derive(Patchable, Validate)]
    #[patch(garde)]
    #[garde(context(Limits as limits))]
    struct Page<T> {
        #[garde(length(max = limits.most))]
        items: Vec<T>,
        #[garde(dive(()))]
        bin: Bin,
    }

    let patch: PagePatch<u8> = json(r#"{"items":[1,2],"bin":{"size":10}}"#);
    let broken = |most| places(unsaid::rules::garde::check(&patch, &Limits { most }));
    assert_eq!([broken(1), broken(2)], ["/items /bin/size", "/bin/size"]);
}

#[test]
fn only_rules_that_need_the_record_are_left_out() {
    #[derive(
        Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, Patchable, garde::Validate,
    )]
    #[patch(garde)]
    #[serde(rename_all = "camelCase")]
    struct Place {
        #[garde(length(max = 1))]
        zip_code: String,
    }

    #[derive(Patchable, garde::Validate)]
    #[patch(garde)]
    struct Trip {
        #[garde(custom(self::never))]
        path: u8,
        #[garde(custom(|n: &u8, c| if matches!(n, 1 | 3) { never(n, c) } else { Ok(()) }))]
        odd: u8,
        #[garde(matches(path), code("same"))]
        same: u8,
        #[garde(range(min = self.path))]
        above: u8,
        #[garde(dive, rename("Start"))]
        start: Place,
        #[garde(dive)]
        ends: (Place, Place),
    }

    let patch: TripPatch = json(
        r#"{"path":2,"odd":1,"same":0,"above":0,"start":{"zipCode":"ab"},
        "ends":[{"zipCode":"a"},{"zipCode":"ab"}]}"#,
    );
    assert_eq!(places(patch.check()), "/path /odd /start/zipCode /ends/1/zipCode");
}

fn never<C>(_: &u8, _: &C) -> garde::Result {
    Err(garde::Error::new("refused"))
}
