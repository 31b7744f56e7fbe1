//! The extractors and responses, through a router.

mod bodies;
mod preconditions;
mod responses;

use std::collections::BTreeMap;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::DefaultBodyLimit;
use axum::http::response::Parts;
use axum::http::{Request, request};
use axum::routing::{get, patch};
use garde::Validate;
use serde::{Deserialize, Serialize};
use tower::ServiceExt;
use unsaid::{Field, Patchable, Value};
use unsaid_axum::{CheckedPatch, ETag, Fields, IfMatch, Json, Key, MergePatch, Rejection};

#[derive(Serialize, Deserialize, Patchable, Validate)]
#[patch(garde)]
#[garde(allow_unvalidated)]
struct User {
    #[patch(read_only)]
    karma: u8,
    #[garde(length(max = 3))]
    name: String,
    age: Field<u8>,
    home: Option<Home>,
    homes: Vec<Home>,
    sizes: BTreeMap<String, u8>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(deny_unknown_fields)]
struct Home {
    street: String,
    city: Option<String>,
}

async fn show(
    Key(_): Key<u8>,
    IfMatch(precondition): IfMatch,
    fields: Fields<User>,
) -> Result<(ETag, Json<UserPatch>), Rejection> {
    let user: User =
        unsaid::from_str(r#"{"karma":1,"name":"a","home":{"street":"s"},"homes":[],"sizes":{}}"#)?;
    precondition.check(Some(7))?;
    Ok((ETag(7), Json(user.select(fields.pointers())?)))
}

async fn send(request: request::Builder, body: impl Into<Body>) -> (Parts, Value) {
    let app = Router::new()
        .route("/", patch(async |MergePatch::<UserPatch>(patch)| Json(patch)))
        .route("/checked", patch(async |CheckedPatch::<UserPatch>(patch)| Json(patch)))
        .route("/users/{id}", get(show))
        .layer(DefaultBodyLimit::max(100_000));
    let (parts, body) = app.oneshot(request.body(body.into()).unwrap()).await.unwrap().into_parts();
    let json = Value::parse(to_bytes(body, usize::MAX).await.unwrap()).unwrap();
    if !parts.status.is_success() {
        assert_eq!(parts.headers["content-type"], "application/problem+json");
        assert_eq!(json["status"].get::<u16>().unwrap(), parts.status.as_u16());
    }
    (parts, json)
}

/// The status, and the pointers of its problems.
async fn refusal(path: &str, body: impl Into<Body>) -> (u16, String) {
    let (parts, json) =
        send(Request::patch(path).header("content-type", "application/json"), body).await;
    let errors = json["errors"].as_array().unwrap_or_default().iter();
    (
        parts.status.as_u16(),
        Vec::from_iter(errors.map(|it| it["pointer"].as_str().unwrap())).join(" "),
    )
}
