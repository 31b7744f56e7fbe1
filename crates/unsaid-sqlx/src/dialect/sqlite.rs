//! SQLite.

use std::any::{Any, type_name};
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};
use std::thread::{self, Thread};

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::sqlite::{SqliteArguments, SqliteError, SqliteRow, SqliteTransactionManager};
use sqlx::{Arguments, Decode, Row, Sqlite, SqliteConnection, Type};
use sqlx_core::transaction::TransactionManager;
use unsaid::Value;

use super::{Backend, Dialect, Fit, Native, Refusal, Savepoint};
use crate::query::quoted;

/// Besides the standard ones, these types read all that they write, and no column converts it.
const FAITHFUL: [&str; 2] = ["chrono::naive::date::NaiveDate", "uuid::Uuid"];

pub(super) fn refusal(cause: &dyn DatabaseError) -> Option<Refusal> {
    const BUSY: u32 = 5;
    const LOCKED: u32 = 6;
    const TOO_BIG: u32 = 18;
    const RAISED_BY_TRIGGER: u32 = 1811;

    match cause.try_downcast_ref::<SqliteError>()?.code()?.parse::<u32>().ok()? {
        RAISED_BY_TRIGGER => Some(Refusal::BrokenRule),
        TOO_BIG => Some(Refusal::Unfit),
        // The low byte of an extended code is its primary code.
        code => matches!(code & 0xff, BUSY | LOCKED).then_some(Refusal::Contended),
    }
}

fn is_float<T: Type<Sqlite>>() -> bool {
    T::type_info() == <f64 as Type<Sqlite>>::type_info()
}

/// This needs the feature `sqlite`.
impl Backend for Sqlite {}

impl Dialect for Sqlite {
    const BIT: u8 = 1;
    // In double quotes, the name of a column that is not there would be taken for a string.
    const QUOTE: char = '`';
    const AS_JSON: &'static str = "";
    const AS_TEXT: &'static str = "";
    const TYPE_OF: &'static str = "typeof";
    const ZERO: &'static str = "0";
    const ONE: &'static str = "1";
    const REFUSES_OVERFLOW: bool = false;
    const ROW_LOCK: Option<&'static str> = None;
    const STRICTLY: &'static str = " OR ABORT";
    const UNLESS_TAKEN: &'static str = " ON CONFLICT DO NOTHING";
    const BINDS_QUESTION_MARK: bool = true;
    const EXPANDS_NUMBERS: bool = false;

    // A transaction that has read cannot wait for the write lock, so this one takes it first.
    const BEGIN: &'static str = "BEGIN IMMEDIATE";
    const SAVEPOINT: Savepoint = Savepoint {
        open: "SAVEPOINT unsaid_write",
        keep: "RELEASE unsaid_write",
        undo: "ROLLBACK TO unsaid_write; RELEASE unsaid_write",
    };
    const ERROR_ABORTS: bool = false;

    through_sqlx!();

    fn same_value(column: &str, bound: &str, is_json: bool) -> String {
        match is_json {
            true => format!("json({column}) IS json({bound})"),
            false => format!("{column} IS {bound} COLLATE BINARY"),
        }
    }

    fn one_of(
        integer: &str,
        list: &[i64],
        arguments: &mut SqliteArguments,
    ) -> Result<String, BoxDynError> {
        arguments.add(String::from_iter(list.iter().map(|it| format!(" {it} "))))?;
        Ok(format!("instr({}, ' ' || {integer} || ' ')", Self::placeholder(arguments)))
    }

    fn equals<T: Native<Self>>(
        column: &str,
        value: &T,
        arguments: &mut SqliteArguments,
    ) -> Result<String, BoxDynError> {
        arguments.add(value)?;
        Ok([column, " = ", &Self::placeholder(arguments)].concat())
    }

    fn and_is_only(sql: &mut String, table: &str, place: &str) {
        let start = " AND NOT EXISTS (SELECT 1 FROM ";
        sql.extend([start, table, " WHERE ", place, " LIMIT 1 OFFSET 1)"]);
    }

    /// A trigger can end a statement with `FAIL`, which keeps what has been written so far.
    fn and_fails_whole(sql: &mut String, names: &[&str]) {
        let Some((table, schema)) = names.split_last() else { return };
        *sql += " AND NOT EXISTS (SELECT 1 FROM ";
        sql.extend(schema.iter().map(|name| quoted::<Self>(name) + "."));
        *sql += "sqlite_master WHERE type = 'trigger' AND tbl_name = '";
        sql.extend([&table.replace('\'', "''"), "' COLLATE NOCASE)"]);
    }

    fn is_object(column: &str) -> String {
        ["json_type(", column, ") = 'object'"].concat()
    }

    fn has_member(
        column: &str,
        name: &str,
        arguments: &mut SqliteArguments,
    ) -> Result<String, BoxDynError> {
        // Versions of SQLite differ in how a path escapes these.
        if name.contains(['"', '\\']) {
            return Ok("1 = 0".into());
        }
        arguments.add(format!("$.\"{name}\""))?;
        Ok(["json_type(", column, ", ", &Self::placeholder(arguments), ") IS NOT NULL"].concat())
    }

    fn or_empty(column: &str) -> String {
        ["coalesce(", column, ", '{}')"].concat()
    }

    /// SQLite's `json_patch` is the merge of RFC 7396, so it needs no help with nulls.
    fn merge(
        old: &str,
        bound: &str,
        _: &Value,
        _: &mut SqliteArguments,
    ) -> Result<String, BoxDynError> {
        Ok(["json_patch(", old, ", ", bound, ")"].concat())
    }

    /// A column's declared type may turn text into a number, or a number into another kind or into
    /// text. One that holds a number of some kind now has shown that it keeps that kind.
    fn fit<T: Native<Self>>(value: &T) -> Fit {
        let any = value as &dyn Any;
        let float = any.downcast_ref().copied().or(any.downcast_ref::<f32>().map(|&it| it.into()));
        match (any.downcast_ref::<String>(), float) {
            (Some(text), _) if text.trim().parse::<f64>().is_err() => Fit::Sure,
            (_, Some::<f64>(float)) if float.is_finite() => Fit::IfSameType,
            _ if is_among!(value, bool, i8, i16, i32, i64, u8, u16, u32, u64) => Fit::IfSameType,
            _ if is_among!(value, Vec<u8>) || FAITHFUL.contains(&type_name::<T>()) => Fit::Sure,
            // NaN is stored as NULL.
            _ if is_float::<T>() => Fit::MayVanish,
            _ => Fit::Unknown,
        }
    }

    fn fit_json(json: &Value) -> Fit {
        if json.as_number().is_some() { Fit::Unknown } else { Fit::Sure }
    }

    fn is_direct(_: &SqliteConnection) -> bool {
        true
    }

    async fn learn_if_direct(_: &mut SqliteConnection) -> sqlx::Result<()> {
        Ok(())
    }

    async fn is_in_transaction(connection: &mut SqliteConnection) -> sqlx::Result<bool> {
        // A deferred `BEGIN` takes no lock, and fails only inside a transaction.
        match SqliteTransactionManager::begin(connection, None).await {
            Ok(()) => {
                SqliteTransactionManager::start_rollback(connection);
                sqlx::Connection::ping(connection).await.map(|()| false)
            }
            Err(sqlx::Error::Database(_)) => Ok(true),
            Err(error) => Err(error),
        }
    }

    /// The connection has a thread of its own, so this can wait for it without a runtime. If the
    /// savepoint was not made yet, or is gone, the statement fails and changes nothing.
    fn abandon(connection: &mut SqliteConnection) {
        struct Unpark(Thread);

        impl Wake for Unpark {
            fn wake(self: Arc<Self>) {
                self.0.unpark();
            }
        }

        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let mut undo = pin!(Self::execute(connection, Self::SAVEPOINT.undo.into()));
        while undo.as_mut().poll(&mut Context::from_waker(&waker)).is_pending() {
            thread::park();
        }
    }

    fn get<T: for<'r> Decode<'r, Self> + Type<Self>>(
        row: &SqliteRow,
        index: usize,
    ) -> sqlx::Result<T> {
        row.try_get(index).or_else(|error| {
            // A `DECIMAL` or `NUMERIC` column keeps 10.0 as the integer 10.
            let is_exact = |integer: i64| integer as f64 as i128 == i128::from(integer);
            let is_whole_float = is_float::<T>() && row.try_get(index).is_ok_and(is_exact);
            if is_whole_float { row.try_get_unchecked(index) } else { Err(error) }
        })
    }

    fn text(row: &SqliteRow, index: usize) -> sqlx::Result<Option<&str>> {
        // Where JSON was turned into a number, an integer is still exact.
        if row.try_get::<Option<f64>, _>(index).is_ok_and(|it| it.is_some()) {
            let message = "it has made a float of JSON, which may round; declare it as TEXT";
            return Err(sqlx::Error::Decode(message.into()));
        }
        row.try_get_unchecked(index)
    }

    fn integer(row: &SqliteRow, index: usize) -> sqlx::Result<i64> {
        row.try_get(index)
    }

    /// The message ends as in `failed: people.name, people.age`.
    fn columns(error: &dyn DatabaseError) -> Vec<&str> {
        let list = error.message().split_once("constraint failed: ").map_or("", |(_, list)| list);
        list.split(", ").filter_map(|name| Some(name.split_once('.')?.1)).collect()
    }

    fn is_about_primary_key(_: &dyn DatabaseError) -> bool {
        false
    }
}
