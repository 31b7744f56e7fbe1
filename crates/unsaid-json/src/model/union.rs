//! Reads a `oneOf` or an `anyOf`.

use std::fmt;

use serde_core::de::{self, Deserialize, DeserializeOwned, Deserializer, IgnoredAny};
use unsaid_core::__private::is_missing_key;
use unsaid_core::Error;

use super::Fit;
use crate::Value;

/// Finds the variant of an enum `E` that a value fits best. Variants are offered from the strictest
/// to the loosest.
///
/// Unlike serde's `untagged`, it prefers the record that knows the most members, goes by a tag that
/// the variants hold themselves, and says why nothing fits.
#[must_use]
pub struct Union<E> {
    value: Value,
    /// The tag's name and, if it came, its text.
    tag: Option<(&'static str, Option<String>)>,
    /// The variant so far, and how many members it does not know.
    best: Option<(E, usize)>,
    known_tags: Vec<&'static str>,
    causes: Vec<Error>,
}

impl<E> Union<E> {
    /// Takes the value in.
    pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if is_missing_key::<D>() {
            // Any request draws the error for a missing member.
            IgnoredAny::deserialize(deserializer)?;
            return Err(de::Error::custom("a required member is missing"));
        }
        let value = Value::deserialize(deserializer)?;
        Ok(Self { value, tag: None, best: None, known_tags: Vec::new(), causes: Vec::new() })
    }

    /// Names the member whose string, integer or boolean tells [`tagged`](Self::tagged) variants apart.
    pub fn tag(self, name: &'static str) -> Self {
        let tag = &self.value[name];
        let text = tag.as_str().or(tag.as_number().map(|number| number.as_str())).map(String::from);
        let text = text.or(tag.as_bool().map(|it| it.to_string()));
        Self { tag: Some((name, text)), ..self }
    }

    /// Offers a variant for a value that has one of `tags`, or no tag.
    pub fn tagged<T: DeserializeOwned>(mut self, make: fn(T) -> E, tags: &[&'static str]) -> Self {
        if self.admits(tags) { self.variant(make) } else { self }
    }

    /// The same for a variant that is [`ranked`](Self::ranked), which decides if there is no tag.
    pub fn tagged_ranked<T: DeserializeOwned + Fit>(
        mut self,
        make: fn(T) -> E,
        tags: &[&'static str],
    ) -> Self {
        if self.admits(tags) { self.ranked(make) } else { self }
    }

    fn admits(&mut self, tags: &[&'static str]) -> bool {
        self.known_tags.extend(tags);
        !matches!(&self.tag, Some((_, Some(tag))) if !tags.contains(&tag.as_str()))
    }

    /// Offers a variant, which counts if no earlier one has a type for the value.
    pub fn variant<T: DeserializeOwned>(self, make: fn(T) -> E) -> Self {
        let is_typed = self.best.as_ref().is_some_and(|(_, unknown)| *unknown < usize::MAX);
        if is_typed { self } else { self.offer(make, |_| 0) }
    }

    /// Offers a variant, which counts if it leaves less [unknown](Fit::unknown) than any earlier one.
    pub fn ranked<T: DeserializeOwned + Fit>(self, make: fn(T) -> E) -> Self {
        self.offer(make, T::unknown)
    }

    /// Offers an enum of strings or integers. serde alone would read `{"a":null}` as its value `"a"`.
    pub fn listed<T: DeserializeOwned + Fit>(mut self, make: fn(T) -> E) -> Self {
        if self.value.as_object().is_none() {
            return self.ranked(make);
        }
        self.causes.push(de::Error::custom("an object is none of the listed values"));
        self
    }

    fn offer<T: DeserializeOwned>(mut self, make: fn(T) -> E, unknown: fn(&T) -> usize) -> Self {
        let fewest = self.best.as_ref().map(|(_, unknown)| *unknown);
        if fewest != Some(0) {
            match self.value.get::<T>().map(|value| (unknown(&value), value)) {
                Ok((count, value)) if fewest.is_none_or(|fewest| count < fewest) => {
                    self.best = Some((make(value), count));
                }
                Ok(_) => {}
                Err(error) => self.causes.push(error),
            }
        }
        self
    }

    /// Offers a variant for a value whose tag no [`tagged`](Self::tagged) variant has.
    pub fn otherwise<T: DeserializeOwned>(self, make: fn(T) -> E) -> Self {
        if self.unknown_tag().is_some() { self.variant(make) } else { self }
    }

    fn unknown_tag(&self) -> Option<(&str, &str)> {
        let (name, tag) = self.tag.as_ref()?;
        Some((*name, tag.as_deref().filter(|tag| !self.known_tags.contains(tag))?))
    }

    /// The best variant, or an error that says why each one does not fit.
    pub fn finish<F: de::Error>(self) -> Result<E, F> {
        /// Nested unions would otherwise multiply their causes.
        const LONGEST_CAUSE: usize = 200;

        if let Some((best, _)) = self.best {
            return Ok(best);
        }
        let unknown_tag = self.unknown_tag().map(|(name, tag)| {
            format!("`{name}` is {tag:?}, which is none of `{}`", self.known_tags.join("`, `"))
        });
        if let Some(cause) = unknown_tag.as_ref().filter(|_| self.causes.is_empty()) {
            return Err(F::custom(cause));
        }
        let causes =
            self.causes.iter().map(|cause| cause.to_string().chars().take(LONGEST_CAUSE).collect());
        let causes =
            Vec::<String>::from_iter(unknown_tag.into_iter().chain(causes)).join("), or (");
        Err(F::custom(format_args!("this fits no variant: ({causes})")))
    }
}

impl<E> fmt::Debug for Union<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Union").field("value", &self.value).finish_non_exhaustive()
    }
}
