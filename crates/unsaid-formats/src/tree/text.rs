//! Reads scalars from text.

use core::str::FromStr;

/// A number that is too large for its type is no number, unless it is spelled as infinite.
pub(super) fn float<F: FromStr + Into<f64> + Copy>(text: &str) -> Option<F> {
    let is_spelled = matches!(text, "INF" | "+INF" | "-INF" | "NaN");
    text.parse().ok().filter(|&float: &F| is_spelled || float.into().is_finite())
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
