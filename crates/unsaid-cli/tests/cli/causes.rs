//! Text that is nearly JSON gets a message with its cause, line and column.

use crate::Desk;

const READERS: [&str; 9] = [
    "apply bad good",
    "apply bad ops --json-patch",
    "apply good bad",
    "apply good bad --lines",
    "apply good bad --json-patch",
    "get bad /x",
    "select bad /x",
    "diff good bad",
    "compose good bad",
];

#[track_caller]
fn assert_all_say(text: &[u8], place: &str, cause: &str) {
    let desk = Desk::with(&[("good", "{}"), ("ops", "[]")]);
    desk.write("bad", text);
    for command in READERS {
        desk.run(command).assert_error(&[&format!("error: bad: {place}:"), cause]);
    }
}

#[test]
fn a_legacy_code_page() {
    assert_all_say(b"{\n \"a\": \"caf\xE9\"\n}", "line 2, column 11", "legacy code page");
}

#[test]
fn comments() {
    assert_all_say(b"{\r\n  // why\r\n  \"a\": 1\r\n}", "line 2, column 3", "comments");
    assert_all_say("{\"é\": 1 /* why */}".as_bytes(), "line 1, column 9", "comments");
}

#[test]
fn a_trailing_comma() {
    assert_all_say(b"{\"a\": [1,\n]}", "line 2, column 1", "trailing comma");
}

#[test]
fn single_quotes() {
    assert_all_say(b"{'a': 1}", "line 1, column 2", "single quotes");
}

#[test]
fn an_empty_file() {
    assert_all_say(b"", "line 1, column 1", "empty");
    assert_all_say(b"\xEF\xBB\xBF", "line 1, column 1", "empty");
}

#[test]
fn json_lines_where_one_document_belongs() {
    assert_all_say(b"{}\n{}\n", "line 2, column 1", "JSON Lines");

    let desk = Desk::with(&[("log", "{}\n{}\n"), ("doc", "{}")]);
    desk.run("get log /a").assert_error(&["hint: use `--lines`"]);
    desk.run("apply doc log").assert_error(&["hint: a patch is one document"]);
    desk.run("diff doc log").assert_error(&["has no `--lines`"]);
}

#[test]
fn json_where_a_file_name_belongs() {
    Desk::with(&[("doc", "{}")]).run(r#"apply doc {"a":1}"#).assert_error(&["pipe it to `-`"]);
}

#[test]
fn one_document_where_json_lines_belong() {
    let outcome = Desk::with(&[]).pipe("{\n  \"a\": 1\n}\n", "get - /a --lines");
    outcome.assert_error(&["line 1", "leave out `--lines`"]);
}
