//! What a job does to one document or record.

use std::io::Write;

use super::apply::{Apply, Change, Style};
use super::get::get;
use super::out::Out;
use super::pass::Pass;
use super::seek::Path;
use super::select::{Select, Wanted};
use crate::read::cursor::{Cursor, Discard, END, Tap};
use crate::{Result, Value};

#[derive(Clone, Debug)]
pub(super) enum Task {
    Merge(Change),
    JsonPatch(Vec<Value>),
    Get { path: Path, raw: bool },
    Select(Wanted),
}

impl Task {
    /// Whether the output is the input with changes, and not an extract of it.
    pub(super) fn edits(&self) -> bool {
        matches!(self, Self::Merge(_) | Self::JsonPatch(_))
    }

    /// Passes the value whose `first` byte `peek` gave, and says whether it gave output. What the
    /// cursor has passed before it must be taken. `met` is scratch space.
    #[inline]
    pub(super) fn run(
        &self,
        cursor: &mut Cursor<'_>,
        first: u8,
        out: &mut Out<'_>,
        met: &mut Vec<bool>,
    ) -> Result<bool> {
        met.clear();
        match self {
            Self::Merge(change) => {
                let mut apply = Apply { pass: Pass { cursor, out }, met };
                apply.value(change, first, &Style::COMPACT)?;
                apply.pass.flush()?;
            }
            Self::JsonPatch(patches) => json_patch(patches, cursor, first, out)?,
            Self::Get { path, raw } => return get(path, *raw, cursor, out),
            Self::Select(wanted) => Select { cursor, out, met }.value(wanted, first)?,
        }
        Ok(true)
    }

    /// Runs on an input that has at most one value, and validates it to its end.
    ///
    /// `verbatim` copies the white space around the value. Otherwise a line break ends the output.
    pub(super) fn run_alone(
        &self,
        mut cursor: Cursor<'_>,
        sink: &mut dyn Write,
        verbatim: bool,
    ) -> Result<bool> {
        let name = match self {
            Self::Merge(change) => change.longest_spelling(),
            Self::Select(wanted) => wanted.longest_spelling(),
            _ => 0,
        };
        let mut out = Out::new(sink, name);
        let around: &mut dyn Tap = if verbatim { &mut out } else { &mut Discard };
        let first = cursor.peek(around)?;
        around.put(cursor.take())?;
        let wrote = first != END && self.run(&mut cursor, first, &mut out, &mut Vec::new())?;
        let around: &mut dyn Tap = if verbatim { &mut out } else { &mut Discard };
        cursor.finish(around)?;
        around.put(cursor.take())?;
        if wrote && !verbatim {
            out.put(b"\n")?;
        }
        out.finish().map(|()| wrote)
    }
}

fn json_patch(
    patches: &[Value],
    cursor: &mut Cursor<'_>,
    first: u8,
    out: &mut Out<'_>,
) -> Result<()> {
    let text = cursor.spelling(first)?;
    let (mut document, style) = (text.parse::<Value>()?, Style::of(text.as_bytes()));
    drop(text);
    for (index, patch) in patches.iter().enumerate() {
        document.apply_json_patch(patch).map_err(|error| match patches.len() {
            1 => error,
            count => error.note(format_args!("in patch {} of {count}", index + 1)),
        })?;
    }
    style.value(&document.to_json()?, out)
}
