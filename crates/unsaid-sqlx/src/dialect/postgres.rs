//! PostgreSQL.

use std::any::type_name;

use sqlx::encode::IsNull;
use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::postgres::types::Oid;
use sqlx::postgres::{PgArgumentBuffer, PgArguments, PgDatabaseError, PgRow, PgTypeInfo};
use sqlx::{Arguments, Connection, Decode, Encode, Executor, PgConnection, Postgres, Row, Type};
use unsaid::Value;

use super::{Backend, Dialect, Fit, Native, Refusal, Savepoint};

/// Besides the standard ones, these types read all that they write to a column of their own type.
const FAITHFUL: [&str; 3] = ["chrono::naive::date::NaiveDate", "time::date::Date", "uuid::Uuid"];

pub(super) fn refusal(cause: &dyn DatabaseError) -> Option<Refusal> {
    let cause = cause.try_downcast_ref::<PgDatabaseError>()?;
    Some(match cause.code() {
        "22P02" if cause.message().contains("unsaid: a write was dropped") => Refusal::GivenUp,
        // A trigger's `RAISE`, and a view's `CHECK OPTION`.
        "P0001" | "44000" => Refusal::BrokenRule,
        // A policy's `WITH CHECK`. A missing `GRANT` has the same code, and is the server's fault.
        "42501" if cause.routine() == Some("ExecWithCheckOptions") => Refusal::Forbidden,
        // A failure to serialize, and a deadlock.
        "40001" | "40P01" => Refusal::Contended,
        // `lock_timeout`
        "55P03" => Refusal::GivenUp,
        // A sequence has run out, or a version has: no value of a client's is part of a sum.
        "2200H" => return None,
        "22003" if matches!(cause.routine(), Some("int2pl" | "int4pl" | "int8pl")) => return None,
        // The classes for a value that is out of range, and for one that is too large.
        code if code.starts_with("22") || code.starts_with("54") => Refusal::Unfit,
        _ => return None,
    })
}

/// Text whose type the server infers. As `text`, it would have a `citext` or `CHAR(n)` column
/// converted for the comparison, which changes its meaning and cannot use the index.
struct Untyped<'a, T>(&'a T);

impl<T> Type<Postgres> for Untyped<'_, T> {
    fn type_info() -> PgTypeInfo {
        PgTypeInfo::with_oid(Oid(0))
    }
}

impl<T: Native<Postgres>> Encode<'_, Postgres> for Untyped<'_, T> {
    fn encode_by_ref(&self, buffer: &mut PgArgumentBuffer) -> Result<IsNull, BoxDynError> {
        self.0.encode_by_ref(buffer)
    }
}

/// This needs the feature `postgres`.
impl Backend for Postgres {}

impl Dialect for Postgres {
    const BIT: u8 = 2;
    const QUOTE: char = '"';
    const AS_JSON: &'static str = "::jsonb";
    const AS_TEXT: &'static str = "::text";
    const TYPE_OF: &'static str = "pg_typeof";
    const ZERO: &'static str = "'0'";
    const ONE: &'static str = "'1'";
    const REFUSES_OVERFLOW: bool = true;
    const ROW_LOCK: Option<&'static str> = Some(" FOR NO KEY UPDATE");
    const STRICTLY: &'static str = "";
    const UNLESS_TAKEN: &'static str = " ON CONFLICT DO NOTHING";
    const BINDS_QUESTION_MARK: bool = false;
    const EXPANDS_NUMBERS: bool = true;

    const BEGIN: &'static str = "BEGIN";
    // Nothing can be sent from `Drop` here. But a cursor `WITH HOLD` is run at the commit, and this
    // one fails, so the transaction cannot commit until the write has closed it or rolled it back.
    const SAVEPOINT: Savepoint = Savepoint {
        open: "SAVEPOINT unsaid_write; DECLARE unsaid_unfinished_write CURSOR WITH HOLD FOR SELECT \
               ('unsaid: a write was dropped before it ended' || left(random()::text, 0))::int",
        keep: "CLOSE unsaid_unfinished_write; RELEASE unsaid_write",
        undo: "ROLLBACK TO unsaid_write; RELEASE unsaid_write",
    };
    const ERROR_ABORTS: bool = true;

    through_sqlx!();

    /// Not every type has `=`, but each can be made JSON.
    fn same_value(column: &str, bound: &str, is_json: bool) -> String {
        match is_json {
            true => format!("{column}::jsonb = {bound}"),
            false => format!("to_jsonb({column}) = to_jsonb({bound})"),
        }
    }

    fn one_of(
        integer: &str,
        list: &[i64],
        arguments: &mut PgArguments,
    ) -> Result<String, BoxDynError> {
        arguments.add(list)?;
        Ok(format!("{integer} = ANY({})", Self::placeholder(arguments)))
    }

    fn equals<T: Native<Self>>(
        column: &str,
        value: &T,
        arguments: &mut PgArguments,
    ) -> Result<String, BoxDynError> {
        if T::type_info().oid() != <String as Type<Self>>::type_info().oid() {
            arguments.add(value)?;
            return Ok([column, " = ", &Self::placeholder(arguments)].concat());
        }
        arguments.add(Untyped(value))?;
        // `length` is refused for a column that is no text, which would take the bytes for its own.
        Ok(format!("{column} = {} AND length({column}) >= 0", Self::placeholder(arguments)))
    }

    /// Where an index proves that there is at most one row, the planner removes this join.
    fn and_is_only(sql: &mut String, table: &str, place: &str) {
        let start = " AND NOT EXISTS (SELECT FROM (SELECT) AS unsaid_one LEFT JOIN ";
        sql.extend([start, table, " ON ", place, " OFFSET 1)"]);
    }

    fn and_fails_whole(_: &mut String, _: &[&str]) {}

    fn is_object(column: &str) -> String {
        ["jsonb_typeof(", column, ") = 'object'"].concat()
    }

    fn has_member(
        column: &str,
        name: &str,
        arguments: &mut PgArguments,
    ) -> Result<String, BoxDynError> {
        arguments.add(name)?;
        Ok([column, " ? ", &Self::placeholder(arguments)].concat())
    }

    fn or_empty(column: &str) -> String {
        ["CASE jsonb_typeof(", column, ") WHEN 'object' THEN ", column, " ELSE '{}' END"].concat()
    }

    /// PostgreSQL has no merge patch. But `||` sets top-level members and `-` removes one, which is
    /// all that a patch of scalars needs:
    ///
    /// | Nulls in the patch | SQL, if the patch is `$2` |
    /// | --- | --- |
    /// | none | `(old \|\| $2::jsonb)` |
    /// | two | `(old \|\| $2::jsonb) - $3 - $4` |
    /// | three or more | `(old \|\| $2::jsonb) - $3::text[]` |
    fn merge(
        old: &str,
        bound: &str,
        patch: &Value,
        arguments: &mut PgArguments,
    ) -> Result<String, BoxDynError> {
        let members = patch.as_object().into_iter().flatten();
        let removed = Vec::from_iter(members.filter(|(_, it)| it.is_null()).map(|(name, _)| name));
        let mut sql = ["(", old, " || ", bound, ")"].concat();
        // `||` keeps the patch's nulls, and `jsonb_strip_nulls` would take the column's too. A list
        // costs more than a few names do, but keeps the statement the same for any number of them.
        if removed.len() > 2 {
            arguments.add(removed)?;
            // sqlx caches by the SQL alone, so this must not be spelled as one name is.
            return Ok(sql + " - " + &Self::placeholder(arguments) + "::text[]");
        }
        for name in removed {
            arguments.add(name)?;
            sql.extend([" - ", &Self::placeholder(arguments)]);
        }
        Ok(sql)
    }

    /// An assignment converts a number to any other number and anything to text, but text only to
    /// other text.
    fn fit<T: Native<Self>>(value: &T) -> Fit {
        if is_among!(value, String) {
            Fit::Sure
        } else if is_among!(value, bool, i16, i32, i64, f32, f64, Vec<u8>, Vec<String>)
            || FAITHFUL.contains(&type_name::<T>())
        {
            Fit::IfSameType
        } else {
            Fit::Unknown
        }
    }

    fn fit_json(_: &Value) -> Fit {
        Fit::Sure
    }

    /// sqlx prepares a statement in one exchange and binds it in another. Between them, PgBouncer
    /// may hand the server's connection to another client, unless a transaction is open. A
    /// connection through it has no statement cache, and that is how it is told from a direct one.
    fn is_direct(connection: &PgConnection) -> bool {
        connection.cached_statements_size() > 0
    }

    async fn learn_if_direct(connection: &mut PgConnection) -> sqlx::Result<()> {
        if !Self::is_direct(connection) {
            sqlx::query("SELECT").execute(connection).await?;
        }
        Ok(())
    }

    async fn is_in_transaction(connection: &mut PgConnection) -> sqlx::Result<bool> {
        // The two are the same only in the exchange that starts a transaction.
        let rows = connection.fetch_all("SELECT now() <> statement_timestamp()").await?;
        rows.first().ok_or(sqlx::Error::RowNotFound)?.try_get(0)
    }

    fn abandon(_: &mut PgConnection) {}

    fn get<T: for<'r> Decode<'r, Self> + Type<Self>>(row: &PgRow, index: usize) -> sqlx::Result<T> {
        row.try_get(index)
    }

    fn text(row: &PgRow, index: usize) -> sqlx::Result<Option<&str>> {
        row.try_get_unchecked(index)
    }

    fn integer(row: &PgRow, index: usize) -> sqlx::Result<i64> {
        let middle = |_| row.try_get::<i32, _>(index).map(i64::from);
        let narrow = |_| row.try_get::<i16, _>(index).map(i64::from);
        row.try_get(index).or_else(middle).or_else(narrow)
    }

    /// For a unique index, only the detail has them, as in `Key (team, "user")=(1, 2) …`.
    fn columns(error: &dyn DatabaseError) -> Vec<&str> {
        let Some(error) = error.try_downcast_ref::<PgDatabaseError>() else { return Vec::new() };
        let detail = error.detail().filter(|_| error.code() == "23505");
        let list = detail.and_then(|detail| Some(detail.split_once('(')?.1.split_once(")=(")?.0));
        let listed = list.into_iter().flat_map(|list| list.split(", "));
        error.column().into_iter().chain(listed.map(|name| name.trim_matches('"'))).collect()
    }

    /// Under a row policy, the detail is left out.
    fn is_about_primary_key(error: &dyn DatabaseError) -> bool {
        error.constraint().is_some_and(|name| name.ends_with("_pkey"))
    }
}
