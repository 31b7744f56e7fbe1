use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde_json::json;
use unsaid::Patchable;
use utoipa::{OpenApi, ToSchema};

use crate::{Extra, UserPatch, accepts, schemas};

#[test]
fn nothing_is_required_and_read_only_members_are_left_out() {
    for schema in schemas::<UserPatch>() {
        assert_eq!(schema.get("required"), None);
        let mut names = Vec::from_iter(schema["properties"].as_object().unwrap().keys());
        names.sort();
        let expected = [
            "active", "any", "byName", "colour", "fullName", "id", "kinds", "labels", "note",
            "partner",
        ];
        assert_eq!(names, expected);
    }
}

#[test]
fn null_is_allowed_just_where_it_clears() {
    for schema in schemas::<UserPatch>() {
        let mut names = Vec::from_iter(schema["properties"].as_object().unwrap().keys());
        names.retain(|name| accepts(&schema, json!({*name: null})));
        names.sort();
        assert_eq!(names, ["active", "byName", "colour", "note", "partner"]);
        assert!(accepts(&schema, json!({"labels": {"a": null}, "kinds": {"omittable": null}})));
    }
}

#[test]
fn docs_and_constraints_stay_and_defaults_go() {
    for schema in schemas::<UserPatch>() {
        let properties = &schema["properties"];
        assert_eq!(schema["description"], "Someone with an account.");
        assert_eq!(
            properties["fullName"],
            json!({"type": "string", "description": "What others see.", "maxLength": 9})
        );
        assert_eq!(properties["active"], json!({"type": ["boolean", "null"]}));
        assert_eq!(properties["kinds"]["description"], "One of each.");
        assert!(properties["kinds"]["$ref"].as_str().unwrap().ends_with("/KindsPatch"));
    }
}

#[test]
fn a_generic_patch_is_described_by_its_arguments() {
    #[derive(JsonSchema, Patchable)]
    #[patch(schemars)]
    struct Envelope<T> {
        body: T,
    }

    let (merged, whole) =
        (schemars::schema_for!(EnvelopePatch<Extra>), schemars::schema_for!(EnvelopePatch<bool>));
    assert_eq!(merged.as_value()["properties"]["body"], json!({"$ref": "#/$defs/ExtraPatch"}));
    assert_eq!(whole.as_value()["properties"]["body"], json!({"type": "boolean"}));
}

#[test]
fn a_map_keeps_the_rule_for_its_keys() {
    #[derive(
        Clone,
        Debug,
        PartialEq,
        Eq,
        PartialOrd,
        Ord,
        serde::Serialize,
        serde::Deserialize,
        JsonSchema,
    )]
    enum Day {
        Mon,
        Tue,
    }

    #[derive(JsonSchema, Patchable)]
    #[patch(schemars)]
    struct Rota {
        days: BTreeMap<Day, bool>,
        rooms: Option<BTreeMap<u8, bool>>,
    }

    let schema = schemars::schema_for!(RotaPatch).into();
    assert!(accepts(&schema, json!({"days": {"Mon": true, "Tue": null}, "rooms": {"1": null}})));
    for bad in
        [json!({"days": {"Mon": 1}}), json!({"days": {"Sun": true}}), json!({"rooms": {"a": true}})]
    {
        assert!(!accepts(&schema, bad));
    }
}

#[test]
fn an_api_describes_each_generic_patch_by_its_arguments() {
    #[derive(Clone, Debug, ToSchema, Patchable)]
    #[patch(utoipa)]
    struct Envelope<T> {
        body: T,
    }

    #[derive(ToSchema, Patchable)]
    #[patch(utoipa)]
    struct Both {
        merged: Envelope<Extra>,
        whole: Envelope<bool>,
    }

    #[utoipa::path(patch, path = "/", request_body = EnvelopePatch<String>)]
    #[allow(dead_code, reason = "only its description is used")]
    fn update() {}

    #[derive(OpenApi)]
    #[openapi(paths(update), components(schemas(BothPatch)))]
    struct Api;

    let api = json!(Api::openapi());
    let rooted = |mut schema: serde_json::Value| {
        schema["components"] = api["components"].clone();
        schema
    };
    let both = rooted(json!({"$ref": "#/components/schemas/BothPatch"}));
    assert!(accepts(&both, json!({"merged": {"body": {"note": null}}, "whole": {"body": true}})));
    assert!(!accepts(&both, json!({"whole": {"body": {}}})));
    let content = &api["paths"]["/"]["patch"]["requestBody"]["content"];
    let body = rooted(content["application/json"]["schema"].clone());
    assert!(accepts(&body, json!({"body": "a"})) && !accepts(&body, json!({"body": 1})));
}
