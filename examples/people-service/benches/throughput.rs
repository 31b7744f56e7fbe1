//! The service's PATCH route beside a hand-written handler with one fixed statement.
//!
//! `cargo bench -p people-service` uses SQLite in memory, and with `UNSAID_POSTGRES` that too.
//! Requests go straight to the routers, so that no socket hides a difference.

use std::collections::BTreeMap;
use std::time::Instant;

use axum::body::{Body, to_bytes};
use axum::extract::{Path, State};
use axum::http::{Request, StatusCode};
use axum::{Json, Router};
use chrono::NaiveDate;
use people_service::{Address, database, router};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};
use tower::ServiceExt;

const CLIENTS: usize = 8;
const EACH: usize = 100;
const ROUNDS: usize = 61;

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
macro_rules! hand_written {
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
            let row = query.bind(text(it.address)).bind(text(it.labels)).fetch_optional(&pool).await.unwrap();
            let (id, version, name, age, birthday, partner_id, address, labels) = row.ok_or(StatusCode::NOT_FOUND)?;
            let address = address.map(|json| serde_json::from_str(&json).unwrap());
            let labels = labels.map(|json| serde_json::from_str(&json).unwrap());
            Ok(([("etag", format!("\"{version}\""))], Json(Row { id, name, age, birthday, partner_id, address, labels })))
        };
        Router::new().route("/people/{id}", axum::routing::patch(handler)).with_state($pool.clone())
    }};
}

async fn send(app: &Router, method: &str, path: String, body: &'static str) -> axum::body::Bytes {
    let request =
        Request::builder().method(method).uri(path).header("content-type", "application/json");
    let response = app.clone().oneshot(request.body(Body::from(body)).unwrap()).await.unwrap();
    assert!(response.status().is_success(), "{response:?}");
    to_bytes(response.into_body(), usize::MAX).await.unwrap()
}

/// Requests for each second, with each client on a row of its own.
async fn rate(app: &Router, body: &'static str) -> f64 {
    let start = Instant::now();
    let client = |id| {
        let app = app.clone();
        tokio::spawn(async move {
            for _ in 0..EACH {
                send(&app, "PATCH", format!("/people/{id}"), body).await;
            }
        })
    };
    for task in Vec::from_iter((1..=CLIENTS).map(client)) {
        task.await.unwrap();
    }
    (CLIENTS * EACH) as f64 / start.elapsed().as_secs_f64()
}

async fn race(name: &str, apps: [Router; 2]) {
    for _ in 0..CLIENTS {
        send(
            &apps[0],
            "POST",
            "/people".into(),
            r#"{"name":"Ada","address":{"street":"s"},"labels":{"a":"1"}}"#,
        )
        .await;
    }
    for (kind, body) in [
        ("columns", r#"{"name":"Ada Lovelace","age":36,"birthday":null}"#),
        ("JSON columns", r#"{"address":{"city":"London"},"labels":{"b":"2","c":null}}"#),
    ] {
        let answer = |app| send(app, "PATCH", "/people/1".into(), body);
        assert_eq!(answer(&apps[0]).await, answer(&apps[1]).await);
        let mut rates = [Vec::new(), Vec::new()];
        for turn in (0..ROUNDS).flat_map(|round| [round % 2, 1 - round % 2]) {
            rates[turn].push(rate(&apps[turn], body).await);
        }
        let [own, other] =
            rates.map(|mut rates| *rates.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
        println!("| {name} | {kind} | {own:.0} | {other:.0} | {:.2}× |", own / other);
    }
}

#[tokio::main]
async fn main() {
    println!(
        "| Database | Patch | unsaid, per second | Hand-written | Ratio |\n| --- | --- | --- | --- | --- |"
    );
    let pool = database::sqlite("sqlite::memory:").await.unwrap();
    let other = hand_written!(
        pool,
        sqlx::Sqlite,
        "json_patch(coalesce(address, '{}'), $9)",
        "json_patch(coalesce(labels, '{}'), $10)"
    );
    race("SQLite", [router(pool), other]).await;
    if std::env::var_os("UNSAID_POSTGRES").is_some() {
        let pool = database::postgres(&unsaid_testkit::fresh_postgres()).await.unwrap();
        let other = hand_written!(
            pool,
            sqlx::Postgres,
            "jsonb_strip_nulls(coalesce(address, '{}') || $9::jsonb)",
            "jsonb_strip_nulls(coalesce(labels, '{}') || $10::jsonb)"
        );
        race("PostgreSQL", [router(pool), other]).await;
    }
}
