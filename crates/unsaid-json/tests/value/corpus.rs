use unsaid_json::{Value, from_reader};
use unsaid_testkit::{corpus, corpus_files};

fn cases(path: &str) -> Vec<Value> {
    Value::parse(std::fs::read(corpus(path)).unwrap()).unwrap().get().unwrap()
}

#[test]
#[ignore = "needs UNSAID_CORPUS"]
fn merge_patch_cases() {
    let cases = cases("merge-patch/rfc7396.json");
    assert_eq!(cases.len(), 17);
    for mut case in cases {
        let mut document = case["doc"].take();
        document.merge(case["patch"].clone());
        assert_eq!(document, case["expected"], "{case:?}");
    }
}

#[test]
#[ignore = "needs UNSAID_CORPUS"]
fn json_patch_cases() {
    let mut all = [cases("json-patch/tests.json"), cases("json-patch/spec_tests.json")].concat();
    all.retain(|case| case["disabled"] != true);
    assert_eq!(all.len(), 108);
    for case in all {
        let mut document = case["doc"].clone();
        let result = document.apply_json_patch(&case["patch"]);
        assert_eq!(result.is_err(), case["error"].is_present(), "{case:?}");
        let expected = if case["expected"].is_present() { "expected" } else { "doc" };
        assert_eq!(document, case[expected], "{case:?}");
    }
}

#[test]
#[ignore = "needs UNSAID_CORPUS"]
fn parsing_verdicts() {
    let files = corpus_files("json-parsing");
    assert_eq!(files.len(), 95 + 186 + 35);
    for (name, bytes) in files {
        let result = Value::parse(&bytes);
        assert_eq!(from_reader::<Value>(&bytes[..]).ok().as_ref(), result.as_ref().ok(), "{name}");
        if !name.starts_with("i_") {
            assert_eq!(result.is_ok(), name.starts_with("y_"), "{name}: {result:?}");
        }
    }
}

#[test]
#[ignore = "needs UNSAID_CORPUS"]
fn real_documents_read_back_the_same_from_both_writers() {
    let files = corpus_files("documents");
    assert_eq!(files.len(), 4);
    for (name, bytes) in files {
        let value = Value::parse(&bytes).unwrap();
        assert!(Value::parse(value.to_json().unwrap()).unwrap() == value, "{name}");
        let original: serde_json::Value = unsaid_json::from_slice(&bytes).unwrap();
        let foreign = serde_json::to_string(&value).unwrap();
        assert!(
            unsaid_json::from_str::<serde_json::Value>(&foreign).unwrap() == original,
            "{name}"
        );
    }
}
