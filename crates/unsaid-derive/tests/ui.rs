//! Compile errors are part of the API, so their wording is pinned.
//!
//! After changing one, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
