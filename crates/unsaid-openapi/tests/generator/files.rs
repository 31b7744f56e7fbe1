use std::fs;

use unsaid_openapi::Generator;

use crate::{generate, path};

#[test]
fn encodings_and_line_ends_do_not_count() {
    let text = "title: A\ndescription: |\n  é\n  b\ntype: string\n";
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    for bytes in [marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), marked.into_bytes()] {
        assert_eq!(generate(bytes).unwrap().source(), generate(text).unwrap().source());
    }
}

#[test]
fn only_takes_what_is_named_and_what_that_needs() {
    let only = |name: &str| Generator::new(path("descriptions/shelves.yaml")).only(name).generate();
    let names = |name| Vec::from_iter(only(name).unwrap().types().map(|(_, name)| name.to_owned()));
    assert_eq!(names("Pet"), ["Pet", "Cat", "Dog"]);
    assert_eq!(names("updateShelf"), names("PATCH /shelves/{id}"));
    assert!(
        names("updateShelf").contains(&"UpdateShelfResponse".into())
            && !names("updateShelf").contains(&"Log".into())
    );
    assert!(only("Fish").unwrap_err().to_string().contains("\"Fish\""));
    assert_eq!(only("Shelf").unwrap().files().len(), 2);
}

#[test]
fn a_file_of_the_user_is_never_replaced() {
    let (folder, models) = (tempfile::tempdir().unwrap(), generate("type: string").unwrap());
    let (manifest, source) = (folder.path().join("Cargo.toml"), folder.path().join("src/lib.rs"));
    generate("type: integer").unwrap().write_crate(&folder, None).unwrap();
    models.write_crate(&folder, Some(&path("../../../.."))).unwrap();
    assert_eq!(fs::read_to_string(&source).unwrap(), models.source());
    assert!(fs::read_to_string(&manifest).unwrap().contains("crates/unsaid\" }"));

    fs::write(&source, "// mine").unwrap();
    assert!(
        models.write_crate(&folder, None).unwrap_err().to_string().contains("did not generate it")
    );
    assert_eq!(fs::read_to_string(&source).unwrap(), "// mine");
    assert!(fs::read_to_string(&manifest).unwrap().contains("path = "));
}
