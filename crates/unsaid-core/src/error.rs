//! The one error type of every unsaid operation.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use serde_core::{de, ser};

use crate::pointer;

mod display;

/// The error of every unsaid operation. It holds one or more [`Problem`]s, each with its place and
/// its cause.
///
/// [`kind`](Self::kind), [`pointer`](Self::pointer) and [`position`](Self::position) describe the
/// first problem. [`problems`](Self::problems) returns them all, and `Display` shows them all.
///
/// # Example
///
/// ```
/// use unsaid::{ErrorKind, Patchable};
///
/// #[derive(Debug, Patchable)]
/// struct Address {
///     street: String,
///     city: String,
/// }
///
/// let error = Address::create(AddressPatch::default()).unwrap_err();
/// assert_eq!((error.kind(), error.pointer()), (ErrorKind::Missing, "/street"));
/// assert_eq!(error.problems()[1].pointer(), "/city");
/// ```
///
/// # Errors that have a source
///
/// When I/O or a database fails, `source` returns the cause. `{}` then leaves the cause out, so
/// that a report which walks the chain of sources shows it only once. `{:#}` includes it, which
/// suits a line in a log.
///
/// ```
/// use std::error::Error as _;
///
/// let error = unsaid::Error::from(std::io::Error::other("the disk is full"));
/// assert_eq!(error.to_string(), "reading or writing failed");
/// assert_eq!(error.source().unwrap().to_string(), "the disk is full");
/// assert_eq!(format!("{error:#}"), "the disk is full");
/// ```
pub struct Error(Box<Inner>);

struct Inner {
    /// Never empty.
    problems: Vec<Problem>,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// One thing that is wrong, at one place. An [`Error`] holds one or more of these.
///
/// # Example
///
/// ```
/// use unsaid::ErrorKind;
///
/// let error = unsaid::from_str::<Vec<u8>>("[1, null]").unwrap_err();
/// let problem = &error.problems()[0];
/// assert_eq!(problem.kind(), ErrorKind::Null);
/// assert_eq!(problem.pointer(), "/1");
/// assert!(problem.message().contains("found null"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    kind: ErrorKind,
    pointer: String,
    message: Cow<'static, str>,
    position: Option<Position>,
}

/// A line and a column in a text. Both count from 1, and columns count characters and not bytes.
///
/// # Example
///
/// ```
/// use unsaid::{Position, Value};
///
/// let error = Value::parse("[1,\n ?]").unwrap_err();
/// assert_eq!(error.position(), Some(Position { line: 2, column: 2 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u64,
    /// The character within the line.
    pub column: u64,
}

/// The category of a [`Problem`], for code that has to react to it.
///
/// More kinds may be added, so a `match` needs an arm for the rest.
///
/// # Example
///
/// ```
/// use unsaid::ErrorKind;
///
/// let advice = |json| match unsaid::from_str::<Vec<u8>>(json).map_err(|error| error.kind()) {
///     Ok(_) => "fine",
///     Err(ErrorKind::Syntax) => "this is not JSON",
///     Err(ErrorKind::Type | ErrorKind::Null) => "send a list of small numbers",
///     Err(_) => "something else is wrong",
/// };
/// assert_eq!(advice("[1,"), "this is not JSON");
/// assert_eq!(advice("[300]"), "send a list of small numbers");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not well formed.
    Syntax,
    /// A second document follows the first, as in JSON Lines.
    SecondDocument,
    /// The bytes are not in an encoding that unsaid reads.
    Encoding,
    /// The input exceeds one of unsaid's limits, such as the depth of nesting.
    Limit,
    /// Reading or writing failed; `source` gives the cause.
    Io,
    /// A value has the wrong type or is out of range.
    Type,
    /// A required member is absent.
    Missing,
    /// Null was given where it is not allowed.
    Null,
    /// A name is not one of the record's members.
    Unknown,
    /// A name appears twice.
    Duplicate,
    /// A JSON Pointer is malformed.
    Pointer,
    /// The place or record to change does not exist.
    NotFound,
    /// A `test` operation of a JSON Patch did not hold.
    TestFailed,
    /// The format cannot express this change or value. For example, no merge patch can set a member
    /// of a document to null.
    Inexpressible,
    /// A patch names a member that cannot be changed.
    ReadOnly,
    /// A patch has the key of another record.
    KeyMismatch,
    /// A value breaks a validation rule.
    Invalid,
    /// Another record has a value that has to be unique.
    Conflict,
    /// A [`Precondition`](crate::Precondition) does not hold, for example because the record has
    /// changed since the client read it.
    Stale,
    /// The database failed, it holds data that does not fit the struct, or the program used it
    /// wrongly. If another error was the cause, `source` returns that.
    Database,
    /// The record may be read, but the database does not allow this write.
    Forbidden,
    /// Another writer held up this one. Nothing was stored, and running the transaction again may
    /// help.
    Busy,
}

impl Error {
    /// Creates an error with one problem, whose pointer is the whole document.
    ///
    /// ```
    /// use unsaid::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::NotFound, "no user has this id");
    /// assert_eq!(error.pointer(), "");
    /// assert_eq!(error.to_string(), "no user has this id");
    /// ```
    #[cold]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self::at_member(kind, None, message.to_string().into())
    }

    /// Creates an error without formatting a message. A check with no record makes errors only to
    /// drop them, so this has to be cheap.
    #[cold]
    pub(crate) fn at_member(
        kind: ErrorKind,
        name: Option<&str>,
        message: Cow<'static, str>,
    ) -> Self {
        let mut pointer = String::new();
        name.into_iter().for_each(|name| pointer::push(&mut pointer, name));
        let problem = Problem { kind, pointer, message, position: None };
        Self(Box::new(Inner { problems: vec![problem], source: None }))
    }

    /// Returns the kind of the first problem.
    pub fn kind(&self) -> ErrorKind {
        self.0.problems[0].kind
    }

    /// Returns the JSON Pointer of the first problem, such as `/address/city`. The empty pointer
    /// means the whole document.
    pub fn pointer(&self) -> &str {
        &self.0.problems[0].pointer
    }

    /// Returns the line and column of the first problem, if it was found while reading a text.
    pub fn position(&self) -> Option<Position> {
        self.0.problems[0].position
    }

    /// Returns every problem, in the order in which they were found. There is at least one.
    pub fn problems(&self) -> &[Problem] {
        &self.0.problems
    }

    /// Puts a field's name or an element's index at the start of each problem's pointer.
    ///
    /// Call it on the way out of a nested value, so the innermost name comes first. A `/` or a `~`
    /// in the name is escaped for you.
    ///
    /// ```
    /// use unsaid::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Invalid, "no such city").within("city").within("address");
    /// assert_eq!(error.to_string(), "/address/city: no such city");
    /// ```
    #[cold]
    #[must_use]
    pub fn within(self, token: impl fmt::Display) -> Self {
        let mut prefix = String::new();
        pointer::push(&mut prefix, &token.to_string());
        self.under(&prefix)
    }

    /// Adds the problems of `other` after those of `self`.
    ///
    /// ```
    /// use unsaid::{Error, ErrorKind};
    ///
    /// let name = Error::new(ErrorKind::Invalid, "too long").within("name");
    /// let age = Error::new(ErrorKind::Invalid, "too low").within("age");
    /// assert_eq!(name.and(age).to_string(), "/name: too long; /age: too low");
    /// ```
    #[cold]
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        let Inner { problems, source } = *other.0;
        self.0.problems.extend(problems);
        self.0.source = self.0.source.or(source);
        self
    }

    /// Puts a whole pointer before that of each problem.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn under(mut self, pointer: &str) -> Self {
        for problem in &mut self.0.problems {
            problem.pointer.insert_str(0, pointer);
        }
        self
    }

    /// Adds a remark in brackets to the message of each problem.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn note(mut self, remark: impl fmt::Display) -> Self {
        for problem in &mut self.0.problems {
            problem.message = format!("{} ({remark})", problem.message).into();
        }
        self
    }

    /// Sets what `source` gives.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn caused_by(
        mut self,
        cause: impl Into<Box<dyn core::error::Error + Send + Sync>>,
    ) -> Self {
        self.0.source = Some(cause.into());
        self
    }

    /// The problems of one kind, if there are any.
    pub(crate) fn only(mut self, kind: ErrorKind) -> Option<Self> {
        self.0.problems.retain(|problem| problem.kind == kind);
        (!self.0.problems.is_empty()).then_some(self)
    }

    /// Drops "send a value" for each member that is read-only anyway.
    #[cold]
    pub(crate) fn without_needless_nulls(mut self) -> Self {
        let read_only = self.0.problems.iter().filter(|it| it.kind == ErrorKind::ReadOnly);
        let read_only = BTreeSet::from_iter(read_only.map(|it| String::from(it.pointer())));
        self.0
            .problems
            .retain(|it| it.kind != ErrorKind::Null || !read_only.contains(it.pointer()));
        self
    }

    /// Sets the position of each problem.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn at(mut self, position: Position) -> Self {
        for problem in &mut self.0.problems {
            problem.position = Some(position);
        }
        self
    }
}

/// Gathers errors, so that one result reports them all.
#[doc(hidden)]
#[derive(Default)]
pub struct Problems(Option<Error>);

impl Problems {
    /// Adds the problems of `error` after those that were gathered so far.
    #[cold]
    pub fn add(&mut self, error: Error) {
        self.0 = Some(match self.0.take() {
            Some(earlier) => earlier.and(error),
            None => error,
        });
    }

    /// The value of `result`, or `None` after adding its error.
    #[inline]
    pub fn note<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// Adds the error of `result`, as one of the value at `pointer`.
    #[inline]
    pub fn note_under(&mut self, pointer: &str, result: Result<(), Error>) {
        self.note(result.map_err(|error| error.under(pointer)));
    }

    /// `value`, if there was no error.
    #[inline]
    pub fn or<T>(self, value: T) -> Result<T, Error> {
        self.0.map_or(Ok(value), Err)
    }
}

impl Problem {
    /// Returns the category of the problem.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns the JSON Pointer of the problem. It uses the names that the fields have in JSON,
    /// after serde's renaming. The empty pointer means the whole document.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Returns the text that says what is wrong and what to do about it, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the line and column of the problem, if it was found while reading a text.
    pub fn position(&self) -> Option<Position> {
        self.position
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    #[cold]
    fn from(cause: std::io::Error) -> Self {
        // What unsaid itself has to say through a writer belongs in the message, and not in the source.
        let is_own = cause.get_ref().is_some_and(|inner| {
            inner.downcast_ref::<Self>().is_some_and(|it| it.0.source.is_none())
        });
        Self::new(ErrorKind::Io, &cause).caused_by(if is_own { cause.kind().into() } else { cause })
    }
}

impl ser::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Inexpressible, message)
    }
}

impl de::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Type, message)
    }

    #[cold]
    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        match found {
            de::Unexpected::Unit => {
                Self::new(ErrorKind::Null, format_args!("expected {expected}, found null"))
            }
            de::Unexpected::Seq => {
                Self::custom(format_args!("expected {expected}, found an array"))
            }
            de::Unexpected::Map => {
                Self::custom(format_args!("expected {expected}, found an object"))
            }
            _ => Self::custom(format_args!("expected {expected}, found {found}")),
        }
    }

    #[cold]
    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    #[cold]
    fn missing_field(name: &'static str) -> Self {
        Self::new(ErrorKind::Missing, "this member is required; send a value for it").within(name)
    }

    #[cold]
    fn duplicate_field(name: &'static str) -> Self {
        Self::new(ErrorKind::Duplicate, "this name appears twice; keep one").within(name)
    }

    #[cold]
    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        let remedy = match known {
            [] => "leave it out".into(),
            _ => format!("the members are `{}`", known.join("`, `")),
        };
        Self::new(ErrorKind::Unknown, format_args!("there is no member `{name}`; {remedy}"))
    }
}
