//! Turns a patch into an `UPDATE` of just the columns that were sent, for SQLite and PostgreSQL
//! (features `sqlite` and `postgres`).
//!
//! ```no_run
//! # #[cfg(feature = "sqlite")]
//! # async fn example(pool: &sqlx::SqlitePool) -> Result<(), unsaid::Error> {
//! use unsaid::{Field, Patchable};
//! use unsaid_sqlx::{Table, Write};
//!
//! #[derive(Patchable, Table)]
//! #[table(name = "users")]
//! struct User {
//!     #[patch(key)]
//!     id: i64,
//!     name: String,
//!     email: Option<String>,
//! }
//!
//! let patch = UserPatch::default().with_email(Field::Null);
//! let user = Write::update(7, patch).run(pool).await?.into_row()?;
//! assert_eq!(user.email, None);
//! # Ok(())
//! # }
//! ```
//!
//! Each call takes a pool, a connection or a transaction. Every value is bound, and every name comes
//! from the type.

#[allow(missing_docs, reason = "the derive's expansion uses it")]
mod backend;
mod failure;
mod json;
#[allow(missing_docs, reason = "the derive's expansion uses it")]
mod layout;
mod outcome;
mod query;
mod read;
#[allow(missing_docs, reason = "the derive's expansion uses it")]
mod row;
#[allow(missing_docs, reason = "the derive's expansion uses it")]
mod statement;
mod write;

use unsaid::__private::Selection;
use unsaid::{Error, Upsert};
/// Maps a `Patchable` struct to a table. It needs a `#[patch(key)]` member.
///
/// | Option | Place | Meaning |
/// | --- | --- | --- |
/// | `#[table(name = "people")]` | type | the table; `schema = "…"` may go with it |
/// | `#[table(column = "full_name")]` | member | its column, if that is not its name in Rust |
/// | `#[table(json)]` | member | the column holds JSON, which a patch merges into |
/// | `#[table(version)]` | member | an integer that each update raises by one |
pub use unsaid_derive::Table;

pub use self::backend::Backend;
pub use self::failure::explain;
pub use self::outcome::Outcome;
pub use self::read::{View, find, select};
pub use self::write::Write;

type Result<T, E = Error> = std::result::Result<T, E>;

/// A record that is a row of a table in `DB`. Derive it: it cannot be written by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no table of `{DB}`",
    note = "derive `unsaid_sqlx::Table`, and give each member a type that sqlx can store or `#[table(json)]`"
)]
// With `Upsert` as a supertrait, a bound on this trait would hide the record's patch type.
pub trait Table<DB: Backend>: Sized {
    #[doc(hidden)]
    const LAYOUT: &'static layout::Layout;
    #[doc(hidden)]
    fn bind_key(key: &Self::Key, statement: &mut statement::Statement<'_, DB>)
    where
        Self: Upsert;
    #[doc(hidden)]
    fn assign(patch: &Self::Patch, statement: &mut statement::Statement<'_, DB>)
    where
        Self: Upsert;
    #[doc(hidden)]
    fn read(row: &row::Row<DB>) -> Result<Self>;
    #[doc(hidden)]
    fn read_view(row: &row::Row<DB>, selection: &Selection) -> Result<Self::Patch>
    where
        Self: Upsert;
}

/// What the derive's expansion needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::backend::Native;
    pub use crate::layout::{Column, Layout};
    pub use crate::row::Row;
    pub use crate::statement::Statement;
}
