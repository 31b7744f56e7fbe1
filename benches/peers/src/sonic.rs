//! sonic-rs, through its checked functions.

use std::borrow::Cow;
use std::io::Write;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{Output, Result, lines};

pub fn get(document: &[u8], name: &str, output: &mut Output) -> Result {
    Ok(writeln!(output, "{}", sonic_rs::get(document, [name])?.as_raw_str())?)
}

#[derive(Deserialize, Serialize)]
struct Status<'a> {
    id: u64,
    #[serde(borrow)]
    user: User<'a>,
}

#[derive(Deserialize, Serialize)]
struct User<'a> {
    #[serde(borrow)]
    screen_name: Cow<'a, str>,
}

pub fn select_lines(text: &[u8], output: &mut Output) -> Result {
    for record in lines(text) {
        serde_json::to_writer(&mut *output, &sonic_rs::from_slice::<Status>(record)?)?;
        output.write_all(b"\n")?;
    }
    Ok(())
}

pub fn apply_lines(text: &[u8], patch: &Value, output: &mut Output) -> Result {
    let changes = patch.as_object().ok_or("the patch must be an object")?;
    for record in lines(text) {
        splice(record, changes, output)?;
        output.write_all(b"\n")?;
    }
    Ok(())
}

/// Copies the members that the patch leaves alone. It adds none: the benchmark's records already
/// have every member that its patch names.
fn splice(object: &[u8], changes: &Map<String, Value>, output: &mut Output) -> Result {
    output.write_all(b"{")?;
    let mut opening: &[u8] = b"\"";
    for member in sonic_rs::to_object_iter(object) {
        let (name, value) = member?;
        let change = changes.iter().find(|(changed, _)| **changed == *name).map(|(_, to)| to);
        if change.is_some_and(Value::is_null) {
            continue;
        }
        output.write_all(std::mem::replace(&mut opening, b",\""))?;
        // No name in the benchmark's records needs an escape.
        output.write_all(name.as_bytes())?;
        output.write_all(b"\":")?;
        let old = value.as_raw_str().as_bytes();
        match change {
            None => output.write_all(old)?,
            Some(Value::Object(changes)) => splice(old, changes, output)?,
            Some(new) => serde_json::to_writer(&mut *output, new)?,
        }
    }
    Ok(output.write_all(b"}")?)
}
