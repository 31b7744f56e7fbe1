//! Finds where the vector scanner can hand a window back: between tokens, or between the
//! characters of a string.

/// How far from the end of a window to look. Few numbers are longer.
const LOOK_BACK: usize = 64;
/// The length of `\uXXXX`.
const LONGEST_ESCAPE: usize = 6;

/// Whether valid text that ends in `byte` has no number, word or escape under way.
pub(super) fn delimits(byte: u8) -> bool {
    matches!(byte, b',' | b':' | b'[' | b']' | b'{' | b'}' | b'"' | b' ' | b'\t' | b'\r' | b'\n')
}

/// A late offset at which no number, word or escape seems to be under way.
///
/// This is a guess, which the vector scanner checks. A wrong one only costs time.
pub(super) fn last_pause(window: &[u8]) -> usize {
    let ends = (window.len().saturating_sub(LOOK_BACK) + 1..=window.len()).rev();
    (ends.clone().find(|&end| delimits(window[end - 1])))
        .or((window.len() < LOOK_BACK).then_some(0))
        // So long a run is most likely part of a string.
        .or_else(|| ends.clone().find(|&end| is_between_characters(window, end)))
        .unwrap_or(window.len())
}

fn is_between_characters(window: &[u8], at: usize) -> bool {
    let before = &window[at.saturating_sub(LONGEST_ESCAPE)..at];
    match window[at..] {
        [b'\\', b'u', b'd' | b'D', b'c'..=b'f' | b'C'..=b'F', ..] => false,
        [b'\\', _, _, _, ..] => !before.ends_with(b"\\"),
        _ => !before.contains(&b'\\'),
    }
}
