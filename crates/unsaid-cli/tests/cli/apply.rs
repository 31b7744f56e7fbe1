//! `apply` changes what the patch names, and nothing else.

use crate::Desk;

#[test]
fn untouched_bytes_are_copied_and_a_new_member_is_indented_like_its_neighbours() {
    let doc =
        "{\n\t\"z\" : 1.10,\n\t\"e\" : \"\\u00e9\\/\",\n\t\"old\" : [ 1 ],\n\t\"n\" : 1e400\n}\n";
    let desk = Desk::with(&[("doc", doc), ("patch", r#"{"old":null,"new":true}"#)]);
    assert_eq!(
        desk.run("apply doc patch").success(),
        "{\n\t\"z\" : 1.10,\n\t\"e\" : \"\\u00e9\\/\",\n\t\"n\" : 1e400,\n\t\"new\" : true\n}\n"
    );
}

#[test]
fn no_stale_copy_of_a_repeated_name_survives() {
    let desk = Desk::with(&[("patch", r#"{"a":null}"#)]);
    let patched = desk.pipe("{\"a\":1,\"b\":2,\"\\u0061\":3}\n", "apply - patch").success();
    assert_eq!(patched, "{\"b\":2}\n");
}

#[test]
fn a_failed_operation_names_its_patch_and_bad_syntax_does_not() {
    let desk = Desk::with(&[
        ("doc", "{\"a\":1}\n"),
        ("cut", "{\"a\":"),
        ("log", "{\"a\":1}\n{\"b\":1}\n"),
        ("drop-a", r#"[{"op":"remove","path":"/a"}]"#),
        ("drop-b", r#"[{"op":"remove","path":"/b"}]"#),
    ]);
    desk.run("apply doc drop-b --json-patch").assert_error(&["drop-b to doc", "/b", "operation 1"]);
    desk.run("apply doc drop-a drop-b --json-patch").assert_error(&["drop-b", "/b"]);
    desk.run("apply log drop-a --json-patch --lines").assert_error(&["drop-a to log", "line 2"]);
    desk.run("apply cut drop-a --json-patch").assert_error(&["error: cut: line 1"]);
}
