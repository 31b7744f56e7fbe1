//! Respells a schema's pattern, which is ECMAScript's, for the regex crate as garde builds it.
//!
//! There `\w` and `\d` would take all of Unicode, and garde leaves out the tables for that.

const DIGIT: &str = "0-9";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\t-\r \xA0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF";

/// `None` if garde cannot run it.
pub(super) fn respell(pattern: &str) -> Option<String> {
    let (mut out, mut rest, mut is_in_class) = (String::new(), pattern, false);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' => {
                let escaped = rest.chars().next()?;
                rest = &rest[escaped.len_utf8()..];
                out += &escape(escaped, is_in_class)?;
            }
            '[' if is_in_class && posix_class(rest).is_some() => {
                let name = posix_class(rest)?;
                out.extend(["[", name]);
                rest = &rest[name.len()..];
            }
            // Only the regex crate nests and combines classes.
            '[' | '&' | '~' if is_in_class => out.extend(['\\', c]),
            '-' if is_in_class && out.ends_with('-') => out += r"\-",
            '(' if !is_in_class && ignores_case(rest) => return None,
            _ => {
                is_in_class = c == '[' || (is_in_class && c != ']');
                out.push(c);
            }
        }
    }
    regex::Regex::new(&out).is_ok().then_some(out)
}

fn escape(c: char, is_in_class: bool) -> Option<String> {
    let class = |members| format!("[{}{members}]", if c.is_uppercase() { "^" } else { "" });
    Some(match c {
        'd' | 'D' => class(DIGIT),
        'w' | 'W' => class(WORD),
        's' | 'S' => class(SPACE),
        'b' if is_in_class => r"\x08".into(),
        'b' | 'B' => format!(r"(?-u:\{c})"),
        'p' | 'P' => return None,
        '<' | '>' => c.into(),
        _ => format!(r"\{c}"),
    })
}

/// The `:alpha:]` of `[:alpha:]`.
fn posix_class(text: &str) -> Option<&str> {
    let after = text.strip_prefix(':')?.trim_start_matches(|c: char| c.is_ascii_lowercase());
    after.strip_prefix(":]").map(|rest| &text[..text.len() - rest.len()])
}

fn ignores_case(group: &str) -> bool {
    let flags = group.strip_prefix('?').unwrap_or_default();
    flags.chars().take_while(char::is_ascii_lowercase).any(|flag| flag == 'i')
}
