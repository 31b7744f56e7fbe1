//! Finds a member's name, as the document spells it, among those that a job looks for.

use std::hash::RandomState;

use indexmap::IndexSet;

use crate::Result;
use crate::read::cursor::{Cursor, Discard, Tap};
use crate::read::escape::unescape;

/// Up to this many names, comparing with each is quicker than hashing.
const FEW: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    names: IndexSet<Box<[u8]>, RandomState>,
    /// One bit for each byte that can follow the opening quote.
    initials: [u64; 4],
    longest_spelling: usize,
}

impl Names {
    /// Gives the index of `name`, which is added if it is new.
    pub(super) fn insert(&mut self, name: &str) -> usize {
        for initial in [name.bytes().next().unwrap_or(b'"'), b'\\'] {
            self.initials[usize::from(initial / 64)] |= 1 << (initial % 64);
        }
        self.longest_spelling = self.longest_spelling.max(name.len() * r"\u0000".len() + 2);
        self.names.insert_full(name.as_bytes().into()).0
    }

    pub(super) fn longest_spelling(&self) -> usize {
        self.longest_spelling
    }

    /// The index of the name that `quoted` spells.
    #[inline(always)]
    pub(super) fn find(&self, quoted: &[u8]) -> Option<usize> {
        if !self.has_initial(quoted[1]) {
            return None;
        }
        self.look_up(&quoted[1..quoted.len() - 1])
    }

    #[inline(always)]
    fn has_initial(&self, initial: u8) -> bool {
        self.initials[usize::from(initial / 64)] >> (initial % 64) & 1 == 1
    }

    /// Moves up to the next member that may have one of the names, or to the closing bracket, and
    /// gives its first byte. The cursor's bytes are dropped.
    #[inline(always)]
    pub(super) fn next_candidate(&self, cursor: &mut Cursor<'_>) -> Result<u8> {
        cursor.pass_members(|initial| self.has_initial(initial));
        cursor.peek(&mut Discard)
    }

    fn look_up(&self, spelled: &[u8]) -> Option<usize> {
        let index_of = |name: &[u8]| match self.names.len() {
            ..=FEW => self.names.iter().position(|known| **known == *name),
            _ => self.names.get_index_of(name),
        };
        if !spelled.contains(&b'\\') {
            return index_of(spelled);
        }
        index_of(unescape(str::from_utf8(spelled).ok()?).as_bytes())
    }

    /// Passes the name that `peek` found, and finds it. The cursor's bytes are dropped.
    #[inline(always)]
    pub(super) fn read(&self, cursor: &mut Cursor<'_>) -> Result<Option<usize>> {
        cursor.take();
        let mut start = Start { bytes: Vec::new(), limit: self.longest_spelling };
        cursor.skip(b'"', &mut start)?;
        if start.bytes.is_empty() {
            return Ok(self.find(cursor.untaken()));
        }
        start.put(cursor.untaken())?;
        Ok(Some(&start.bytes)
            .filter(|name| name.len() <= start.limit)
            .and_then(|name| self.find(name)))
    }
}

/// Keeps enough of a name to know that it is too long.
struct Start {
    bytes: Vec<u8>,
    limit: usize,
}

impl Tap for Start {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if self.bytes.len() <= self.limit {
            self.bytes.extend_from_slice(bytes);
        }
        Ok(())
    }
}
