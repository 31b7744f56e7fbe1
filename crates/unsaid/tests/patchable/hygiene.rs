//! The expansion passes strict lints, and leans on no name that the user may have taken.

#![deny(warnings, clippy::pedantic, unused_qualifications)]

#[allow(dead_code)]
mod shadowed {
    pub struct Option;
    pub struct Result;
    pub struct Some;
    pub struct Ok;
    pub struct Field;

    #[derive(unsaid::Patchable)]
    pub struct Record {
        pub r#type: u8,
        pub option: core::option::Option<Wrapped>,
        #[patch(replace)]
        pub own: Option,
    }

    #[derive(unsaid::Patchable)]
    pub struct Wrapped(pub u8);

    #[derive(unsaid::Patchable)]
    pub struct Nothing {}
}

#[test]
fn a_raw_name_loses_its_prefix() {
    use unsaid::Patch;

    assert_eq!(shadowed::RecordPatch::default().with_type(1).touched(), ["/type"]);
}
