//! The lines that a user writes against the models.

use std::collections::HashSet;

use jiff::civil::date;
use unsaid::{Field, Nullable};

use crate::expected::payloads::*;
use crate::{generate, generate_with};

#[test]
fn a_setter_takes_what_the_member_only_wraps() {
    let parcel = Parcel::default()
        .with_port(80)
        .with_until("2030-01-01T00:00:00Z".parse::<jiff::Timestamp>().unwrap())
        .with_due(date(2030, 1, 2))
        .with_weight(1.5)
        .with_serial(7)
        .with_count(Field::Null)
        .with_tier(ParcelTier::Low);
    let json = r#"{"port":80,"until":"2030-01-01T00:00:00Z","due":"2030-01-02","weight":1.5,"serial":7,"count":null,"tier":"low"}"#;
    assert_eq!(unsaid::to_string(&parcel).unwrap(), json);
    assert_eq!(
        Parcel::default().with_port("http").with_count(2).port,
        ParcelPort::from("http").into()
    );
}

#[test]
fn a_patch_has_such_setters_too() {
    let patch = ParcelPatch::default()
        .with_until("2030-01-01T00:00:00Z".parse::<jiff::Timestamp>().unwrap())
        .with_weight(1.5)
        .with_sides([1.5, 2.5])
        .with_count(Field::Null);
    let json = r#"{"until":"2030-01-01T00:00:00Z","weight":1.5,"sides":[1.5,2.5],"count":null}"#;
    assert_eq!(unsaid::to_string(&patch).unwrap(), json);

    // What the setter of any other patch takes still compiles.
    let same = ParcelPatch::default()
        .with_until(patch.until.clone())
        .with_weight(Some(Some(1.5)))
        .with_sides(vec![1.5, 2.5])
        .with_count(3)
        .with_count(Nullable::Null);
    assert_eq!(same, patch);
}

#[test]
fn many_required_members_can_be_given_by_name() {
    let (name, street, city, country) = ("a".into(), "b".into(), "c".into(), "d".into());
    let address =
        Address::from(AddressRequired { name, street, city, zip: Nullable::Null, country })
            .with_floor(3)
            .with_zip("1");
    assert_eq!(
        address,
        Address::new("a", "b", "c", Nullable::Value("1".into()), "d").with_floor(3)
    );
    assert_eq!(HashSet::from([address.clone(), address]).len(), 1);
}

#[test]
fn an_enum_has_its_text_and_an_order() {
    assert_eq!((ParcelCode::V007.as_str(), ParcelLevel::V2.to_string()), ("007", "2".into()));
    assert_eq!("mid".parse::<ParcelTier>().unwrap().as_str(), "mid");
    assert_eq!("1".parse::<ParcelLevel>().unwrap(), ParcelLevel::V1);
    assert!("7".parse::<ParcelCode>().unwrap_err().to_string().contains("`007`"));
    assert!(ParcelTier::Low < ParcelTier::High);
}

#[test]
fn dates_sort_by_their_instants() {
    let mut all = ["9999-12-31T23:59:59Z", "2030-01-01T00:00:00-05:00", "2030-01-01T01:00:00Z"]
        .map(|it| it.parse::<unsaid::model::Verbatim<jiff::Timestamp>>().unwrap());
    all.sort();
    assert_eq!(
        all.each_ref().map(|it| &it.as_str()[..13]),
        ["2030-01-01T01", "2030-01-01T00", "9999-12-31T23"]
    );
}

#[test]
fn an_operation_has_its_method_path_and_types() {
    let operation: unsaid::model::Operation<ParcelPatch, Parcel> = operations::UPDATE_BOX;
    assert_eq!(
        (operation.method, operation.content_type),
        ("PATCH", Some("application/merge-patch+json"))
    );
    assert_eq!(operation.path_with(&[("id", &"a b?")]).unwrap(), "/boxes/a%20b%3F");
    assert!(operation.path_with(&[]).is_err() && operation.path_with(&[("id", &"..")]).is_err());
    let source = include_str!("expected/payloads.rs");
    assert!(
        !source.contains("ARRIVED")
            && source.contains("#[deprecated]\n    pub const DELETE_BOXES_ID")
    );
}

#[test]
fn only_takes_the_name_of_any_type() {
    let api = "definitions: {A: {properties: {b: {properties: {c: {enum: [x]}}}, d: {enum: [y]}}}, E: {type: string}}";
    let models = generate_with(api, "types.E.rename = 'F'", |it| it.only("Ab")).unwrap();
    assert_eq!(Vec::from_iter(models.types().map(|(_, name)| name)), ["Ab", "AbC"]);
}

#[test]
fn a_custom_resource_definition_is_an_input() {
    let version = |name, is_stored| {
        format!(
            "{{name: {name}, storage: {is_stored}, schema: {{openAPIV3Schema: {{type: object, properties: {{spec: {{required: [a]}}}}}}}}}}"
        )
    };
    let definition = |kind, versions| {
        format!(
            "---\nkind: CustomResourceDefinition\nspec: {{names: {{kind: {kind}}}, versions: [{versions}]}}\n"
        )
    };
    let file = definition("Cron", version("v1", true))
        + &definition("Tab", version("v1", false) + ", " + &version("v2", true));
    let models = generate(file).unwrap();
    assert_eq!(
        Vec::from_iter(models.types().map(|(_, name)| name)),
        ["Cron", "CronSpec", "TabV1", "TabV1Spec", "TabV2", "TabV2Spec"]
    );
    assert!(models.source().contains("pub type TabPatch = TabV2Patch;"));
}
