//! JSON Merge Patch (RFC 7396) on [`Value`]: merge, diff and compose.
//!
//! The work is done in `unsaid-core`, which does the same for a document inside a typed record.

use unsaid_core::__internal::{OnNull, compose, diff_members, merge};
use unsaid_core::__private::Onto;
use unsaid_core::{Error, ErrorKind};

use crate::{Result, Value};

/// Chooses what null means in a merge patch of a JSON document.
///
/// # Example
///
/// ```
/// use unsaid::{Nulls, json};
///
/// let old = json!({"email": "ada@example.com"});
/// let patch = json!({"email": null});
///
/// // The same patch leads to two different documents.
/// assert_eq!(old.diff_with(&json!({}), Nulls::Remove)?, patch);
/// assert_eq!(old.diff_with(&json!({"email": null}), Nulls::Keep)?, patch);
/// # Ok::<(), unsaid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Nulls {
    /// Null removes the member, as RFC 7396 says. No patch can then set a member to null.
    #[default]
    Remove,
    /// Null is stored as the member's value. No patch can then remove a member.
    Keep,
}

impl Nulls {
    fn on_null(self) -> OnNull {
        match self {
            Self::Remove => OnNull::Remove,
            Self::Keep => OnNull::Keep,
        }
    }
}

impl Value {
    /// Applies a merge patch (RFC 7396).
    ///
    /// An object in the patch is merged member by member, and a null member removes that member.
    /// Anything else, an array too, replaces the old value. An absent patch changes nothing.
    /// Members keep their order, and new ones go last.
    ///
    /// ```
    /// use unsaid::json;
    ///
    /// let mut user = json!({"email": "ada@example.com", "home": {"city": "York", "floor": 2}});
    /// user.merge(json!({"email": null, "home": {"city": "Leeds"}}));
    /// assert_eq!(user, json!({"home": {"city": "Leeds", "floor": 2}}));
    /// ```
    #[doc(alias("merge_patch", "rfc7396", "rfc7386", "deep_merge"))]
    pub fn merge(&mut self, patch: Self) {
        self.merge_with(patch, Nulls::Remove);
    }

    /// Applies a merge patch as [`merge`](Self::merge) does, and lets you choose what null means.
    ///
    /// With [`Nulls::Keep`], a null in the patch is stored, and does not remove the member.
    ///
    /// ```
    /// use unsaid::{Nulls, json};
    ///
    /// let mut user = json!({"email": "ada@example.com"});
    /// user.merge_with(json!({"email": null}), Nulls::Keep);
    /// assert_eq!(user, json!({"email": null}));
    /// ```
    pub fn merge_with(&mut self, patch: Self, nulls: Nulls) {
        merge(self, patch, nulls.on_null());
    }

    /// Returns the smallest merge patch that turns `self` into `new`.
    ///
    /// ```
    /// use unsaid::json;
    ///
    /// let old = json!({"name": "Ada", "age": 36, "email": "ada@example.com"});
    /// let patch = old.diff(&json!({"name": "Ada", "age": 37}))?;
    /// assert_eq!(patch, json!({"age": 37, "email": null}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails with [`ErrorKind::Inexpressible`] if a member has to become null, because null in a
    /// merge patch removes the member. The error has the pointer of each such member. Use
    /// [`diff_with`](Self::diff_with) or [`diff_json_patch`](Self::diff_json_patch) for such a
    /// change. It also fails if `new` is absent and `self` is not.
    #[doc(alias("create_merge_patch"))]
    pub fn diff(&self, new: &Self) -> Result<Self> {
        self.diff_with(new, Nulls::Remove)
    }

    /// Returns a merge patch as [`diff`](Self::diff) does, and lets you choose what null means.
    ///
    /// Apply the patch with [`merge_with`](Self::merge_with) and the same choice.
    ///
    /// ```
    /// use unsaid::{Nulls, json};
    ///
    /// let (old, new) = (json!({"age": 36}), json!({"age": null}));
    /// assert_eq!(old.diff_with(&new, Nulls::Keep)?, json!({"age": null}));
    /// assert_eq!(old.diff_with(&new, Nulls::Remove).unwrap_err().pointer(), "/age");
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With [`Nulls::Remove`], it fails if a member has to become null. With [`Nulls::Keep`], it
    /// fails if a member has to be removed. With either, it fails if `new` is absent and `self` is
    /// not.
    pub fn diff_with(&self, new: &Self, nulls: Nulls) -> Result<Self> {
        match new {
            Self::Absent if self.is_present() => {
                let message = "a merge patch cannot remove the whole document";
                Err(Error::new(ErrorKind::Inexpressible, message))
            }
            Self::Object(members) => {
                diff_members(Some(self), members, nulls.on_null()).map(Self::Object)
            }
            _ => Ok(new.clone()),
        }
    }

    /// Combines two merge patches into one.
    ///
    /// On any document, the result has the same effect as applying `self` and then `second`.
    ///
    /// ```
    /// use unsaid::json;
    ///
    /// let both = json!({"a": 1, "b": 2}).compose(json!({"b": null}))?;
    /// assert_eq!(both, json!({"a": 1, "b": null}));
    ///
    /// // These two leave nothing but `x` in `a`, which no single patch can do.
    /// let error = json!({"a": null}).compose(json!({"a": {"x": 1}})).unwrap_err();
    /// assert_eq!(error.pointer(), "/a");
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `self` removes or replaces a value and `second` puts an object there, because a
    /// single patch would merge that object into the old value. The error has the pointer of each
    /// such place. Apply the two patches one after the other instead.
    #[doc(alias("then", "combine", "squash"))]
    pub fn compose(self, second: Self) -> Result<Self> {
        compose(self, second, Onto::Anything)
    }
}
