//! The record. Its patch, rules, columns and schemas all come from this one definition.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};
use garde::Validate;
use serde::{Deserialize, Serialize};
use unsaid::Patchable;
use unsaid_sqlx::Table;
use utoipa::ToSchema;

/// Someone whom the service knows.
#[derive(Debug, Serialize, Patchable, Table, ToSchema, Validate)]
#[patch(garde, utoipa)]
#[garde(allow_unvalidated)]
#[table(name = "people")]
pub struct Person {
    #[patch(key)]
    id: i64,
    #[serde(skip)]
    #[table(version)]
    pub(crate) version: i64,
    #[garde(length(chars, max = 100))]
    #[schema(max_length = 100)]
    name: String,
    #[garde(range(min = 0))]
    #[schema(minimum = 0)]
    age: Option<i32>,
    #[garde(inner(custom(has_plain_year)))]
    birthday: Option<NaiveDate>,
    partner_id: Option<i64>,
    #[table(json)]
    address: Option<Address>,
    #[table(json)]
    labels: Option<BTreeMap<String, String>>,
}

/// Where someone lives.
#[derive(Debug, Serialize, Deserialize, Patchable, ToSchema)]
#[patch(utoipa)]
pub struct Address {
    street: String,
    city: Option<String>,
    zip: Option<String>,
}

impl Person {
    pub(crate) fn location(&self) -> String {
        format!("/people/{}", self.id)
    }
}

fn has_plain_year(date: &NaiveDate, _: &()) -> garde::Result {
    if (1..=9999).contains(&date.year()) {
        Ok(())
    } else {
        Err(garde::Error::new("the year is not from 1 to 9999"))
    }
}
