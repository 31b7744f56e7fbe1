//! Reads a row, or a part of one, by its key.

use sqlx::Acquire;
use unsaid::{Compare, Upsert};

use crate::failure::broken;
use crate::query::Query;
use crate::row::stored;
use crate::statement::{Statement, Target};
use crate::{Backend, Result, Table};

/// A partial view of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct View<P> {
    /// The members that were asked for, with all others absent.
    pub members: P,
    /// The row's version, if the table has one.
    pub version: Option<i64>,
}

pub(crate) fn by_key<'r, T: Table<DB> + Upsert, DB: Backend>(
    key: &T::Key,
    target: Target<'r, DB>,
) -> Statement<'r, DB> {
    let mut statement = Statement::new(T::LAYOUT, target);
    T::bind_key(key, &mut statement);
    statement
}

/// The row that has `key`.
pub fn find<'c, T, A>(
    database: A,
    key: &T::Key,
) -> impl Future<Output = Result<Option<T>>> + Send + use<'c, T, A>
where
    T: Table<A::Database> + Upsert,
    A: Acquire<'c, Database: Backend>,
{
    let (statement, connection) = (by_key::<T, _>(key, Target::Unread), database.acquire());
    async move {
        let row =
            Query::select(statement, None)?.run(&mut *connection.await.map_err(broken)?).await?;
        row.map(|row| T::read(&row).map_err(stored)).transpose()
    }
}

/// Like `Patchable::select` on the row that has `key`, but it reads only the columns that `pointers`
/// lead into, and the version.
pub fn select<'c, T, A>(
    database: A,
    key: &T::Key,
    pointers: impl IntoIterator<Item: AsRef<str>>,
) -> impl Future<Output = Result<Option<View<T::Patch>>>> + Send
where
    T: Table<A::Database> + Upsert + Compare,
    A: Acquire<'c, Database: Backend>,
{
    let selection = T::selection(pointers);
    let (statement, connection) = (by_key::<T, _>(key, Target::Unread), database.acquire());
    async move {
        let (selection, layout) = (selection?, T::LAYOUT);
        let wanted = layout.shown.iter().filter(|(name, _)| selection.of(name).is_some());
        let mut only = Vec::from_iter(wanted.map(|(_, column)| *column).chain(layout.version()));
        // With nothing else to read, the key tells whether the row is there.
        only.extend(
            layout.columns.iter().position(|column| column.is_key).filter(|_| only.is_empty()),
        );
        only.sort_unstable();
        only.dedup();
        let row = Query::select(statement, Some(only))?
            .run(&mut *connection.await.map_err(broken)?)
            .await?;
        row.map(|row| {
            Ok(View {
                members: T::read_view(&row, &selection).map_err(stored)?,
                version: row.version()?,
            })
        })
        .transpose()
    }
}
