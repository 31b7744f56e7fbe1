use schemars::JsonSchema;
use serde_json::json;
use unsaid::Patchable;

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
