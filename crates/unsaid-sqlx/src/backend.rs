//! What differs between the databases.

use std::any::Any;

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::{Arguments, Database, Decode, Encode, Type};
use unsaid::Value;

use self::sealed::Dialect;

/// A database that unsaid can write to: `sqlx::Sqlite` or `sqlx::Postgres`.
pub trait Backend: Dialect {}

pub(crate) mod sealed {
    use super::{BoxDynError, Database, DatabaseError, Decode, Type, Value};

    pub trait Dialect: Database {
        /// The mark around a name.
        const QUOTE: char;
        /// What follows a JSON column, or bound text, for it to be JSON; and to be text.
        const AS_JSON: &'static str;
        const AS_TEXT: &'static str;
        /// The function that gives `'object'` for a JSON object.
        const JSON_TYPE: &'static str;
        /// What makes a `SELECT` lock its row, if anything can.
        const ROW_LOCK: Option<&'static str>;
        /// Whether a column that is not declared as text turns text that spells a number into one.
        const CONVERTS_TEXT: bool;

        /// Writes a JSON column that may be NULL or no object, as the start of a merge.
        fn or_empty(column: &str) -> String;

        /// Writes the merge into `old` of a patch that holds no object, and is `bound`.
        fn merge(
            old: &str,
            bound: &str,
            patch: &Value,
            arguments: &mut Self::Arguments,
        ) -> Result<String, BoxDynError>;

        /// Runs a statement to its end.
        fn fetch(
            connection: &mut Self::Connection,
            sql: String,
            arguments: Self::Arguments,
        ) -> impl Future<Output = sqlx::Result<Vec<Self::Row>>> + Send;

        fn get<T: for<'r> Decode<'r, Self> + Type<Self>>(
            row: &Self::Row,
            index: usize,
        ) -> sqlx::Result<T>;
        fn text(row: &Self::Row, index: usize) -> sqlx::Result<Option<&str>>;
        fn integer(row: &Self::Row, index: usize) -> sqlx::Result<i64>;
        fn bind_text(arguments: &mut Self::Arguments, text: &str) -> Result<(), BoxDynError>;

        /// The column that an error is about, if it says.
        fn column(error: &dyn DatabaseError) -> Option<&str>;
    }
}

/// A type that has a column of its own in `DB`.
#[diagnostic::on_unimplemented(
    message = "sqlx cannot store `{Self}` in a column of `{DB}`",
    note = "put `#[table(json)]` on a member that is a nested record, a map or a list",
    note = "derive `sqlx::Type` for an enum or a newtype, and turn on sqlx's feature for a date or a uuid"
)]
pub trait Native<DB: Database>:
    for<'a> Encode<'a, DB> + for<'a> Decode<'a, DB> + Type<DB> + Any
{
    fn bind(&self, arguments: &mut DB::Arguments) -> Result<(), BoxDynError>;
}

#[diagnostic::do_not_recommend]
impl<DB: Database, T: for<'a> Encode<'a, DB> + for<'a> Decode<'a, DB> + Type<DB> + Any> Native<DB>
    for T
{
    fn bind(&self, arguments: &mut DB::Arguments) -> Result<(), BoxDynError> {
        arguments.add(self)
    }
}

/// What sqlx's traits give for each database, but not for any.
#[allow(unused_macros, reason = "with no feature there is no database")]
macro_rules! through_sqlx {
    () => {
        async fn fetch(
            connection: &mut Self::Connection,
            sql: String,
            arguments: Self::Arguments,
        ) -> sqlx::Result<Vec<Self::Row>> {
            // SQLite commits only at the end of the rows, so stopping at the first would answer too early.
            sqlx::query_with(sqlx::AssertSqlSafe(sql), arguments).fetch_all(connection).await
        }

        fn get<T: for<'r> Decode<'r, Self> + Type<Self>>(
            row: &Self::Row,
            index: usize,
        ) -> sqlx::Result<T> {
            sqlx::Row::try_get(row, index)
        }

        fn text(row: &Self::Row, index: usize) -> sqlx::Result<Option<&str>> {
            // Where JSON was turned into a number, an integer is still exact.
            if Self::CONVERTS_TEXT
                && Self::get::<Option<f64>>(row, index).is_ok_and(|it| it.is_some())
            {
                let message = "it has made a float of JSON, which may round; declare it as TEXT";
                return Err(sqlx::Error::Decode(message.into()));
            }
            sqlx::Row::try_get_unchecked(row, index)
        }

        fn integer(row: &Self::Row, index: usize) -> sqlx::Result<i64> {
            let narrow = || {
                Self::get::<i32>(row, index)
                    .or_else(|_| Self::get::<i16>(row, index).map(i32::from))
            };
            Self::get(row, index).or_else(|_| narrow().map(i64::from))
        }

        fn bind_text(arguments: &mut Self::Arguments, text: &str) -> Result<(), BoxDynError> {
            arguments.add(text)
        }
    };
}

#[cfg(feature = "sqlite")]
impl Backend for sqlx::Sqlite {}

#[cfg(feature = "sqlite")]
impl Dialect for sqlx::Sqlite {
    // In double quotes, the name of a column that is not there would be taken for a string.
    const QUOTE: char = '`';
    const AS_JSON: &'static str = "";
    const AS_TEXT: &'static str = "";
    const JSON_TYPE: &'static str = "json_type";
    const ROW_LOCK: Option<&'static str> = None;
    const CONVERTS_TEXT: bool = true;

    fn or_empty(column: &str) -> String {
        ["coalesce(", column, ", '{}')"].concat()
    }

    fn merge(
        old: &str,
        bound: &str,
        _: &Value,
        _: &mut Self::Arguments,
    ) -> Result<String, BoxDynError> {
        Ok(["json_patch(", old, ", ", bound, ")"].concat())
    }

    through_sqlx!();

    fn column(error: &dyn DatabaseError) -> Option<&str> {
        error
            .message()
            .split_once("constraint failed: ")?
            .1
            .split_once('.')
            .map(|(_, column)| column)
    }
}

#[cfg(feature = "postgres")]
impl Backend for sqlx::Postgres {}

#[cfg(feature = "postgres")]
impl Dialect for sqlx::Postgres {
    const QUOTE: char = '"';
    const AS_JSON: &'static str = "::jsonb";
    const AS_TEXT: &'static str = "::text";
    const JSON_TYPE: &'static str = "jsonb_typeof";
    const ROW_LOCK: Option<&'static str> = Some(" FOR NO KEY UPDATE");
    const CONVERTS_TEXT: bool = false;

    fn or_empty(column: &str) -> String {
        ["CASE jsonb_typeof(", column, ") WHEN 'object' THEN ", column, " ELSE '{}' END"].concat()
    }

    fn merge(
        old: &str,
        bound: &str,
        patch: &Value,
        arguments: &mut Self::Arguments,
    ) -> Result<String, BoxDynError> {
        let members = patch.as_object().into_iter().flatten();
        let removed = Vec::from_iter(members.filter(|(_, it)| it.is_null()).map(|(name, _)| name));
        if removed.is_empty() {
            return Ok([old, " || ", bound].concat());
        }
        // `||` keeps the patch's nulls, and `jsonb_strip_nulls` would take the column's too.
        arguments.add(removed)?;
        Ok(format!("({old} || {bound}) - ${}::text[]", arguments.len()))
    }

    through_sqlx!();

    fn column(error: &dyn DatabaseError) -> Option<&str> {
        error.try_downcast_ref::<sqlx::postgres::PgDatabaseError>()?.column()
    }
}
