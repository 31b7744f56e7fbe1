//! What a write asks of the record that it meets.

use alloc::vec;
use alloc::vec::Vec;

use crate::{Error, ErrorKind};

/// What has to hold for a write to go ahead, as HTTP's `If-Match` says it.
///
/// `unsaid-axum` reads one from a request, and `unsaid-sqlx` makes it a part of the `UPDATE`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precondition {
    /// Nothing.
    #[default]
    None,
    /// The record is there already, with any version.
    Exists,
    /// The record has one of these versions.
    Versions(Vec<i64>),
}

impl Precondition {
    /// An error of the kind [`Stale`](ErrorKind::Stale), unless it holds for a record that exists.
    /// `version` is `None` if the record has none.
    pub fn check(&self, version: Option<i64>) -> Result<(), Error> {
        match self {
            Self::Versions(wanted) if !version.is_some_and(|it| wanted.contains(&it)) => {
                Err(stale())
            }
            _ => Ok(()),
        }
    }
}

impl From<i64> for Precondition {
    fn from(version: i64) -> Self {
        Self::Versions(vec![version])
    }
}

/// The error for a precondition that does not hold.
pub fn stale() -> Error {
    let message = "the record does not have the version that was asked for; read it again, and \
                   give its version or `ETag` just as it came";
    Error::new(ErrorKind::Stale, message)
}
