//! Edits that work as defined, but were probably meant otherwise.

use std::fmt;

use unsaid_core::__internal::pointer;

use super::change::{Change, Members};
use crate::Value;
use crate::json_patch::operation::OPS;

/// A sign that an edit did something that its author may not have meant.
///
/// The edit was made all the same. In this example, the patch was probably meant to change element
/// 0. But a merge patch has no indexes, so its object replaces the list.
///
/// ```
/// use unsaid::{Edit, Nulls, json};
///
/// let mut pod = json!({"env": ["A=1"]});
/// let warnings = pod.edit(&Edit::merge([json!({"env": {"0": "A=2"}})], Nulls::Remove)?)?;
/// assert_eq!(pod, json!({"env": {"0": "A=2"}}));
/// assert_eq!(warnings[0].pointer(), "/env");
/// # Ok::<(), unsaid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pointer: String,
    message: String,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(pointer: &str, message: impl Into<String>) -> Self {
        Self { pointer: pointer.into(), message: message.into() }
    }

    /// Returns the place as a JSON Pointer, which is empty for the whole document.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Returns a description of what happened there, and of what may have been meant.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.pointer.is_empty() {
            write!(f, "{}: ", self.pointer)?;
        }
        f.write_str(&self.message)
    }
}

/// The first few warnings that differ. Each record of JSON Lines may give the same ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

const MOST: usize = 100;

impl Warnings {
    pub(crate) fn add(&mut self, warning: Warning) {
        if self.0.len() < MOST && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    pub(super) fn check_for_operation(&mut self, patch: &Value) {
        let is_path = |path: &str| path.is_empty() || path.starts_with('/');
        if patch["op"].as_str().is_some_and(|op| OPS.contains(&op))
            && patch["path"].as_str().is_some_and(is_path)
        {
            let message = "the patch looks like one operation of a JSON Patch, but as a merge patch \
                it sets the members /op and /path; to run the operation, put it in a list and apply \
                that as a JSON Patch";
            self.add(Warning::new("", message));
        }
    }

    /// Warns if `change`, which is made to an object, puts a patch's list in its place.
    pub(crate) fn check_replaced_object(&mut self, change: &Change) {
        if let Some(place) = change.list_at() {
            let message =
                "an object is replaced by the patch's list; to change its members, send an object";
            self.add(Warning::new(place, message));
        }
    }

    #[cold]
    pub(crate) fn object_replaces_list(&mut self, members: &Members) {
        let place = &*members.pointer;
        let is_index = |name: &str| name == "-" || pointer::index(name).is_some();
        let what =
            if place.is_empty() { "the whole document, which was a list," } else { "a list" };
        let intent = match members.iter().find(|(name, _)| is_index(name)) {
            Some((index, _)) => {
                format!(
                    "a merge patch has no indices, so to change one element, set {place}/{index}"
                )
            }
            None => "to change its elements, set them by index or merge the list by key".into(),
        };
        self.add(Warning::new(
            place,
            format!("{what} is replaced by the patch's object; {intent}"),
        ));
    }
}

impl Extend<Warning> for Warnings {
    fn extend<I: IntoIterator<Item = Warning>>(&mut self, warnings: I) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }
}

impl From<Warnings> for Vec<Warning> {
    fn from(warnings: Warnings) -> Self {
        warnings.0
    }
}
