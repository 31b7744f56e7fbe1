//! A parsed string that remembers its spelling.

use std::fmt::{self, Display};
use std::ops::Deref;
use std::str::FromStr;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer, de};
use unsaid_core::__private::{Guarded, Replace, Scalar};
use unsaid_core::Patchable;

use super::Fit;
use super::fit::MISSPELLED;
use super::spelling::{Spelling, at_the_end, with_nanoseconds, with_offset};

/// A date, time, uuid or the like, which is written back as it was read.
///
/// A timestamp alone would lose its offset and its trailing zeros. It dereferences to the `T`, and
/// `From<T>` or `parse` makes one. Two are equal if they are spelled alike. They are ordered by their
/// values, and then by their spellings. `*verbatim` compares with a bare `T`.
///
/// RFC 3339 has times that jiff does not: those in the last 26 hours of the year 9999, and fractions of
/// a nanosecond. For these the `T` is the nearest earlier time, and the spelling is kept as always.
///
/// ```
/// use unsaid::model::Verbatim;
///
/// let (short, long): (Verbatim<u8>, Verbatim<u8>) = ("7".parse()?, "007".parse()?);
/// assert!(short != long && *long == 7 && long < "8".parse()?);
/// assert_eq!(long.as_str(), "007");
/// # Ok::<(), std::num::ParseIntError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Verbatim<T> {
    value: T,
    text: String,
}

impl<T> Verbatim<T> {
    /// Returns the text that was read, which is also what will be written.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Returns the value, and drops its spelling.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Verbatim<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Display> From<T> for Verbatim<T> {
    fn from(value: T) -> Self {
        Self { text: value.to_string(), value }
    }
}

impl<T: FromStr> FromStr for Verbatim<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        let respelled = || {
            let text = with_nanoseconds(text).unwrap_or_else(|| text.into());
            let last = || {
                at_the_end(&text)
                    .filter(|(earlier, _)| earlier.parse::<T>().is_ok())?
                    .1
                    .parse()
                    .ok()
            };
            text.parse().ok().or_else(|| with_offset(&text)?.parse().ok()).or_else(last)
        };
        let value = text.parse().or_else(|error| respelled().ok_or(error))?;
        Ok(Self { value, text: text.into() })
    }
}

/// A date parses from a date with a time too. In a union, another variant may take that better.
impl<T: Display> Fit for Verbatim<T> {
    fn unknown(&self) -> usize {
        if Spelling::of(&self.text) == Spelling::of(&self.value.to_string()) {
            0
        } else {
            MISSPELLED
        }
    }
}

impl<T> Display for Verbatim<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl<T> Serialize for Verbatim<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Verbatim<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl<T> Patchable for Verbatim<T> {
    type Patch = Self;
    type Strategy = Replace<Scalar>;
    type Guard = Scalar;
}

impl<T> Guarded for Verbatim<T> {
    type Guard = Scalar;
}
