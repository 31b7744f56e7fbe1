//! Writes the value at a pointer.

use super::compact;
use super::out::Out;
use super::seek::{Path, Seek, Stop, superseded};
use crate::Result;
use crate::read::cursor::{Cursor, Tap};
use crate::read::escape::unescape_into;

/// Passes the next value, and says whether it has the place. `raw` writes a string as its text.
pub(super) fn get(
    path: &Path,
    raw: bool,
    cursor: &mut Cursor<'_>,
    out: &mut Out<'_>,
) -> Result<bool> {
    let (mut seek, start, mut found) = (Seek::new(), out.mark(), false);
    out.hold(start);
    loop {
        match seek.next(path, cursor)? {
            Stop::Found(first) => {
                found = true;
                if raw && first == b'"' {
                    copy_text(cursor, out)?;
                } else {
                    compact::copy(cursor, first, out)?;
                }
            }
            Stop::Superseded if out.undo(start) => found = false,
            Stop::Superseded => return Err(superseded(path, cursor)),
            Stop::End => return Ok(found),
        }
    }
}

fn copy_text(cursor: &mut Cursor<'_>, out: &mut Out<'_>) -> Result<()> {
    cursor.bump();
    cursor.take();
    let mut text = Unescape { out, spelled: String::new(), text: String::new() };
    cursor.peek(&mut text)?;
    text.put(cursor.take())?;
    cursor.bump();
    Ok(())
}

struct Unescape<'o, 'w> {
    out: &'o mut Out<'w>,
    /// Between pieces, an escape that is cut off.
    spelled: String,
    text: String,
}

impl Tap for Unescape<'_, '_> {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.spelled.push_str(str::from_utf8(bytes).expect("each window is checked to be UTF-8"));
        self.text.clear();
        let left = unescape_into(&self.spelled, &mut self.text).len();
        self.spelled.drain(..self.spelled.len() - left);
        self.out.put(self.text.as_bytes())
    }
}
