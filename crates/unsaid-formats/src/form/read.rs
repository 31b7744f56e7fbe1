//! Parses a form into a tree.

use alloc::string::String;
use alloc::vec::Vec;

use unsaid_core::{Error, ErrorKind};

use super::Empty;
use crate::Result;
use crate::tree::{MAX_DEPTH, Member, Node, group, one_or_list, too_deep, within};

/// The names in a key that are still to be followed, with its value.
type Entry<'k> = (&'k [&'k str], Node);

pub(super) fn parse(form: &str, empty: Empty) -> Result<Node> {
    let form = form.strip_prefix('?').unwrap_or(form);
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    for pair in form.split('&').filter(|pair| !pair.is_empty()) {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        let key = decode(key)?;
        values.push(match (value, empty) {
            ("", Empty::Absent) => continue,
            ("", Empty::Null) => Node::Null,
            _ => Node::Text(decode(value).map_err(within(&key))?),
        });
        keys.push(key);
    }
    let paths = keys.iter().map(|key| path(key)).collect::<Result<Vec<_>>>()?;
    object(paths.iter().map(Vec::as_slice).zip(values).collect())
}

fn decode(text: &str) -> Result<String> {
    let spaced = text.replace('+', " ");
    let decoded = percent_encoding::percent_decode_str(&spaced).decode_utf8();
    let message = "a percent-encoded byte is not UTF-8; send the form as UTF-8";
    decoded.map(String::from).map_err(|_| Error::new(ErrorKind::Encoding, message))
}

/// The names in `a[b][c]`. A key of any other shape is one name.
fn path(key: &str) -> Result<Vec<&str>> {
    let names = key
        .strip_suffix(']')
        .and_then(|key| key.split_once('['))
        .map(|(first, rest)| Vec::from_iter([first].into_iter().chain(rest.split("]["))));
    match names.filter(|names| !names.iter().any(|name| name.contains(['[', ']']))) {
        Some(names) if names.len() > MAX_DEPTH => Err(too_deep()),
        names => Ok(names.unwrap_or_else(|| Vec::from([key]))),
    }
}

fn object(entries: Vec<Entry<'_>>) -> Result<Node> {
    let named = entries.into_iter().map(|(names, value)| (names[0], (&names[1..], value)));
    let member = |(name, entries)| Ok(Member::new(name, node(entries).map_err(within(name))?));
    group(named.collect()).into_iter().map(member).collect::<Result<_>>().map(Node::Object)
}

fn node(entries: Vec<Entry<'_>>) -> Result<Node> {
    let all = |test: fn(&[&str]) -> bool| entries.iter().all(|(names, _)| test(names));
    if all(|names| names.first().is_some_and(|name| !name.is_empty())) {
        return object(entries);
    }
    let gather = match () {
        () if all(|names| names.is_empty()) => one_or_list,
        () if all(|names| matches!(names, [] | [""])) => Node::List,
        () => {
            let message = "these keys disagree on whether this is a value, a list or a record; \
                           number the records of a list, as in `bins[0][size]`";
            return Err(Error::new(ErrorKind::Syntax, message));
        }
    };
    Ok(gather(entries.into_iter().map(|(_, value)| value).collect()))
}
