//! What a plain scalar means, and how a scalar is spelled so that every reader agrees on it.

use std::fmt::Write;

use unsaid::{Number, Value};

use crate::foreign::stand_in;

/// The value of a plain scalar in the core schema, in which `yes` and `2024-01-01` are strings.
pub(super) fn resolve(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        ".nan" | ".NaN" | ".NAN" => stand_in(text).into(),
        _ if matches!(text.strip_prefix(['+', '-']).unwrap_or(text), ".inf" | ".Inf" | ".INF") => {
            stand_in(text).into()
        }
        _ => in_radix(text, "0x", 16)
            .or_else(|| in_radix(text, "0o", 8))
            .or_else(|| decimal(text))
            .unwrap_or_else(|| text.into()),
    }
}

fn in_radix(text: &str, prefix: &str, radix: u32) -> Option<Value> {
    let digits = text
        .strip_prefix(prefix)
        .filter(|it| !it.is_empty() && it.chars().all(|c| c.is_digit(radix)))?;
    Some(u128::from_str_radix(digits, radix).map_or_else(|_| stand_in(text).into(), Value::from))
}

/// YAML allows a plus sign, leading zeros, and a point with no digit on one side. JSON does not.
fn decimal(text: &str) -> Option<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_at(mantissa.find('.').unwrap_or(mantissa.len()));
    if !whole.bytes().all(|it| it.is_ascii_digit()) || (whole.is_empty() && fraction.len() < 2) {
        return None;
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let fraction = if fraction == "." { ".0" } else { fraction };
    format!("{sign}{whole}{fraction}{exponent}").parse().ok().map(Value::Number)
}

/// YAML 1.1 takes `1e3` for a string: a float needs a point, and its exponent a sign.
pub(super) fn number(number: &Number) -> String {
    let Some((mantissa, exponent)) = number.as_str().split_once(['e', 'E']) else {
        return number.to_string();
    };
    let point = if mantissa.contains('.') { "" } else { ".0" };
    format!(
        "{mantissa}{point}e{}{exponent}",
        if exponent.starts_with(['+', '-']) { "" } else { "+" }
    )
}

/// Whether only an escape can write it. YAML 1.1 breaks lines at some of these.
pub(super) fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Whether readers of YAML 1.1 and 1.2 all take `text` for this string when it has no quotes.
pub(super) fn can_be_plain(text: &str, in_brackets: bool) -> bool {
    const WORDS: [&str; 12] =
        ["y", "n", "yes", "no", "on", "off", "true", "false", "null", "~", "=", "<<"];

    let mut chars = text.chars();
    let starts_well = match (chars.next(), chars.next()) {
        (Some('-'), second) => {
            second.is_some_and(|it| !it.is_whitespace()) && !text.starts_with("---")
        }
        (Some(first), _) => {
            !"?:,[]{}#&*!|>'\"%@`".contains(first)
                && !first.is_whitespace()
                && !text.starts_with("...")
        }
        (None, _) => false,
    };
    starts_well
        && !text.ends_with(|c: char| c == ':' || c.is_whitespace())
        && !(text.contains(": ") || text.contains(" #") || text.contains(needs_escape))
        && !(in_brackets && text.contains([',', '[', ']', '{', '}', ':', '?']))
        && !WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
        && !may_be_number_or_date(text)
}

/// Whether YAML 1.1 reads a plain scalar as something else than 1.2 does, as it does `yes`, `0644`
/// and `1e3`.
pub(super) fn depends_on_version(text: &str) -> bool {
    let is_base_60 = |part: &str| {
        part.split('.').next().is_some_and(|it| it.parse::<u8>().is_ok_and(|it| it < 60))
    };
    match resolve(text) {
        Value::Number(it) => {
            matches!(text.trim_start_matches(['+', '-']).as_bytes(), [b'0', b'0'..=b'9', ..])
                || !number(&it).eq_ignore_ascii_case(it.as_str())
        }
        Value::String(_)
            if ["yes", "no", "on", "off"].iter().any(|it| text.eq_ignore_ascii_case(it)) =>
        {
            true
        }
        Value::String(own) if own == text && may_be_number_or_date(text) => {
            text.contains(['_', '-', 'b'])
                || (text.contains(':') && text.split(':').skip(1).all(is_base_60))
        }
        _ => false,
    }
}

/// It errs on the side of quotes, since readers differ: `1_000`, `0b11`, `12:30` and `2024-01-31` are
/// no strings to some of them.
fn may_be_number_or_date(text: &str) -> bool {
    let lower = text.strip_prefix(['+', '-']).unwrap_or(text).to_ascii_lowercase();
    let consists_of =
        |text: &str, extra: &str| text.chars().all(|c| c.is_ascii_digit() || extra.contains(c));
    let is_date =
        text.get(..4).is_some_and(|year| consists_of(year, "")) && text[4..].starts_with('-');
    matches!(lower.as_str(), ".inf" | ".nan")
        || ["0x", "0o", "0b"]
            .iter()
            .any(|it| lower.strip_prefix(it).is_some_and(|rest| consists_of(rest, "abcdef_")))
        || (is_date && consists_of(&lower, "-+:.tz "))
        || (lower.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '_')
            && consists_of(&lower, "_.,:e+-")
            && lower.matches('.').count() < 2)
}

/// `quote` is the kind that is preferred.
pub(super) fn quoted(text: &str, quote: char) -> String {
    if quote == '\'' && !text.contains(needs_escape) {
        return format!("'{}'", text.replace('\'', "''"));
    }
    let mut spelled = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => spelled.extend(['\\', c]),
            '\n' => spelled += "\\n",
            '\r' => spelled += "\\r",
            '\t' => spelled += "\\t",
            _ if needs_escape(c) => _ = write!(spelled, "\\u{:04X}", c as u32),
            _ => spelled.push(c),
        }
    }
    spelled + "\""
}
