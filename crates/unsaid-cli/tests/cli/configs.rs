//! YAML, TOML and JSON with comments.

use crate::Desk;

const FILES: [(&str, &str); 3] = [
    ("a.yaml", "n: 1 # one\nlist: [x]\n"),
    ("a.toml", "n = 1 # one\nlist = ['x']\n"),
    ("tsconfig.app.json", "{\"n\": 1, /* one */ \"list\": [\"x\"],}\n"),
];

#[test]
fn every_command_reads_every_format_with_a_patch_in_any() {
    let desk = Desk::with(&FILES);
    let patches = [
        ("p.yml", "n: 2"),
        ("p.toml", "n = 2"),
        ("p.jsonc", "{\"n\": 2,}"),
        ("p.json", "{\"n\":2}"),
    ];
    patches.iter().for_each(|(name, text)| desk.write(name, text));
    for (name, text) in FILES {
        for (patch, patch_text) in patches {
            assert_eq!(
                desk.run(&format!("apply {name} {patch}")).success(),
                text.replace('1', "2")
            );
            if !patch.ends_with("jsonc") {
                assert_eq!(
                    desk.pipe(patch_text, &format!("apply {name} -")).success(),
                    text.replace('1', "2")
                );
            }
        }
        assert_eq!(desk.run(&format!("get {name} /list/0 --raw")).success(), "x\n");
        assert_eq!(desk.run(&format!("get {name} /list --elements")).success(), "\"x\"\n");
        assert_eq!(desk.run(&format!("get {name} /none")).code, Some(1));
        assert_eq!(desk.run(&format!("select {name} /n --pretty")).success(), "{\n  \"n\": 1\n}\n");
        assert_eq!(desk.run(&format!("diff {name} p.json")).success(), "{\"n\":2,\"list\":null}\n");
        assert_eq!(desk.run(&format!("diff {name} a.toml --exit-code")).success(), "{}\n");
        assert_eq!(
            desk.run(&format!("compose {name} p.toml")).success(),
            "{\"n\":2,\"list\":[\"x\"]}\n"
        );
    }
}

#[test]
fn other_json_stays_strict_and_the_error_names_the_option() {
    let desk =
        Desk::with(&[("a.json", "{} // c"), ("plain.yaml", "{\"a\":1}"), ("log.toml", "1\n2\n")]);
    desk.run("get a.json /a").assert_error(&["no comments", "--format jsonc"]);
    desk.run("apply plain.yaml a.json").assert_error(&["--patch-format jsonc"]);
    desk.pipe("a: 1", "get - /a").assert_error(&["--format yaml"]);
    assert_eq!(desk.run("set a.json /a 1 --format jsonc").success(), "{\n  \"a\": 1\n} // c");
    assert_eq!(desk.run("set plain.yaml /b \"no\"").success(), "{\"a\":1,\"b\":\"no\"}");
    assert_eq!(desk.run("set log.toml  3 --lines").success(), "3\n3\n");
    desk.pipe("{a: 1}", "apply plain.yaml -").assert_error(&["standard input: line 1"]);
}

#[test]
fn a_refused_edit_leaves_the_file_alone() {
    let desk = Desk::with(&[FILES[1], ("two.yaml", "kind: A\n---\nkind: B\n")]);
    desk.run("set a.toml /n null -i").assert_error(&["a.toml: /n: TOML has no null"]);
    desk.run("set two.yaml /n 1 -i").assert_error(&["2 documents", "--document"]);
    assert_eq!((desk.read("a.toml").as_str(), desk.names().len()), (FILES[1].1, 2));
    desk.run("set two.yaml /m 1 -i --document kind=A").success();
    assert_eq!(desk.read("two.yaml"), "kind: A\nm: 1\n---\nkind: B\n");
}

#[test]
fn packed_input_is_named_under_any_name() {
    let desk = Desk::with(&[]);
    for name in ["a.json.gz", "a.yaml"] {
        desk.write(name, b"\x1f\x8b\x08\0\0");
        desk.run(&format!("get {name} /a")).assert_error(&["gzip"]);
    }
}

#[test]
fn a_spelling_that_yaml_1_1_reads_differently_is_written_or_named() {
    let doc = "bare: no\nquoted: \"no\"\nmode: 0644\nlist: [on]\n";
    let desk = Desk::with(&[("a.yaml", doc), ("b.yaml", "quoted: no"), ("c.yaml", "hash: 123e4")]);
    for (arguments, place) in [
        ("set a.yaml /bare --string no", "/bare"),
        ("set a.yaml /mode 644", "/mode"),
        (r#"set a.yaml /list ["on"]"#, "/list/0"),
        ("apply a.yaml b.yaml", "/quoted"),
    ] {
        let outcome = desk.run(arguments);
        assert_eq!(outcome.stdout, doc);
        assert!(outcome.stderr.starts_with(&format!("warning: a.yaml: {place}: ")), "{outcome:?}");
    }
    assert_eq!(desk.run("set a.yaml /quoted --string no").success(), doc);
    assert_eq!(desk.run("apply a.yaml c.yaml").success(), format!("{doc}hash: 123e4\n"));
}
