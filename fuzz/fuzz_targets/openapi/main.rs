//! Any description gives an error, or Rust that parses and defines no type twice.
//!
//! An input that starts with an odd byte is a list of choices for `schemas`. Any other is the text of
//! a description, and after `\x1e` that of a file `b` beside it.
#![no_main]

mod schemas;

use std::collections::HashSet;
use std::fs;
use std::sync::LazyLock;

use tempfile::TempDir;
use unsaid_openapi::Generator;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Whether a `$ref` in it might lead out of the folder.
fn strays(text: &[u8]) -> bool {
    text.windows(2).any(|pair| matches!(pair, b".." | [b' ' | b'"' | b'\'' | b'\t', b'/']))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [mode, data @ ..] = data else { return };
    let texts = match mode & 1 {
        1 => schemas::files(data),
        _ if strays(data) => return,
        _ => {
            let mut parts = data.splitn(2, |&byte| byte == 0x1e);
            [(); 2].map(|()| parts.next().unwrap_or_default().to_vec())
        }
    };
    for (name, text) in ["a", "b"].into_iter().zip(texts) {
        fs::write(FOLDER.path().join(name), text).unwrap();
    }
    let generator = Generator::new(FOLDER.path().join("a"));
    let Ok(models) = generator.lenient(mode & 2 != 0).garde(mode & 4 != 0).generate() else {
        return;
    };
    let source = models.source();
    let file = syn::parse_file(source).unwrap_or_else(|error| panic!("{error}\n{source}"));
    let mut types = HashSet::new();
    for item in &file.items {
        let (name, members) = match item {
            syn::Item::Struct(it) => {
                (&it.ident, Vec::from_iter(it.fields.iter().flat_map(|it| &it.ident)))
            }
            syn::Item::Enum(it) => {
                (&it.ident, Vec::from_iter(it.variants.iter().map(|it| &it.ident)))
            }
            syn::Item::Type(it) => (&it.ident, Vec::new()),
            _ => continue,
        };
        assert!(types.insert(name), "{name} is defined twice\n{source}");
        assert_eq!(HashSet::<_>::from_iter(&members).len(), members.len(), "{source}");
    }
});
