//! Scopes and conditions, which restrict the rows that a call can reach.

use std::any::Any;

use sqlx::error::BoxDynError;
use sqlx::{Arguments, Database, Encode, Type};

use crate::failure::{broken, fault};
use crate::{Backend, Result};

/// A struct that has one or more `#[table(scope)]` fields.
///
/// A scope is a column, such as a tenant's id, that every read and write has to give a value for,
/// with [`Read::scope`](crate::Read::scope) or [`Write::scope`](crate::Write::scope). The derive of
/// [`Table`](derive@crate::Table) implements this trait.
///
/// # Example
///
/// ```
/// use unsaid_sqlx::{Scoped, Table};
///
/// #[derive(unsaid::Patchable, Table)]
/// #[table(name = "boards")]
/// struct Board {
///     #[patch(key)]
///     id: i64,
///     #[table(scope)]
///     tenant: i64,
///     #[table(scope)]
///     region: String,
/// }
///
/// // Two scope fields make a tuple, which is what `.scope(…)` takes.
/// let scope: <Board as Scoped>::Scope = (7, "eu".to_owned());
/// ```
#[doc(alias("tenant", "multi-tenant"))]
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no scope",
    note = "put `#[table(scope)]` on a member, or remove the call of `scope`"
)]
pub trait Scoped {
    /// The type of the scope field. If there are several, it is a tuple of their types, in the
    /// order of the struct.
    type Scope;
}

pub(crate) type Scope = dyn Any + Send + Sync;

/// Gives a scope its type back. It panics if `S` is not the type that was boxed.
pub fn scope_of<S: Any>(scope: &dyn Any) -> &S {
    scope.downcast_ref().expect("`scope` takes only the record's own type")
}

/// Fails to compile where a scope has been forgotten.
pub(crate) const fn require_scope(is_scoped: bool, is_given: bool) {
    assert!(
        is_given || !is_scoped,
        "this table has a `#[table(scope)]`; call `.scope(value)` on each `Write` of it, and read it \
         with `Read::key(&key).scope(value)` in place of `find` and `select`"
    );
}

/// The SQL that was passed to `only_if`, with the values for its placeholders.
pub struct Condition<V> {
    pub(crate) sql: &'static str,
    pub(crate) values: V,
}

/// A [`Condition`], or `()` for none.
#[diagnostic::on_unimplemented(
    message = "the values of this condition cannot be bound in `{DB}`",
    note = "give a tuple of up to eight values that sqlx can encode, such as `(owner,)`"
)]
pub trait Restriction<DB: Database>: Send + Sync {
    /// Whether there is a condition.
    fn is_given(&self) -> bool {
        true
    }

    /// Binds the condition's values, and returns its SQL.
    fn bind(&self, arguments: &mut DB::Arguments) -> Result<Option<&'static str>, BoxDynError>;
}

impl<DB: Database> Restriction<DB> for () {
    fn is_given(&self) -> bool {
        false
    }

    fn bind(&self, _: &mut DB::Arguments) -> Result<Option<&'static str>, BoxDynError> {
        Ok(None)
    }
}

macro_rules! tuples {
    ($([$($ty:ident $index:tt)*])+) => {$(
        #[diagnostic::do_not_recommend]
        impl<DB: Database, $($ty),*> Restriction<DB> for Condition<($($ty,)*)>
        where
            $($ty: for<'q> Encode<'q, DB> + Type<DB> + Send + Sync,)*
        {
            fn bind(&self, _arguments: &mut DB::Arguments) -> Result<Option<&'static str>, BoxDynError> {
                $(_arguments.add(&self.values.$index)?;)*
                Ok(Some(self.sql))
            }
        }
    )+};
}

tuples! {
    [] [A 0] [A 0 B 1] [A 0 B 1 C 2] [A 0 B 1 C 2 D 3] [A 0 B 1 C 2 D 3 E 4]
    [A 0 B 1 C 2 D 3 E 4 F 5] [A 0 B 1 C 2 D 3 E 4 F 5 G 6] [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7]
}

/// Binds the condition's values. They come first, so that its `$1` is the statement's.
pub(crate) fn bind<DB: Backend>(
    condition: &dyn Restriction<DB>,
    arguments: &mut DB::Arguments,
) -> Result<Option<&'static str>> {
    let sql = condition.bind(arguments).map_err(broken)?;
    sql.map(|sql| with_values::<DB>(sql, arguments.len())).transpose()
}

/// Refuses SQL whose placeholders do not fit its `count` values, as it would take those of the
/// patch.
pub(crate) fn with_values<DB: Backend>(sql: &str, count: usize) -> Result<&str> {
    let (mut rest, mut highest) = (sql, 0);
    while let Some(at) = rest.find(['\'', '"', '`', '-', '/', '$', '?']) {
        let (mark, after) = rest[at..].split_at(1);
        let past = |end: &str| after.split_once(end).map_or("", |(_, rest)| rest);
        rest = match mark {
            "'" | "\"" | "`" => past(mark),
            "-" if after.starts_with('-') => past("\n"),
            "/" if after.starts_with('*') => past("*/"),
            "$" => {
                let digits = after.split(|it: char| !it.is_ascii_digit()).next();
                highest = highest.max(digits.and_then(|it| it.parse().ok()).unwrap_or(0));
                after
            }
            "?" if DB::BINDS_QUESTION_MARK => {
                return Err(fault(format!("{sql:?} has a `?`; write `$1`, `$2` and so on")));
            }
            _ => after,
        };
    }
    if highest == count {
        return Ok(sql);
    }
    Err(fault(format!("{sql:?} uses {highest} values and is given {count}; make them agree")))
}
