//! Folds any number of merge patches into the one change that they make.

use std::collections::HashSet;

use unsaid_core::__internal::pointer;
use unsaid_core::{Error, ErrorKind};

use super::change::{Change, Given, Keyed, Members, Mode};
use super::{KeyedLists, Warning, Warnings};
use crate::{Map, Nulls, Result, Value};

const DIRECTIVE: &str = "$patch";

pub(super) struct Fold<'l> {
    nulls: Nulls,
    lists: &'l KeyedLists,
    /// The place in the patch.
    pointer: String,
    warnings: Warnings,
    /// The places of the lists that are merged by key.
    keyed: Vec<String>,
    /// The places of the lists that are given whole, each with a key that all of its elements have
    /// and that some other place was given.
    unkeyed: Vec<(String, &'l str)>,
}

impl<'l> Fold<'l> {
    pub(super) fn new(nulls: Nulls, lists: &'l KeyedLists) -> Self {
        let (pointer, warnings, keyed, unkeyed) = Default::default();
        Self { nulls, lists, pointer, warnings, keyed, unkeyed }
    }

    /// Returns the warnings. A key whose place no patch has may have been meant for another list.
    pub(super) fn finish(mut self) -> Warnings {
        let unused = Vec::from_iter(self.lists.unused_keys(&self.keyed));
        for (place, key) in self.unkeyed.iter().filter(|(_, key)| unused.contains(key)) {
            let message = format!(
                "this list is replaced whole, since the place to merge by `{key}` names no list of \
                 the patch; to merge this one, name its place"
            );
            self.warnings.add(Warning::new(place, message));
        }
        self.warnings
    }

    /// Adds the effect of `patch`, which has been checked against the depth limit.
    pub(super) fn patch(&mut self, change: &mut Change, patch: Value) -> Result<()> {
        self.warnings.check_for_operation(&patch);
        self.add(change, patch)
    }

    /// Only this and `members` recurse along objects, and their frames are small even in a debug build.
    fn add(&mut self, change: &mut Change, patch: Value) -> Result<()> {
        if matches!(change, Change::Keep) && patch.as_object().is_some() {
            *change = Change::Merge(Members::new(Mode::Merge, &self.pointer));
        }
        match (change, patch) {
            (Change::Merge(members), Value::Object(patch)) => self.members(members, patch),
            (change, patch) => self.other(change, patch),
        }
    }

    fn members(&mut self, members: &mut Members, patch: Map) -> Result<()> {
        let length = self.pointer.len();
        for (name, patch) in patch {
            let change = members.entry(&name)?;
            if patch.is_null() && self.nulls == Nulls::Remove {
                *change = Change::Remove;
                continue;
            }
            pointer::push(&mut self.pointer, &name);
            self.add(change, patch)?;
            self.pointer.truncate(length);
        }
        Ok(())
    }

    fn other(&mut self, change: &mut Change, patch: Value) -> Result<()> {
        let key = patch.as_array().and_then(|sent| self.lists.key_of(&self.pointer, sent));
        match (&*change, patch, key) {
            (_, Value::Absent, _) => Ok(()),
            (Change::Keep | Change::Keyed(_), Value::Array(sent), Some((key, is_named))) => {
                self.list(change, sent, key, is_named)
            }
            (_, patch @ Value::Object(_), _) | (_, patch, Some(_)) => {
                self.onto_known(change, patch)
            }
            (_, Value::Array(list), None) => self.whole_list(change, list),
            (_, whole, None) => set(change, whole),
        }
    }

    fn whole_list(&mut self, change: &mut Change, list: Vec<Value>) -> Result<()> {
        if list.iter().any(|element| element[DIRECTIVE].is_present()) {
            let message = format!(
                "this list is not merged by key, so it replaces the old one, and `{DIRECTIVE}` is \
                 written like any member; name a key for it"
            );
            self.warnings.add(Warning::new(&self.pointer, message));
        }
        let fits = |key: &&str| !list.is_empty() && list.iter().all(|it| it[*key].is_value());
        let keys = self.lists.unused_keys(&[]).filter(fits);
        self.unkeyed.extend(keys.map(|key| (self.pointer.clone(), key)));
        let list_at = Some(self.pointer.as_str().into());
        *change = Change::Set(Box::new(Given { list_at, ..Given::new(list.into())? }));
        Ok(())
    }

    /// For a place where what the earlier patches leave does not depend on the document.
    fn onto_known(&mut self, change: &mut Change, patch: Value) -> Result<()> {
        let (mut value, mut later) = (change.created()?, Change::Keep);
        self.add(&mut later, patch)?;
        later.apply(&mut value, &mut self.warnings)?;
        set(change, value)
    }

    fn list(
        &mut self,
        change: &mut Change,
        sent: Vec<Value>,
        key: &str,
        is_named: bool,
    ) -> Result<()> {
        let replaces = sent.iter().any(|element| element[DIRECTIVE].as_str() == Some("replace"));
        let mut keyed = match std::mem::take(change) {
            Change::Keyed(earlier) if !replaces => earlier,
            _ => Box::new(Keyed::new(key, &self.pointer)),
        };
        self.keyed.push(self.pointer.clone());
        keyed.empties_plain |= sent.is_empty() && !is_named;
        let (mut named, length) = (HashSet::new(), self.pointer.len());
        for (index, element) in sent.into_iter().enumerate() {
            pointer::push(&mut self.pointer, &index.to_string());
            if let Some(change) = self.entry(&mut keyed, &element, &mut named)? {
                self.add(change, element)?;
            }
            self.pointer.truncate(length);
        }
        *change = Change::Keyed(keyed);
        if replaces { change.created().and_then(|list| set(change, list)) } else { Ok(()) }
    }

    /// The change that an element of the patch is to be merged into, unless it is a directive. `named`
    /// has the entries that its list has named so far.
    fn entry<'k>(
        &self,
        keyed: &'k mut Keyed,
        element: &Value,
        named: &mut HashSet<usize>,
    ) -> Result<Option<&'k mut Change>> {
        let refuse = |kind, message: String| Err(Error::new(kind, message).under(&self.pointer));
        let deletes = match (&element[DIRECTIVE], element[DIRECTIVE].as_str()) {
            (Value::Absent, _) => false,
            (_, Some("delete")) => true,
            (_, Some("replace")) => return Ok(None),
            (other, _) => {
                let message = format!("`{DIRECTIVE}` is {other}; use \"delete\" or \"replace\"");
                return refuse(ErrorKind::Unknown, message);
            }
        };
        let (name, key) = (&keyed.key, &element[keyed.key.as_str()]);
        if !key.is_value() {
            let message = format!(
                "the list is merged by `{name}`, which this element of the patch lacks; \
                 add it, or merge by key only at other places"
            );
            return refuse(ErrorKind::Missing, message);
        }
        let latest = keyed.entries(key).last();
        if latest.is_some_and(|at| named.contains(&at)) {
            let message = format!("the patch has two elements whose `{name}` is {key}; keep one");
            return refuse(ErrorKind::Duplicate, message);
        }
        let at = latest.filter(|&at| deletes || keyed.elements[at].change.adds());
        let at = at.unwrap_or_else(|| keyed.push(key.clone(), &self.pointer));
        named.insert(at);
        if deletes {
            keyed.elements[at].change = Change::Remove;
        }
        Ok((!deletes).then_some(&mut keyed.elements[at].change))
    }
}

fn set(change: &mut Change, value: Value) -> Result<()> {
    *change = Change::Set(Box::new(Given::new(value)?));
    Ok(())
}
