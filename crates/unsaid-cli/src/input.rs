//! Files and standard input.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use unsaid::Value;

use crate::failure::{Failure, Result};

#[derive(Clone, Copy)]
pub struct Input<'a>(pub &'a Path);

impl Input<'_> {
    pub fn is_stdin(self) -> bool {
        self.0 == Path::new("-")
    }

    pub fn open(self) -> Result<Box<dyn Read + Send>> {
        if self.is_stdin() {
            return Ok(Box::new(io::stdin()));
        }
        File::open(self.0)
            .map(|file| Box::new(file) as _)
            .map_err(|error| Failure::reading(self, &error))
    }

    pub fn bytes(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes).map_err(|error| Failure::reading(self, &error))?;
        Ok(bytes)
    }

    pub fn document(self) -> Result<Value> {
        Value::parse(self.bytes()?).map_err(|error| Failure::of(self, &error))
    }

    pub fn patch(self) -> Result<Value> {
        Value::parse_patch(self.bytes()?).map_err(|error| Failure::of(self, &error))
    }

    pub fn merge_patch(self) -> Result<Value> {
        let patch = self.patch()?;
        if patch.looks_like_json_patch() {
            let message = "this looks like a JSON Patch (RFC 6902); \
                           as a merge patch it would replace the whole document";
            return Err(Failure::new(format_args!("{self}: {message}"))
                .hint("use `unsaid apply --json-patch`"));
        }
        Ok(patch)
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() { f.write_str("standard input") } else { self.0.display().fmt(f) }
    }
}

pub fn stdin_at_most_once<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    if paths.into_iter().filter(|path| Input(path).is_stdin()).count() > 1 {
        return Err(Failure::new(
            "standard input can be read only once; give a file for all but one `-`",
        ));
    }
    Ok(())
}
