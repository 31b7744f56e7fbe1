//! Reads a `oneOf` or an `anyOf`.

use std::fmt;

use serde_core::de::{self, Deserialize, DeserializeOwned, Deserializer, IgnoredAny};
use unsaid_core::__private::is_missing_key;
use unsaid_core::Error;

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

    /// Names the member whose string or integer tells [`tagged`](Self::tagged) variants apart.
    pub fn tag(self, name: &'static str) -> Self {
        let tag = &self.value[name];
        let text = tag.as_str().or(tag.as_number().map(|number| number.as_str())).map(String::from);
        Self { tag: Some((name, text)), ..self }
    }

    /// Offers a variant for a value that has one of `tags`, or no tag.
    pub fn tagged<T: DeserializeOwned>(mut self, make: fn(T) -> E, tags: &[&'static str]) -> Self {
        self.known_tags.extend(tags);
        match &self.tag {
            Some((_, Some(tag))) if !tags.contains(&tag.as_str()) => self,
            _ => self.variant(make),
        }
    }

    /// Offers a variant, which counts if no earlier one fits.
    pub fn variant<T: DeserializeOwned>(self, make: fn(T) -> E) -> Self {
        if self.best.is_some() { self } else { self.record(make, |_| 0) }
    }

    /// Offers a record, which counts if it leaves fewer members `unknown` than any earlier one.
    pub fn record<T: DeserializeOwned>(
        mut self,
        make: fn(T) -> E,
        unknown: fn(&T) -> usize,
    ) -> Self {
        let fewest = self.best.as_ref().map_or(usize::MAX, |(_, unknown)| *unknown);
        if fewest > 0 {
            match self.value.get::<T>().map(|record| (unknown(&record), record)) {
                Ok((count, record)) if count < fewest => self.best = Some((make(record), count)),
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
        if let Some((name, tag)) = self.unknown_tag().filter(|_| self.causes.is_empty()) {
            let known = self.known_tags.join("`, `");
            return Err(F::custom(format_args!("`{name}` is {tag:?}, which is none of `{known}`")));
        }
        let causes =
            self.causes.iter().map(|cause| cause.to_string().chars().take(LONGEST_CAUSE).collect());
        let causes = Vec::<String>::from_iter(causes).join("), or (");
        Err(F::custom(format_args!("this fits no variant: ({causes})")))
    }
}

impl<E> fmt::Debug for Union<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Union").field("value", &self.value).finish_non_exhaustive()
    }
}
