//! What an edit does at each place, as a tree.

use std::collections::HashMap;

use unsaid_core::__internal::pointer;
use unsaid_core::{Error, ErrorKind};

use crate::json_patch::align::fingerprint;
use crate::stream::names::Names;
use crate::{Result, Value, ValueKind};

#[derive(Clone, Debug, Default)]
#[allow(
    clippy::large_enum_variant,
    reason = "a scan looks into `Members` for each name, and a box is one more step"
)]
pub(crate) enum Change {
    #[default]
    Keep,
    Remove,
    /// Unlike a merge patch, it can put an object in place of another.
    Set(Box<Given>),
    Merge(Members),
    Keyed(Box<Keyed>),
}

impl Change {
    /// Whether it puts a value where there is none.
    #[inline]
    pub(crate) fn adds(&self) -> bool {
        match self {
            Self::Keep | Self::Remove => false,
            Self::Set(_) | Self::Keyed(_) => true,
            Self::Merge(members) => members.mode != Mode::Delete,
        }
    }

    /// Its place, if it comes from a list in a merge patch.
    pub(super) fn list_at(&self) -> Option<&str> {
        match self {
            Self::Set(given) => given.list_at.as_deref(),
            Self::Keyed(keyed) => Some(&keyed.pointer),
            _ => None,
        }
    }

    pub(crate) fn longest_spelling(&self) -> usize {
        match self {
            Self::Merge(members) => {
                let inner = members.changes.iter().map(|(_, change)| change.longest_spelling());
                inner.fold(members.names.longest_spelling(), usize::max)
            }
            Self::Keyed(keyed) => {
                keyed.elements.iter().map(|it| it.change.longest_spelling()).max().unwrap_or(0)
            }
            _ => 0,
        }
    }
}

/// A value to write.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub(crate) value: Value,
    /// Its compact JSON.
    pub(crate) json: String,
    /// Its place, if it is a list in a merge patch.
    pub(super) list_at: Option<Box<str>>,
}

impl Given {
    pub(crate) fn new(value: Value) -> Result<Self> {
        Ok(Self { json: value.to_json()?, value, list_at: None })
    }
}

/// Which kind of edit goes inside a value. They differ where that value is no object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    /// It is replaced by an object.
    Merge,
    /// A list is entered by index, null is replaced, and anything else is an error.
    Set,
    /// A list is entered by index, and anything else stays.
    Delete,
}

#[derive(Clone, Debug)]
pub(crate) struct Members {
    pub(crate) names: Names,
    /// For each name, its JSON and its change.
    pub(crate) changes: Vec<(String, Change)>,
    pub(crate) mode: Mode,
    pub(crate) pointer: Box<str>,
}

impl Members {
    pub(super) fn new(mode: Mode, pointer: &str) -> Self {
        Self { names: Names::default(), changes: Vec::new(), mode, pointer: pointer.into() }
    }

    pub(super) fn entry(&mut self, name: &str) -> Result<&mut Change> {
        let index = self.names.insert(name);
        if index == self.changes.len() {
            self.changes.push((crate::to_string(name)?, Change::Keep));
        }
        Ok(&mut self.changes[index].1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Change)> {
        self.names.iter().zip(self.changes.iter().map(|(_, change)| change))
    }

    /// The change of an element of a list.
    pub(crate) fn at_index(&self, index: usize) -> &Change {
        let found = self.names.index_of(itoa::Buffer::new().format(index));
        found.map_or(&Change::Keep, |at| &self.changes[at].1)
    }

    /// Whether it makes a list, and not an object, where there is nothing.
    pub(crate) fn makes_list(&self) -> bool {
        self.mode == Mode::Set && self.iter().all(|(token, _)| matches!(token, "-" | "0"))
    }

    /// What it appends to a list that has this many elements.
    pub(crate) fn appended(&self, length: usize) -> Result<Option<&Change>> {
        let Some((token, change)) = self.iter().next().filter(|_| self.mode == Mode::Set) else {
            return Ok(None);
        };
        match if token == "-" { Some(length) } else { pointer::index(token) } {
            Some(index) if index <= length => Ok(Some(change).filter(|_| index == length)),
            _ => {
                let message = format!("the list takes an index from 0 to {length}, or `-`");
                Err(Error::new(ErrorKind::NotFound, message).within(token).under(&self.pointer))
            }
        }
    }

    pub(crate) fn cannot_enter(&self, kind: ValueKind) -> Error {
        let message = format!(
            "this is {kind}, so nothing can be set inside it; delete it first, or set it as a whole"
        );
        Error::new(ErrorKind::Type, message).under(&self.pointer)
    }
}

/// The changes of a list that is merged by key.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keyed {
    /// The name of the member that is the key.
    pub(crate) key: String,
    pub(crate) elements: Vec<Element>,
    /// The indices in `elements`, by the fingerprint of their key.
    by_key: HashMap<u64, Vec<usize>>,
    /// An empty patch of a list that may be keyed or not: if it is not, it is emptied.
    pub(super) empties_plain: bool,
    /// The list's place in the patch.
    pointer: Box<str>,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    key: Value,
    pub(crate) change: Change,
    /// Its place in the patch.
    pointer: String,
}

impl Keyed {
    pub(super) fn new(key: &str, pointer: &str) -> Self {
        Self { key: key.into(), pointer: pointer.into(), ..Self::default() }
    }

    /// A key has several entries if one patch deletes its element, and a later one adds it again.
    pub(super) fn entries<'k>(&'k self, key: &'k Value) -> impl Iterator<Item = usize> + 'k {
        let candidates = self.by_key.get(&fingerprint(key)).into_iter().flatten();
        candidates.copied().filter(move |&at| self.elements[at].key == *key)
    }

    pub(super) fn push(&mut self, key: Value, pointer: &str) -> usize {
        self.by_key.entry(fingerprint(&key)).or_default().push(self.elements.len());
        self.elements.push(Element { key, change: Change::Keep, pointer: pointer.into() });
        self.elements.len() - 1
    }

    pub(crate) fn matcher(&self) -> Matcher<'_> {
        Matcher { keyed: self, met: vec![false; self.elements.len()], empties: None }
    }
}

/// Goes through the elements of a keyed list, and finds the change of each.
pub(crate) struct Matcher<'k> {
    keyed: &'k Keyed,
    met: Vec<bool>,
    /// Known once the first element has been seen.
    empties: Option<bool>,
}

impl<'k> Matcher<'k> {
    pub(crate) fn next(&mut self, element: &Value) -> Result<&'k Change> {
        let (keyed, key) = (self.keyed, &element[self.keyed.key.as_str()]);
        if *self.empties.get_or_insert(keyed.empties_plain && !key.is_value()) {
            return Ok(&Change::Remove);
        }
        let Some(at) = keyed.entries(key).next() else { return Ok(&Change::Keep) };
        if std::mem::replace(&mut self.met[at], true) {
            let message = format!(
                "the list has two elements whose `{}` is {key}; remove one, or send the list whole",
                keyed.key
            );
            return Err(
                Error::new(ErrorKind::Duplicate, message).under(&keyed.elements[at].pointer)
            );
        }
        Ok(&keyed.elements[at].change)
    }

    /// The changes that make new elements.
    pub(crate) fn unmet(self) -> impl Iterator<Item = &'k Change> {
        let unmet = self.keyed.elements.iter().zip(self.met).filter(|(_, met)| !met);
        unmet.map(|(element, _)| &element.change).filter(|change| change.adds())
    }
}
