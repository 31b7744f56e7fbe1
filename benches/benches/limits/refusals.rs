//! Goes far past each limit, in a process of its own with capped memory and time.

use std::collections::BTreeMap;
use std::io::sink;
use std::process::Command;

use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};
use serde::Deserialize;
use unsaid::stream::Job;
use unsaid::{Error, ErrorKind, Nulls, Patchable, Value, form, json, xml};

use crate::{generate, list, timed};

/// The first argument of the process that runs one case.
pub const CAPPED: &str = "--capped";
const MOST_BYTES: u64 = 512 << 20;
const MOST_SECONDS: u64 = 10;
const MILLION: usize = 1_000_000;

#[derive(Deserialize)]
struct Chain(#[allow(dead_code, reason = "it is only read into")] Vec<Chain>);

type Case = (&'static str, fn() -> Result<(), Error>);

const CASES: &[Case] = &[
    ("JSON a million deep, as a `Value`", || Value::parse("[".repeat(MILLION)).map(drop)),
    ("the same, as a type", || unsaid::from_str::<Chain>(&"[".repeat(MILLION)).map(drop)),
    ("the same, streamed", || {
        Job::get("/a")?.run("[".repeat(MILLION).as_bytes(), sink()).map(drop)
    }),
    ("a view's pointer of a million names", || {
        BTreeMap::<String, Value>::new().select(["/a".repeat(MILLION)]).map(drop)
    }),
    ("XML a million deep", || xml::from_str::<Value>(&"<a>".repeat(MILLION)).map(drop)),
    ("100,000 XML namespaces", || {
        let names = String::from_iter((0..100_000).map(|n| format!(" xmlns:n{n}='{n}'")));
        xml::from_str::<Value>(&format!("<a{names}/>")).map(drop)
    }),
    ("a form a million deep", || {
        form::from_str::<Value>(&format!("a{}=", "[a]".repeat(MILLION))).map(drop)
    }),
    ("a JSON Patch that doubles a document 60 times", || {
        let copies = list(60, |n| format!(r#"{{"op":"copy","from":"","path":"/{n}"}}"#));
        json!({}).apply_json_patch(&Value::parse(format!("[{copies}]"))?)
    }),
    ("60 pointers whose wildcards multiply", || {
        Job::select((0..60).map(|n| format!("{}/a{}", "/*".repeat(n), "/*".repeat(60 - n))))
            .map(drop)
    }),
    ("a removal beside 10 MB of white space", || {
        let document = format!(r#"{{"a":1,{}"b":2}}"#, " ".repeat(10 * MILLION));
        Job::apply([json!({"b": null})], Nulls::Remove)?.run(document.as_bytes(), sink()).map(drop)
    }),
    ("YAML a million deep", || generate("a.yaml", &"[".repeat(MILLION))),
    ("YAML aliases that double 60 times", || {
        let lines = (0..60).map(|n| format!("a{0}: &a{0} [*a{n}, *a{n}]\n", n + 1));
        generate("a.yaml", &format!("a0: &a0 x\n{}", String::from_iter(lines)))
    }),
    ("a chain of 10,000 `allOf`s", || {
        let link = |n| format!(r##""S{n}":{{"allOf":[{{"$ref":"#/$defs/S{}"}}]}}"##, n + 1);
        generate(
            "a.json",
            &format!(r#"{{"$defs":{{{},"S10000":{{"type":"object"}}}}}}"#, list(10_000, link)),
        )
    }),
    ("40 choices that multiply", || {
        let branch = |name| format!(r#"{{"properties":{{"{name}":{{"type":"string"}}}}}}"#);
        let choice =
            |n| format!(r#"{{"oneOf":[{},{}]}}"#, branch(format!("a{n}")), branch(format!("b{n}")));
        generate("a.json", &format!(r#"{{"allOf":[{}]}}"#, list(40, choice)))
    }),
];

pub fn print(filter: &str) {
    println!("\n| Input | Refused in | Peak memory |\n| --- | --- | --- |");
    for (name, _) in CASES.iter().filter(|(name, _)| name.contains(filter)) {
        let status = Command::new(std::env::current_exe().unwrap()).args([CAPPED, name]).status();
        if !status.unwrap().success() {
            println!("| {name} | **not refused within the caps** | |");
        }
    }
}

pub fn run_capped(name: &str) {
    setrlimit(Resource::RLIMIT_AS, MOST_BYTES, MOST_BYTES).unwrap();
    setrlimit(Resource::RLIMIT_CPU, MOST_SECONDS, MOST_SECONDS).unwrap();
    let (result, seconds) = timed(CASES.iter().find(|case| case.0 == name).unwrap().1);
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    let peak = getrusage(UsageWho::RUSAGE_SELF).unwrap().max_rss() / 1024;
    println!("| {name} | {:.0} ms | {peak} MiB |", (seconds * 1e3).ceil());
    eprintln!("    {:.200}", error.problems()[0].message());
}
