//! A bad record stops `--lines`, unless it is to be skipped.

use crate::{Desk, records};

const LOG: (&str, &str) = ("log", "{\"a\":1}\n\n{\"a\":2,\"b\":}\n{\"a\":3}\n{\"a\":4");
const PATCH: (&str, &str) = ("patch", r#"{"a":0}"#);

#[test]
fn the_run_stops_at_its_line_with_only_whole_records_written() {
    let desk = Desk::with(&[LOG, PATCH]);
    for (command, written) in [
        ("apply log patch", "{\"a\":0}\n"),
        ("get log /a", "1\n"),
        ("select log /a", "{\"a\":1}\n"),
    ] {
        let outcome = desk.run(&format!("{command} --lines"));
        outcome.assert_error(&["log: line 3, column 12", "--skip-invalid"]);
        assert_eq!(outcome.stdout, written);
    }
}

#[test]
fn a_long_bad_record_deep_in_the_file_leaves_no_trace() {
    let good = records(30_000);
    let log = format!("{good}{{\"x\":\"{}\",}}\n{good}", "y".repeat(10 << 20));
    let desk = Desk::with(&[("log", &log), ("patch", "{}")]);
    for threads in [1, 3] {
        let command = format!("apply log patch --lines --threads {threads}");
        let stopped = desk.run(&command);
        assert!(stopped.code == Some(2) && stopped.stdout == good, "{}", stopped.stderr);
        assert!(stopped.stderr.contains("line 30001,"), "{}", stopped.stderr);
        assert!(desk.run(&format!("{command} --skip-invalid")).stdout == good.repeat(2));
    }
}

#[test]
fn skipping_reports_the_count_and_the_first_cause() {
    let outcome = Desk::with(&[LOG]).run("get log /a --lines --skip-invalid");
    assert_eq!((outcome.code, &*outcome.stdout), (Some(0), "1\n3\n"));
    let report = "warning: 2 invalid records skipped\nfirst cause: log: line 3, column 12";
    assert!(outcome.stderr.starts_with(report), "{outcome:?}");
}

#[test]
fn skipping_nothing_reports_nothing() {
    assert_eq!(Desk::with(&[]).pipe("[1]\n", "get - /0 --lines --skip-invalid").success(), "1\n");
}

#[test]
fn a_bad_record_is_kept_when_the_result_replaces_its_file() {
    for target in ["--in-place", "-o ./log"] {
        let desk = Desk::with(&[LOG, PATCH]);
        let outcome = desk.run(&format!("apply log patch --lines --skip-invalid {target}"));
        assert_eq!(outcome.code, Some(0));
        assert!(outcome.stderr.contains("2 invalid records left unchanged"), "{outcome:?}");
        assert_eq!(desk.read("log"), "{\"a\":0}\n\n{\"a\":2,\"b\":}\n{\"a\":0}\n{\"a\":4");
    }
    let desk = Desk::with(&[LOG, PATCH]);
    desk.run("apply log patch --lines --skip-invalid -o new");
    assert_eq!(desk.read("new"), "{\"a\":0}\n{\"a\":0}\n");
}

#[test]
fn a_record_in_a_legacy_code_page_is_kept_byte_for_byte() {
    let desk = Desk::with(&[PATCH]);
    desk.write("log", b"{\"a\":\"caf\xE9\"}\r\n{\"a\":1}\r\n");
    assert_eq!(desk.run("apply log patch --lines --skip-invalid --in-place").code, Some(0));
    assert_eq!(desk.bytes("log"), b"{\"a\":\"caf\xE9\"}\r\n{\"a\":0}\r\n");
}

#[test]
fn skipping_does_not_take_an_indented_document_for_records() {
    let doc = "{\"tags\": [\n  \"a\",\n  \"b\"\n]}\n";
    let desk = Desk::with(&[("doc", doc), PATCH]);
    for command in ["apply doc patch --in-place", "apply doc patch -o new", "get doc /tags"] {
        let outcome = desk.run(&format!("{command} --lines --skip-invalid"));
        outcome.assert_error(&["doc is one document", "leave out `--lines`"]);
    }
    assert_eq!(desk.read("doc"), doc);
    assert_eq!(desk.names(), ["doc", "patch"]);

    desk.write("log", "{\"cut\": [\n{\"a\":1}\n");
    assert_eq!(desk.run("apply log patch --lines --skip-invalid --in-place").code, Some(0));
    assert_eq!(desk.read("log"), "{\"cut\": [\n{\"a\":0}\n");
}
