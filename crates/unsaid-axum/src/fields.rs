//! The extractor of a partial view.

use std::fmt;
use std::marker::PhantomData;

use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use unsaid::Compare;

use crate::Rejection;

/// The members of a `T` that `?fields=name,address/city` asks for, or with no such parameter all.
///
/// A name that is no member of `T` is refused with 400.
pub struct Fields<T> {
    pointers: Vec<String>,
    record: PhantomData<fn() -> T>,
}

impl<T> Fields<T> {
    /// The JSON Pointers, for `Patchable::select` or `unsaid_sqlx::select`.
    pub fn pointers(&self) -> &[String] {
        &self.pointers
    }
}

impl<T: Compare, S: Send + Sync> FromRequestParts<S> for Fields<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        let query = form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes());
        let mut pointers = Vec::new();
        for (_, list) in query.filter(|(name, _)| name == "fields") {
            pointers.extend(
                list.split(',').map(|name| format!("/{}", name.strip_prefix('/').unwrap_or(name))),
            );
        }
        if pointers.is_empty() {
            pointers.push(String::new());
        }
        T::selection(&pointers)
            .map_err(|error| Rejection::with_status(StatusCode::BAD_REQUEST, error))?;
        Ok(Self { pointers, record: PhantomData })
    }
}

impl<T> Clone for Fields<T> {
    fn clone(&self) -> Self {
        Self { pointers: self.pointers.clone(), record: PhantomData }
    }
}

impl<T> fmt::Debug for Fields<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fields").field(&self.pointers).finish()
    }
}
