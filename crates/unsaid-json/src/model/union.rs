//! Reads a `oneOf` or an `anyOf`.

use std::fmt;

use serde_core::de::{self, Deserialize, DeserializeOwned, Deserializer, IgnoredAny};
use unsaid_core::__internal::is_missing_key;
use unsaid_core::Error;

use super::Fit;
use super::fit::MISSPELLED;
use super::wire::Integers;
use crate::Value;

/// Finds the variant of an enum `E` that a value fits best. Variants are offered from the strictest
/// to the loosest.
///
/// Unlike serde's `untagged`, it prefers the record that knows the most members, goes by a tag that
/// the variants hold themselves, and says why nothing fits.
///
/// ```
/// use unsaid::model::Union;
///
/// #[derive(Debug, PartialEq)]
/// enum Port { Number(u16), Name(String) }
///
/// impl<'de> serde::Deserialize<'de> for Port {
///     fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
///         Union::read(deserializer)?.variant(Self::Number).variant(Self::Name).finish()
///     }
/// }
///
/// assert_eq!(unsaid::from_str::<Port>("80")?, Port::Number(80));
/// assert!(unsaid::from_str::<Port>("true").is_err());
/// # Ok::<(), unsaid::Error>(())
/// ```
#[must_use]
pub struct Union<E> {
    search: Box<Search>,
    /// In a debug build, each call of a chain has its own copy of this on the stack.
    best: Option<Box<E>>,
}

/// The part that does not depend on the enum, and so is compiled only once.
#[derive(Default)]
struct Search {
    value: Value,
    /// The tag's name and, if it came, its text.
    tag: Option<(&'static str, Option<String>)>,
    /// How many members the best variant so far does not know.
    fewest: Option<usize>,
    known_tags: Vec<&'static str>,
    /// Whether the next variant is ruled out by a further tag.
    skips_next: bool,
    /// Whether further tags have named a variant, so that no other counts.
    is_decided: bool,
    causes: Vec<Error>,
}

impl<E> Union<E> {
    /// Reads the value, which the other methods then try as each variant.
    ///
    /// It fails only if the deserializer does, for example on malformed text.
    pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Search::read(deserializer).map(|search| Self { search, best: None })
    }

    /// Names the member whose string, integer or boolean tells [`tagged`](Self::tagged) variants apart.
    pub fn tag(mut self, name: &'static str) -> Self {
        self.search.tag = Some((name, self.search.text_of(name)));
        self
    }

    /// Skips the next [`heir`](Self::heir) unless the member `name` is one of `tags`.
    pub fn when(mut self, name: &str, tags: &[&str]) -> Self {
        self.search.skips_next |=
            self.search.text_of(name).is_none_or(|tag| !tags.contains(&&*tag));
        self
    }

    /// Offers a variant that several tags name together. If they do, no later variant counts.
    pub fn heir<T: DeserializeOwned>(mut self, make: fn(T) -> E) -> Self {
        if !std::mem::take(&mut self.search.skips_next) {
            self = self.variant(make);
            self.search.is_decided = true;
        }
        self
    }

    /// Offers a variant for a value that has one of `tags`, or no tag.
    pub fn tagged<T: DeserializeOwned>(mut self, make: fn(T) -> E, tags: &[&'static str]) -> Self {
        if self.search.admits(tags) { self.variant(make) } else { self }
    }

    /// Offers a variant as [`tagged`](Self::tagged) does. If the value has no tag, it is
    /// [`ranked`](Self::ranked).
    pub fn tagged_ranked<T: DeserializeOwned + Fit>(
        mut self,
        make: fn(T) -> E,
        tags: &[&'static str],
    ) -> Self {
        if self.search.admits(tags) { self.ranked(make) } else { self }
    }

    /// Offers a variant, which counts if no earlier one has a type for the value.
    pub fn variant<T: DeserializeOwned>(mut self, make: fn(T) -> E) -> Self {
        if !self.search.is_typed()
            && let Some(value) = self.search.offer(None)
        {
            self.best = Some(Box::new(make(value)));
        }
        self
    }

    /// Offers a variant as [`variant`](Self::variant) does, and reads `1.0` in it as an integer.
    pub fn integers<T: DeserializeOwned>(mut self, make: fn(T) -> E) -> Self {
        if !self.search.is_typed()
            && let Some(Integers(value)) = self.search.offer(None)
        {
            self.best = Some(Box::new(make(value)));
        }
        self
    }

    /// Offers a variant, which counts if it leaves less [unknown](Fit::unknown) than any earlier one.
    pub fn ranked<T: DeserializeOwned + Fit>(mut self, make: fn(T) -> E) -> Self {
        if let Some(value) = self.search.offer(Some(T::unknown)) {
            self.best = Some(Box::new(make(value)));
        }
        self
    }

    /// Offers an enum of strings or integers. serde alone would read `{"a":null}` as its value `"a"`.
    pub fn listed<T: DeserializeOwned + Fit>(mut self, make: fn(T) -> E) -> Self {
        if self.search.may_be_listed() { self.ranked(make) } else { self }
    }

    /// Offers a variant for a value whose tag no [`tagged`](Self::tagged) variant has.
    pub fn otherwise<T: DeserializeOwned>(self, make: fn(T) -> E) -> Self {
        if self.search.unknown_tag().is_some() { self.variant(make) } else { self }
    }

    /// Offers a variant for whatever has fitted no other.
    pub fn rest(mut self, make: fn(Value) -> E) -> Self {
        self.search.is_decided = false;
        if self.search.fewest == Some(MISSPELLED) { self } else { self.variant(make) }
    }

    /// Returns the variant that fits best.
    ///
    /// It fails if none fits. The message starts with the likeliest cause.
    pub fn finish<F: de::Error>(self) -> Result<E, F> {
        match self.best {
            Some(best) => Ok(*best),
            None => Err(F::custom(self.search.failure())),
        }
    }
}

const NO_FIT: &str = "; this fits no variant";

impl Search {
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Box<Self>, D::Error> {
        if is_missing_key::<D>() {
            // Any request draws the error for a missing member.
            IgnoredAny::deserialize(deserializer)?;
            return Err(de::Error::custom("a required member is missing"));
        }
        Ok(Box::new(Self { value: Value::deserialize(deserializer)?, ..Self::default() }))
    }

    fn text_of(&self, name: &str) -> Option<String> {
        match &self.value[name] {
            Value::String(text) => Some(text.clone()),
            Value::Number(number) => {
                Some(number.to_whole().map_or_else(|| number.to_string(), |it| it.to_string()))
            }
            other => other.as_bool().map(|it| it.to_string()),
        }
    }

    fn admits(&mut self, tags: &[&'static str]) -> bool {
        self.known_tags.extend(tags);
        !matches!(&self.tag, Some((_, Some(tag))) if !tags.contains(&tag.as_str()))
    }

    fn is_typed(&self) -> bool {
        self.fewest.is_some_and(|fewest| !matches!(fewest, usize::MAX | MISSPELLED))
    }

    fn may_be_listed(&mut self) -> bool {
        let is_object = self.value.as_object().is_some();
        self.causes
            .extend(is_object.then(|| de::Error::custom("an object is none of the listed values")));
        !is_object
    }

    /// The value as a `T`, if that is the best so far.
    fn offer<T: DeserializeOwned>(&mut self, unknown: Option<fn(&T) -> usize>) -> Option<T> {
        if self.fewest == Some(0) || self.is_decided {
            return None;
        }
        match self.value.get() {
            Ok(value) if self.improves(unknown.map_or(0, |unknown| unknown(&value))) => {
                return Some(value);
            }
            Ok(_) => {}
            Err(error) => self.causes.push(error),
        }
        None
    }

    fn improves(&mut self, unknown: usize) -> bool {
        let is_better = self.fewest.is_none_or(|fewest| unknown < fewest);
        self.fewest = if is_better { Some(unknown) } else { self.fewest };
        is_better
    }

    fn unknown_tag(&self) -> Option<(&str, &str)> {
        let (name, tag) = self.tag.as_ref()?;
        Some((*name, tag.as_deref().filter(|tag| !self.known_tags.contains(tag))?))
    }

    /// The variant whose reading got furthest into the value is most likely the one that was meant.
    fn failure(&self) -> String {
        const SHOWN: usize = 4;

        let unknown_tag = self.unknown_tag().map(|(name, tag)| {
            format!("`{name}` is {tag:?}, which is none of `{}`", self.known_tags.join("`, `"))
        });
        // A union inside gives its own pointer as the start of its message.
        let flatten = |cause: &Error| {
            let message = cause.problems()[0].message();
            let message = message.strip_suffix(NO_FIT).unwrap_or(message);
            let joint =
                if message.starts_with('/') || cause.pointer().is_empty() { "" } else { ": " };
            format!("{}{joint}{message}", cause.pointer())
        };
        let depth = |text: &String| {
            text.split_once(": ")
                .filter(|_| text.starts_with('/'))
                .map_or(0, |(place, _)| place.matches('/').count())
        };
        let mut causes = Vec::from_iter(self.causes.iter().map(flatten));
        let deepest = causes.iter().map(depth).max().unwrap_or(0);
        causes.retain(|cause| depth(cause) == deepest);
        causes.dedup();
        causes.truncate(if deepest > 0 { 1 } else { SHOWN });
        match unknown_tag {
            Some(cause) if deepest == 0 => cause,
            _ => causes.join(", or ") + NO_FIT,
        }
    }
}

impl<E> fmt::Debug for Union<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Union").field("value", &self.search.value).finish_non_exhaustive()
    }
}
