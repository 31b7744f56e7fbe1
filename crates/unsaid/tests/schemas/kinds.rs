use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::{Deserialize, Serialize};
use serde_json::json;
use unsaid::{Field, Nullable, Omittable};
use utoipa::{IntoParams, PartialSchema, ToSchema};

use crate::{Kinds, schemas};

#[test]
fn each_kind_is_required_and_nullable_as_it_reads() {
    let written = SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<Kinds>();
    for schema in schemas::<Kinds>().into_iter().chain([written.into()]) {
        assert_eq!(schema["required"], json!(["plain", "nullable"]));
        let properties = &schema["properties"];
        assert_eq!(properties["plain"], json!({"type": "boolean"}));
        assert_eq!(properties["nullable"], json!({"type": ["boolean", "null"]}));
        assert_eq!(properties["omittable"], json!({"type": "boolean"}));
        let field =
            json!({"type": ["string", "null"], "description": "A short text.", "minLength": 1});
        assert_eq!(properties["field"], field);
    }
}

#[test]
fn schemars_needs_no_attribute_and_sees_through_aliases() {
    type Maybe = Field<u8>;

    #[derive(JsonSchema)]
    #[expect(dead_code, reason = "only its schema is used")]
    struct Bare {
        a: Maybe,
        b: Box<Omittable<u8>>,
        c: Nullable<u8>,
        d: unsaid::Value,
    }

    assert_eq!(schemars::schema_for!(Bare).get("required"), Some(&json!(["c"])));
}

#[test]
fn a_default_of_the_whole_type_adds_no_null_default() {
    #[unsaid::fields]
    #[derive(Default, Serialize, Deserialize, JsonSchema, ToSchema)]
    #[serde(default)]
    struct Defaulted {
        a: Field<bool>,
    }

    for schema in schemas::<Defaulted>() {
        assert_eq!(schema["properties"]["a"], json!({"type": ["boolean", "null"]}));
    }
}

#[test]
fn a_value_type_and_query_parameters_keep_the_kind() {
    #[unsaid::fields]
    #[derive(Deserialize, ToSchema, IntoParams)]
    #[into_params(parameter_in = Query)]
    #[expect(dead_code, reason = "only its schema is used")]
    struct Query {
        #[schema(value_type = String)]
        #[param(value_type = String)]
        day: Field<std::net::Ipv4Addr>,
    }

    assert_eq!(
        json!(Query::schema()),
        json!({"type": "object", "properties": {"day": {"type": ["string", "null"]}}})
    );
    assert_eq!(json!(Query::into_params(|| None))[0]["required"], false);
}

#[test]
fn a_stand_in_type_keeps_the_kind() {
    use jiff::civil::Date;

    #[unsaid::fields]
    #[derive(serde::Deserialize, schemars::JsonSchema, utoipa::ToSchema)]
    #[allow(dead_code, reason = "only the schema is used")]
    struct Dates {
        #[schemars(with = "String")]
        #[schema(value_type = String)]
        field: unsaid::Field<Date>,
        #[schemars(with = "String")]
        #[schema(value_type = String)]
        nullable: unsaid::Nullable<Date>,
        #[schemars(schema_with = "String::json_schema")]
        #[schema(value_type = String)]
        omittable: unsaid::Omittable<Date>,
    }

    for schema in schemas::<Dates>() {
        let nullable = json!({"type": ["string", "null"]});
        let expected =
            json!({"field": nullable, "nullable": nullable, "omittable": {"type": "string"}});
        assert_eq!((&schema["properties"], &schema["required"]), (&expected, &json!(["nullable"])));
    }
}

#[test]
fn a_default_for_the_type_makes_a_nullable_optional() {
    #[unsaid::fields]
    #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema, utoipa::ToSchema)]
    #[serde(default)]
    struct Limit {
        most: unsaid::Nullable<u8>,
    }

    impl Default for Limit {
        fn default() -> Self {
            Self { most: unsaid::Nullable::Value(9) }
        }
    }

    for schema in schemas::<Limit>() {
        assert_eq!(schema.get("required"), None);
    }
}
