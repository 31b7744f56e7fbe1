//! Writes typify's types for a JSON object of named schemas, as tokens with no formatting.

use std::collections::BTreeMap;
use std::error::Error;
use std::{env, fs};

use schemars::schema::Schema;
use typify::TypeSpace;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let [input, output] = &arguments[..] else {
        return Err("usage: typify-peer SCHEMAS OUT".into());
    };
    let schemas: BTreeMap<String, Schema> = serde_json::from_slice(&fs::read(input)?)?;
    let mut types = TypeSpace::default();
    types.add_ref_types(schemas)?;
    Ok(fs::write(output, types.to_stream().to_string())?)
}
