use std::io::{self, Write};

use unsaid_core::{Error, ErrorKind};
use unsaid_json::json;
use unsaid_json::stream::{Job, OnInvalid, Summary};

use crate::{patch, run_slid};

/// The output and the result, which have to be the same on any number of threads.
#[track_caller]
fn on_threads(job: &Job, input: &str) -> (String, Result<Summary, Error>) {
    let [one, four] = [1, 4].map(|threads| {
        let mut output = Vec::new();
        let result = job.run_parallel(input.as_bytes(), &mut output, threads.try_into().unwrap());
        (String::from_utf8(output).unwrap(), result)
    });
    assert!(one.0 == four.0, "the outputs differ");
    assert_eq!(format!("{:?}", one.1), format!("{:?}", four.1));
    one
}

/// Enough records for several chunks, each with `more` as its last members.
fn records(more: &str) -> String {
    (0..3000).map(|id| format!("{{\"id\":{id},\"text\":\"{:700}\"{more}}}\n", "")).collect()
}

fn line_of(error: &Error) -> u64 {
    error.position().unwrap().line
}

#[test]
fn blank_lines_and_line_ends_do_not_show() {
    let job = patch(r#"{"b":1}"#).lines(OnInvalid::Stop);
    let output = run_slid(&job, "\n {\"a\":1} \r\n\r\n{}").unwrap();
    assert_eq!(output, "{\"a\":1,\"b\":1}\n{\"b\":1}\n");
}

#[test]
fn get_writes_a_line_for_each_record_that_has_the_place() {
    let job = Job::get("/a").unwrap().lines(OnInvalid::Stop);
    assert_eq!(run_slid(&job, "{\"a\":1}\n{}\n{\"a\":null}\n7\n").unwrap(), "1\nnull\n");
}

#[test]
fn records_keep_their_order() {
    let (output, summary) = on_threads(&patch(r#"{"b":1}"#).lines(OnInvalid::Stop), &records(""));
    assert!(output == records(r#","b":1"#));
    assert_eq!(summary.unwrap().written, 3000);
}

#[test]
fn a_bad_line_stops_is_dropped_or_is_kept_whatever_its_length() {
    let long = format!("{{\"a\":\"{}\",", "x".repeat(1 << 20));
    for bad in ["{\"a\":1,", "{} {}", "{\"a\":\"open", "1x", &long] {
        let (input, good) = (format!("{0}{bad}\n{0}", records("")), records(r#","b":1"#));
        let job = |on_invalid| patch(r#"{"b":1}"#).lines(on_invalid);

        let (output, result) = on_threads(&job(OnInvalid::Stop), &input);
        assert!(output == good);
        assert_eq!(line_of(&result.unwrap_err()), 3001);

        for (on_invalid, left) in
            [(OnInvalid::Skip, String::new()), (OnInvalid::Keep, format!("{bad}\n"))]
        {
            let (output, result) = on_threads(&job(on_invalid), &input);
            assert!(output == format!("{good}{left}{good}"));
            let Summary { written, invalid, first_invalid, .. } = result.unwrap();
            assert_eq!((written, invalid, line_of(&first_invalid.unwrap())), (6000, 1, 3001));
        }
    }
}

#[test]
fn a_long_line_is_a_record_like_any_other() {
    let text = "é".repeat(700_000);
    let input = format!("{{}}\n{{\"a\":\"{text}\"}}\r\n{{}}\n");
    let (output, _) = on_threads(&patch(r#"{"b":1}"#).lines(OnInvalid::Stop), &input);
    assert!(output == format!("{{\"b\":1}}\n{{\"a\":\"{text}\",\"b\":1}}\n{{\"b\":1}}\n"));
}

#[test]
fn a_failed_json_patch_names_its_line() {
    let job = Job::apply_json_patch([json!([{"op": "remove", "path": "/a"}])]);
    let (output, result) = on_threads(&job.lines(OnInvalid::Stop), "{\"a\":1}\n\n{}\n");
    let error = result.unwrap_err();
    assert_eq!((&*output, error.kind(), line_of(&error)), ("{}\n", ErrorKind::NotFound, 3));
}

#[test]
fn a_failing_writer_ends_every_thread() {
    struct Full;

    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let job = patch("{}").lines(OnInvalid::Skip);
    let result = job.run_parallel(records("").as_bytes(), Full, 3.try_into().unwrap());
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Io);
}
