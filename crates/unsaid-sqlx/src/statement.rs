//! Builds one statement. Names come from the layout and are quoted; all else is bound.

use std::any::Any;
use std::fmt::Write as _;

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use sqlx::Arguments;
use unsaid::__private::{Differ, Problems, Rule, Selection, Slot};
use unsaid::{Error, ErrorKind, Field, Value, to_value};

use crate::backend::Native;
use crate::failure::explain;
use crate::layout::Layout;
use crate::row::{Row, stored};
use crate::{Backend, Result, json};

/// What a patch is applied to.
pub(crate) enum Target<'r, DB: Backend> {
    New,
    /// A row that has not been read.
    Unread,
    Locked(&'r Row<DB>),
}

pub struct Statement<'r, DB: Backend> {
    layout: &'static Layout,
    target: Target<'r, DB>,
    arguments: DB::Arguments,
    /// Each quoted column, with the expression that it gets.
    assignments: Vec<(String, String)>,
    /// What the row has to meet besides its key, each after an ` AND `.
    conditions: String,
    /// Whether a JSON column can only be patched once it has been read.
    pub(crate) needs_row: bool,
    /// Whether the update passes over a row whose JSON it cannot complete.
    pub(crate) is_guarded: bool,
    problems: Problems,
}

fn quoted<DB: Backend>(name: &str) -> String {
    let quote = DB::QUOTE;
    format!("{quote}{}{quote}", name.replace(quote, &format!("{quote}{quote}")))
}

impl<'r, DB: Backend> Statement<'r, DB> {
    pub(crate) fn new(layout: &'static Layout, target: Target<'r, DB>) -> Self {
        Self {
            layout,
            target,
            arguments: Default::default(),
            assignments: Vec::new(),
            conditions: String::new(),
            needs_row: false,
            is_guarded: false,
            problems: Problems::default(),
        }
    }

    /// Binds the key.
    pub fn bind(&mut self, key: &impl Native<DB>) {
        let result = self.placeholder(key).map_err(|error| error.within(self.layout.key().wire));
        let placeholder = self.problems.note(result).unwrap_or_default();
        self.conditions
            .insert_str(0, &format!("{} = {placeholder}", quoted::<DB>(self.layout.key().name)));
    }

    fn placeholder(&mut self, value: &impl Native<DB>) -> Result<String> {
        (value as &dyn Any)
            .downcast_ref::<String>()
            .map_or(Ok(()), |text| json::refuse_nul(text))?;
        let unfit = |cause| {
            Error::new(ErrorKind::Invalid, "this does not fit its column; send another value")
                .caused_by(cause)
        };
        value.bind(&mut self.arguments).map_err(unfit)?;
        Ok(format!("${}", self.arguments.len()))
    }

    fn document(&mut self, json: &Value) -> Result<String> {
        json::refuse_nul_in(json)?;
        DB::bind_text(&mut self.arguments, &json.to_json()?).map_err(crate::failure::broken)?;
        Ok(format!("${}{}", self.arguments.len(), DB::AS_JSON))
    }

    fn assign(&mut self, column: usize, expression: Result<Option<String>>) {
        let column = &self.layout.columns[column];
        let placed = |error: Error| {
            if error.kind() == ErrorKind::Database { error } else { error.within(column.wire) }
        };
        if let Some(Some(expression)) = self.problems.note(expression.map_err(placed)) {
            self.assignments.push((quoted::<DB>(column.name), expression));
        }
    }

    pub fn native<T, P: Native<DB>, R: Rule<T, P> + Differ<T, P>>(
        &mut self,
        column: usize,
        slot: &Slot<T, P, R>,
        patch: Field<&P>,
    ) {
        if self.layout.columns[column].is_key && !matches!(self.target, Target::New) {
            return;
        }
        let expression = match patch {
            Field::Absent => return,
            Field::Value(value) => self.placeholder(value),
            // What null leaves may be a default, and so a value.
            Field::Null => R::view(slot.cleared().as_ref(), Selection::all()).and_then(|cleared| {
                cleared.value().map_or(Ok("NULL".into()), |default| self.placeholder(default))
            }),
        };
        self.assign(column, expression.map(Some));
    }

    pub fn json<T, P, R>(&mut self, column: usize, slot: &Slot<T, P, R>, patch: Field<&P>)
    where
        T: Serialize + DeserializeOwned,
        P: Serialize + Clone,
        R: Rule<T, P>,
    {
        if patch.is_present() {
            let expression = self.merged(column, slot, patch.into_value());
            self.assign(column, expression);
        }
    }

    /// `None` if the row has to be read first.
    fn merged<T, P, R>(
        &mut self,
        column: usize,
        slot: &Slot<T, P, R>,
        patch: Option<&P>,
    ) -> Result<Option<String>>
    where
        T: Serialize + DeserializeOwned,
        P: Serialize + Clone,
        R: Rule<T, P>,
    {
        // What NULL reads as, if it reads.
        let cleared = slot.cleared().map(|cleared| to_value(&cleared)).transpose()?;
        let new = match (patch, &self.target) {
            (None, _) => cleared.clone().unwrap_or_default(),
            (Some(patch), target) if R::replaces(patch) || matches!(target, Target::New) => {
                R::check(None, patch)?;
                json::whole(&R::build(patch.clone()))?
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
                let column = quoted::<DB>(self.layout.columns[column].name) + DB::AS_JSON;
                let starts_empty = cleared.is_some_and(|it| {
                    !it.is_value() || it.as_object().is_some_and(|it| it.is_empty())
                });
                if !starts_empty || R::check(None, patch).is_err() {
                    self.is_guarded = true;
                    _ = write!(self.conditions, " AND {}({column}) = 'object'", DB::JSON_TYPE);
                }
                return Ok(Some(DB::merge(&column, &self.document(&json)?)));
            }
        };
        if !new.is_value() && Some(&new) == cleared.as_ref() {
            Ok(Some("NULL".into()))
        } else {
            self.document(&new).map(Some)
        }
    }

    /// Whether the patch assigns nothing.
    pub(crate) fn is_empty(&self) -> bool {
        self.assignments.is_empty() && !self.needs_row
    }

    /// Gives the problems that were found so far.
    pub(crate) fn vet(&mut self) -> Result<()> {
        std::mem::take(&mut self.problems).or(())
    }

    fn table(&self) -> String {
        Vec::from_iter(self.layout.names.iter().map(|name| quoted::<DB>(name))).join(".")
    }

    fn results(&self, only: Option<&[usize]>) -> String {
        let columns = self
            .layout
            .columns
            .iter()
            .enumerate()
            .filter(|(at, _)| only.is_none_or(|only| only.contains(at)));
        let each = columns
            .map(|(_, it)| quoted::<DB>(it.name) + if it.is_json { DB::AS_TEXT } else { "" });
        Vec::from_iter(each).join(", ")
    }

    pub(crate) async fn insert(self, connection: &mut DB::Connection) -> Result<Option<Row<DB>>> {
        let (columns, values): (Vec<_>, Vec<_>) =
            self.assignments.iter().map(|(name, value)| (&**name, &**value)).unzip();
        let values = match columns.is_empty() {
            true => "DEFAULT VALUES".into(),
            false => format!("({}) VALUES ({})", columns.join(", "), values.join(", ")),
        };
        let sql = format!("INSERT INTO {} {values} RETURNING {}", self.table(), self.results(None));
        self.run(connection, sql, None).await
    }

    /// The key must be bound. With `versions`, the row has to have one of them.
    pub(crate) async fn update(
        mut self,
        connection: &mut DB::Connection,
        versions: Option<&[i64]>,
    ) -> Result<Option<Row<DB>>> {
        if let Some(column) =
            self.layout.version().map(|column| quoted::<DB>(self.layout.columns[column].name))
        {
            if let Some(versions) = versions {
                // One bound text for any number of versions keeps the statement the same.
                let list = String::from_iter(versions.iter().map(|version| format!(" {version} ")));
                DB::bind_text(&mut self.arguments, &list).map_err(crate::failure::broken)?;
                _ = write!(
                    self.conditions,
                    " AND ${} LIKE '% ' || {column} || ' %'",
                    self.arguments.len()
                );
            }
            self.assignments.push((column.clone(), format!("{column} + 1")));
        }
        let assignments = Vec::from_iter(
            self.assignments.iter().map(|(name, value)| format!("{name} = {value}")),
        );
        let (table, results) = (self.table(), self.results(None));
        let sql = format!(
            "UPDATE {table} SET {} WHERE {} RETURNING {results}",
            assignments.join(", "),
            self.conditions
        );
        self.run(connection, sql, None).await
    }

    /// The key must be bound. `only` is in order.
    pub(crate) async fn select(
        self,
        connection: &mut DB::Connection,
        only: Option<Vec<usize>>,
    ) -> Result<Option<Row<DB>>> {
        let sql = format!(
            "SELECT {} FROM {} WHERE {}",
            self.results(only.as_deref()),
            self.table(),
            self.conditions
        );
        self.run(connection, sql, only).await
    }

    /// Like `select`, and keeps other writers from the row until the transaction ends.
    pub(crate) async fn lock(mut self, connection: &mut DB::Connection) -> Result<Option<Row<DB>>> {
        if let Some(clause) = DB::ROW_LOCK {
            self.conditions += clause;
        } else if let Some(column) =
            self.layout.columns.iter().find(|it| it.is_json).map(|it| quoted::<DB>(it.name))
        {
            // A transaction that writes first waits its turn, where one that reads first would fail.
            let sql = format!("UPDATE {} SET {column} = {column} WHERE 0", self.table());
            Self::new(self.layout, Target::Unread).run(connection, sql, None).await?;
        }
        self.select(connection, None).await
    }

    async fn run(
        mut self,
        connection: &mut DB::Connection,
        sql: String,
        only: Option<Vec<usize>>,
    ) -> Result<Option<Row<DB>>> {
        self.vet()?;
        let layout = self.layout;
        let row = DB::fetch(connection, sql, self.arguments)
            .await
            .map_err(|error| explain::<DB>(layout, error))?;
        Ok(row.map(|row| Row { row, layout, only }))
    }
}
