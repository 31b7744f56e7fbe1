use unsaid::Omittable;
use unsaid_openapi::Generator;

use crate::expected::awkward;
use crate::{path, round_trip};

#[test]
fn each_name_keeps_its_own_member_or_variant() {
    let json = r#"{"self":"a","type":{"pair":["b",{}]},"binId":1,"bin_id":2,"":"","2":true,"extra":[[]],"größe\")] x":"c"}"#;
    let option: awkward::Option = round_trip(json);
    assert_eq!((option.bin_id, option.bin_id_2), (Omittable::Value(2), Omittable::Value(1)));
    assert_eq!(option.empty, Omittable::Value(awkward::Field::Empty));
    round_trip::<Vec<awkward::Field>>(r#"["+","-1","","kB","KB","1.5x","Self","\"","Error"]"#);
}

#[test]
fn a_default_stays_text() {
    let option = awkward::Option::new("a", awkward::Self_::Integer(1));
    assert_eq!(option.grosse_x_or_default(), "\"); panic!(\"");
}

#[test]
fn what_cannot_be_typed_is_kept_and_reported() {
    let models = Generator::new(path("descriptions/awkward.yaml")).generate().unwrap();
    let places = Vec::from_iter(models.warnings().iter().map(|warning| warning.place.as_str()));
    assert_eq!((places, models.summary().fallbacks), (vec!["#/$defs/Result", "#/$defs/Value"], 2));
    round_trip::<awkward::Result>(r#"{"a":[1]}"#);
}

#[test]
fn a_description_holds_no_doctest() {
    let source = std::fs::read_to_string(path("expected/awkward.rs")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let docs = source
        .lines()
        .filter_map(|line| line.trim().strip_prefix("/// ").or(line.strip_prefix("///")));
    std::fs::write(folder.path().join("docs.md"), Vec::from_iter(docs).join("\n")).unwrap();
    let mut rustdoc = std::process::Command::new("rustdoc");
    let output = rustdoc.args(["--test", "docs.md"]).current_dir(&folder).output().unwrap();
    assert!(
        source.contains("compile_error!")
            && String::from_utf8_lossy(&output.stdout).contains("running 0 tests")
    );
}
