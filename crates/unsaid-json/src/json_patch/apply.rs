//! Carries out the operations of a JSON Patch.

use std::borrow::Cow;

use unsaid_core::__private::pointer;
use unsaid_core::{Error, ErrorKind};

use crate::{MAX_DEPTH, Result, Value};

pub(super) const OPS: [&str; 6] = ["add", "remove", "replace", "move", "copy", "test"];

const COPY_FACTOR: usize = 16;
const COPY_FLOOR: usize = 16 << 20;

enum Action<'a> {
    Add(&'a Value),
    Remove,
    Replace(&'a Value),
    Move(Place<'a>),
    Copy(Place<'a>),
    Test(&'a Value),
}

struct Place<'a> {
    pointer: &'a str,
    tokens: Vec<Cow<'a, str>>,
    /// The index of the operation that names it.
    operation: usize,
}

impl Place<'_> {
    fn error(&self, kind: ErrorKind, cause: &str) -> Error {
        let message = format!("{cause} (operation {} of the patch)", self.operation + 1);
        Error::new(kind, message).under(self.pointer)
    }

    fn not_found(&self) -> Error {
        self.error(ErrorKind::NotFound, "nothing is there")
    }

    fn find<'v>(&self, root: &'v mut Value) -> Result<&'v mut Value> {
        descend(root, &self.tokens).ok_or_else(|| self.not_found())
    }
}

fn descend<'v>(root: &'v mut Value, tokens: &[Cow<'_, str>]) -> Option<&'v mut Value> {
    tokens.iter().try_fold(root, |value, token| value.child_mut(token))
}

pub(super) fn apply(mut root: Value, patch: &Value) -> Result<Value> {
    let Some(operations) = patch.as_array() else {
        let message =
            format!("a JSON Patch is an array of operations, but this is {}", patch.kind());
        return Err(Error::new(ErrorKind::Type, message));
    };
    let mut copy_budget = None;
    for (index, operation) in operations.iter().enumerate() {
        let (action, place) = parse(operation, index).map_err(|error| error.within(index))?;
        match action {
            Action::Add(value) => add(&mut root, &place, fitting(value, &place)?.clone())?,
            Action::Remove if place.tokens.is_empty() => {
                return Err(place.error(
                    ErrorKind::Inexpressible,
                    "the whole document cannot be removed; replace it",
                ));
            }
            Action::Remove => drop(remove(&mut root, &place)?),
            Action::Replace(value) => *place.find(&mut root)? = fitting(value, &place)?.clone(),
            Action::Move(from) if from.tokens == place.tokens => drop(from.find(&mut root)?),
            Action::Move(from) if place.tokens.starts_with(&from.tokens) => {
                return Err(
                    place.error(ErrorKind::Inexpressible, "a value cannot move into itself")
                );
            }
            Action::Move(from) => {
                let value = remove(&mut root, &from)?;
                if place.tokens.len() > from.tokens.len() {
                    fitting(&value, &place)?;
                }
                add(&mut root, &place, value)?;
            }
            Action::Copy(from) => {
                let budget = copy_budget.get_or_insert_with(|| {
                    COPY_FLOOR.max(COPY_FACTOR * (size(&root) + size(patch)))
                });
                let value = fitting(from.find(&mut root)?, &place)?;
                *budget = budget.checked_sub(size(value)).ok_or_else(|| {
                    let cause = format!(
                        "the patch copies more than {COPY_FACTOR} times the document; split it"
                    );
                    place.error(ErrorKind::Limit, &cause)
                })?;
                let value = value.clone();
                add(&mut root, &place, value)?;
            }
            Action::Test(value)
                if descend(&mut root, &place.tokens).is_some_and(|found| found == value) => {}
            Action::Test(_) => {
                return Err(
                    place.error(ErrorKind::TestFailed, "the value is not the one tested for")
                );
            }
        }
    }
    Ok(root)
}

fn parse(operation: &Value, index: usize) -> Result<(Action<'_>, Place<'_>)> {
    if operation.as_object().is_none() {
        let message = format!("an operation is an object, but this is {}", operation.kind());
        return Err(Error::new(ErrorKind::Type, message));
    }
    let member = |name: &str| match &operation[name] {
        Value::Absent => {
            Err(Error::new(ErrorKind::Missing, "the operation needs this member").within(name))
        }
        present => Ok(present),
    };
    let text = |name: &str| {
        let value = member(name)?;
        let message = || format!("expected a string, found {}", value.kind());
        value.as_str().ok_or_else(|| Error::new(ErrorKind::Type, message()).within(name))
    };
    let place = |name: &str| {
        let pointer = text(name)?;
        let tokens = pointer::parse(pointer).map_err(|error| error.within(name))?;
        Ok::<_, Error>(Place { pointer, tokens, operation: index })
    };
    let action = match text("op")? {
        "add" => Action::Add(member("value")?),
        "remove" => Action::Remove,
        "replace" => Action::Replace(member("value")?),
        "move" => Action::Move(place("from")?),
        "copy" => Action::Copy(place("from")?),
        "test" => Action::Test(member("value")?),
        other => {
            let message = format!("there is no operation {other:?}; use one of {}", OPS.join(", "));
            return Err(Error::new(ErrorKind::Unknown, message).within("op"));
        }
    };
    Ok((action, place("path")?))
}

fn add(root: &mut Value, place: &Place<'_>, value: Value) -> Result<()> {
    let Some((last, parent)) = place.tokens.split_last() else {
        *root = value;
        return Ok(());
    };
    match descend(root, parent) {
        Some(Value::Object(members)) => members[last] = value,
        Some(Value::Array(elements)) => {
            let index = if last == "-" { Some(elements.len()) } else { pointer::index(last) };
            let Some(index) = index.filter(|&index| index <= elements.len()) else {
                let cause =
                    format!("the array takes an index from 0 to {}, or `-`", elements.len());
                return Err(place.error(ErrorKind::NotFound, &cause));
            };
            elements.insert(index, value);
        }
        _ => {
            return Err(
                place.error(ErrorKind::NotFound, "there is no object or array to add this to")
            );
        }
    }
    Ok(())
}

fn remove(root: &mut Value, place: &Place<'_>) -> Result<Value> {
    let removed =
        place.tokens.split_last().and_then(|(last, parent)| match descend(root, parent)? {
            Value::Object(members) => members.get_mut(last).map(Value::take),
            Value::Array(elements) => {
                pointer::index(last).filter(|&i| i < elements.len()).map(|i| elements.remove(i))
            }
            _ => None,
        });
    removed.ok_or_else(|| place.not_found())
}

/// Passes `value` if it stays within the nesting limit at `place`.
fn fitting<'v>(value: &'v Value, place: &Place<'_>) -> Result<&'v Value> {
    if place.tokens.len() + depth(value) > MAX_DEPTH { Err(crate::too_deep()) } else { Ok(value) }
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(elements) => 1 + elements.iter().map(depth).max().unwrap_or(0),
        Value::Object(members) => {
            1 + members.iter().map(|(_, member)| depth(member)).max().unwrap_or(0)
        }
        _ => 0,
    }
}

/// Roughly the bytes that a value takes in memory.
fn size(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::Number(number) => number.as_str().len(),
            Value::String(text) => text.len(),
            Value::Array(elements) => elements.iter().map(size).sum(),
            Value::Object(members) => {
                members.iter().map(|(name, member)| name.len() + size(member)).sum()
            }
            _ => 0,
        }
}
