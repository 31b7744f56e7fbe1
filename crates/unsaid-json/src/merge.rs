//! JSON Merge Patch (RFC 7396) on [`Value`]: merge, diff and compose.

use unsaid_core::__private::Problems;
use unsaid_core::{Error, ErrorKind};

use crate::{Map, Result, Value};

/// What null means in a merge patch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Nulls {
    /// It removes the member, as RFC 7396 says. No patch can then set a member to null.
    #[default]
    Remove,
    /// It sets the member to null. No patch can then remove a member.
    Keep,
}

impl Value {
    /// Applies a merge patch (RFC 7396): an object is merged member by member, a null member is
    /// removed, and anything else replaces what was there. An absent patch changes nothing.
    ///
    /// Members keep their order, and new ones go last.
    pub fn merge(&mut self, patch: Self) {
        self.merge_with(patch, Nulls::Remove);
    }

    /// Like [`merge`](Self::merge), with a choice of what null means.
    pub fn merge_with(&mut self, patch: Self, nulls: Nulls) {
        let changes = match patch {
            Self::Absent => return,
            Self::Object(changes) => changes,
            whole => return *self = whole,
        };
        let mut members =
            if let Self::Object(members) = self.take() { members } else { Map::new() };
        let mut removed = false;
        for (name, change) in changes {
            if change.is_null() && nulls == Nulls::Remove {
                removed |= members.get_mut(&name).map(Self::take).is_some();
            } else {
                members[&name].merge_with(change, nulls);
            }
        }
        if removed {
            // One sweep for all of them keeps the time linear.
            members.retain(|_, _| true);
        }
        *self = Self::Object(members);
    }

    /// The smallest merge patch that turns `self` into `new`.
    ///
    /// It is an error, with the pointer of each such member, if one has to become null.
    pub fn diff(&self, new: &Self) -> Result<Self> {
        self.diff_with(new, Nulls::Remove)
    }

    /// Like [`diff`](Self::diff), with a choice of what null means. With [`Nulls::Keep`], the error
    /// is a member that has to go.
    pub fn diff_with(&self, new: &Self, nulls: Nulls) -> Result<Self> {
        match new {
            Self::Absent if self.is_present() => {
                Err(inexpressible("a merge patch cannot remove the whole document"))
            }
            Self::Object(members) => diff_members(self, members, nulls).map(Self::Object),
            _ => Ok(new.clone()),
        }
    }

    /// One merge patch with the effect of `self` and then `second`, on any document.
    ///
    /// It is an error, with each pointer, if `self` removes or replaces a value and `second` puts
    /// an object there: one patch would merge that object into the old value.
    pub fn compose(self, second: Self) -> Result<Self> {
        match (self, second) {
            (patch, Self::Absent) | (Self::Absent, patch) => Ok(patch),
            (Self::Object(mut members), Self::Object(later)) => {
                let mut problems = Problems::default();
                for (name, change) in later {
                    let member = &mut members[&name];
                    let composed =
                        member.take().compose(change).map_err(|error| error.within(&name));
                    *member = problems.note(composed).unwrap_or_default();
                }
                problems.or(Self::Object(members))
            }
            (_, Self::Object(_)) => Err(inexpressible(
                "one patch removes or replaces this value and the next puts an object here, which \
                 a single merge patch cannot say; apply them one after the other",
            )),
            (_, whole) => Ok(whole),
        }
    }
}

fn diff_members(old: &Value, new: &Map, nulls: Nulls) -> Result<Map> {
    let (mut patch, mut problems) = (Map::new(), Problems::default());
    let gone = old.as_object().into_iter().flatten().filter(|(name, _)| !new.contains(name));
    for (name, member) in new.iter().chain(gone.map(|(name, _)| (name, &Value::Absent))) {
        let change = diff_member(&old[name], member, nulls).map_err(|error| error.within(name));
        if let Some(change) = problems.note(change).filter(Value::is_present) {
            patch.insert(name, change);
        }
    }
    problems.or(patch)
}

fn diff_member(old: &Value, new: &Value, nulls: Nulls) -> Result<Value> {
    match (new, nulls) {
        (Value::Object(members), _) => {
            let patch = diff_members(old, members, nulls)?;
            Ok(if patch.is_empty() && old.as_object().is_some() {
                Value::Absent
            } else {
                patch.into()
            })
        }
        _ if old == new => Ok(Value::Absent),
        (Value::Absent, Nulls::Remove) => Ok(Value::Null),
        (Value::Absent, Nulls::Keep) => Err(inexpressible(
            "this member is removed, which a patch that keeps nulls cannot say; use a JSON Patch",
        )),
        (Value::Null, Nulls::Remove) => Err(inexpressible(
            "this member becomes null, but null in a merge patch removes it; \
             keep nulls, or use a JSON Patch",
        )),
        _ => Ok(new.clone()),
    }
}

fn inexpressible(message: &str) -> Error {
    Error::new(ErrorKind::Inexpressible, message)
}
