//! Holds the vector scanner to the scalar one, at every level that the machine has.

use fearless_simd::Level;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use unsaid_testkit::{corpus_files, document, seeded};

use super::{Block, DEEPEST, GROUP, Scanner};
use crate::MAX_DEPTH;

const DOCUMENT: &str = concat!(
    r#"{"a":[0,-0.5e+10,12E3,true,false,null,[],{}], "\\\"\/\b\f\n\r\t" :"#,
    "\r\n\t",
    r#"{"é":"\u00e9\uD83d\uDe00\\\\","":[[{"]":1.25}]]}}"#,
);
const RECORDS: &str = "{\"a\":[1,{\"b\":null}]}\r\n\n-1.5\n \"x\\n\" \ntrue\n[[],2]\n{}";
const ALPHABET: &[u8] = b"[]{},:\"\\ \n\t\x00\x1f-+.019eEtrufalsndDcb/\x7f\xc3";

fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let lower = [
        best.as_avx512().and(best.as_avx2()).map(Level::Avx2),
        best.as_avx2().and(best.as_sse4_2()).map(Level::Sse4_2),
        best.as_sse4_2().and(best.as_sse2()).map(Level::Sse2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let lower = [None];
    lower.into_iter().flatten().chain([best, Level::fallback()]).collect()
}

/// Compares the scanners on each window up to the first fault, and counts the times that the
/// vector scanner gave up on a valid one.
#[track_caller]
fn compare<'a>(windows: impl IntoIterator<Item = &'a [u8]>, lines: bool) -> usize {
    let (mut scalar, mut expected, mut given_up) = (Scanner::new(lines), Vec::new(), 0);
    for window in windows {
        let before = scalar.clone();
        let valid = scalar.scan_with(None, window, &mut expected).is_ok();
        for level in levels() {
            let case = || format!("{level:?} from {before:?} on `{}`", window.escape_ascii());
            let mut blocks = vec![Block::default(); expected.len()];
            let Some(after) = before.prove(level, window, &mut blocks) else {
                given_up += usize::from(valid);
                continue;
            };
            assert!(valid, "accepted a fault: {}", case());
            assert_eq!((&after, &blocks), (&scalar, &expected), "{}", case());
        }
        if !valid {
            break;
        }
    }
    given_up
}

/// Puts `text` at `offset`, and ends it so that none of it is left to the scalar scanner.
fn placed(offset: usize, text: &[u8]) -> Vec<u8> {
    [&vec![b' '; offset], text, b" "].concat()
}

/// Every sequence of `length` pieces.
fn sequences(pieces: &[&str], length: usize) -> Vec<String> {
    (0..length).fold(vec![String::new()], |heads, _| {
        heads.iter().flat_map(|head| pieces.iter().map(move |end| format!("{head}{end}"))).collect()
    })
}

#[test]
fn valid_text_is_proved_wherever_a_window_ends() {
    for (text, lines) in [(DOCUMENT, false), (RECORDS, true)] {
        for cut in 0..=text.len() {
            let (head, tail) = text.as_bytes().split_at(cut);
            assert_eq!(compare([head, tail], lines), 0, "cut at {cut}");
        }
        for size in 1..8 {
            assert_eq!(compare(text.as_bytes().chunks(size), lines), 0, "windows of {size}");
        }
    }
}

#[test]
fn valid_text_is_proved_across_block_and_group_edges() {
    for (text, lines) in [(DOCUMENT, false), (RECORDS, true)] {
        for offset in (0..64).chain(GROUP - text.len() - 8..=GROUP) {
            assert_eq!(compare([&*placed(offset, text.as_bytes())], lines), 0, "at {offset}");
        }
    }
}

#[test]
fn tokens_and_gaps_may_be_longer_than_a_group() {
    for length in [63, 64, GROUP - 4, GROUP - 3, 2 * GROUP + 1] {
        for (head, run, tails) in [
            ("[1.", "0", ["e1]", ".1]"]),
            ("[1e", "0", ["]", "e1]"]),
            ("[\"", "\\\\", ["\"]", "\\\"]\n"]),
            ("[ \"", "\\\\", ["\"]", "x\\x\"]"]),
            ("{\"", "x", ["\":1}", "\",1}"]),
            ("[1,", " ", ["2]", "]"]),
            ("[{\"a\":", " ", ["1}]", "1]]"]),
        ] {
            for tail in tails {
                let text = format!("{head}{}{tail}", run.repeat(length));
                assert_eq!(compare([text.as_bytes()], false), 0, "{text}");
            }
        }
    }
}

#[test]
fn a_rule_that_skips_a_group_carries_nothing_past_it() {
    let values = [r#""\\""#, r#""\ud83d\ude00""#, "false", "-0", "1.5", "1e-5", "[{}]"];
    for value in values {
        for before_edge in 0..=value.len() {
            // The second value lies at the start of a group, where a stale carry would land.
            let first = placed(GROUP - 1 - before_edge, value.as_bytes());
            for second in values {
                let gap = vec![b' '; 3 * GROUP - 2 - first.len()];
                let text = [b"[", &*first, &gap, b",", second.as_bytes(), b"]"].concat();
                assert_eq!(compare([&*text], false), 0, "{value} and {second}");
            }
        }
    }
}

#[test]
fn a_long_string_is_proved_wherever_a_window_ends() {
    for piece in ["x", "é", r"\u00e9", r"\ud83d\ude00", r"ab\n"] {
        let text = format!("\"{}\"", piece.repeat(200 / piece.len()));
        for cut in 100..124 {
            let (head, tail) = text.as_bytes().split_at(cut);
            assert_eq!(compare([head, tail], false), 0, "{piece} cut at {cut}");
        }
    }
}

#[test]
fn every_byte_is_classed_alike() {
    let frames = ["[_]", "[1_2]", "\"_\"", r#""\_""#, r#""\u0_00""#, r#""\ud_00""#, "[nu_l]"];
    for frame in frames.into_iter().chain([r#""\ud800\ud_00""#, r#""\u_800""#]) {
        for byte in 0..=u8::MAX {
            let text: Vec<_> = frame.bytes().map(|b| if b == b'_' { byte } else { b }).collect();
            assert_eq!(compare([&*placed(60, &text)], false), 0);
        }
    }
}

#[test]
fn short_sequences_of_tokens_get_the_same_verdict() {
    let tokens = sequences(&["[", "]", "{", "}", ",", ":", "\"\"", "1", "\n"], 3);
    for head in ["", "[", "[0", "{", "{\"\":", "[{\"\":0"] {
        for (index, text) in tokens.iter().enumerate() {
            let text = placed(index % 64, format!("{head}{text}").as_bytes());
            assert_eq!(compare([&*text], index % 2 == 1), 0);
        }
    }
}

#[test]
fn short_numbers_get_the_same_verdict() {
    let numbers = (1..=4).flat_map(|length| sequences(&["0", "1", "-", "+", ".", "e"], length));
    for (index, number) in numbers.enumerate() {
        for head in ["", "1"] {
            let text = placed(60 + index % 4, format!("{head}{number}").as_bytes());
            assert_eq!(compare([&*text], false), 0);
        }
    }
}

#[test]
fn deep_nesting_is_left_to_the_scalar_scanner() {
    for depth in (1..70).chain([MAX_DEPTH, MAX_DEPTH + 1]) {
        let opens: String = (0..depth).map(|n| if n % 3 == 0 { "{\"\":" } else { "[" }).collect();
        let closes: String = (0..depth).rev().map(|n| if n % 3 == 0 { '}' } else { ']' }).collect();
        let text = format!("{opens}0{closes}");
        for size in [50, text.len()] {
            assert!(compare(text.as_bytes().chunks(size), false) == 0 || depth > DEEPEST);
        }
    }
}

#[test]
fn giving_up_leaves_no_marks_behind() {
    let text = format!("[{}}}{DOCUMENT}", format!("{DOCUMENT},").repeat(9));
    let outcome = |level| {
        let (mut scanner, mut blocks) = (Scanner::new(false), Vec::new());
        (scanner.scan_with(level, text.as_bytes(), &mut blocks), scanner, blocks)
    };
    for level in levels() {
        assert_eq!(outcome(Some(level)), outcome(None));
    }
}

#[test]
fn a_small_stack_is_enough() {
    let thread = std::thread::Builder::new().stack_size(512 * 1024);
    let given_up = thread.spawn(|| compare([DOCUMENT.as_bytes()], false)).unwrap().join();
    assert_eq!(given_up.unwrap(), 0);
}

/// A valid text, and whether it is JSON Lines.
fn text() -> impl Strategy<Value = (String, bool)> {
    let values = proptest::collection::vec(document(), 1..24);
    (values, 0..3).prop_map(|(values, shape)| match shape {
        0 => (serde_json::to_string(&values).unwrap(), false),
        1 => (serde_json::to_string_pretty(&values).unwrap(), false),
        _ => (values.iter().map(|value| format!("{value}\n")).collect(), true),
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_valid_text_is_proved((text, lines) in text(), size in 40..3 * GROUP) {
        prop_assert_eq!(compare(text.as_bytes().chunks(size), lines), 0);
    }

    #[test]
    fn damaged_text_gets_the_same_verdict(
        (text, lines) in prop_oneof![
            text(),
            Just((DOCUMENT.into(), false)),
            Just((RECORDS.into(), true)),
        ],
        edits in proptest::collection::vec((any::<Index>(), 0..3, select(ALPHABET), 0..16usize), 8),
    ) {
        for (at, kind, byte, slide) in edits {
            let (mut text, at) = (text.clone().into_bytes(), at.index(text.len()));
            match kind {
                0 => text[at] = byte,
                1 => text.insert(at, byte),
                _ => drop(text.remove(at)),
            }
            // The damage lies near the edge of a group, and then near the edge of a window.
            compare([&*placed(2 * GROUP - 8 + slide - at % GROUP, &text)], lines);
            let (head, tail) = text.split_at((at + slide).saturating_sub(8).min(text.len()));
            compare([head, tail], lines);
        }
    }
}

#[test]
#[ignore = "needs UNSAID_CORPUS"]
fn the_corpus_gets_the_same_verdicts() {
    for (name, text) in corpus_files("json-parsing") {
        for offset in (0..2).chain(GROUP - text.len().min(40)..GROUP) {
            for lines in [false, true] {
                let given_up = compare([&*placed(offset, &text)], lines);
                assert!(given_up == 0 || !name.starts_with("y_"), "{name}");
            }
        }
    }
    for (name, text) in corpus_files("documents") {
        assert_eq!(compare(text.chunks(16 * 1024), false), 0, "{name}");
    }
}
