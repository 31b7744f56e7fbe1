//! Rust names for any text.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Names of nested types grow with each level, and stop growing here.
const LONGEST: usize = 80;

const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// The names that one namespace has given out.
#[derive(Default)]
pub(crate) struct Scope {
    taken: HashSet<String>,
    /// The latest number tried for each name.
    numbers: HashMap<String, usize>,
}

impl Scope {
    /// `name`, or if that is taken, `name` with a number after `separator`.
    pub(crate) fn claim(&mut self, name: &str, separator: &str) -> String {
        let mut unique = name.to_owned();
        while !self.taken.insert(unique.clone()) {
            let number = self.numbers.entry(name.into()).and_modify(|it| *it += 1).or_insert(2);
            unique = format!(
                "{}{separator}{number}",
                name.trim_start_matches("r#").trim_end_matches('_')
            );
        }
        unique
    }

    /// Names all `texts`. One that is a fit name as it stands keeps it, whatever its place.
    pub(crate) fn claim_all(
        &mut self,
        texts: &[&str],
        convert: fn(&str) -> String,
        separator: &str,
    ) -> Vec<String> {
        let mut names = Vec::from_iter(texts.iter().map(|text| convert(text)));
        let mut order = Vec::from_iter(0..texts.len());
        order.sort_by_key(|&index| names[index].trim_start_matches("r#") != texts[index]);
        for index in order {
            names[index] = self.claim(&names[index], separator);
        }
        names
    }
}

/// ASCII words. A symbol is spelled out where it would otherwise be lost.
fn words(text: &str) -> String {
    let ascii = deunicode::deunicode(text);
    let has_word = ascii.contains(|c: char| c.is_ascii_alphanumeric());
    let mut words = String::new();
    for (at, c) in ascii.char_indices() {
        let counts = !has_word
            || matches!(c, '+' | '*' | '<' | '>' | '=' | '!' | '%' | '#')
            || (at == 0 && c == '-');
        match symbol(c).filter(|_| counts) {
            Some(word) => words.extend([" ", word, " "]),
            None if c == '.'
                && ascii[at + 1..].starts_with(|c: char| c.is_ascii_digit())
                && words.ends_with(|c: char| c.is_ascii_digit()) =>
            {
                words += " dot ";
            }
            None => words.push(if c.is_ascii_alphanumeric() { c } else { ' ' }),
        }
    }
    if words.trim().is_empty() { "empty".into() } else { words }
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '<' => "less",
        '>' => "greater",
        '=' => "equal",
        '!' => "not",
        '%' => "percent",
        '#' => "hash",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        '@' => "at",
        '$' => "dollar",
        '&' => "and",
        '|' => "or",
        '~' => "tilde",
        '^' => "caret",
        '?' => "question",
        '_' => "underscore",
        ' ' => "space",
        _ => return None,
    })
}

/// For a type or a variant.
pub(crate) fn upper(text: &str) -> String {
    let mut name = words(text).to_upper_camel_case();
    name.truncate(LONGEST);
    // Words of one letter would pass for an acronym.
    if name.bytes().all(|byte| byte.is_ascii_uppercase()) {
        name[1..].make_ascii_lowercase();
    }
    match &*name {
        "Self" => "Self_".into(),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("V{name}"),
        _ => name,
    }
}

/// For a member.
pub(crate) fn lower(text: &str) -> String {
    let name = words(text).to_snake_case();
    match &*name {
        "self" | "super" | "crate" => name + "_",
        _ if KEYWORDS.contains(&&*name) => format!("r#{name}"),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("_{name}"),
        _ => name,
    }
}
