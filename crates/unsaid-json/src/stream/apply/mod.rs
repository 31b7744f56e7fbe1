//! Makes a [`Change`] while copying a document.

mod array;
mod splice;

use unsaid_core::{Error, ErrorKind};

pub(super) use self::splice::splice;
use super::blank_lines::BlankLines;
use super::out::{Mark, REACH};
use super::overwrite::{Old, is_same_kind, overwrite};
use super::pass::Pass;
use super::style::Style;
use super::task::Scratch;
use crate::edit::change::{Change, Given, Members, Mode};
use crate::read::cursor::Tap;
use crate::{Result, ValueKind};

pub(super) struct Apply<'p, 'a, 'w> {
    pub(super) pass: Pass<'p, 'a, 'w>,
    pub(super) scratch: &'p mut Scratch,
}

/// How far an object has been copied.
struct Progress {
    style: Style,
    /// How many members the input has had.
    read: u64,
    /// Whether the output has a member.
    kept: bool,
    /// Where the white space after the opening bracket starts.
    start: Mark,
    /// Where the latest value that stays ends. With none, where the first name would start.
    end: Mark,
    blank: BlankLines,
}

impl Apply<'_, '_, '_> {
    /// Changes the value whose `first` byte `peek` gave, a member of an object in `style`.
    pub(super) fn value(&mut self, change: &Change, first: u8, style: &Style) -> Result<()> {
        self.pass.out.release();
        match (change, first) {
            (Change::Keep, _) => return self.pass.copy(first),
            (Change::Merge(members), b'{') => return self.object(members, style),
            (Change::Keyed(keyed), b'[') => return self.by_key(keyed, style),
            (Change::Set(given), _) if is_same_kind(first, &given.json) => {
                return self.overwrite(given, first, style);
            }
            (Change::Merge(members), _) => match (members.mode, first) {
                (Mode::Merge, b'[') => self.scratch.warnings.object_replaces_list(members),
                (Mode::Merge, _) | (Mode::Set, b'n') => {}
                (_, b'[') => return self.by_index(members, style),
                (Mode::Delete, _) => return self.pass.copy(first),
                (Mode::Set, b'"') => return Err(members.cannot_enter(ValueKind::String)),
                (Mode::Set, b't' | b'f') => return Err(members.cannot_enter(ValueKind::Bool)),
                (Mode::Set, _) => return Err(members.cannot_enter(ValueKind::Number)),
            },
            (_, b'{') => self.scratch.warnings.check_replaced_object(change),
            _ => {}
        }
        self.pass.omit(first)?;
        create(change, style, self.pass.out)
    }

    fn overwrite(&mut self, new: &Given, first: u8, style: &Style) -> Result<()> {
        self.pass.flush()?;
        let mut old = Old::new(new.json.len());
        self.pass.cursor.skip(first, &mut old)?;
        old.put(self.pass.cursor.take())?;
        overwrite(old.whole(), new, style, self.pass.out)
    }

    fn object(&mut self, members: &Members, outer: &Style) -> Result<()> {
        self.pass.cursor.bump();
        let base = self.scratch.met.len();
        self.scratch.met.resize(base + members.changes.len(), false);
        let start = self.pass.mark();
        let mut object = Progress {
            style: outer.inner(),
            read: 0,
            kept: false,
            start,
            end: start,
            blank: BlankLines::default(),
        };
        loop {
            self.pass.out.hold(if object.kept { object.end } else { start });
            if self.pass.peek()? != b'"' {
                break;
            }
            self.member(members, base, outer, &mut object)?;
        }
        self.close(members, base, outer, object)?;
        self.scratch.met.truncate(base);
        self.pass.out.release();
        self.pass.cursor.bump();
        Ok(())
    }

    #[inline(always)]
    fn member(
        &mut self,
        members: &Members,
        base: usize,
        outer: &Style,
        object: &mut Progress,
    ) -> Result<()> {
        if !object.kept && object.read > 0 {
            // It moves up to where the first member was, and loses its comma.
            self.take_back(self.pass.mark(), object)?;
        }
        if !object.blank.is_empty() {
            self.restore_blank_lines(object)?;
        }
        if !object.kept {
            object.end = self.pass.mark();
        }
        let name = self.pass.mark();
        self.pass.copy(b'"')?;
        let colon = self.pass.mark();
        let found = self.pass.since(name)?.and_then(|quoted| members.names.find(quoted));
        let first = self.pass.peek()?;
        // The first member shows the colon, and the second the comma.
        if object.read < 2 {
            let gap = if object.kept { object.end } else { object.start };
            if let Some(text) = self.pass.since(gap)? {
                let (name, colon) = ((name - gap) as usize, (colon - gap) as usize);
                object.style.learn(outer, &text[..name], &text[colon..]);
            }
        }
        object.read += 1;

        if let Some(index) = found {
            let repeated = std::mem::replace(&mut self.scratch.met[base + index], true);
            match (&members.changes[index].1, repeated) {
                (Change::Remove, _) | (Change::Set(_), true) => {
                    self.take_back(name, object)?;
                    return self.pass.omit(first);
                }
                // A merge goes into each copy, since the last one counts and may be yet to come.
                (change, _) => self.value(change, first, &object.style)?,
            }
        } else {
            self.pass.out.release();
            self.pass.copy(first)?;
        }
        (object.kept, object.end) = (true, self.pass.mark());
        Ok(())
    }

    /// Adds the members that the object lacks, before the white space that ends it.
    fn close(
        &mut self,
        members: &Members,
        base: usize,
        outer: &Style,
        mut object: Progress,
    ) -> Result<()> {
        if object.kept && !object.blank.is_empty() {
            self.restore_blank_lines(&mut object)?;
        }
        let Progress { mut style, read, kept, start, end, .. } = object;
        let unmet = members.changes.iter().zip(&self.scratch.met[base..]).filter(|(_, met)| !**met);
        let mut new = unmet.map(|(member, _)| member).filter(|member| adds(member)).peekable();
        if new.peek().is_none() {
            if read > 0 && !kept {
                self.pass.flush()?;
                self.pass.out.undo(start);
            }
            return Ok(());
        }

        self.pass.flush()?;
        let out = &mut *self.pass.out;
        let ending = out.since(end).unwrap_or_default().to_vec();
        out.undo(end);
        out.release();
        if read > 0 {
            if kept {
                style.comma(out)?;
            }
        } else if outer.breaks_lines() {
            style.line(out)?;
            append(new, &style, out)?;
            return outer.line(out);
        } else if ending.contains(&b'\n') {
            style = outer.with_lines(&[&ending[..], b"  "].concat());
            style.line(out)?;
        }
        append(new, &style, out)?;
        out.put(&ending)
    }

    /// Puts the blank lines of removed members into the gap that has just been passed.
    #[cold]
    fn restore_blank_lines(&mut self, object: &mut Progress) -> Result<()> {
        self.pass.flush()?;
        let (out, start) =
            (&mut *self.pass.out, if object.kept { object.end } else { object.start });
        let Some(gap) = out.since(start).map(<[u8]>::to_vec) else { return Ok(()) };
        out.undo(start);
        object.blank.write(&gap, out)
    }

    /// Takes back all that follows the latest member that stays. The gap after that ends at `name`.
    fn take_back(&mut self, name: Mark, object: &mut Progress) -> Result<()> {
        self.pass.flush()?;
        if let Some(text) = self.pass.out.since(object.end) {
            object.blank.save(&text[..(name - object.end) as usize]);
            self.pass.out.undo(object.end);
            return Ok(());
        }
        let message = format!(
            "a member cannot be removed next to more than {REACH} bytes of white space; \
             minify the document first"
        );
        Err(Error::new(ErrorKind::Limit, message).at(self.pass.cursor.position_of(usize::MAX)))
    }
}

fn adds((_, change): &(String, Change)) -> bool {
    change.adds()
}

/// Writes what `change` makes of nothing.
fn create(change: &Change, style: &Style, out: &mut impl Tap) -> Result<()> {
    match change {
        Change::Keep | Change::Remove => Ok(()),
        Change::Set(given) => style.value(&given.json, out),
        Change::Keyed(_) => style.value(&change.created()?.to_json()?, out),
        Change::Merge(members) if members.makes_list() => {
            style.value(&change.created()?.to_json()?, out)
        }
        Change::Merge(members) if members.changes.iter().any(adds) => {
            let inner = style.inner();
            out.put(b"{")?;
            inner.line(out)?;
            append(members.changes.iter().filter(|member| adds(member)), &inner, out)?;
            style.line(out)?;
            out.put(b"}")
        }
        Change::Merge(_) => out.put(b"{}"),
    }
}

fn append<'c>(
    members: impl Iterator<Item = &'c (String, Change)>,
    style: &Style,
    out: &mut impl Tap,
) -> Result<()> {
    for (index, (name, change)) in members.enumerate() {
        if index > 0 {
            style.comma(out)?;
        }
        style.name(name, out)?;
        create(change, style, out)?;
    }
    Ok(())
}
