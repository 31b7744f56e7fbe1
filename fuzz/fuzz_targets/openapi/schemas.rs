//! Builds well-formed descriptions from bytes, since mutated text seldom gets past the parser.

use serde_json::{Map, Value, json};

const NAMES: [&str; 10] = ["A", "B", "C", "a", "APatch", "AnyA", "type", "", "é \"*/\n", "extra"];
const TYPES: [&str; 7] = ["object", "string", "integer", "number", "boolean", "array", "null"];
const FORMATS: [&str; 6] = ["date", "date-time", "uuid", "int32", "uint64", "time"];

struct Choices<'a>(&'a [u8]);

/// The description, and the file `b` that it may refer to.
pub fn files(data: &[u8]) -> [Vec<u8>; 2] {
    let mut choices = Choices(data);
    let [own, other] = [(); 2].map(|()| choices.named(0));
    let body = json!({"content": {"application/merge-patch+json": {"schema": choices.schema(0)}}});
    let paths = json!({"/a": {"patch": {"requestBody": body, "responses": {"200": body}}}});
    let version = choices.pick(&["3.0.3", "3.1.0"]);
    [
        json!({"openapi": version, "paths": paths, "components": {"schemas": own}}),
        json!({"components": {"schemas": other}}),
    ]
    .map(|file| file.to_string().into_bytes())
}

impl Choices<'_> {
    /// Zero once the bytes have run out, which ends every list.
    fn below(&mut self, count: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn list<T>(&mut self, mut each: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(5)).map(|_| each(self)).collect()
    }

    fn named(&mut self, depth: usize) -> Value {
        Value::from_iter(self.list(|it| (it.pick(&NAMES), it.schema(depth))))
    }

    fn reference(&mut self) -> String {
        let (file, name) = (self.pick(&["", "", "a", "b"]), self.pick(&NAMES[..6]));
        let inside = self.pick(&["", "", "", "/properties/a", "/allOf/0", "/oneOf/1", "/items"]);
        format!("{file}#/components/schemas/{name}{inside}")
    }

    fn constant(&mut self) -> Value {
        let others = [
            json!(null),
            json!(true),
            json!(-1),
            json!(u64::MAX),
            json!(1e300),
            json!([]),
            json!({}),
        ];
        if self.below(2) == 0 { self.pick(&NAMES).into() } else { self.pick(&others) }
    }

    fn schema(&mut self, depth: usize) -> Value {
        if depth > 6 {
            return true.into();
        }
        Map::from_iter(self.list(|it| it.keyword(depth + 1))).into()
    }

    fn keyword(&mut self, depth: usize) -> (String, Value) {
        let (names, value): (&[&str], _) = match self.below(14) {
            0 => (&["type"], self.pick(&TYPES).into()),
            1 => (&["type"], self.list(|it| it.pick(&TYPES)).into()),
            2 | 3 => (&["$ref"], self.reference().into()),
            4 => (&["properties", "properties", "patternProperties", "$defs"], self.named(depth)),
            5 => (
                &["allOf", "oneOf", "anyOf", "prefixItems"],
                self.list(|it| it.schema(depth)).into(),
            ),
            6 => (&["items", "additionalProperties", "then", "not"], self.schema(depth)),
            7 => (&["required"], self.list(|it| it.pick(&NAMES)).into()),
            8 => (&["enum"], self.list(Self::constant).into()),
            9 => (
                &["nullable", "readOnly", "items", "additionalProperties", "deprecated"],
                (self.below(2) == 0).into(),
            ),
            10 => (&["format"], self.pick(&FORMATS).into()),
            11 => (
                &["minimum", "exclusiveMaximum", "maxLength", "minItems", "maxItems", "pattern"],
                self.constant(),
            ),
            12 => {
                (&["const", "default", "title", "description", "$id", "$anchor"], self.constant())
            }
            _ => {
                let mapping = Value::from_iter(self.list(|it| (it.pick(&NAMES), it.reference())));
                (&["discriminator"], json!({"propertyName": self.pick(&NAMES), "mapping": mapping}))
            }
        };
        (self.pick(names).into(), value)
    }
}
