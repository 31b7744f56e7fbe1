//! `set`, `delete`, the options of `apply`, and the ways to show a difference.

use crate::Desk;

#[test]
fn set_takes_json_or_text() {
    let desk = Desk::with(&[("doc", "{\"a\": [1]}\n")]);
    assert_eq!(desk.run("set doc /b/c null").success(), "{\"a\": [1], \"b\": {\"c\": null}}\n");
    assert_eq!(desk.run("set doc /a/- -1").success(), "{\"a\": [1, -1]}\n");
    assert_eq!(
        desk.run(r"set doc /a --string C:\temp\new").success(),
        "{\"a\": \"C:\\\\temp\\\\new\"}\n"
    );
    desk.run("set doc /a text").assert_error(&["--string"]);
    desk.run("set doc /a/0/b 1 -i").assert_error(&["doc: /a/0: this is a number"]);
    assert_eq!(
        desk.pipe("{\"a\":1,\"b\":2}\n{}\n", "delete - /a --lines").success(),
        "{\"b\":2}\n{}\n"
    );
}

#[test]
fn patches_in_options_keep_their_order_and_go_to_every_document() {
    let desk = Desk::with(&[
        ("a.json", "{}"),
        ("bad.json", "{"),
        ("c.yaml", "x: 0\n"),
        ("p", r#"{"x":2,"z":2}"#),
    ]);
    desk.run("apply -f p a.json c.yaml").assert_error(&["--in-place"]);
    desk.run("apply a.json").assert_error(&["PATCH"]);
    desk.run(r#"apply -p {"x":1} -f p -p z=3 a.json bad.json c.yaml -i"#)
        .assert_error(&["bad.json: line 1"]);
    assert_eq!(
        [desk.read("a.json"), desk.read("bad.json"), desk.read("c.yaml")],
        [r#"{"x":2,"z":3}"#, "{", "x: 2\nz: 3\n"]
    );
}

#[test]
fn check_writes_nothing_and_names_what_would_change() {
    let desk = Desk::with(&[("a.json", "\u{FEFF}{\"x\": 1.0}"), ("b.yaml", "x: 2\n")]);
    let outcome = desk.run("apply -p x=1 a.json b.yaml --check");
    assert_eq!(
        (outcome.code, &*outcome.stdout, &*outcome.stderr),
        (Some(1), "", "b.yaml would change\n")
    );
    assert_eq!(desk.read("b.yaml"), "x: 2\n");
    assert_eq!(desk.pipe("{}\r\n\n{}", "delete - /x --check --lines").success(), "");
    assert_eq!(desk.pipe("{\"x\":1}", "delete - /x --check").code, Some(1));
    assert_eq!(desk.run("set new.json /x 1 --check --create").code, Some(1));
    assert_eq!(desk.names(), ["a.json", "b.yaml"]);
}

#[test]
fn lists_are_merged_by_key_everywhere_or_at_some_places() {
    let desk = Desk::with(&[
        ("pod.yaml", "env:\n- name: A # a\n  v: 1\n- name: B\nports:\n- port: 1\n"),
        ("p.yaml", "env: [{name: A, v: 2}, {name: B, $patch: delete}]\nports: [{port: 2}]"),
    ]);
    desk.run("apply pod.yaml p.yaml --by-key name")
        .assert_error(&["p.yaml: /ports/0", "POINTER=NAME"]);
    let start = "env:\n- name: A # a\n  v: 2\nports:\n";
    assert_eq!(
        desk.run("apply pod.yaml p.yaml --by-key /env=name").success(),
        format!("{start}- port: 2\n")
    );
    assert_eq!(
        desk.run("apply pod.yaml p.yaml --by-key name --by-key /ports=port").success(),
        format!("{start}- port: 1\n- port: 2\n")
    );
}

#[test]
fn a_file_that_is_empty_or_not_there_takes_create() {
    let desk = Desk::with(&[("empty.json", "\n")]);
    desk.run("set empty.json /a 1 -i").assert_error(&["--create"]);
    for (name, options, text) in [
        ("empty.json", " --pretty", "{\n  \"a\": 1\n}\n"),
        ("b.json", "", "{\"a\":1}\n"),
        ("c.toml", "", "a = 1\n"),
    ] {
        desk.run(&format!("set {name} /a 1 -i --create{options}")).success();
        assert_eq!(desk.read(name), text);
    }
}

#[test]
fn a_likely_mistake_is_a_warning() {
    let outcome = Desk::with(&[("doc", r#"{"env":[1]}"#)]).run(r#"apply -p {"env":{"0":2}} doc"#);
    assert_eq!((outcome.code, &*outcome.stdout), (Some(0), r#"{"env":{"0":2}}"#));
    assert!(outcome.stderr.starts_with("warning: doc: /env: "), "{outcome:?}");
}

#[test]
fn diff_has_an_exit_code_and_a_form_for_people() {
    let desk = Desk::with(&[
        ("a", r#"{"x":null,"y":1,"l":[1,2]}"#),
        ("b", r#"{"y":null,"l":[2]}"#),
        ("list", "[1]"),
        ("empty", "{}"),
    ]);
    for (files, code) in [
        ("a a", 0),
        ("list list", 0),
        ("list empty", 1),
        ("a b --json-patch", 1),
        ("a b --human", 1),
    ] {
        assert_eq!(desk.run(&format!("diff {files} --exit-code")).code, Some(code), "{files}");
    }
    assert_eq!(
        desk.run("diff a b --human").success(),
        "/x: null -> absent\n/y: 1 -> null\n/l/0: 1 -> absent\n"
    );
    assert!(
        desk.run("diff a b --human --color always")
            .success()
            .contains("\x1b[31m1\x1b[0m -> \x1b[32mnull")
    );
}

#[test]
fn indented_documents_in_a_row_are_named_as_that() {
    let text = "[\n  1\n]\n[\n  2\n]\n";
    let desk = Desk::with(&[("doc", text)]);
    for options in ["", " --lines", " --lines --skip-invalid"] {
        desk.run(&format!("apply -p {{}} doc -i{options}")).assert_error(&["indented", "jq -c"]);
    }
    assert_eq!(desk.read("doc"), text);
}

#[test]
fn the_manual_page_has_every_command() {
    let page = Desk::with(&[]).run("man").success();
    for words in [".TH unsaid", "UNSAID SET", "UNSAID GENERATE", r"\-\-write\-through"] {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn a_list_that_was_probably_meant_otherwise_is_a_warning() {
    let doc = r#"{"env":[{"name":"A"},{"name":"B"}],"map":{"A":1}}"#;
    let desk = Desk::with(&[("doc.json", doc), ("doc.yaml", &format!("# YAML\n{doc}"))]);
    for name in ["doc.json", "doc.yaml"] {
        for (arguments, says) in [
            (r#"{"map":[1]}"#, "/map: an object is replaced by the patch's list"),
            (r#"{"map":[{"name":"A"}]} --by-key name"#, "/map: an object is replaced"),
            (r#"{"env":[{"name":"A"}]} --by-key /evn=name"#, "/env: this list is replaced whole"),
            (r#"{"env":[{"name":"A","$patch":"delete"}]}"#, "/env: this list is not merged by key"),
        ] {
            let outcome = desk.run(&format!("apply {name} -p {arguments}"));
            assert!(outcome.code == Some(0) && outcome.stderr.contains(says), "{outcome:?}");
        }
        let both = r#"{"env":[{"name":"A"}],"new":[{"name":"C"}]} --by-key /env=name"#;
        desk.run(&format!("apply {name} -p {both} --by-key /ports=port")).success();
        desk.run(&format!("set {name} /map [1]")).success();
    }
}

#[test]
fn text_may_start_with_a_dash() {
    let desk = Desk::with(&[("doc", "{}")]);
    for text in ["-rc1", "-hotfix", "-Version", "--log.level=debug"] {
        desk.run(&format!("set doc /a --string {text} -i")).success();
        assert_eq!(desk.read("doc"), format!(r#"{{"a":"{text}"}}"#));
    }
    for text in ["-h", "--help", "-V", "-i"] {
        assert_eq!(desk.run(&format!("set doc /a --string {text}")).code, Some(2), "{text}");
        let set = desk.run(&format!("set -s doc /a -- {text}")).success();
        assert_eq!(set, format!(r#"{{"a":"{text}"}}"#));
    }
    assert!(desk.run("set --help").success().contains("--string"));
    desk.run("set doc /a --inplace").assert_error(&["not JSON"]);
}

#[test]
fn a_place_that_must_exist_is_not_added() {
    let (json, yaml) = (r#"{"image": {"tag": null}}"#, "image:\n  tag: ~ # pinned\n");
    let desk = Desk::with(&[("a.json", json), ("a.yaml", yaml)]);
    for (name, old) in [("a.json", json), ("a.yaml", yaml)] {
        desk.run(&format!("set {name} /image/tga 1 --must-exist -i")).assert_error(&["/image/tga"]);
        assert_eq!(desk.read(name), old);
        desk.run(&format!("set {name} /image/tag 1 --must-exist -i")).success();
        assert_eq!(desk.read(name), old.replace("null", "1").replace('~', "1"));
    }
}
