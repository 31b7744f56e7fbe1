//! The schemas of the kinds and of derived patches, from schemars and from utoipa.

mod agreement;
mod kinds;
mod patches;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use unsaid::{Field, Nullable, Omittable, Patchable};
use utoipa::ToSchema;

/// One member of each kind.
#[unsaid::fields]
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema, ToSchema, Patchable)]
#[patch(schemars, utoipa)]
#[serde(deny_unknown_fields)]
struct Kinds {
    plain: bool,
    nullable: Nullable<bool>,
    omittable: Omittable<bool>,
    /// A short text.
    #[schemars(length(min = 1))]
    #[schema(min_length = 1)]
    #[serde(default)]
    field: Field<String>,
    colours: Omittable<Vec<Nullable<Colour>>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema, ToSchema, Patchable)]
enum Colour {
    Red,
}

/// Someone with an account.
#[unsaid::fields]
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema, ToSchema, Patchable)]
#[patch(schemars, utoipa)]
#[serde(rename_all = "camelCase")]
struct User {
    #[patch(key)]
    id: Option<u32>,
    #[patch(read_only)]
    created: u32,
    /// What others see.
    #[schemars(length(max = 9))]
    #[schema(max_length = 9)]
    full_name: String,
    #[serde(default)]
    active: bool,
    colour: Option<Colour>,
    /// One of each.
    kinds: Kinds,
    labels: BTreeMap<String, bool>,
    by_name: Option<BTreeMap<String, Kinds>>,
    #[schema(no_recursion)]
    partner: Field<Box<User>>,
    any: Value,
    #[serde(flatten)]
    extra: Extra,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema, ToSchema, Patchable)]
#[patch(schemars, utoipa)]
struct Extra {
    note: Option<String>,
}

/// The type's schema from each crate, with what it refers to.
fn schemas<T: JsonSchema + ToSchema>() -> [Value; 2] {
    let mut named = vec![(T::name().into(), T::schema())];
    T::schemas(&mut named);
    let mut openapi = json!(T::schema());
    openapi["components"] = json!({"schemas": BTreeMap::from_iter(named)});
    [schemars::schema_for!(T).into(), openapi]
}

fn accepts(schema: &Value, document: Value) -> bool {
    jsonschema::draft202012::is_valid(schema, &document)
}
