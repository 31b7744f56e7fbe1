//! `--lines` treats each record as a document.

use crate::{Desk, records};

#[test]
fn each_command_works_on_each_record() {
    let desk = Desk::with(&[
        ("log", "{\"a\":1,\"b\":2}\n{\"b\":3}\n{\"a\":null}\n"),
        ("patch", r#"{"b":null}"#),
        ("ops", r#"[{"op":"add","path":"","value":0}]"#),
    ]);
    assert_eq!(desk.run("apply log patch --lines").success(), "{\"a\":1}\n{}\n{\"a\":null}\n");
    assert_eq!(desk.run("apply log ops --lines --json-patch").success(), "0\n0\n0\n");
    assert_eq!(desk.run("get log /a --lines").success(), "1\nnull\n");
    assert_eq!(desk.run("select log /b --lines").success(), "{\"b\":2}\n{\"b\":3}\n{}\n");
}

#[test]
fn records_keep_their_order_on_any_number_of_threads() {
    let desk = Desk::with(&[("log", &records(50_000))]);
    let ids: String = (0..50_000).map(|id| format!("{id}\n")).collect();
    for threads in ["", " --threads 1", " --threads 5"] {
        assert!(desk.run(&format!("get log /id --lines{threads}")).success() == ids, "{threads}");
    }
}

#[test]
fn a_file_with_no_records_is_valid() {
    let desk = Desk::with(&[("empty", ""), ("blank", "\n \r\n"), ("patch", "{}")]);
    assert_eq!(desk.run("apply empty patch --lines").success(), "");
    assert_eq!(desk.run("select blank /a --lines").success(), "");
}

#[test]
fn options_for_records_need_the_flag() {
    let desk = Desk::with(&[("doc", "{}")]);
    desk.run("get doc /a --skip-invalid").assert_error(&["--lines"]);
    desk.run("get doc /a --threads 2").assert_error(&["--lines"]);
    desk.run("get doc /a --lines --threads 0").assert_error(&["--threads"]);
}
