//! Cuts the input into chunks of whole lines.

use std::io::{self, Read};

/// A chunk and its output stay in the second-level cache.
pub(super) const CHUNK: usize = 512 * 1024;

pub(super) struct Source<R> {
    reader: R,
    /// Read, and not yet handed on.
    carry: Vec<u8>,
    ended: bool,
    /// How many chunks have been handed on.
    pub(super) count: u64,
}

pub(super) enum Chunk {
    /// The buffer starts with this many bytes of whole lines.
    Lines(usize),
    /// The buffer is full of the start of one line.
    Long,
}

impl<R: Read> Source<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, carry: Vec::new(), ended: false, count: 0 }
    }

    /// Reads no more than it needs for one line, so that a slow pipe is served as its lines come.
    pub(super) fn next(&mut self, buffer: &mut [u8]) -> io::Result<Option<Chunk>> {
        let mut filled = 0;
        while filled < buffer.len() {
            let start = filled;
            filled += self.read(&mut buffer[start..])?;
            if filled == start {
                return Ok((filled > 0).then_some(Chunk::Lines(filled)));
            }
            if let Some(last) = memchr::memrchr(b'\n', &buffer[start..filled]) {
                self.unread(&buffer[start + last + 1..filled]);
                return Ok(Some(Chunk::Lines(start + last + 1)));
            }
        }
        Ok(Some(Chunk::Long))
    }

    /// Reads up to and with the next line break.
    pub(super) fn rest_of_line(&mut self) -> RestOfLine<'_, R> {
        RestOfLine { source: self, ended: false }
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.carry.is_empty() {
            let count = self.carry.as_slice().read(buffer)?;
            self.carry.drain(..count);
            return Ok(count);
        }
        while !self.ended {
            match self.reader.read(buffer) {
                Ok(0) => self.ended = true,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
        Ok(0)
    }

    fn unread(&mut self, bytes: &[u8]) {
        self.carry.splice(..0, bytes.iter().copied());
    }
}

pub(super) struct RestOfLine<'s, R> {
    source: &'s mut Source<R>,
    ended: bool,
}

impl<R: Read> Read for RestOfLine<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ended || buffer.is_empty() {
            return Ok(0);
        }
        let count = self.source.read(buffer)?;
        let Some(last) = memchr::memchr(b'\n', &buffer[..count]) else { return Ok(count) };
        self.source.unread(&buffer[last + 1..count]);
        self.ended = true;
        Ok(last + 1)
    }
}
