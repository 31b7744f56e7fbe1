use unsaid_json::stream::OnInvalid;

use crate::{Pieces, patch, run_slid};

fn saved(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        |text: &str, spell: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(spell).collect();
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into_bytes(),
    ]
}

#[test]
fn every_encoding_gives_plain_utf8() {
    for bytes in saved(r#"{"é":"😀"}"#) {
        assert_eq!(run_slid(&patch(r#"{"b":"ü"}"#), bytes).unwrap(), r#"{"é":"😀","b":"ü"}"#);
    }
}

#[test]
fn the_encoding_and_line_ends_can_be_kept() {
    let job = patch(r#"{"b":"😀"}"#).lines(OnInvalid::Stop).keep_encoding();
    let expected = saved("{\"é\":1,\"b\":\"😀\"}\r\n\r\n{\"b\":\"😀\"}");
    for (rest, expected) in saved("{\"é\":1}\r\n\r\n{}").iter().zip(expected) {
        let mut output = Vec::new();
        job.run(Pieces { rest, first: 1, step: 3 }, &mut output).unwrap();
        assert_eq!(output, expected);
    }
}

#[test]
fn half_a_utf16_character_cannot_be_kept() {
    let job = patch("{}").lines(OnInvalid::Keep).keep_encoding();
    let failure = |last: &[u8]| {
        let input = [b"\xFF\xFE{\0}\0\n\0", last].concat();
        job.run(&input[..], Vec::new()).unwrap_err()
    };
    assert_eq!(failure(b"{\0}").position().unwrap().line, 2);
    assert_eq!(failure(b"\"\0\0\xD8\"\0\n\0").position().unwrap().line, 2);
    assert!(failure(b"x\0}").to_string().contains("half a UTF-16 character"));
}
