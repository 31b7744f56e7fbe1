//! Tells what the database refused from what went wrong with it.

use sqlx::error::ErrorKind as Violation;
use unsaid::{Error, ErrorKind};

use crate::Backend;
use crate::layout::Layout;

/// The database's own words go into the source, and only there, since a message may be shown to a
/// client.
pub(crate) fn explain<DB: Backend>(layout: &Layout, error: sqlx::Error) -> Error {
    let Some(cause) = error.as_database_error() else { return broken(error) };
    // The classes of SQLSTATE for a value that is out of range, and for one that is too large.
    let is_unfit = || {
        cause.code().is_some_and(|code| {
            code.len() == 5 && (code.starts_with("22") || code.starts_with("54"))
        })
    };
    let (kind, message) = match cause.kind() {
        Violation::NotNullViolation => {
            (ErrorKind::Missing, "this member is required; send a value for it")
        }
        Violation::UniqueViolation | Violation::ExclusionViolation => {
            (ErrorKind::Conflict, "another record has this value already; choose another")
        }
        Violation::ForeignKeyViolation => {
            (ErrorKind::Invalid, "a value refers to a record that does not exist; check it")
        }
        Violation::CheckViolation => {
            (ErrorKind::Invalid, "a value breaks a rule of the table; send another")
        }
        _ if is_unfit() => (ErrorKind::Invalid, "a value does not fit its column; send another"),
        _ => return broken(error),
    };
    let column = layout
        .columns
        .iter()
        .find(|column| Some(column.name) == DB::column(cause) && !column.wire.is_empty());
    column
        .iter()
        .fold(Error::new(kind, message), |error, column| error.within(column.wire))
        .caused_by(error)
}

pub(crate) fn broken(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
    let cause = cause.into();
    Error::new(ErrorKind::Database, &cause).caused_by(cause)
}
