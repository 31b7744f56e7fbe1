//! Compile errors are part of the API, so their wording is pinned.
//!
//! After changing one, run with `TRYBUILD=overwrite` and read the difference.

#![cfg(feature = "derive")]

#[test]
fn compile_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/fields/*.rs");
    cases.compile_fail("tests/ui/patchable/*.rs");
    cases.compile_fail("tests/ui/table/*.rs");
    if cfg!(all(feature = "schemars", feature = "utoipa")) {
        cases.compile_fail("tests/ui/interop/*.rs");
    }
}
