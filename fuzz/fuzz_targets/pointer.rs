//! Holds everything that reads a JSON Pointer to serde_json's look-up.
#![no_main]

use unsaid::Value;
use unsaid::stream::Job;

const DOCUMENT: &str =
    r#"{"":{"":0},"a":[null,{"a":[1,2]},3],"a/b":{"~":4,"~1":5},"0":{"01":6,"-":7},"*":8,"é":9}"#;

libfuzzer_sys::fuzz_target!(|pointer: &str| {
    let document: serde_json::Value = serde_json::from_str(DOCUMENT).unwrap();
    let value = Value::from(document.clone());
    if let Ok(job) = Job::select([pointer]) {
        let mut output = Vec::new();
        job.run(DOCUMENT.as_bytes(), &mut output).unwrap();
        serde_json::from_slice::<serde_json::Value>(&output).unwrap();
    }
    // serde_json takes a stray `~` for itself, where RFC 6901 refuses it.
    let escapes_hold = pointer.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']));
    let valid = escapes_hold && (pointer.is_empty() || pointer.starts_with('/'));
    assert_eq!((value.pointer(pointer).is_ok(), Job::get(pointer).is_ok()), (valid, valid));
    if valid {
        let expected = document.pointer(pointer).cloned().map_or(Value::Absent, Value::from);
        assert_eq!(*value.pointer(pointer).unwrap(), expected);
        let mut output = Vec::new();
        Job::get(pointer).unwrap().run(DOCUMENT.as_bytes(), &mut output).unwrap();
        assert_eq!(Value::parse(output).unwrap_or(Value::Absent), expected);
    }
});
