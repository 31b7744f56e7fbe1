//! `unsaid-peers JOB FILE [ARGUMENT]` does one job of the streaming benchmark with another crate.

mod sonic;
mod tree;

use std::fs::{self, File};
use std::io::{self, BufWriter, StdoutLock, Write};

use memmap2::Mmap;
use serde_json::Value;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Output = BufWriter<StdoutLock<'static>>;

fn main() -> Result {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let mut output = BufWriter::with_capacity(256 * 1024, io::stdout().lock());
    let out = &mut output;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["tree-apply", file, patch] => tree::apply(&map(file)?, &read(patch)?, out)?,
        ["tree-apply-lines", file, patch] => tree::apply_lines(&map(file)?, &read(patch)?, out)?,
        ["sonic-apply-lines", file, patch] => sonic::apply_lines(&map(file)?, &read(patch)?, out)?,
        ["sonic-get", file, name] => sonic::get(&map(file)?, name, out)?,
        ["sonic-select-lines", file] => sonic::select_lines(&map(file)?, out)?,
        _ => return Err("run this through `cargo bench -p unsaid-benches --bench stream`".into()),
    }
    Ok(output.flush()?)
}

fn map(path: &str) -> io::Result<Mmap> {
    // SAFETY: the file lies in the benchmark's own temporary folder and is never written again.
    unsafe { Mmap::map(&File::open(path)?) }
}

fn read(path: &str) -> Result<Value> {
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

/// The lines of a text that ends in a newline.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    })
}
