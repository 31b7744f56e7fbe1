use std::io::Read;

use unsaid_core::{ErrorKind, Position};
use unsaid_json::{Value, from_reader, json};

use crate::assert_fails;

#[test]
fn a_fault_has_line_column_and_cause() {
    let cases: &[(&[u8], u64, u64, &str)] = &[
        (b"", 1, 1, "the input is empty"),
        (b"{\n  \"a\": 1,\n}", 3, 1, "trailing comma"),
        (b"[1,]", 1, 4, "trailing comma"),
        (b"{'a': 1}", 1, 2, "single quotes"),
        (b"{\r\n// why\r\n}", 2, 1, "no comments"),
        (b"{a: 1}", 1, 2, "a name in double quotes, found `a`"),
        ("[\"é😀\" 1]".as_bytes(), 1, 7, "expected `,` or `]`, found `1`"),
        (b"[NaN]", 1, 2, "bare words"),
        (b"[tru]", 1, 5, "bare words"),
        (b"[01]", 1, 3, "leading zero"),
        (b"1.", 1, 3, "needs a digit"),
        (b"\"C:\\Users\"", 1, 5, "no escape"),
        (b"\"\\ud800\"", 1, 8, "surrogate"),
        (b"\"a\nb\"", 1, 3, "a line ends inside a string"),
        (b"{\"a\":[1", 1, 8, "ends inside an array"),
        (b"{}\n{}", 2, 1, "JSON Lines"),
        (b"\"caf\xE9\"", 1, 5, "legacy code page"),
        (b"\xFF\xFE\"\0\x00\xD8\"\0", 1, 2, "half a character"),
    ];
    for &(json, line, column, cause) in cases {
        for error in
            [Value::parse(json).unwrap_err(), from_reader::<Value>(Trickle(json)).unwrap_err()]
        {
            assert!(error.to_string().contains(cause), "{error} does not say {cause}");
            assert_eq!(error.position(), Some(Position { line, column }), "{error}");
        }
    }
}

/// Gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn marks_and_utf_16_read_as_a_clean_file_does() {
    for text in ["{\"é\":\"😀\"}\r\n", "\u{FEFF}{\"é\":\"😀\"}"] {
        let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for saved in [text.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            assert_eq!(Value::parse(&saved).unwrap(), json!({"é": "😀"}));
            assert_eq!(from_reader::<Value>(Trickle(&saved)).unwrap(), json!({"é": "😀"}));
        }
    }
}

#[test]
fn tokens_longer_than_the_buffer_are_read_whole() {
    let (text, digits) = ("é\n😀".repeat(60_000), "7".repeat(300_000));
    let value = json!([text, digits.parse::<Value>().unwrap()]);
    let json = value.to_json().unwrap();
    assert_eq!(from_reader::<Value>(json.as_bytes()).unwrap(), value);
    assert_eq!(Value::parse(json).unwrap(), value);
}

#[test]
fn a_patch_may_not_repeat_a_name() {
    let json = r#"{"x":[{"a":1,"\u0061":null}]}"#;
    assert_eq!(Value::parse(json).unwrap(), json!({"x": [{"a": null}]}));
    assert_fails(Value::parse_patch(json), ErrorKind::Duplicate, "/x/0/a");
}
