//! JSON Schemas of the kinds and of derived patches.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

use crate::schema::{Dialect, Object, Others};
use crate::{Field, Nullable, Omittable};

macro_rules! kinds {
    ($($kind:ident: $like:ty, $is_optional:literal;)+) => {$(
        impl<T: JsonSchema> JsonSchema for $kind<T> {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                format!("{}_{}", stringify!($kind), T::schema_name()).into()
            }

            fn schema_id() -> Cow<'static, str> {
                format!("unsaid::{}<{}>", stringify!($kind), T::schema_id()).into()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                generator.subschema_for::<$like>()
            }

            // These two are how schemars' derive tells an `Option`. It has no public way to.
            fn _schemars_private_is_option() -> bool {
                $is_optional
            }

            fn _schemars_private_non_optional_json_schema(generator: &mut SchemaGenerator) -> Schema {
                T::_schemars_private_non_optional_json_schema(generator)
            }
        }
    )+};
}

kinds! {
    Field: Option<T>, true;
    Omittable: T, true;
    Nullable: Option<T>, false;
}

pub struct Schemars;

fn is_null(schema: &Value) -> bool {
    schema["type"] == "null"
}

/// The schema without its null branch, if it is a choice of null and one other.
fn without_branch(mut schema: Map<String, Value>) -> Map<String, Value> {
    if let Some(Value::Array(branches)) = schema.get_mut("anyOf") {
        branches.retain(|branch| !is_null(branch));
        if let [Value::Object(only)] = &mut branches[..] {
            let mut only = core::mem::take(only);
            schema.remove("anyOf");
            only.extend(schema);
            return only;
        }
    }
    schema
}

/// The keywords of a schema that may allow null, and may be a reference.
fn resolved(schema: &Schema, generator: &SchemaGenerator) -> Option<Map<String, Value>> {
    let schema = without_branch(schema.as_object()?.clone());
    match schema.get("$ref").and_then(Value::as_str).and_then(|it| it.rsplit_once('/')) {
        Some((_, name)) => generator.definitions().get(name)?.as_object().cloned(),
        None => Some(schema),
    }
}

impl Dialect for Schemars {
    type Schema = Schema;
    type Definitions = SchemaGenerator;

    fn any() -> Schema {
        Schema::default()
    }

    fn object(Object { properties, others }: Object<Schema>) -> Schema {
        let mut schema = json_schema!({"type": "object"});
        if !properties.is_empty() {
            schema.insert("properties".into(), properties.into_iter().collect());
        }
        match others {
            Others::Ignored => None,
            Others::Refused => schema.insert("additionalProperties".into(), false.into()),
            Others::Held(values) => schema.insert("additionalProperties".into(), values.into()),
        };
        schema
    }

    fn property(record: &Schema, name: &str) -> Option<Schema> {
        let mut property = Schema::try_from(record.get("properties")?.get(name)?.clone()).ok()?;
        property.remove("default");
        Some(property)
    }

    fn values(map: &Schema, generator: &SchemaGenerator) -> Option<Schema> {
        let map = resolved(map, generator)?;
        let first = |keyword| map.get(keyword)?.as_object()?.values().next();
        let others = map.get("additionalProperties").or(map.get("unevaluatedProperties"));
        let values = match others {
            // The keys are an enum's variants, each listed as a property.
            Some(Value::Bool(false)) => first("properties"),
            others => others,
        };
        first("patternProperties").or(values)?.clone().try_into().ok()
    }

    fn with_keys(mut patch: Schema, map: &Schema, generator: &SchemaGenerator) -> Schema {
        let map = resolved(map, generator).unwrap_or_default();
        if map.get("additionalProperties") == Some(&Value::Bool(false)) {
            let keys = |keyword| {
                map.get(keyword).and_then(Value::as_object).into_iter().flat_map(Map::keys)
            };
            let names = Vec::from_iter(keys("properties"));
            let mut choices =
                Vec::from_iter(keys("patternProperties").map(|it| json!({"pattern": it})));
            choices.extend((!names.is_empty()).then(|| json!({"enum": names})));
            let rule = match &choices[..] {
                [] => false.into(),
                [only] => only.clone(),
                _ => json!({"anyOf": choices}),
            };
            patch.insert("propertyNames".into(), rule);
        }
        patch
    }

    fn with_null(mut schema: Schema, is_allowed: bool) -> Schema {
        let mut schema = without_branch(core::mem::take(schema.ensure_object()));
        if ["$ref", "allOf", "anyOf", "oneOf", "const"].iter().any(|key| schema.contains_key(*key))
        {
            if is_allowed {
                let description =
                    schema.remove("description").map(|text| ("description".into(), text));
                let branches = ("anyOf".into(), json!([schema, {"type": "null"}]));
                schema = description.into_iter().chain([branches]).collect();
            }
            return schema.into();
        }
        if let Some(Value::Array(values)) = schema.get_mut("enum") {
            values.retain(|value| !value.is_null());
            values.extend(is_allowed.then_some(Value::Null));
        }
        if let Some(types) = schema.get_mut("type") {
            let mut all = types.as_array().cloned().unwrap_or_else(|| Vec::from([types.take()]));
            all.retain(|name| name != "null");
            all.extend(is_allowed.then(|| "null".into()));
            *types = <[Value; 1]>::try_from(all).map_or_else(Value::Array, |[one]| one);
        } else if !is_allowed {
            schema.entry("not").or_insert(json!({"type": "null"}));
        }
        schema.into()
    }

    fn description(schema: &Schema) -> Option<String> {
        schema.get("description")?.as_str().map(String::from)
    }

    fn described(mut schema: Schema, description: String) -> Schema {
        schema.insert("description".into(), description.into());
        schema
    }
}
