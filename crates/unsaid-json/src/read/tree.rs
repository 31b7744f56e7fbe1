//! Builds a [`Value`] from text.

use unsaid_core::{Error, ErrorKind};

use super::cursor::{Cursor, Discard};
use super::feed::Feed;
use crate::{Map, Number, Result, Value};

/// What to do with a name that an object has twice.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repeats {
    LastWins,
    Refuse,
}

pub(crate) fn read(feed: Feed<'_>, repeats: Repeats) -> Result<Value> {
    let mut cursor = Cursor::new(feed);
    let first = cursor.peek(&mut Discard)?;
    let root = value(&mut cursor, first, repeats)?;
    cursor.finish(&mut Discard)?;
    Ok(root)
}

fn value(cursor: &mut Cursor<'_>, first: u8, repeats: Repeats) -> Result<Value> {
    match first {
        b'[' => array(cursor, repeats),
        b'{' => object(cursor, repeats),
        _ => scalar(cursor, first),
    }
}

fn scalar(cursor: &mut Cursor<'_>, first: u8) -> Result<Value> {
    match first {
        b'"' => cursor.string().map(|text| Value::String(text.into_owned())),
        b'n' => cursor.skip(first, &mut Discard).map(|()| Value::Null),
        b't' | b'f' => cursor.skip(first, &mut Discard).map(|()| Value::Bool(first == b't')),
        _ => cursor.spelling(first).map(|spelling| Value::Number(Number::spelled(&spelling))),
    }
}

fn array(cursor: &mut Cursor<'_>, repeats: Repeats) -> Result<Value> {
    cursor.bump();
    let mut elements = Vec::new();
    loop {
        let first = cursor.peek(&mut Discard)?;
        if first == b']' {
            break;
        }
        elements.push(value(cursor, first, repeats).map_err(|e| inside(e, elements.len()))?);
    }
    cursor.bump();
    Ok(Value::Array(elements))
}

fn object(cursor: &mut Cursor<'_>, repeats: Repeats) -> Result<Value> {
    cursor.bump();
    let mut members = Map::new();
    while cursor.peek(&mut Discard)? == b'"' {
        let start = cursor.offset();
        let name = cursor.string()?;
        if repeats == Repeats::Refuse && members.contains(&name) {
            return Err(repeated(&name).at(cursor.position_of(start)));
        }
        let first = cursor.peek(&mut Discard)?;
        let member = value(cursor, first, repeats).map_err(|e| inside(e, &name))?;
        members.insert(name, member);
    }
    cursor.bump();
    Ok(Value::Object(members))
}

fn repeated(name: &str) -> Error {
    Error::new(ErrorKind::Duplicate, "a patch has this name twice; keep one").within(name)
}

/// A repeated name gets its pointer. A fault in the text has its line and column.
fn inside(error: Error, token: impl std::fmt::Display) -> Error {
    if error.kind() == ErrorKind::Duplicate { error.within(token) } else { error }
}
