//! Runs an insert or an update.
//!
//! An update is one statement, with no read before it, unless it merges into a JSON column in a way
//! that the database's own merge would get wrong. Then the row is locked and read first.

use std::fmt;

use sqlx::{Acquire, Connection};
use unsaid::__private::{Problems, Rule, vet};
use unsaid::{Check, Error, ErrorKind, Field, Patch, Upsert};

use crate::failure::{broken, explain};
use crate::read::by_key;
use crate::row::stored;
use crate::statement::{Statement, Target};
use crate::{Backend, Outcome, Result, Table};

/// An insert or an update of one row, from a patch. An update always has a key.
#[must_use = "it does nothing until it is run"]
pub struct Write<T: Upsert> {
    /// `None` for an insert.
    key: Option<T::Key>,
    patch: T::Patch,
    supplied: Option<T::Patch>,
    versions: Option<Vec<i64>>,
    check: Option<fn(&T) -> Result<()>>,
}

impl<T: Upsert<Patch: Patch<Target = T>>> Write<T> {
    /// Assigns the columns that `patch` has, in the row that has `key`.
    pub fn update<P: Patch<Target = T>>(key: T::Key, patch: P) -> Self
    where
        T: Upsert<Patch = P>,
    {
        Self { key: Some(key), ..Self::insert(patch) }
    }

    /// Inserts a row. The key, read-only columns and those that are absent get the table's defaults.
    pub fn insert<P: Patch<Target = T>>(patch: P) -> Self
    where
        T: Upsert<Patch = P>,
    {
        Self { key: None, patch, supplied: None, versions: None, check: None }
    }

    /// Updates the row that has the patch's key, or inserts one if the patch has none.
    pub fn upsert<P: Patch<Target = T>>(patch: P) -> Self
    where
        T: Upsert<Patch = P, Key: Clone>,
    {
        Self { key: T::key(&patch).into_value().cloned(), ..Self::insert(patch) }
    }

    /// Gives an inserted row values of your own, such as its key. They may be read-only, and count
    /// over the patch.
    pub fn supply(self, values: T::Patch) -> Self {
        Self { supplied: Some(values), ..self }
    }

    /// Writes only if the row has one of `versions`, and else gives [`Outcome::Stale`]. `None` lets
    /// any version pass. The table needs a `#[table(version)]` member.
    pub fn if_version(self, versions: Option<Vec<i64>>) -> Self {
        Self { versions, ..self }
    }

    /// Checks the new row against all of the record's rules before it commits.
    pub fn checked(self) -> Self
    where
        T: Check,
    {
        Self { check: Some(T::check), ..self }
    }

    /// Does the write, on a pool, on a connection, or inside your transaction.
    ///
    /// A patch that is refused, by its type or by a constraint of the table, changes nothing. Any other
    /// error has the kind [`ErrorKind::Database`].
    pub fn run<'c, A>(
        self,
        database: A,
    ) -> impl Future<Output = Result<Outcome<T>>> + Send + use<'c, T, A>
    where
        T: Table<A::Database> + Upsert<Key: PartialEq + Send + Sync, Patch: Send + Sync> + Send,
        A: Acquire<'c, Database: Backend>,
    {
        let connection = database.acquire();
        async move {
            let write = self.vetted::<A::Database>()?;
            write.execute::<A::Database>(&mut *connection.await.map_err(broken)?).await
        }
    }

    /// Refuses what is wrong whatever the row holds.
    fn vetted<DB: Backend>(mut self) -> Result<Self>
    where
        T: Table<DB> + Upsert<Key: PartialEq>,
    {
        if self.versions.is_some() && T::LAYOUT.version().is_none() {
            return Err(broken(
                "the table has no version to compare; mark a member `#[table(version)]`",
            ));
        }
        let mut problems = Problems::default();
        let is_vetted = problems.note(vet(&mut self.patch)).is_some();
        let refusal = match (T::key(&self.patch), &self.key) {
            (Field::Null, _) if is_vetted => {
                Some((ErrorKind::Null, "a key cannot be null; leave it out"))
            }
            (Field::Value(_), None) => {
                Some((ErrorKind::ReadOnly, "a new record is given its key; leave it out"))
            }
            (sent, Some(key)) if sent.is_value_and(|sent| sent != key) => Some((
                ErrorKind::KeyMismatch,
                "this is not the record's key, which never changes; send the same key, or none",
            )),
            _ => None,
        };
        refusal
            .into_iter()
            .for_each(|(kind, message)| problems.add(Error::new(kind, message).within(T::KEY)));
        problems.or(())?;
        if let Some(supplied) = self.supplied.take().filter(|_| self.key.is_none()) {
            self.patch = T::Rule::then(self.patch, supplied)?;
        }
        Ok(self)
    }

    async fn execute<DB: Backend>(&self, connection: &mut DB::Connection) -> Result<Outcome<T>>
    where
        T: Table<DB>,
    {
        if let Some(key) = &self.key
            && self.check.is_none()
            && let Some(outcome) = self.update_unread::<DB>(key, connection).await?
        {
            return Ok(outcome);
        }
        let mut transaction = Connection::begin(connection).await.map_err(broken)?;
        let result = self.transact::<DB>(&mut transaction).await;
        // Only now, and not at the connection's next use, are the locks given up.
        let ended =
            if result.is_ok() { transaction.commit().await } else { transaction.rollback().await };
        result.and_then(|outcome| {
            ended.map(|()| outcome).map_err(|error| explain::<DB>(T::LAYOUT, error))
        })
    }

    async fn transact<DB: Backend>(&self, connection: &mut DB::Connection) -> Result<Outcome<T>>
    where
        T: Table<DB>,
    {
        let Some(key) = &self.key else { return self.create::<DB>(connection).await };
        if self.check.is_some()
            && let Some(outcome) = self.update_unread::<DB>(key, connection).await?
        {
            return Ok(outcome);
        }
        let Some(row) = by_key::<T, DB>(key, Target::Unread).lock(connection).await? else {
            return Ok(Outcome::NotFound);
        };
        if self.is_stale(row.version()?) {
            return Ok(Outcome::Stale);
        }
        let mut statement = by_key::<T, DB>(key, Target::Locked(&row));
        T::assign(&self.patch, &mut statement);
        let Some(row) = statement.update(connection, None).await? else {
            return Ok(Outcome::NotFound);
        };
        self.accept(T::read(&row).map_err(stored)?).map(Outcome::Updated)
    }

    async fn create<DB: Backend>(&self, connection: &mut DB::Connection) -> Result<Outcome<T>>
    where
        T: Table<DB>,
    {
        // A row that is not there has no version that could match.
        if self.versions.is_some() {
            return Ok(Outcome::Stale);
        }
        let mut statement = Statement::new(T::LAYOUT, Target::New);
        T::assign(&self.patch, &mut statement);
        let row = statement
            .insert(connection)
            .await?
            .ok_or_else(|| broken("the table dropped the new row"))?;
        self.accept(T::read(&row)?).map(Outcome::Created)
    }

    /// `None` if the row has to be locked and read first.
    async fn update_unread<DB: Backend>(
        &self,
        key: &T::Key,
        connection: &mut DB::Connection,
    ) -> Result<Option<Outcome<T>>>
    where
        T: Table<DB>,
    {
        let mut statement = by_key::<T, DB>(key, Target::Unread);
        T::assign(&self.patch, &mut statement);
        statement.vet()?;
        let (is_empty, is_guarded) = (statement.is_empty(), statement.is_guarded);
        if statement.needs_row {
            return Ok(None);
        }
        if !is_empty {
            match statement.update(connection, self.versions.as_deref()).await? {
                Some(row) => {
                    return self
                        .accept(T::read(&row).map_err(stored)?)
                        .map(Outcome::Updated)
                        .map(Some);
                }
                None if is_guarded => return Ok(None),
                None if self.versions.is_none() => return Ok(Some(Outcome::NotFound)),
                None => {}
            }
        }
        Ok(Some(match by_key::<T, DB>(key, Target::Unread).select(connection, None).await? {
            None => Outcome::NotFound,
            Some(row) if !is_empty || self.is_stale(row.version()?) => Outcome::Stale,
            Some(row) => Outcome::Unchanged(T::read(&row).map_err(stored)?),
        }))
    }

    fn is_stale(&self, version: Option<i64>) -> bool {
        self.versions
            .as_ref()
            .zip(version)
            .is_some_and(|(wanted, version)| !wanted.contains(&version))
    }

    fn accept(&self, row: T) -> Result<T> {
        self.check.map_or(Ok(()), |check| check(&row)).map(|()| row)
    }
}

impl<T: Upsert> fmt::Debug for Write<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Write").field("is_update", &self.key.is_some()).finish_non_exhaustive()
    }
}
