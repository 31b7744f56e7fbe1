//! Any number of merge patches, folded into the one change that they make.

use crate::stream::names::Names;
use crate::{Nulls, Result, Value};

#[derive(Clone, Debug, Default)]
pub(in crate::stream) enum Change {
    #[default]
    Keep,
    Remove,
    /// Holds compact JSON. Unlike a merge patch, it can put an object in place of another.
    Set(String),
    Merge(Members),
}

#[derive(Clone, Debug, Default)]
pub(in crate::stream) struct Members {
    pub(super) names: Names,
    /// For each name, its JSON and its change.
    pub(super) changes: Vec<(String, Change)>,
}

impl Change {
    /// Adds the effect of `patch`, which has been checked against the depth limit.
    pub(in crate::stream) fn add(&mut self, patch: Value, nulls: Nulls) -> Result<()> {
        match (&mut *self, patch) {
            (_, Value::Absent) => {}
            (Self::Keep, patch @ Value::Object(_)) => {
                *self = Self::Merge(Members::default());
                self.add(patch, nulls)?;
            }
            (Self::Merge(members), Value::Object(patch)) => {
                for (name, patch) in patch {
                    match (members.entry(&name)?, patch) {
                        (change, Value::Null) if nulls == Nulls::Remove => *change = Self::Remove,
                        (change, patch) => change.add(patch, nulls)?,
                    }
                }
            }
            (earlier, patch) => {
                let mut value = match earlier {
                    Self::Set(json) => json.parse()?,
                    _ => Value::Absent,
                };
                value.merge_with(patch, nulls);
                *self = Self::Set(value.to_json()?);
            }
        }
        Ok(())
    }

    pub(in crate::stream) fn longest_spelling(&self) -> usize {
        let Self::Merge(members) = self else { return 0 };
        let inner = members.changes.iter().map(|(_, change)| change.longest_spelling());
        inner.fold(members.names.longest_spelling(), usize::max)
    }
}

impl Members {
    fn entry(&mut self, name: &str) -> Result<&mut Change> {
        let index = self.names.insert(name);
        if index == self.changes.len() {
            self.changes.push((crate::to_string(name)?, Change::Keep));
        }
        Ok(&mut self.changes[index].1)
    }
}
