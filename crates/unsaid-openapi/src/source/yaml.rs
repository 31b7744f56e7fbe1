//! Reads YAML 1.2 as JSON. Every key is a string, so a status code needs no quotes.

use std::collections::HashMap;

use granit_parser::{Event, Marker, Parser, ScalarStyle};
use unsaid_core::{Error, ErrorKind, Position};
use unsaid_json::{MAX_DEPTH, Map, Number, Value};

use crate::Result;

/// Aliases may copy this many times the size of the text, and the floor besides.
const GROWTH: usize = 20;
const FLOOR: usize = 4 << 20;
/// What a value costs beyond its text.
const OVERHEAD: usize = 16;

/// A finished value.
#[derive(Clone)]
struct Item {
    value: Value,
    /// Its spelling, if it is a scalar.
    text: Option<String>,
    size: usize,
    depth: usize,
}

/// A sequence or mapping that is under way.
struct Open {
    item: Item,
    anchor: usize,
    key: Option<String>,
}

struct Reader {
    open: Vec<Open>,
    anchors: HashMap<usize, Item>,
    budget: usize,
    root: Option<Value>,
}

pub(super) fn parse(text: &str) -> Result<Value> {
    let at =
        |marker: &Marker| Position { line: marker.line() as u64, column: marker.col() as u64 + 1 };
    let budget = FLOOR + GROWTH * text.len();
    let mut reader = Reader { open: Vec::new(), anchors: HashMap::new(), budget, root: None };
    let options =
        granit_parser::options! { flow_nesting_limit: MAX_DEPTH, block_nesting_limit: MAX_DEPTH };
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| {
            let is_deep = matches!(error.kind(), granit_parser::ErrorKind::RecursionLimitExceeded);
            if is_deep { too_deep() } else { syntax(&error.info()) }.at(at(error.marker()))
        })?;
        reader.take(event).map_err(|error| error.at(at(&span.start)))?;
    }
    reader.root.ok_or_else(|| syntax("the file is empty; it needs a description in JSON or YAML"))
}

impl Reader {
    fn take(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Scalar { value: text, style, anchor_id: anchor, tag, .. } => {
                let is_plain = matches!(style, ScalarStyle::Plain { .. })
                    && tag.is_none_or(|tag| tag.suffix() != "str");
                let value = if is_plain { plain(&text) } else { Value::from(&*text) };
                self.finish(
                    Item { value, size: OVERHEAD + text.len(), text: Some(text.into()), depth: 0 },
                    anchor,
                )
            }
            Event::SequenceStart { anchor_id: anchor, .. } => {
                self.start(Value::Array(Vec::new()), anchor)
            }
            Event::MappingStart { anchor_id: anchor, .. } => {
                self.start(Value::Object(Map::new()), anchor)
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                self.open.pop().map_or(Ok(()), |open| self.finish(open.item, open.anchor))
            }
            Event::Alias { anchor_id: anchor, .. } => {
                let holds_itself = || syntax("this alias lies inside its own anchor; use a `$ref`");
                self.spend(self.anchors.get(&anchor).ok_or_else(holds_itself)?.size)?;
                self.finish(self.anchors[&anchor].clone(), 0)
            }
            _ => Ok(()),
        }
    }

    fn start(&mut self, value: Value, anchor: usize) -> Result<()> {
        self.open.push(Open {
            item: Item { value, text: None, size: OVERHEAD, depth: 1 },
            anchor,
            key: None,
        });
        self.fits(0)
    }

    fn fits(&self, depth: usize) -> Result<()> {
        if self.open.len() + depth > MAX_DEPTH { Err(too_deep()) } else { Ok(()) }
    }

    fn spend(&mut self, size: usize) -> Result<()> {
        let message =
            || format!("YAML aliases make this file over {GROWTH} times as large; use `$ref`s");
        self.budget =
            self.budget.checked_sub(size).ok_or_else(|| Error::new(ErrorKind::Limit, message()))?;
        Ok(())
    }

    fn finish(&mut self, item: Item, anchor: usize) -> Result<()> {
        self.fits(item.depth)?;
        if anchor > 0 {
            self.spend(item.size)?;
            self.anchors.insert(anchor, item.clone());
        }
        let Some(Open { item: outer, key, .. }) = self.open.last_mut() else {
            let second = || syntax("a second YAML document starts here; keep one");
            return if item.value.is_null() || self.root.replace(item.value).is_none() {
                Ok(())
            } else {
                Err(second())
            };
        };
        (outer.size, outer.depth) = (outer.size + item.size, outer.depth.max(item.depth + 1));
        match (&mut outer.value, key.take()) {
            (Value::Array(elements), _) => elements.push(item.value),
            (_, None) => {
                *key = Some(item.text.ok_or_else(|| syntax("this key is no text; quote it"))?)
            }
            (Value::Object(members), Some(key)) if key == "<<" => merge(members, item.value),
            (members, Some(key)) => members[key.as_str()] = item.value,
        }
        Ok(())
    }
}

/// A merge key adds the members that the mapping does not have itself.
fn merge(members: &mut Map, from: Value) {
    match from {
        Value::Array(sources) => sources.into_iter().for_each(|source| merge(members, source)),
        Value::Object(source) => {
            let new =
                Vec::from_iter(source.into_iter().filter(|(name, _)| !members.contains(name)));
            members.extend(new);
        }
        _ => {}
    }
}

/// The core schema, in which `yes` and `2024-01-01` are strings.
fn plain(text: &str) -> Value {
    let radix = |prefix, radix| u64::from_str_radix(text.strip_prefix(prefix)?, radix).ok();
    let is_numeric = || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let respelled = || {
        let integer = text.parse::<i128>().ok().map(Number::from);
        integer.or_else(|| text.parse::<f64>().ok()?.try_into().ok())
    };
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        _ if is_numeric() => {
            text.parse().ok().or_else(respelled).map_or(text.into(), Value::Number)
        }
        _ => radix("0x", 16).or(radix("0o", 8)).map_or(text.into(), Value::from),
    }
}

fn syntax(cause: &str) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

fn too_deep() -> Error {
    Error::new(
        ErrorKind::Limit,
        format_args!("the YAML nests more than {MAX_DEPTH} deep; flatten it"),
    )
}
