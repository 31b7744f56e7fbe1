//! Holds the JSON reader and the streaming engine to serde_json and the oracle.
//!
//! An input is a byte that sets the size of each read, a document, and after `\x1e` a patch.
#![no_main]

use std::io::{self, Read};

use serde_json::{Value as Json, json};
use unsaid::stream::{Job, OnInvalid};
use unsaid::{Error, Nulls, Value};
use unsaid_testkit::merge;

struct Pieces<'a>(&'a [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

/// serde_json's verdict, or `None` where it has a limit that unsaid does not.
fn judge(text: &[u8]) -> Option<Option<Json>> {
    match serde_json::from_slice(text) {
        Ok(value) => Some(Some(value)),
        Err(error) => {
            let limits = ["number out of range", "recursion limit"];
            (!limits.iter().any(|limit| error.to_string().starts_with(limit))).then_some(None)
        }
    }
}

fn values(output: Result<Vec<u8>, Error>) -> Option<Vec<Json>> {
    let output = output.ok()?;
    Some(serde_json::Deserializer::from_slice(&output).into_iter().map(Result::unwrap).collect())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [step, data @ ..] = data else { return };
    let mut parts = data.splitn(2, |&byte| byte == 0x1e);
    let text = parts.next().unwrap_or_default();
    let spelled = parts.next().filter(|patch| matches!(judge(patch), Some(Some(_))));
    let spelled = spelled.unwrap_or(br#"{"a":{"b":null,"c":[1]},"b":null}"#);
    let patch = judge(spelled).flatten().unwrap();
    let apply = Job::apply([Value::parse(spelled).unwrap()], Nulls::Remove).unwrap();
    let run = |job: &Job| {
        let (mut output, step) = (Vec::new(), usize::from(*step).pow(2) + 1);
        job.run(Pieces(text, step), &mut output).map(|_| output)
    };
    let (patched, parsed) = (run(&apply), Value::parse(text));
    assert_eq!(patched.is_ok(), parsed.is_ok());

    // serde_json reads no byte order mark and no UTF-16.
    if text.iter().take(4).any(|byte| matches!(byte, 0 | 0xEF | 0xFE | 0xFF)) {
        return;
    }
    if let Some(document) = judge(text) {
        let expected = |of: &dyn Fn(&Json) -> Option<Json>| {
            document.as_ref().map(|document| Vec::from_iter(of(document)))
        };
        assert_eq!(values(patched), expected(&|it| Some(merge(it, &patch))));
        assert_eq!(
            values(parsed.and_then(|it| unsaid::to_vec(&it))),
            expected(&|it| Some(it.clone()))
        );
        for pointer in ["", "/a", "/a/0", "/1/b"] {
            let found = values(run(&Job::get(pointer).unwrap()));
            assert_eq!(found, expected(&|it| it.pointer(pointer).cloned()));
        }
        let selected = values(run(&Job::select(["/a/b", "/*/0"]).unwrap()));
        let place = |it: &Json| Some(json!([it.pointer("/a/b")]));
        assert_eq!(selected.map(|all| all.iter().filter_map(place).collect()), expected(&place));
    }
    let records: Option<Vec<_>> = text.split(|&byte| byte == b'\n').map(judge).collect();
    if let Some(records) = records {
        let expected = records.iter().flatten().map(|record| merge(record, &patch)).collect();
        assert_eq!(values(run(&apply.lines(OnInvalid::Skip))), Some(expected));
    }
});
