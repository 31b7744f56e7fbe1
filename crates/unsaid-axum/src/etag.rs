//! `ETag` and `If-Match` (RFC 9110), for records that have a version.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::HeaderValue;
use axum::http::header::{ETAG, IF_MATCH};
use axum::http::request::Parts;
use axum::response::{IntoResponseParts, ResponseParts};
use unsaid::Precondition;

/// The `ETag` header of a record's version: a strong tag, such as `"7"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ETag(pub i64);

impl IntoResponseParts for ETag {
    type Error = Infallible;

    fn into_response_parts(self, mut parts: ResponseParts) -> Result<ResponseParts, Infallible> {
        let tag = HeaderValue::try_from(format!("\"{}\"", self.0))
            .expect("digits and quotes fit a header");
        parts.headers_mut().insert(ETAG, tag);
        Ok(parts)
    }
}

/// The `If-Match` header. A weak or malformed tag, or one that no [`ETag`] spells, matches no version.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IfMatch(pub Precondition);

impl<S: Send + Sync> FromRequestParts<S> for IfMatch {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let lines = Vec::from_iter(
            parts.headers.get_all(IF_MATCH).iter().map(|line| line.as_bytes().trim_ascii()),
        );
        Ok(Self(match lines[..] {
            [] => Precondition::None,
            [b"*"] => Precondition::Exists,
            _ => {
                let each: Option<Vec<_>> = lines.into_iter().map(versions).collect();
                Precondition::Versions(each.unwrap_or_default().concat())
            }
        }))
    }
}

/// The versions in a list of tags, or `None` if it is malformed. A tag may hold a comma.
fn versions(mut list: &[u8]) -> Option<Vec<i64>> {
    let mut versions = Vec::new();
    loop {
        while let [b',' | b' ' | b'\t', rest @ ..] = list {
            list = rest;
        }
        if list.is_empty() {
            return Some(versions);
        }
        let inside = list.strip_prefix(b"W/").unwrap_or(list).strip_prefix(b"\"")?;
        let (tag, rest) = inside.split_at(inside.iter().position(|&byte| byte == b'"')?);
        let version = str::from_utf8(tag)
            .ok()
            .and_then(|tag| tag.parse().ok().filter(|it: &i64| it.to_string() == tag));
        versions.extend(version.filter(|_| list[0] == b'"'));
        list = Some(rest[1..].trim_ascii_start()).filter(|rest| matches!(rest, [] | [b',', ..]))?;
    }
}
