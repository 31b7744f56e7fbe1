//! Spells a statement as SQL, and runs it.

use unsaid::{Error, ErrorKind};

use crate::dialect::Fit;
use crate::failure::{Suspects, broken, fault, locate};
use crate::layout::Layout;
use crate::reach::with_values;
use crate::row::Row;
use crate::statement::{Assignment, NULL, Statement};
use crate::{Backend, Result};

/// SQL with its bound values. It is built before a connection is taken, where that can be.
pub(crate) struct Query<'l, DB: Backend> {
    layout: &'l Layout,
    sql: String,
    arguments: DB::Arguments,
    /// Which columns it gives, in order, unless it gives all.
    only: Option<Vec<usize>>,
    suspects: Suspects,
    /// The columns that it gives a value which they may turn into NULL.
    doubtful: Vec<usize>,
    /// Whether one more result follows, which is NULL if a new row lacks its key or its scope.
    checks_place: bool,
}

/// What a conflict with another row does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OnConflict {
    /// What the table says, unless that could replace a row which is out of the write's reach.
    AsDeclared,
    Fail,
    /// For an insert, which then gives no row.
    PassOver,
}

/// How much an `UPDATE` knows of its row.
#[derive(Clone, Copy)]
pub(crate) enum Knowledge<'v> {
    Locked(OnConflict),
    /// It passes over a row that has none of the `versions`, or that it cannot be sure to get
    /// right. One that `is_final` will not be rolled back, and has more to be sure of.
    Unread {
        versions: Option<&'v [i64]>,
        is_final: bool,
    },
}

fn push_name<DB: Backend>(sql: &mut String, name: &str) {
    sql.push(DB::QUOTE);
    for piece in name.split_inclusive(DB::QUOTE) {
        *sql += piece;
        sql.extend(piece.ends_with(DB::QUOTE).then_some(DB::QUOTE));
    }
    sql.push(DB::QUOTE);
}

pub(crate) fn quoted<DB: Backend>(name: &str) -> String {
    let mut sql = String::with_capacity(name.len() + 16);
    push_name::<DB>(&mut sql, name);
    sql
}

fn table<DB: Backend>(layout: &Layout) -> String {
    let mut sql = String::with_capacity(32);
    for name in layout.source.names {
        sql += if sql.is_empty() { "" } else { "." };
        push_name::<DB>(&mut sql, name);
    }
    sql
}

impl<'l, DB: Backend> Query<'l, DB> {
    pub(crate) fn insert(
        layout: &'l Layout,
        statement: Statement<'_, DB>,
        conflict: OnConflict,
    ) -> Self {
        let Statement { arguments, assignments, place, is_narrowed, .. } = statement;
        let mut query = Self::writing(layout, arguments, &assignments);
        let is_left = |at: &usize| assignments.iter().all(|it| it.column != *at);
        query.suspects.nulls.extend((0..layout.columns.len()).filter(is_left));
        query = query.text("INSERT").on(if is_narrowed { OnConflict::Fail } else { conflict });
        query = query.text(" INTO ").text(&table::<DB>(layout));
        query = if assignments.is_empty() {
            query.text(" DEFAULT VALUES")
        } else {
            let query = query.text(" (").list(&assignments, |query, it| query.column(it.column));
            query.text(") VALUES (").list(&assignments, |query, it| query.text(&it.sql)).text(")")
        };
        let unless = if conflict == OnConflict::PassOver { DB::UNLESS_TAKEN } else { "" };
        query = query.text(unless).text(" RETURNING ").results(None);
        query.checks_place = !place.is_empty();
        if query.checks_place {
            query.text(", CASE WHEN ").text(&place).text(" THEN 1 END")
        } else {
            query
        }
    }

    pub(crate) fn update(
        layout: &'l Layout,
        statement: Statement<'_, DB>,
        knowledge: Knowledge<'_>,
    ) -> Result<Self> {
        let Statement { arguments, assignments, place, guards, is_narrowed, .. } = statement;
        let table = table::<DB>(layout);
        let conflict = match knowledge {
            _ if is_narrowed => OnConflict::Fail,
            Knowledge::Locked(conflict) => conflict,
            Knowledge::Unread { .. } => OnConflict::AsDeclared,
        };
        let query = Self::writing(layout, arguments, &assignments).text("UPDATE").on(conflict);
        let mut query = query.text(" ").text(&table).text(" SET ");
        if let [only] = &assignments[..] {
            query.suspects.only = Some(only.column);
        }
        query =
            query.list(&assignments, |query, it| query.column(it.column).text(" = ").text(&it.sql));
        for (at, column) in layout.columns.iter().enumerate() {
            if column.is_version {
                query =
                    query.text(", ").column(at).text(" = ").version(at).text(" + ").text(DB::ONE);
            } else if let Some(sql) = column.on_update
                && assignments.iter().all(|it| it.column != at)
            {
                query = query.text(", ").column(at).text(" = ");
                query = query.text(with_values::<DB>(sql, 0)?).text("\n");
            }
        }
        query = query.text(" WHERE ").text(&place).text(&guards);
        if let Knowledge::Unread { versions, is_final } = knowledge {
            query = query.among(versions)?;
            query = if is_final { query.final_guards(&assignments) } else { query };
            DB::and_is_only(&mut query.sql, &table, &place);
        }
        Ok(query.text(" RETURNING ").results(None))
    }

    /// Passes over a row that has none of `versions`.
    fn among(mut self, versions: Option<&[i64]>) -> Result<Self> {
        let Some((at, versions)) = self.layout.version().zip(versions) else { return Ok(self) };
        let version = Self::new(self.layout, Default::default()).version(at).sql;
        let is_listed = DB::one_of(&version, versions, &mut self.arguments).map_err(broken)?;
        Ok(self.text(" AND ").text(&is_listed))
    }

    /// Passes over a row that might not read afterwards, or whose write might fail half way.
    fn final_guards(mut self, assignments: &[Assignment]) -> Self {
        for Assignment { column, sql, .. } in assignments.iter().filter(|it| it.fit != Fit::Sure) {
            self = self.text(" AND ").text(DB::TYPE_OF).text("(").column(*column);
            self.sql.extend([") = ", DB::TYPE_OF, "(", sql, ")"]);
        }
        if let Some(at) = self.layout.version().filter(|_| !DB::REFUSES_OVERFLOW) {
            // The greatest value of any integer type has these bits set.
            let mask = if self.layout.columns[at].size == 1 { "127" } else { "32767" };
            self = self.text(" AND (").version(at).text(" & ").text(mask).text(") <> ").text(mask);
        }
        DB::and_fails_whole(&mut self.sql, self.layout.source.names);
        self
    }

    /// `only` is in order.
    pub(crate) fn select(
        layout: &'l Layout,
        (place, arguments): (String, DB::Arguments),
        only: Option<Vec<usize>>,
    ) -> Self {
        let query = Self::new(layout, arguments).text("SELECT ").results(only);
        query.text(" FROM ").text(&table::<DB>(layout)).text(" WHERE ").text(&place)
    }

    /// Gives the row if it has all the values that the statement assigns.
    pub(crate) fn select_if_same(layout: &'l Layout, mut statement: Statement<'_, DB>) -> Self {
        let assignments = std::mem::take(&mut statement.assignments);
        assignments.iter().fold(Self::select(layout, statement.into_place(), None), |query, it| {
            let column = &layout.columns[it.column];
            let name = quoted::<DB>(column.name);
            let is_same = match &*it.sql {
                NULL => name + " IS NULL",
                bound => DB::same_value(&name, bound, column.is_json),
            };
            query.text(" AND ").text(&is_same)
        })
    }

    /// Makes a `select` keep other writers from the row until the transaction ends. Where rows have
    /// no locks, the transaction must have the write lock already.
    pub(crate) fn locking(self) -> Self {
        self.text(DB::ROW_LOCK.unwrap_or_default())
    }

    /// Where rows have no locks, a statement that takes the write lock and changes nothing. A
    /// transaction that writes first waits its turn, where one that reads first would fail.
    pub(crate) fn write_lock(layout: &'l Layout) -> Option<Self> {
        let column = layout.columns.iter().position(|column| column.is_sent).unwrap_or(0);
        DB::ROW_LOCK.is_none().then(|| {
            let query =
                Self::new(layout, Default::default()).text("UPDATE ").text(&table::<DB>(layout));
            query.text(" SET ").column(column).text(" = ").column(column).text(" WHERE 1 = 0")
        })
    }

    pub(crate) async fn run(self, connection: &mut DB::Connection) -> Result<Option<Row<'l, DB>>> {
        let Self { layout, sql, arguments, only, suspects, doubtful, checks_place } = self;
        let rows = DB::fetch(connection, sql, arguments).await;
        let mut rows = rows.map_err(|error| locate::<DB>(layout, &suspects, error))?;
        if rows.len() > 1 {
            let keys = layout.columns.iter().filter(|it| it.is_key || it.is_scope);
            let keys = Vec::from_iter(keys.map(|column| column.name));
            return Err(fault(format!("several rows have this key; make {keys:?} unique")));
        }
        let Some(row) = rows.pop() else { return Ok(None) };
        if let Some(at) = doubtful.into_iter().find(|&at| DB::is_null(&row, at)) {
            let message = "the database would store this as NULL; send a finite number";
            return Err(layout.columns[at].place(Error::new(ErrorKind::Invalid, message)));
        }
        if checks_place && DB::is_null(&row, layout.columns.len()) {
            let message = "the table would store this key or scope as another; send one that fits";
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(Some(Row { row, layout, only }))
    }

    fn new(layout: &'l Layout, arguments: DB::Arguments) -> Self {
        let (only, suspects, doubtful, checks_place) = Default::default();
        Self {
            layout,
            sql: String::with_capacity(1000),
            arguments,
            only,
            suspects,
            doubtful,
            checks_place,
        }
    }

    fn writing(layout: &'l Layout, arguments: DB::Arguments, assignments: &[Assignment]) -> Self {
        let columns = |test: fn(&&Assignment) -> bool| {
            assignments.iter().filter(test).map(|it| it.column).collect()
        };
        let (nulls, doubtful) =
            (columns(|it| it.sql == NULL), columns(|it| it.fit == Fit::MayVanish));
        Self { suspects: Suspects { nulls, only: None }, doubtful, ..Self::new(layout, arguments) }
    }

    fn on(self, conflict: OnConflict) -> Self {
        self.text(if conflict == OnConflict::Fail { DB::STRICTLY } else { "" })
    }

    fn text(mut self, sql: &str) -> Self {
        self.sql += sql;
        self
    }

    fn column(mut self, column: usize) -> Self {
        push_name::<DB>(&mut self.sql, self.layout.columns[column].name);
        self
    }

    /// The version, which counts as 0 where it is NULL.
    fn version(self, column: usize) -> Self {
        self.text("coalesce(").column(column).text(", ").text(DB::ZERO).text(")")
    }

    fn list<T>(self, items: impl IntoIterator<Item = T>, each: impl Fn(Self, T) -> Self) -> Self {
        items.into_iter().enumerate().fold(self, |query, (index, item)| {
            each(query.text(if index == 0 { "" } else { ", " }), item)
        })
    }

    fn results(self, only: Option<Vec<usize>>) -> Self {
        let columns = self.layout.columns.iter().enumerate();
        let wanted = columns.filter(|(at, _)| only.as_ref().is_none_or(|only| only.contains(at)));
        let query = self.list(wanted, |query, (at, column)| match column.is_version {
            true => query.version(at),
            false => query.column(at).text(if column.is_json { DB::AS_TEXT } else { "" }),
        });
        Self { only, ..query }
    }
}
