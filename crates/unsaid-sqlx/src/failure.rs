//! Sorts a database's errors into refusals, which a client can mend, and failures of the server.

use std::error::Error as _;

use sqlx::error::DatabaseError;
use unsaid::{Error, ErrorKind};

use crate::Backend;
use crate::dialect::Refusal;
use crate::layout::{Layout, Placed};

pub(crate) const REQUIRED: &str = "this member is required; send a value for it";

/// Converts an error from sqlx into an [`unsaid::Error`], as a [`Write`](crate::Write) would.
///
/// Use it for statements of your own, and for `begin` and `commit`.
///
/// A broken constraint gets a kind, such as [`Conflict`](ErrorKind::Conflict), and a message that
/// is safe to show to a client. The database's own message is kept only in the error's source. A
/// clash with another transaction has the kind [`Busy`](ErrorKind::Busy). Anything else has the
/// kind [`Database`](ErrorKind::Database).
///
/// # Example
///
/// ```
/// # #[cfg(not(feature = "sqlite"))] fn main() {}
/// # #[cfg(feature = "sqlite")] #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// use unsaid::ErrorKind;
/// use unsaid_sqlx::explain;
/// # let pool = sqlx::SqlitePool::connect("sqlite::memory:").await?;
/// # let setup = "CREATE TABLE tags (name TEXT UNIQUE);
/// #     INSERT INTO tags VALUES ('rust')";
/// # sqlx::raw_sql(setup).execute(&pool).await?;
///
/// // The column is unique, and has this value already.
/// let insert = sqlx::query("INSERT INTO tags VALUES ('rust')");
/// let error = insert.execute(&pool).await.map_err(explain).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Conflict);
/// # Ok(()) }
/// ```
#[doc(alias("unique violation", "constraint"))]
pub fn explain(error: sqlx::Error) -> Error {
    let Some(refusal) = error.as_database_error().and_then(Refusal::of) else {
        return broken(error);
    };
    let (kind, message) = match refusal {
        Refusal::NotNull => {
            (ErrorKind::Missing, "a value is required here, and the table allows no null; send one")
        }
        Refusal::Taken => {
            (ErrorKind::Conflict, "another record has this value already; choose another")
        }
        Refusal::Dangling => {
            (ErrorKind::Invalid, "a value refers to a record that does not exist; check it")
        }
        Refusal::BrokenRule => {
            (ErrorKind::Invalid, "a value breaks a rule of the table; send another")
        }
        Refusal::Unfit => (ErrorKind::Invalid, "a value does not fit its column; send another"),
        Refusal::Forbidden => return forbidden().caused_by(error),
        Refusal::Contended | Refusal::GivenUp => (
            ErrorKind::Busy,
            "the transaction could not go on, and nothing was written; a retry of it may help",
        ),
    };
    Error::new(kind, message).caused_by(error)
}

pub(crate) fn forbidden() -> Error {
    let message =
        "the table does not allow this change to this record; ask for the right to make it";
    Error::new(ErrorKind::Forbidden, message)
}

/// The database's own error, if `error` was made from one.
pub(crate) fn cause(error: &Error) -> Option<&dyn DatabaseError> {
    let mut sources = std::iter::successors(error.source(), |&error| error.source());
    sources.find_map(|error| error.downcast_ref::<sqlx::Error>())?.as_database_error()
}

pub(crate) fn is_contended(error: &Error) -> bool {
    cause(error).and_then(Refusal::of) == Some(Refusal::Contended)
}

/// Whether `error` says that another row has the key.
pub(crate) fn is_key_taken<DB: Backend>(layout: &Layout, error: &Error) -> bool {
    let Some(cause) = cause(error).filter(|_| error.kind() == ErrorKind::Conflict) else {
        return false;
    };
    let is_own = |name: &&str| {
        layout.columns.iter().any(|it| it.name == *name && (it.is_key || it.is_scope))
    };
    match &DB::columns(cause)[..] {
        [] => DB::is_about_primary_key(cause),
        names => names.iter().all(is_own),
    }
}

/// The columns that may be to blame if the database refuses a statement and names none.
#[derive(Default)]
pub(crate) struct Suspects {
    /// Those that the statement makes NULL, or leaves to their defaults.
    pub(crate) nulls: Vec<usize>,
    /// The one that an update assigns, if it assigns no other.
    pub(crate) only: Option<usize>,
}

/// Like [`explain`], with the pointer of the member where that can be told.
pub(crate) fn locate<DB: Backend>(
    layout: &Layout,
    suspects: &Suspects,
    error: sqlx::Error,
) -> Error {
    let cause = error.as_database_error();
    let refusal = cause.and_then(Refusal::of);
    let is_null = refusal == Some(Refusal::NotNull);
    let is_about_value = matches!(
        refusal,
        Some(Refusal::Taken | Refusal::Dangling | Refusal::BrokenRule | Refusal::Unfit)
    );
    let names = cause.map(DB::columns).unwrap_or_default();
    let names_column = layout.columns.iter().any(|column| names.contains(&column.name));
    let is_suspect = |(at, column): &(usize, &Placed)| match names[..] {
        // A domain names no column.
        [] if is_null => column.is_sent && suspects.nulls.contains(at),
        // Nor does a check, a foreign key, or an index on an expression.
        _ if is_about_value && !names_column => column.is_sent && suspects.only == Some(*at),
        _ => names.contains(&column.name) && (column.is_sent || (column.is_key && !is_null)),
    };
    match Vec::from_iter(layout.columns.iter().enumerate().filter(is_suspect))[..] {
        // No patch could have given that column a value.
        [] if is_null => broken(error),
        [(_, column)] => match explain(error) {
            error if error.kind() == ErrorKind::Database => error,
            error => column.place(error),
        },
        _ => explain(error),
    }
}

pub(crate) fn broken(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
    let cause = cause.into();
    Error::new(ErrorKind::Database, &cause).caused_by(cause)
}

/// A fault of the table or its use that this crate found itself, so that there is no source.
pub(crate) fn fault(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Database, message)
}
