//! Plans a write and runs it.
//!
//! 1. The patch is vetted, and turned into assignments. What is wrong whatever the table holds is
//!    refused here, before a connection is taken.
//! 2. If the assignments are sure to leave a row that reads, they go as one `UPDATE`, with no
//!    transaction. Its `WHERE` passes over any row of which that is not sure after all. If it
//!    changes nothing, or the patch is empty, a `SELECT` tells whether the row is missing or stale.
//! 3. All else takes a transaction, or a savepoint in the caller's. The `UPDATE` is sent without
//!    those guards, since it can now be undone.
//! 4. If that changes nothing, or cannot be written without the row, the row is locked and read.
//!    The patch is judged against it and merged into its JSON, and the `UPDATE` is sent. If even
//!    that one changes nothing, the table has passed over it, and the reason is looked for.
//! 5. If there is no row and the write may create one, it is inserted. Where a rival has just taken
//!    the key, step 4 runs again.
//! 6. The new row is read as its record and checked. Only then is it committed.
//! 7. If other writers were in the way and the transaction is the write's own, it starts again at
//!    step 3.

use std::ops::DerefMut;

use unsaid::__internal::Unseen;
use unsaid::__private::{Intent, Onto, Strategy};
use unsaid::{Error, ErrorKind, Patch, Precondition, Upsert};

use super::Draft;
use crate::dialect::Fit;
use crate::failure::{broken, fault, forbidden, is_contended, is_key_taken, locate};
use crate::layout::Layout;
use crate::query::{Knowledge, OnConflict, Query};
use crate::reach::Restriction;
use crate::row::{Row, stored};
use crate::statement::{Assignment, Statement, Target};
use crate::transaction::{Atomic, Owner, Pauses, can_go_alone, depth};
use crate::{Backend, Outcome, Result, Table};

/// What was done, and the row as it was before if that is asked for.
type Done<T> = (Outcome<T>, Option<T>);

/// The first statement of a write.
enum Start<'l, DB: Backend> {
    /// There is nothing to assign, or no version that could match.
    Select,
    Update(Query<'l, DB>),
    /// None can be sent yet.
    Later,
}

struct Job<'l, T: Upsert, DB: Backend> {
    draft: &'l Draft<T>,
    layout: &'l Layout,
    condition: &'l dyn Restriction<DB>,
    /// Whether the patch can only be judged against the record.
    needs_record: bool,
    wants_old: bool,
}

pub(super) async fn run<T, DB: Backend, C: DerefMut<Target = DB::Connection>>(
    mut draft: Draft<T>,
    condition: &dyn Restriction<DB>,
    wants_old: bool,
    connection: impl Future<Output = sqlx::Result<C>>,
) -> Result<Done<T>>
where
    T: Table<DB> + Upsert<Patch: Patch<Target = T>>,
{
    let layout = &Layout::of::<T, DB>()?;
    draft.vet::<DB>(layout)?;
    if let (Some(key), Some(scope)) = (&draft.key, &draft.scope)
        && !T::is_in_scope(key, &**scope)
    {
        return Ok((Outcome::NotFound, None));
    }
    let needs_record = T::Strategy::guard::<Unseen>(None, &mut draft.patch, Intent::Ask).is_err();
    let job = Job { draft: &draft, layout, condition, needs_record, wants_old };
    let start = job.start(true)?;

    let mut connection = connection.await.map_err(broken)?;
    let clash = match job.alone(start, &mut connection).await {
        Ok(Some(outcome)) => {
            drop(connection);
            return job.accept(outcome, None);
        }
        Ok(None) => None,
        Err(error) if is_contended(&error) && depth::<DB>(&connection) == 0 => Some(error),
        Err(error) => return Err(error),
    };
    let owner = match (Owner::of::<DB>(&mut connection).await, clash) {
        (Ok(Owner::Write), _) => Owner::Write,
        (_, Some(clash)) => return Err(clash),
        (owner, None) => owner?,
    };
    let mut pauses = Pauses::new();
    loop {
        // The box keeps the future of the common case small.
        match Box::pin(job.in_transaction(&mut connection, owner)).await {
            Err(error) if owner == Owner::Write && is_contended(&error) => {
                if !pauses.wait().await {
                    return Err(error);
                }
            }
            done => return done,
        }
    }
}

impl<'l, T, DB: Backend> Job<'l, T, DB>
where
    T: Table<DB> + Upsert<Patch: Patch<Target = T>>,
{
    /// A statement about the row, which assigns nothing yet.
    fn about<'r>(&'r self, target: Target<'r, DB>) -> Result<Statement<'r, DB>> {
        let place = (self.draft.key.as_ref(), self.draft.scope.as_deref());
        Statement::about::<T>(self.layout, target, place, self.condition)
    }

    fn select(&self) -> Result<Query<'l, DB>> {
        Ok(Query::select(self.layout, self.about(Target::Unread)?.into_place(), None))
    }

    /// A statement that assigns the patch and all that is supplied.
    ///
    /// Where the row is known, a change to a read-only member inside a column is refused, and so is
    /// a result that the record's own `Deserialize` would refuse. That works on a copy of the
    /// patch, since a later try may meet another row.
    fn assigning<'r>(&'r self, target: Target<'r, DB>) -> Result<Statement<'r, DB>> {
        let (Draft { patch, supplied, skipped, .. }, mut copy) = (self.draft, None);
        let is_new = matches!(target, Target::New);
        let record = match target {
            Target::Locked(row) if self.needs_record => Some(T::read(row, 0).map_err(stored)?),
            _ => None,
        };
        if record.is_some() || (is_new && self.needs_record) {
            T::Strategy::guard::<Unseen>(
                record.as_ref(),
                copy.insert(T::copy(patch)),
                Intent::Apply,
            )?;
        }
        for supplied in supplied.iter().filter(|it| is_new || !it.is_only_for_new) {
            let earlier = copy.take().unwrap_or_else(|| T::copy(patch));
            copy = Some(T::Strategy::then(earlier, T::copy(&supplied.values), Onto::Anything)?);
        }
        let patch = copy.as_ref().unwrap_or(patch);
        if record.is_some() {
            T::Strategy::dry_run(record.as_ref(), patch)?;
        }
        let mut statement = self.about(target)?;
        T::assign(patch, 0, &mut statement);
        for (path, value) in skipped.iter().rev() {
            if !T::assign_skipped(&path.replace("r#", ""), &**value, 0, &mut statement) {
                let remedy = "put `#[serde(skip)]` on that very member, or use `supply`";
                return Err(fault(format!("`{path}` is no column that serde skips; {remedy}")));
            }
        }
        statement.unless_refused()
    }

    /// With `is_final`, the statement has no transaction around it that could undo it.
    fn start(&self, is_final: bool) -> Result<Start<'l, DB>> {
        if self.draft.key.is_none() {
            // Only the problems of an insert matter yet.
            return self.assigning(Target::New).map(|_| Start::Later);
        }
        let statement = self.assigning(Target::Unread)?;
        let versions = match &self.draft.precondition {
            Precondition::None | Precondition::Exists => None,
            Precondition::Versions(versions) => Some(&versions[..]),
            // The others are rare, and are checked against the locked row.
            _ => return Ok(if statement.is_empty() { Start::Select } else { Start::Later }),
        };
        let is_sure = || {
            self.draft.check.is_none()
                && self.layout.is_proved::<DB>()
                && statement.assignments.iter().all(|it| it.fit <= Fit::IfSameType)
        };
        if statement.is_empty() || (versions.is_some() && self.layout.version().is_none()) {
            Ok(Start::Select)
        } else if statement.needs_row
            || self.needs_record
            || self.wants_old
            || (is_final && !is_sure())
        {
            Ok(Start::Later)
        } else {
            Query::update(self.layout, statement, Knowledge::Unread { versions, is_final })
                .map(Start::Update)
        }
    }

    /// Step 2. It gives `None` if the write takes a transaction.
    async fn alone(
        &self,
        start: Start<'l, DB>,
        connection: &mut DB::Connection,
    ) -> Result<Option<Outcome<Row<'l, DB>>>> {
        if matches!(start, Start::Later) || !can_go_alone::<DB>(connection).await? {
            return Ok(None);
        }
        self.unlocked(start, connection).await
    }

    /// Sends the first statement. It gives `None` if that does not settle the write.
    async fn unlocked(
        &self,
        start: Start<'l, DB>,
        connection: &mut DB::Connection,
    ) -> Result<Option<Outcome<Row<'l, DB>>>> {
        let is_empty = match start {
            Start::Later => return Ok(None),
            Start::Select => true,
            Start::Update(query) => match query.run(connection).await? {
                Some(row) => return Ok(Some(Outcome::Updated(row))),
                None => false,
            },
        };
        Ok(match self.select()?.run(connection).await? {
            None => (!self.draft.may_create).then_some(Outcome::NotFound),
            Some(row) if self.is_stale(&row)? => Some(Outcome::Stale),
            Some(row) => is_empty.then_some(Outcome::Unchanged(row)),
        })
    }

    /// Steps 3 to 6.
    async fn in_transaction(
        &self,
        connection: &mut DB::Connection,
        owner: Owner,
    ) -> Result<Done<T>> {
        let start = self.start(false)?;
        let atomic = Atomic::<DB>::open(connection, owner).await?;
        let steps = async {
            let connection = &mut *atomic.connection;
            if let Some(query) = Query::<DB>::write_lock(self.layout)
                && owner != Owner::Write
                && !matches!(start, Start::Update(_))
                && self.draft.key.is_some()
            {
                query.run(connection).await?;
            }
            match self.unlocked(start, connection).await? {
                Some(outcome) => Ok((outcome, None)),
                None => self.locked(connection).await,
            }
        };
        match steps.await.and_then(|(outcome, old)| self.accept(outcome, old)) {
            Ok(done) => {
                atomic
                    .keep()
                    .await
                    .map_err(|error| locate::<DB>(self.layout, &Default::default(), error))?;
                if matches!(done.0, Outcome::Updated(_)) && self.proves_on_update() {
                    self.layout.note_proof::<DB>();
                }
                Ok(done)
            }
            Err(error) => {
                let is_missing = atomic.undo(&error).await && error.kind() == ErrorKind::NotFound;
                if is_missing { Ok((Outcome::NotFound, None)) } else { Err(error) }
            }
        }
    }

    /// Steps 4 and 5.
    async fn locked(&self, connection: &mut DB::Connection) -> Result<Done<Row<'l, DB>>> {
        let has_key = self.draft.key.is_some();
        let insert = |conflict| {
            Ok::<_, Error>(Query::insert(self.layout, self.assigning(Target::New)?, conflict))
        };
        if has_key && let Some(row) = self.lock(connection).await? {
            return self.update(row, connection).await;
        }
        if !self.draft.may_create {
            return Ok((Outcome::NotFound, None));
        }
        if self.draft.precondition.check_missing().is_err() {
            return Ok((Outcome::Stale, None));
        }
        let conflict = if has_key { OnConflict::PassOver } else { OnConflict::AsDeclared };
        if let Some(row) = insert(conflict)?.run(connection).await? {
            return Ok((Outcome::Created(row), None));
        }
        if has_key && let Some(row) = self.lock(connection).await? {
            return self.update(row, connection).await;
        }
        // Only an error says which column is taken.
        match insert(OnConflict::Fail)?.run(connection).await {
            Ok(Some(row)) => Ok((Outcome::Created(row), None)),
            Ok(None) => Err(fault("the table dropped the new row; see its triggers")),
            Err(error) if has_key && is_key_taken::<DB>(self.layout, &error) => {
                Err(Error::new(ErrorKind::NotFound, "no record has this key").caused_by(error))
            }
            Err(error) => Err(error),
        }
    }

    async fn lock(&self, connection: &mut DB::Connection) -> Result<Option<Row<'l, DB>>> {
        let row = self.select()?.locking().run(connection).await?;
        if row.is_some() || self.select()?.run(connection).await?.is_none() {
            return Ok(row);
        }
        // The row has just come, or a policy lets it be read and not changed.
        self.select()?.locking().run(connection).await?.ok_or_else(forbidden).map(Some)
    }

    async fn update(
        &self,
        old: Row<'l, DB>,
        connection: &mut DB::Connection,
    ) -> Result<Done<Row<'l, DB>>> {
        if self.is_stale(&old)? {
            return Ok((Outcome::Stale, None));
        }
        let statement = || self.assigning(Target::Locked(&old));
        let update = |statement, conflict| {
            Query::update(self.layout, statement, Knowledge::Locked(conflict))
        };
        let query = match statement()? {
            statement if statement.is_empty() => None,
            statement => Some(update(statement, OnConflict::AsDeclared)?),
        };
        let Some(query) = query else { return Ok((Outcome::Unchanged(old), None)) };
        if let Some(new) = query.run(connection).await? {
            return Ok((Outcome::Updated(new), Some(old)));
        }
        if let Some(row) = Query::select_if_same(self.layout, statement()?).run(connection).await? {
            return Ok((Outcome::Unchanged(row), None));
        }
        // A conflict that the table ignores is an error now. What is left is a trigger's veto.
        let new = update(statement()?, OnConflict::Fail)?.run(connection).await?;
        Ok((Outcome::Updated(new.ok_or_else(forbidden)?), Some(old)))
    }

    /// Whether an update is the first to have the table assign each `on_update` column.
    fn proves_on_update(&self) -> bool {
        let is_left = |it: &Assignment| self.layout.columns[it.column].on_update.is_none();
        !self.layout.is_proved::<DB>()
            && self.assigning(Target::Unread).is_ok_and(|it| it.assignments.iter().all(is_left))
    }

    fn is_stale(&self, row: &Row<'_, DB>) -> Result<bool> {
        Ok(self.draft.precondition.check(row.version()?).is_err())
    }

    /// Reads the rows, and checks the new one if it was written.
    fn accept(&self, outcome: Outcome<Row<'_, DB>>, old: Option<Row<'_, DB>>) -> Result<Done<T>> {
        let checked = |row| self.draft.check.map_or(Ok(()), |check| check(&row)).map(|()| row);
        let read = |row| T::read(&row, 0).map_err(stored);
        let outcome = match outcome {
            Outcome::Created(row) => {
                let record = T::read(&row, 0)?;
                if self.needs_record {
                    // Only now are the table's defaults known.
                    T::Strategy::dry_run(Some(&record), &T::Patch::default())?;
                }
                Outcome::Created(checked(record)?)
            }
            Outcome::Updated(row) => Outcome::Updated(checked(read(row)?)?),
            Outcome::Unchanged(row) => Outcome::Unchanged(read(row)?),
            Outcome::NotFound => Outcome::NotFound,
            Outcome::Stale => Outcome::Stale,
        };
        let old = old.filter(|_| self.wants_old);
        Ok((outcome, old.map(|row| T::read(&row, 0).map_err(stored)).transpose()?))
    }
}
