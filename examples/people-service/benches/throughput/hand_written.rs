//! The rival: a PATCH handler with one fixed statement, serde_json and no unsaid.

use std::collections::BTreeMap;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::{Json, Router};
use chrono::NaiveDate;
use people_service::Address;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

#[derive(Deserialize)]
struct Changes {
    name: Option<String>,
    #[serde(default, deserialize_with = "sent")]
    age: Option<Option<i32>>,
    #[serde(default, deserialize_with = "sent")]
    birthday: Option<Option<NaiveDate>>,
    #[serde(default, deserialize_with = "sent")]
    partner_id: Option<Option<i64>>,
    address: Option<Map<String, Value>>,
    labels: Option<Map<String, Value>>,
}

fn sent<'de, T: Deserialize<'de>, D: Deserializer<'de>>(json: D) -> Result<Option<T>, D::Error> {
    T::deserialize(json).map(Some)
}

#[derive(Serialize)]
struct Row {
    id: i64,
    name: String,
    age: Option<i32>,
    birthday: Option<NaiveDate>,
    partner_id: Option<i64>,
    address: Option<Address>,
    labels: Option<BTreeMap<String, String>>,
}

type Columns =
    (i64, i64, String, Option<i32>, Option<NaiveDate>, Option<i64>, Option<String>, Option<String>);

/// The literals are the SQL that patches each JSON column.
macro_rules! router {
    ($pool:expr, $db:ty, $address:literal, $labels:literal) => {{
        let handler = async |State::<sqlx::Pool<$db>>(pool), Path::<i64>(id), Json::<Changes>(it)| {
            if it.name.as_ref().is_some_and(|name| name.chars().count() > 100) || it.age.flatten().is_some_and(|age| age < 0) {
                return Err(StatusCode::UNPROCESSABLE_ENTITY);
            }
            let sql = concat!(
                "UPDATE people SET version = version + 1, name = coalesce($2, name), \
                 age = CASE WHEN $3 THEN $4 ELSE age END, birthday = CASE WHEN $5 THEN $6 ELSE birthday END, \
                 partner_id = CASE WHEN $7 THEN $8 ELSE partner_id END, \
                 address = CASE WHEN $9 IS NULL THEN address ELSE ", $address, " END, \
                 labels = CASE WHEN $10 IS NULL THEN labels ELSE ", $labels, " END WHERE id = $1 \
                 RETURNING id, version, name, age, birthday, partner_id, CAST(address AS TEXT), CAST(labels AS TEXT)"
            );
            let text = |json: Option<Map<String, Value>>| json.map(|json| Value::Object(json).to_string());
            let query = sqlx::query_as::<_, Columns>(sql).bind(id).bind(it.name);
            let query = query.bind(it.age.is_some()).bind(it.age.flatten());
            let query = query.bind(it.birthday.is_some()).bind(it.birthday.flatten());
            let query = query.bind(it.partner_id.is_some()).bind(it.partner_id.flatten());
            // `fetch_optional` would answer before SQLite has committed.
            let row = query.bind(text(it.address)).bind(text(it.labels)).fetch_all(&pool).await.unwrap().pop();
            let (id, version, name, age, birthday, partner_id, address, labels) = row.ok_or(StatusCode::NOT_FOUND)?;
            let address = address.map(|json| serde_json::from_str(&json).unwrap());
            let labels = labels.map(|json| serde_json::from_str(&json).unwrap());
            Ok(([("etag", format!("\"{version}\""))], Json(Row { id, name, age, birthday, partner_id, address, labels })))
        };
        Router::new().route("/people/{id}", axum::routing::patch(handler)).with_state($pool.clone())
    }};
}

pub(crate) fn sqlite(pool: &sqlx::SqlitePool) -> Router {
    router!(
        pool,
        sqlx::Sqlite,
        "json_patch(coalesce(address, '{}'), $9)",
        "json_patch(coalesce(labels, '{}'), $10)"
    )
}

pub(crate) fn postgres(pool: &sqlx::PgPool) -> Router {
    router!(
        pool,
        sqlx::Postgres,
        "jsonb_strip_nulls(coalesce(address, '{}') || $9::jsonb)",
        "jsonb_strip_nulls(coalesce(labels, '{}') || $10::jsonb)"
    )
}
