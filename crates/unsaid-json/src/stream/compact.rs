//! Copies a value without the white space between its tokens.

use super::out::Out;
use crate::Result;
use crate::read::cursor::{Cursor, Tap};

/// Copies the value whose `first` byte `peek` gave.
#[inline]
pub(super) fn copy(cursor: &mut Cursor<'_>, first: u8, out: &mut Out<'_>) -> Result<()> {
    cursor.take();
    if !matches!(first, b'[' | b'{') {
        cursor.skip(first, out)?;
        return out.put(cursor.take());
    }
    let mut compact = Compact { out, in_string: false, escaped: false };
    cursor.skip(first, &mut compact)?;
    compact.put(cursor.take())
}

/// How long a string is up to and with its closing quote, from just after the opening one.
pub(super) fn string_length(inside: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'"', b'\\', inside.get(at..)?)?;
        if inside[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

struct Compact<'o, 'w> {
    out: &'o mut Out<'w>,
    in_string: bool,
    /// Whether the latest piece ended in the backslash of an escape.
    escaped: bool,
}

impl Tap for Compact<'_, '_> {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let (mut copied, mut at) = (0, 0);
        while at < bytes.len() {
            if self.in_string {
                at += usize::from(std::mem::take(&mut self.escaped));
                let Some(length) = string_length(&bytes[at..]) else {
                    let backslashes = bytes[at..].iter().rev().take_while(|&&byte| byte == b'\\');
                    self.escaped = backslashes.count() % 2 == 1;
                    break;
                };
                (at, self.in_string) = (at + length, false);
            } else if bytes[at] <= b' ' {
                self.out.put(&bytes[copied..at])?;
                copied = bytes.len() - bytes[at..].trim_ascii_start().len();
                at = copied;
            } else {
                self.in_string = bytes[at] == b'"';
                at += 1;
            }
        }
        self.out.put(&bytes[copied..])
    }
}
