//! Gathers what a patch assigns, and to which row. `query.rs` then writes the SQL.
//!
//! Names come from the layout and are quoted. Values are always bound.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use unsaid::__internal::pointer;
use unsaid::__private::{Differ, Problems, Selection, Slot, Strategy};
use unsaid::{Error, ErrorKind, Field, Patchable, Upsert, Value, to_value};

use crate::dialect::Fit;
use crate::failure::{broken, fault};
use crate::layout::Layout;
use crate::query::quoted;
use crate::reach::{self, Restriction, Scope};
use crate::row::{Row, stored};
use crate::store::{Find, Store};
use crate::{Backend, Columns, Result, Table, json};

pub(crate) const NULL: &str = "NULL";

/// What a patch is applied to.
pub(crate) enum Target<'r, DB: Backend> {
    /// A row that is about to be inserted.
    New,
    /// A row that has not been read.
    Unread,
    /// A row that has been read, and that no other writer can change until the transaction ends.
    Locked(&'r Row<'r, DB>),
}

pub(crate) struct Assignment {
    pub(crate) column: usize,
    pub(crate) sql: String,
    pub(crate) fit: Fit,
}

/// The parts of one statement: its assignments, its `WHERE` and its bound values.
///
/// The derive's expansion calls one method for each field. The methods do not return errors, but
/// collect them, so that a client learns of all its mistakes at once.
pub struct Statement<'r, DB: Backend> {
    layout: &'r Layout,
    target: Target<'r, DB>,
    pub(crate) arguments: DB::Arguments,
    pub(crate) assignments: Vec<Assignment>,
    /// What picks the row: its scope and key, the filter and the condition.
    pub(crate) place: String,
    /// Whether a scope, a filter or a condition keeps some rows out of its reach.
    pub(crate) is_narrowed: bool,
    /// Conditions that the row has to meet for the database to merge its JSON columns. Each one
    /// starts with `AND`.
    pub(crate) guards: String,
    /// Whether a JSON column can only be patched once it has been read.
    pub(crate) needs_row: bool,
    problems: Problems,
}

impl<'r, DB: Backend> Statement<'r, DB> {
    /// A statement about one row. A new row is given the scope and the key.
    pub(crate) fn about<T: Table<DB> + Upsert>(
        layout: &'r Layout,
        target: Target<'r, DB>,
        (key, scope): (Option<&T::Key>, Option<&Scope>),
        condition: &dyn Restriction<DB>,
    ) -> Result<Self> {
        let mut this = Self {
            layout,
            target,
            arguments: Default::default(),
            assignments: Vec::with_capacity(4),
            place: String::with_capacity(64),
            is_narrowed: scope.is_some() || layout.source.filter.is_some() || condition.is_given(),
            guards: String::new(),
            needs_row: false,
            problems: Problems::default(),
        };
        if !this.is_new() {
            let condition = reach::bind(condition, &mut this.arguments)?;
            let filter = layout.source.filter.map(|sql| reach::with_values::<DB>(sql, 0));
            for sql in filter.transpose()?.into_iter().chain(condition) {
                // The line break ends a comment.
                this.narrow(&["(", sql, "\n)"].concat());
            }
        }
        scope.into_iter().for_each(|scope| T::pin_scope(scope, &mut this));
        key.into_iter().for_each(|key| T::pin_key(key, &mut this));
        Ok(this)
    }

    fn is_new(&self) -> bool {
        matches!(self.target, Target::New)
    }

    fn narrow(&mut self, condition: &str) {
        self.place += if self.place.is_empty() { "" } else { " AND " };
        self.place += condition;
    }

    /// Adds `column = value` to the `WHERE`, for a field of the key or of the scope. A new row is
    /// also assigned the value.
    pub fn pin<P>(&mut self, column: usize, store: &impl Find<P, DB>, value: &P) {
        if self.is_new() {
            self.assign(column, |this| this.bind(store, Some(value)));
        }
        let name = quoted::<DB>(self.layout.columns[column].name);
        let condition = store.equals(&name, value, &mut self.arguments);
        // No row has a value that cannot be stored.
        self.narrow(condition.as_deref().unwrap_or("1 = 0"));
    }

    /// The first value that a column is given counts. A key or a scope that comes again has been
    /// found to be the same.
    fn assign(
        &mut self,
        column: usize,
        expression: impl FnOnce(&mut Self) -> Result<Option<(String, Fit)>>,
    ) {
        let kind = &self.layout.columns[column];
        let is_fixed = (kind.is_key || kind.is_scope) && !self.is_new();
        if is_fixed || self.assignments.iter().any(|it| it.column == column) {
            return;
        }
        let expression = if kind.is_version && !self.is_new() {
            Err(fault("an update raises the version itself; supply one only to a new row"))
        } else {
            expression(self)
        };
        let placed = |error: Error| {
            if error.kind() == ErrorKind::Database { error } else { kind.place(error) }
        };
        if let Some(Some((sql, fit))) = self.problems.note(expression.map_err(placed)) {
            self.assignments.push(Assignment { column, sql, fit });
        }
    }

    fn bind<P>(
        &mut self,
        store: &impl Store<P, DB>,
        value: Option<&P>,
    ) -> Result<Option<(String, Fit)>> {
        let null = || Ok((NULL.into(), Fit::Sure));
        value.map_or_else(null, |value| store.bind(value, &mut self.arguments)).map(Some)
    }

    /// Assigns a value that is no part of a patch.
    pub fn whole<P>(&mut self, column: usize, store: &impl Store<P, DB>, value: Option<&P>) {
        let kind = &self.layout.columns[column];
        if kind.is_scope {
            return self.problems.add(fault("a scope never changes; give it with `scope` alone"));
        }
        self.assign(column, |this| match value {
            None if kind.has_json_null => this.document(&Value::Null),
            value => this.bind(store, value),
        });
    }

    /// Assigns a column that is not JSON, unless `patch` is absent.
    pub fn native<T, P, R: Strategy<T, P> + Differ<T, P>>(
        &mut self,
        column: usize,
        slot: &Slot<T, P, R>,
        store: &impl Store<P, DB>,
        patch: Field<&P>,
    ) {
        match patch {
            Field::Absent => {}
            Field::Value(value) => self.assign(column, |this| this.bind(store, Some(value))),
            // What null leaves may be a default, and so a value.
            Field::Null => self.assign(column, |this| {
                this.bind(store, R::view(slot.cleared().as_ref(), Selection::all())?.value())
            }),
        }
    }

    /// Assigns the columns of a flattened record that is a member of its own in a patch.
    pub fn part<T: Columns<DB> + Patchable>(&mut self, first: usize, patch: Field<&T::Patch>) {
        match (patch, self.layout.columns.get(first)) {
            (Field::Value(patch), _) => T::assign(patch, first, self),
            (Field::Null, Some(column)) => {
                let message = "this record is stored as columns, and cannot be cleared as one; \
                               send each of its members";
                self.problems.add(column.place_outside(Error::new(ErrorKind::Null, message)));
            }
            _ => {}
        }
    }

    fn document(&mut self, json: &Value) -> Result<Option<(String, Fit)>> {
        Ok(Some((json::bind::<DB>(json, &mut self.arguments)?, DB::fit_json(json))))
    }

    /// Merges `patch` into a JSON column, or clears the column if it is null. An absent patch
    /// assigns nothing.
    pub fn json<T, P, R>(&mut self, column: usize, slot: &Slot<T, P, R>, patch: Field<&P>)
    where
        T: Serialize + DeserializeOwned,
        P: Serialize + Clone,
        R: Strategy<T, P> + Differ<T, P>,
    {
        if patch.is_present() {
            self.assign(column, |this| this.merged(column, slot, patch.into_value()));
        }
    }

    /// Returns the SQL for a JSON column's new value, or `None` if the row has to be read first. A
    /// `patch` of `None` stands for null.
    ///
    /// This is where the way of merging is chosen. The top of `json.rs` has a worked example.
    ///
    /// | Case | New value |
    /// | --- | --- |
    /// | The patch is null. | What clearing the field leaves, which is usually NULL. |
    /// | The row is new, or the patch replaces all. | Built from the patch by [`json::whole`]. |
    /// | The row has been locked and read. | Merged in Rust by [`json::patched`]. |
    /// | The patch passes [`json::plain_patch`]. | An expression that has the database merge it. |
    /// | Anything else. | None yet. The write locks the row, and calls this again. |
    fn merged<T, P, R>(
        &mut self,
        column: usize,
        slot: &Slot<T, P, R>,
        patch: Option<&P>,
    ) -> Result<Option<(String, Fit)>>
    where
        T: Serialize + DeserializeOwned,
        P: Serialize + Clone,
        R: Strategy<T, P> + Differ<T, P>,
    {
        let kind = &self.layout.columns[column];
        // What NULL reads as, if it reads.
        let cleared = slot.cleared().map(|cleared| to_value(&cleared)).transpose()?;
        let new = match (patch, &self.target) {
            (None, _) => cleared.clone().unwrap_or_default(),
            (Some(patch), target) if R::replaces(patch) || matches!(target, Target::New) => {
                json::whole::<T, P, R>(patch)?
            }
            (Some(patch), Target::Locked(row)) => json::patched::<T, P, R>(
                row.document(column)?,
                row.json(column, slot).map_err(stored)?,
                patch,
            )?,
            (Some(patch), _) => {
                let Some(json) = json::plain_patch::<T, P, R>(patch)? else {
                    self.needs_row = true;
                    return Ok(None);
                };
                let mut old = quoted::<DB>(kind.name) + DB::AS_JSON;
                let starts_empty = cleared.is_some_and(|it| {
                    !it.is_value() || it.as_object().is_some_and(|it| it.is_empty())
                });
                // Merging into NULL is right only if NULL reads as nothing and the patch builds a
                // whole value. Otherwise such a row is skipped here, and then locked and read.
                let lacking = R::dry_run(None, patch).err();
                if !starts_empty || lacking.is_some() {
                    self.require_object(&old, lacking)?;
                } else {
                    old = DB::or_empty(&old);
                }
                let bound = json::bind::<DB>(&json, &mut self.arguments)?;
                let merged = DB::merge(&old, &bound, &json, &mut self.arguments).map_err(broken)?;
                return Ok(Some((merged, Fit::Sure)));
            }
        };
        let is_json_null = kind.has_json_null && new.is_null();
        if !new.is_value() && Some(&new) == cleared.as_ref() && !is_json_null {
            Ok(Some((NULL.into(), Fit::Sure)))
        } else {
            self.document(&new)
        }
    }

    /// Skips a row unless the JSON `column` is an object that has each required member which the
    /// patch is `lacking`.
    fn require_object(&mut self, column: &str, lacking: Option<Error>) -> Result<()> {
        self.guards.extend([" AND ", &DB::is_object(column)]);
        for problem in lacking.iter().flat_map(Error::problems) {
            if let Some(name) = pointer::parse(problem.pointer())?.first() {
                let is_there = DB::has_member(column, name, &mut self.arguments).map_err(broken)?;
                self.guards.extend([" AND ", &is_there]);
            }
        }
        Ok(())
    }

    /// What picks the row, with its values.
    pub(crate) fn into_place(self) -> (String, DB::Arguments) {
        (self.place, self.arguments)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.assignments.is_empty() && !self.needs_row
    }

    /// Refuses a statement that any problem was found in.
    pub(crate) fn unless_refused(mut self) -> Result<Self> {
        std::mem::take(&mut self.problems).or(self)
    }
}
