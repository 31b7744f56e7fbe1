use serde::Deserialize;
use unsaid::Patchable;

#[derive(Patchable)]
#[patch(nam = "Edit", name = 1, derive(Clone), ignore_read_only)]
struct Options {
    #[patch(key, key)]
    a: u8,
    #[patch(key)]
    b: u8,
    #[patch(replace = true, recursive, readonly)]
    c: u8,
}

#[derive(Patchable)]
struct Members {
    #[patch(key, read_only)]
    a: u8,
    #[serde(skip)]
    #[patch(read_only)]
    b: u8,
    #[serde(flatten)]
    #[patch(read_only, replace)]
    c: Options,
}

#[derive(Patchable)]
#[patch(name = "Other", derive(Eq))]
struct Newtype(#[patch(read_only)] u8);

#[derive(Deserialize, Patchable)]
#[serde(from = "u8")]
struct Converted {
    a: u8,
}

impl From<u8> for Converted {
    fn from(a: u8) -> Self {
        Self { a }
    }
}

#[derive(Patchable)]
enum Variants {
    #[patch(replace)]
    A,
}

#[derive(Patchable)]
union Bits {
    a: u8,
}

fn main() {}
