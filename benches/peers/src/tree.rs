//! serde_json's `Value` with json-patch: parse, merge, write.

use std::io::Write;

use serde_json::Value;

use crate::{Output, Result, lines};

pub fn apply(document: &[u8], patch: &Value, output: &mut Output) -> Result {
    // A program that is about to exit need not pay for freeing the tree.
    write_patched(document, patch, output).map(std::mem::forget)
}

pub fn apply_lines(text: &[u8], patch: &Value, output: &mut Output) -> Result {
    lines(text).try_for_each(|record| write_patched(record, patch, output).map(drop))
}

fn write_patched(json: &[u8], patch: &Value, output: &mut Output) -> Result<Value> {
    let mut value = serde_json::from_slice(json)?;
    json_patch::merge(&mut value, patch);
    serde_json::to_writer(&mut *output, &value)?;
    output.write_all(b"\n")?;
    Ok(value)
}
