//! Which lists are merged by key.

use unsaid_core::__internal::pointer;

use crate::{Result, Value};

/// The lists that [`Edit::merge_by_key`](crate::Edit::merge_by_key) merges element by element.
///
/// A merge patch normally replaces a list whole. If you name a *key* for the list, a member such as
/// `id` that identifies its elements, a patch can change some elements and keep the rest:
///
/// - An element of the patch is merged into the element that has the same key, or is appended if
///   there is none.
/// - An element with its key and `"$patch": "delete"` removes the element with that key.
/// - The element `{"$patch": "replace"}` makes the other elements of the patch the whole list.
///
/// ```
/// use unsaid::{Edit, KeyedLists, Nulls, json};
///
/// let mut pod = json!({"env": [{"name": "A", "value": "1"}, {"name": "B", "value": "2"}]});
/// let patch = json!({"env": [{"name": "B", "value": "3"}]});
/// let lists = KeyedLists::new().at("/env", "name")?;
/// pod.edit(&Edit::merge_by_key([patch], Nulls::Remove, &lists)?)?;
/// assert_eq!(pod, json!({"env": [{"name": "A", "value": "1"}, {"name": "B", "value": "3"}]}));
/// # Ok::<(), unsaid::Error>(())
/// ```
#[doc(alias("patchMergeKey"))]
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct KeyedLists {
    everywhere: Option<String>,
    /// Each place with its key.
    places: Vec<(Place, String)>,
}

/// The tokens of a pointer as they are spelled, with `None` for the wildcard.
type Place = Vec<Option<String>>;

fn is_at(place: &Place, pointer: &str) -> bool {
    let tokens = || pointer.split('/').skip(1);
    let fits = |(wanted, token): (&Option<String>, &str)| {
        wanted.as_ref().is_none_or(|wanted| wanted == token)
    };
    place.len() == tokens().count() && place.iter().zip(tokens()).all(fits)
}

impl KeyedLists {
    /// Returns a value that names no list yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Merges every list of objects by `key`, unless [`at`](Self::at) gives that list another key.
    ///
    /// If a list in the patch holds no object, it replaces the old list as usual. An empty list in
    /// the patch changes nothing if the old list starts with an object that has the key. Otherwise
    /// it empties the old list.
    ///
    /// ```
    /// use unsaid::{Edit, KeyedLists, Nulls, json};
    ///
    /// let lists = KeyedLists::new().everywhere("id");
    /// let patch = json!({"items": [{"id": 2}], "tags": ["b"]});
    ///
    /// let mut order = json!({"items": [{"id": 1}], "tags": ["a"]});
    /// order.edit(&Edit::merge_by_key([patch], Nulls::Remove, &lists)?)?;
    /// assert_eq!(order, json!({"items": [{"id": 1}, {"id": 2}], "tags": ["b"]}));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    pub fn everywhere(self, key: impl Into<String>) -> Self {
        Self { everywhere: Some(key.into()), ..self }
    }

    /// Merges the list at `pointer` by `key`.
    ///
    /// In the pointer, the segment `*` stands for every element or member. Write `~2` for a member
    /// that is really named `*`.
    ///
    /// ```
    /// use unsaid::{Edit, KeyedLists, Nulls, json};
    ///
    /// let lists = KeyedLists::new().at("/*/ports", "port")?;
    /// let patch = json!({"web": {"ports": [{"port": 443}]}});
    ///
    /// let mut services = json!({"web": {"ports": [{"port": 80}]}});
    /// services.edit(&Edit::merge_by_key([patch], Nulls::Remove, &lists)?)?;
    /// assert_eq!(services["web"]["ports"], json!([{"port": 80}, {"port": 443}]));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the pointer is malformed.
    pub fn at(mut self, pointer: &str, key: impl Into<String>) -> Result<Self> {
        let token = |token: &str| match token {
            "*" => Ok(None),
            "~2" => Ok(Some("*".into())),
            _ => pointer::unescape(token, pointer).map(|_| Some(token.into())),
        };
        self.places.push((pointer::split(pointer)?.map(token).collect::<Result<_>>()?, key.into()));
        Ok(self)
    }

    /// The key of each place that was named, if it is that of none of the `pointers`.
    pub(super) fn unused_keys<'l>(
        &'l self,
        pointers: &'l [String],
    ) -> impl Iterator<Item = &'l str> {
        let is_used = |place: &Place| pointers.iter().any(|pointer| is_at(place, pointer));
        self.places.iter().filter(move |(place, _)| !is_used(place)).map(|(_, key)| key.as_str())
    }

    /// The key of the list that a patch has at `pointer`, and whether that place was named.
    pub(super) fn key_of(&self, pointer: &str, sent: &[Value]) -> Option<(&str, bool)> {
        let named = self.places.iter().rfind(|(place, _)| is_at(place, pointer));
        let is_of_objects = || sent.is_empty() || sent.iter().any(|it| it.as_object().is_some());
        let general = self.everywhere.as_deref().filter(|_| is_of_objects());
        named.map(|(_, key)| (key.as_str(), true)).or(general.map(|key| (key, false)))
    }
}
