//! However a file was saved, the result is the same, and `--in-place` saves it the same way.

use crate::Desk;

const DOC: &str = "{\n  \"a\": \"é😀\",\n  \"b\": 1\n}\n";
const PATCH: &str = "{\n  \"c\": \"ü😀\"\n}\n";
const PATCHED: &str = "{\n  \"a\": \"é😀\",\n  \"b\": 1,\n  \"c\": \"ü😀\"\n}\n";
const LOG: &str = "{\"a\":\"é😀\"}\n{\"a\":2}\n";
const PATCHED_LOG: &str = "{\"a\":\"é😀\",\"c\":\"ü😀\"}\n{\"a\":2,\"c\":\"ü😀\"}\n";

type Save = fn(&str) -> Vec<u8>;

const ENCODINGS: [(&str, Save); 4] = [
    ("UTF-8 with a mark", |text| marked(text).into()),
    ("UTF-16 LE", |text| utf16(&marked(text), u16::to_le_bytes)),
    ("UTF-16 BE", |text| utf16(&marked(text), u16::to_be_bytes)),
    ("UTF-16 with no mark", |text| utf16(text, u16::to_le_bytes)),
];

const LAYOUTS: [(&str, Save); 4] = [
    ("CRLF", |text| crlf(text).into()),
    ("PowerShell", |text| utf16(&marked(&crlf(text)), u16::to_le_bytes)),
    ("blank lines", |text| format!("\n{}\n", text.replace("}\n", "}\n \n")).into()),
    ("no final newline", |text| text.trim_end().into()),
];

fn marked(text: &str) -> String {
    format!("\u{FEFF}{text}")
}

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved(save: Save) -> Desk {
    let desk = Desk::with(&[("clean", DOC), ("clean-patch", PATCH)]);
    for (name, text) in [("doc", DOC), ("patch", PATCH), ("log", LOG), ("ops", "[]\n")] {
        desk.write(name, save(text));
    }
    desk
}

#[test]
fn the_output_is_that_of_a_clean_file() {
    let clean = saved(|text| text.into());
    for command in [
        "apply clean patch",
        "apply clean ops --json-patch",
        "apply log patch --lines",
        "get doc /a --raw",
        "get log /a --lines",
        "select doc /a",
        "select log /a --lines",
        "diff doc patch",
        "compose doc patch",
    ] {
        let expected = clean.run(command).success();
        for (name, save) in ENCODINGS.into_iter().chain(LAYOUTS) {
            assert_eq!(saved(save).run(command).success(), expected, "{name}: {command}");
        }
    }
}

#[test]
fn a_patched_document_goes_out_as_utf8_with_no_mark() {
    for (name, save) in ENCODINGS {
        let desk = saved(save);
        assert_eq!(desk.run("apply doc patch").success(), PATCHED, "{name}");
        assert_eq!(desk.run("apply doc ops --json-patch").success(), DOC, "{name}");
        desk.run("apply doc patch -o new").success();
        assert_eq!(desk.read("new"), PATCHED, "{name}");
    }
}

#[test]
fn a_patched_document_differs_in_white_space_at_most() {
    for (name, save) in LAYOUTS {
        for (command, expected) in
            [("apply doc patch", PATCHED), ("apply doc ops --json-patch", DOC)]
        {
            let patched = saved(save).run(command).success();
            assert!(
                patched.split_whitespace().eq(expected.split_whitespace()),
                "{name}: {patched:?}"
            );
        }
    }
}

#[test]
fn replacing_a_file_keeps_its_encoding_and_line_ends() {
    for (name, save) in ENCODINGS.into_iter().chain(LAYOUTS) {
        for (doc_target, log_target) in [("--in-place", "--in-place"), ("-o doc", "-o ./log")] {
            let desk = saved(save);
            desk.run(&format!("apply doc clean-patch {doc_target}")).success();
            assert_eq!(desk.bytes("doc"), save(PATCHED), "{name} {doc_target}");
            desk.run(&format!("apply log clean-patch --lines {log_target}")).success();
            assert_eq!(desk.bytes("log"), save(PATCHED_LOG), "{name} {log_target}");
        }
    }
}

#[test]
fn a_json_patch_in_place_keeps_them_too() {
    for (name, save) in ENCODINGS.into_iter().chain(LAYOUTS) {
        let desk = saved(save);
        desk.run("apply log ops --json-patch --lines --in-place").success();
        assert_eq!(desk.bytes("log"), save(LOG), "{name}");
    }
}
