//! Every kind of change to a document, as one type.

pub(crate) mod change;
mod fold;
mod in_memory;
mod keyed;
mod trace;
mod warning;

use unsaid_core::__internal::pointer;
use unsaid_core::{Error, ErrorKind};

use self::change::{Change, Given, Members, Mode};
use self::fold::Fold;
pub use self::keyed::KeyedLists;
pub use self::trace::{Trace, Traced};
pub use self::warning::Warning;
pub(crate) use self::warning::Warnings;
use crate::json_patch::operation::depth;
use crate::{MAX_DEPTH, Nulls, Result, Value};

/// A change to a document, which you prepare once and can apply to any number of documents.
///
/// An edit applies merge patches or JSON Patches, or it sets or deletes values by their JSON
/// Pointers. It has the same effect wherever you apply it: to a [`Value`] with [`Value::edit`], to
/// JSON text of any size with [`Job::edit`](crate::stream::Job::edit), or to YAML and TOML with the
/// crate `unsaid-config`.
///
/// ```
/// use unsaid::{Edit, json};
///
/// let mut config = json!({"debug": true});
/// config.edit(&Edit::set("/server/hosts/-", "example.org")?)?;
/// config.edit(&Edit::delete(["/debug"])?)?;
/// assert_eq!(config, json!({"server": {"hosts": ["example.org"]}}));
/// # Ok::<(), unsaid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Edit {
    pub(crate) kind: Kind,
    /// What is doubtful about the edit itself, whatever the document.
    pub(crate) warnings: Warnings,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Change(Change),
    JsonPatch(Vec<Value>),
}

impl Edit {
    fn of(kind: Kind) -> Self {
        Self { kind, warnings: Warnings::default() }
    }

    /// Returns an edit that applies merge patches (RFC 7396), in order.
    ///
    /// `nulls` says whether a null in a patch removes the member or is stored.
    ///
    /// ```
    /// use unsaid::{Edit, Nulls, json};
    ///
    /// let mut config = json!({"debug": true, "port": 80});
    /// config.edit(&Edit::merge([json!({"debug": null})], Nulls::Remove)?)?;
    /// assert_eq!(config, json!({"port": 80}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a patch is nested more deeply than [`MAX_DEPTH`].
    #[doc(alias("merge_patch", "rfc7396"))]
    pub fn merge(patches: impl IntoIterator<Item = Value>, nulls: Nulls) -> Result<Self> {
        Self::merge_by_key(patches, nulls, &KeyedLists::new())
    }

    /// Returns an edit like that of [`merge`](Self::merge), which merges some lists by key.
    ///
    /// `lists` names those lists, and the member that identifies their elements. [`KeyedLists`] has
    /// the rules.
    ///
    /// ```
    /// use unsaid::{Edit, KeyedLists, Nulls, json};
    ///
    /// let lists = KeyedLists::new().at("/items", "id")?;
    /// let patch = json!({"items": [{"id": 1, "$patch": "delete"}, {"id": 3}]});
    ///
    /// let mut order = json!({"items": [{"id": 1}, {"id": 2}]});
    /// order.edit(&Edit::merge_by_key([patch], Nulls::Remove, &lists)?)?;
    /// assert_eq!(order, json!({"items": [{"id": 2}, {"id": 3}]}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if an element of such a list in a patch has no key, shares its key with another, or
    /// has an unknown `$patch`. The error's pointer is then a place in the patch. It also fails if
    /// a patch is nested more deeply than [`MAX_DEPTH`].
    #[doc(alias("strategic_merge"))]
    pub fn merge_by_key(
        patches: impl IntoIterator<Item = Value>,
        nulls: Nulls,
        lists: &KeyedLists,
    ) -> Result<Self> {
        let (mut change, mut fold) = (Change::Keep, Fold::new(nulls, lists));
        for patch in patches {
            // Writing checks the depth, which bounds every later recursion.
            patch.to_json()?;
            fold.patch(&mut change, patch)?;
        }
        Ok(Self { kind: Kind::Change(change), warnings: fold.finish() })
    }

    /// Returns an edit that applies JSON Patches (RFC 6902), in order.
    ///
    /// The patches are not checked here. A malformed one fails when the edit is applied.
    ///
    /// ```
    /// use unsaid::{Edit, json};
    ///
    /// let mut list = json!([1, 3]);
    /// list.edit(&Edit::json_patch([json!([{"op": "add", "path": "/1", "value": 2}])]))?;
    /// assert_eq!(list, json!([1, 2, 3]));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("rfc6902"))]
    pub fn json_patch(patches: impl IntoIterator<Item = Value>) -> Self {
        Self::of(Kind::JsonPatch(patches.into_iter().collect()))
    }

    /// Returns an edit that puts `value` at `pointer`, replacing whatever is there.
    ///
    /// Null is stored like any other value. Inside a list, a segment of the pointer is an index,
    /// and `-` or the list's length appends. A parent that is absent or null is created. It becomes
    /// a list if the next segment is `-` or `0`, and an object otherwise.
    ///
    /// ```
    /// use unsaid::{Edit, Value, json};
    ///
    /// let mut config = json!({"ports": [80, 443]});
    /// config.edit(&Edit::set("/ports/0", 8080)?)?;
    /// config.edit(&Edit::set("/proxy", Value::Null)?)?;
    /// assert_eq!(config, json!({"ports": [8080, 443], "proxy": null}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the pointer is malformed, if `value` is absent, or if the result would be nested
    /// more deeply than [`MAX_DEPTH`].
    ///
    /// Applying the edit fails if a parent is a string, a number or a boolean, or if a list has no
    /// such index.
    pub fn set(pointer: &str, value: impl Into<Value>) -> Result<Self> {
        let (tokens, given) = (pointer::parse(pointer)?, Given::new(value.into())?);
        if given.value.is_absent() {
            let message = "there is no value to set; to remove what is here, use `Edit::delete`";
            return Err(Error::new(ErrorKind::Inexpressible, message).under(pointer));
        } else if tokens.len() + depth(&given.value) > MAX_DEPTH {
            return Err(crate::too_deep());
        }
        let mut root = Change::Keep;
        if let Some(change) = reach(&mut root, &tokens, Mode::Set)? {
            *change = Change::Set(Box::new(given));
        }
        Ok(Self::of(Kind::Change(root)))
    }

    /// Returns an edit that removes the members or elements at `pointers`.
    ///
    /// A place that is already absent is not an error. Each index refers to the list as it was
    /// before the edit, so one removal does not shift the next.
    ///
    /// ```
    /// let mut list = unsaid::json!(["a", "b", "c"]);
    /// list.edit(&unsaid::Edit::delete(["/0", "/1"])?)?;
    /// assert_eq!(list, unsaid::json!(["c"]));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a pointer is malformed, has more than [`MAX_DEPTH`] segments, or is empty and so
    /// names the whole document.
    #[doc(alias("remove", "unset"))]
    pub fn delete(pointers: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut root = Change::Keep;
        for pointer in pointers {
            let tokens = pointer::parse(pointer.as_ref())?;
            if tokens.is_empty() {
                let message = "the whole document cannot be deleted; name a place inside it";
                return Err(Error::new(ErrorKind::Inexpressible, message));
            } else if tokens.len() > MAX_DEPTH {
                return Err(crate::too_deep());
            }
            if let Some(change) = reach(&mut root, &tokens, Mode::Delete)? {
                *change = Change::Remove;
            }
        }
        Ok(Self::of(Kind::Change(root)))
    }
}

/// The change at the end of `tokens`, unless one on the way removes that place.
fn reach<'c>(
    mut change: &'c mut Change,
    tokens: &[impl AsRef<str>],
    mode: Mode,
) -> Result<Option<&'c mut Change>> {
    let mut place = String::new();
    for token in tokens {
        if matches!(change, Change::Keep) {
            *change = Change::Merge(Members::new(mode, &place));
        }
        let Change::Merge(members) = change else { return Ok(None) };
        change = members.entry(token.as_ref())?;
        pointer::push(&mut place, token.as_ref());
    }
    Ok(Some(change))
}

impl Value {
    /// Applies an [`Edit`], and returns its [warnings](Warning).
    ///
    /// It works on a copy of the document, so after an error nothing has changed.
    ///
    /// ```
    /// use unsaid::{Edit, json};
    ///
    /// let mut config = json!({"port": 80});
    /// let warnings = config.edit(&Edit::set("/tls/enabled", true)?)?;
    /// assert!(warnings.is_empty());
    /// assert_eq!(config, json!({"port": 80, "tls": {"enabled": true}}));
    ///
    /// let error = config.edit(&Edit::set("/port/number", 443)?).unwrap_err();
    /// assert_eq!(error.pointer(), "/port");
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Edit::set`] meets a parent that is a string, a number or a boolean, or a list that has
    ///   no such index.
    /// - [`Edit::merge_by_key`] names a key that two elements of the document's list share.
    /// - A JSON Patch fails, as described at [`apply_json_patch`](Self::apply_json_patch).
    pub fn edit(&mut self, edit: &Edit) -> Result<Vec<Warning>> {
        let traced = Traced::new(self, edit)?;
        *self = traced.value;
        Ok(traced.warnings)
    }
}
