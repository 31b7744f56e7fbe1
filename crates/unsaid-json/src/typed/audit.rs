//! Applies a patch and reports what it changed.

use serde_core::Serialize;
use unsaid_core::__private::pointer;
use unsaid_core::{Compare, Error, Patch};

use crate::{Result, Value, to_value};

/// Applying a patch with a record of what changed. Every record that qualifies has it.
pub trait Audit: Compare<Patch: Patch<Target = Self>> + Clone + Serialize {
    /// Like `apply`, all or nothing. It clones the record to compare it afterwards.
    fn apply_audited(&mut self, patch: Self::Patch) -> Result<Applied<Self::Patch>> {
        let mut new = self.clone();
        new.apply(patch)?;
        let mut changes = Vec::new();
        compare(to_value(self)?, to_value(&new)?, &mut String::new(), &mut changes);
        let undo = new.diff(self);
        *self = new;
        Ok(Applied { changes, undo })
    }
}

impl<T: Compare<Patch: Patch<Target = T>> + Clone + Serialize> Audit for T {}

/// What [`Audit::apply_audited`] did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Applied<P> {
    /// Each place whose JSON changed. A member that serde skips when writing is not among them.
    pub changes: Vec<Change>,
    /// The patch that restores the record, or why there is none.
    pub undo: Result<P, Error>,
}

/// One place that a patch changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The place, as a JSON Pointer.
    pub pointer: String,
    /// What was there, which may be absent.
    pub old: Value,
    /// What is there now, which may be absent.
    pub new: Value,
}

fn compare(old: Value, new: Value, place: &mut String, changes: &mut Vec<Change>) {
    let (old, mut new) = match (old, new) {
        (Value::Object(old), Value::Object(new)) => (old, new),
        (old, new) if old == new => return,
        (old, new) => return changes.push(Change { pointer: place.clone(), old, new }),
    };
    let length = place.len();
    let mut member = |name: &str, old, new| {
        pointer::push(place, name);
        compare(old, new, place, changes);
        place.truncate(length);
    };
    for (name, was) in old {
        member(&name, was, new.get_mut(&name).map(Value::take).unwrap_or_default());
    }
    for (name, added) in new {
        member(&name, Value::Absent, added);
    }
}
