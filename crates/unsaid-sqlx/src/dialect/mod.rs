//! What differs between the databases: how SQL is spelled, how transactions behave, what a column
//! does to a value, and what an error means. No other module knows a database by name.
//!
//! Most of it is in the trait [`Dialect`]. The error codes are not: [`Refusal::of`] asks each
//! database's `refusal` function in turn, because `explain` is not told which one an error came
//! from. Other modules also assume that a database has `RETURNING`, `INSERT … DEFAULT VALUES`, and
//! numbered placeholders such as `$1` that can be used twice and in any order.

#[allow(unused_macros, reason = "with no feature there is no database")]
#[macro_use]
mod shared;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;

use std::any::Any;

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::{Database, Decode, Encode, Type};
use unsaid::Value;

/// A database that this crate can read and write.
///
/// It is implemented for `sqlx::Sqlite` if the feature `sqlite` is on, and for `sqlx::Postgres` if
/// the feature `postgres` is on. It cannot be implemented outside this crate.
///
/// # Example
///
/// You name this trait only to write code that works on both databases.
///
/// ```
/// # #[cfg(not(feature = "sqlite"))] fn main() {}
/// # #[cfg(feature = "sqlite")] #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # use unsaid::Patchable;
/// # use unsaid_sqlx::{Table, Write};
/// use sqlx::Pool;
/// use unsaid::Error;
/// use unsaid_sqlx::Backend;
///
/// async fn rename<DB: Backend>(pool: &Pool<DB>, id: i64, title: &str) -> Result<Post, Error>
/// where
///     Post: Table<DB>,
/// {
///     Write::update(id, PostPatch::default().with_title(title)).run(pool).await?.into_row()
/// }
///
/// #[derive(Debug, PartialEq, Patchable, Table)]
/// #[table(name = "posts")]
/// struct Post {
///     #[patch(key)]
///     id: i64,
///     title: String,
/// }
/// # let pool = sqlx::SqlitePool::connect("sqlite::memory:").await?;
/// # let setup = "CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT, owner TEXT);
/// #     INSERT INTO posts VALUES (1, 'old', 'ada')";
/// # sqlx::raw_sql(setup).execute(&pool).await?;
///
/// // The table has one row, with the id 1 and the title "old".
/// assert_eq!(rename(&pool, 1, "new").await?.title, "new");
/// # Ok(()) }
/// ```
#[doc(alias("Database", "Sqlite", "Postgres", "PostgreSQL"))]
pub trait Backend: Dialect {}

/// A type that has a column of its own in `DB`.
#[diagnostic::on_unimplemented(
    message = "sqlx cannot store `{Self}` in a column of `{DB}`",
    note = "put `#[table(json)]` on a member that is a nested record, a map or a list",
    note = "`#[table(stored_as = i32)]` converts a member to a type that sqlx can store",
    note = "derive `sqlx::Type` for an enum or a newtype, and turn on sqlx's feature for a date or a uuid"
)]
pub trait Native<DB: Database>:
    for<'a> Encode<'a, DB> + for<'a> Decode<'a, DB> + Type<DB> + Any
{
}

#[diagnostic::do_not_recommend]
impl<DB: Database, T: for<'a> Encode<'a, DB> + for<'a> Decode<'a, DB> + Type<DB> + Any> Native<DB>
    for T
{
}

/// Whether a column will give a value back in a form that its type reads.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Fit {
    /// It will, whatever the column's type is.
    Sure,
    /// It will if the column holds a value of the same type now.
    IfSameType,
    /// Only reading the new row can tell.
    Unknown,
    /// The column may even be NULL afterwards.
    MayVanish,
}

/// Why a database refused a statement, where that is no fault of the server's.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "not every database has each")]
pub enum Refusal {
    /// A `NOT NULL` constraint failed.
    NotNull,
    /// A unique or an exclusion constraint failed.
    Taken,
    /// A foreign key constraint failed.
    Dangling,
    /// A `CHECK` failed, or a trigger raised an error.
    BrokenRule,
    /// A value is out of range or too large.
    Unfit,
    /// A row security policy does not allow the new row.
    Forbidden,
    /// Another transaction was in the way.
    Contended,
    /// The transaction is not to be repeated unasked: a lock was not to be waited for any longer,
    /// or a write in it was dropped.
    GivenUp,
}

impl Refusal {
    /// For an error of any database.
    pub(crate) fn of(cause: &dyn DatabaseError) -> Option<Self> {
        use sqlx::error::ErrorKind as Violation;

        let by_dialect: &[fn(&dyn DatabaseError) -> Option<Self>] = &[
            #[cfg(feature = "postgres")]
            postgres::refusal,
            #[cfg(feature = "sqlite")]
            sqlite::refusal,
        ];
        match cause.kind() {
            Violation::NotNullViolation => Some(Self::NotNull),
            Violation::UniqueViolation | Violation::ExclusionViolation => Some(Self::Taken),
            Violation::ForeignKeyViolation => Some(Self::Dangling),
            Violation::CheckViolation => Some(Self::BrokenRule),
            _ => by_dialect.iter().find_map(|refusal| refusal(cause)),
        }
    }
}

/// The statements that make a write all or nothing in a transaction that sqlx does not know of.
pub struct Savepoint {
    pub(crate) open: &'static str,
    pub(crate) keep: &'static str,
    pub(crate) undo: &'static str,
}

/// What the rest of the crate needs to know about a database. It is not exported, which is what
/// seals [`Backend`].
pub trait Dialect: Database {
    /// One bit, which no other dialect has.
    const BIT: u8;
    /// The mark around a name.
    const QUOTE: char;
    /// The cast that follows a JSON column or bound text, to make it JSON.
    const AS_JSON: &'static str;
    /// The cast that follows a JSON column, to read it as text.
    const AS_TEXT: &'static str;
    /// The function that gives the type of a value.
    const TYPE_OF: &'static str;
    /// A 0 that takes the type of the integer beside it.
    const ZERO: &'static str;
    /// A 1 that takes the type of the integer beside it.
    const ONE: &'static str;
    /// Whether it refuses a sum that is too great for the type that reads the column.
    const REFUSES_OVERFLOW: bool;
    /// What makes a `SELECT` lock its row, if anything can.
    const ROW_LOCK: Option<&'static str>;
    /// What follows `INSERT` or `UPDATE` to make a conflict an error, whatever the table says.
    const STRICTLY: &'static str;
    /// What follows an `INSERT` to have it pass over a conflict.
    const UNLESS_TAKEN: &'static str;
    /// Whether `?` is a placeholder.
    const BINDS_QUESTION_MARK: bool;
    /// Whether a JSON number is stored with all its zeros written out.
    const EXPANDS_NUMBERS: bool;

    /// Starts a transaction that is going to write.
    const BEGIN: &'static str;
    /// Stands in for a transaction, inside one that the caller began by sending SQL.
    const SAVEPOINT: Savepoint;
    /// Whether a statement that fails leaves its transaction unusable.
    const ERROR_ABORTS: bool;

    /// The placeholder of the argument that was bound last.
    fn placeholder(arguments: &Self::Arguments) -> String;

    /// A condition that holds if the column has the bound value already.
    fn same_value(column: &str, bound: &str, is_json: bool) -> String;

    /// A condition that holds if `integer` is one of `list`. It is the same SQL for any list.
    fn one_of(
        integer: &str,
        list: &[i64],
        arguments: &mut Self::Arguments,
    ) -> Result<String, BoxDynError>;

    /// A condition that holds if the column equals `value`, by its own comparison and index.
    fn equals<T: Native<Self>>(
        column: &str,
        value: &T,
        arguments: &mut Self::Arguments,
    ) -> Result<String, BoxDynError>;

    /// Adds to a `WHERE` that at most one row of `table` meets `place`.
    fn and_is_only(sql: &mut String, table: &str, place: &str);

    /// Adds to a `WHERE` that a statement on the table with these names changes nothing if it
    /// fails.
    fn and_fails_whole(sql: &mut String, names: &[&str]);

    /// Returns a condition that holds if a JSON column contains an object.
    fn is_object(column: &str) -> String;

    /// Returns a condition that holds only if the object in a JSON column has the member `name`.
    fn has_member(
        column: &str,
        name: &str,
        arguments: &mut Self::Arguments,
    ) -> Result<String, BoxDynError>;

    /// Returns an expression for a JSON column that a merge can start from, even if the column is
    /// NULL or holds no object.
    fn or_empty(column: &str) -> String;

    /// Returns an expression that merges a patch into the JSON `old`, as RFC 7396 does.
    ///
    /// `patch` is an object of scalars, and `bound` is the SQL that stands for it. Its nulls remove
    /// members, and its other values set them. The top of `json.rs` shows the SQL of each database.
    fn merge(
        old: &str,
        bound: &str,
        patch: &Value,
        arguments: &mut Self::Arguments,
    ) -> Result<String, BoxDynError>;

    /// Says how sure it is that `value` can be read back from the column that it is assigned to.
    fn fit<T: Native<Self>>(value: &T) -> Fit;
    /// Like [`fit`](Self::fit), for a whole document in a JSON column.
    fn fit_json(json: &Value) -> Fit;

    /// Runs a statement to its end.
    fn fetch(
        connection: &mut Self::Connection,
        sql: String,
        arguments: Self::Arguments,
    ) -> impl Future<Output = sqlx::Result<Vec<Self::Row>>> + Send;

    /// Runs statements that have no arguments, in one exchange.
    fn execute(
        connection: &mut Self::Connection,
        sql: String,
    ) -> impl Future<Output = sqlx::Result<()>> + Send;

    /// Whether a statement outside a transaction is sure to be run with its own arguments.
    fn is_direct(connection: &Self::Connection) -> bool;

    /// Finds out, inside a transaction, whether the connection is direct after all.
    fn learn_if_direct(
        connection: &mut Self::Connection,
    ) -> impl Future<Output = sqlx::Result<()>> + Send;

    /// Whether a transaction is open, on a connection where sqlx knows of none.
    fn is_in_transaction(
        connection: &mut Self::Connection,
    ) -> impl Future<Output = sqlx::Result<bool>> + Send;

    /// Makes sure that what followed [`Savepoint::open`] is never committed. `Drop` calls it.
    fn abandon(connection: &mut Self::Connection);

    /// Decodes the column at `index`.
    fn get<T: for<'r> Decode<'r, Self> + Type<Self>>(
        row: &Self::Row,
        index: usize,
    ) -> sqlx::Result<T>;
    /// Reads a JSON column as text, and returns `None` if it is NULL.
    fn text(row: &Self::Row, index: usize) -> sqlx::Result<Option<&str>>;
    /// Reads an integer column of any width.
    fn integer(row: &Self::Row, index: usize) -> sqlx::Result<i64>;
    /// Whether the column at `index` is NULL.
    fn is_null(row: &Self::Row, index: usize) -> bool;
    /// Binds `text` as the next argument.
    fn bind_text(arguments: &mut Self::Arguments, text: &str) -> Result<(), BoxDynError>;

    /// The columns that an error is about, as far as it says.
    fn columns(error: &dyn DatabaseError) -> Vec<&str>;

    /// Whether an error that names no column is about the primary key.
    fn is_about_primary_key(error: &dyn DatabaseError) -> bool;
}
