//! URL-encoded forms and query strings.
//!
//! Absent is no key. A form has no null, so writing one is an error.
//!
//! | Data | Form |
//! | --- | --- |
//! | a nested record or map | `address[city]=Leeds` |
//! | a list of scalars | `tags=a&tags=b`; `tags[]=a` and `tags[0]=a` are read too |
//! | a list of records | `bins[0][size]=1` |
//! | a boolean | `true` or `false`; `1`, `0` and `on` are read too |

mod read;
mod write;

use alloc::string::String;

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use crate::Result;
use crate::tree::{self, Dialect};

/// What a key with nothing after its `=` is read as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Empty {
    /// The value `""`, which a string holds and a number refuses.
    #[default]
    Value,
    /// Null, so that a box left empty clears its member.
    Null,
    /// Absent, so that a box left empty leaves its member alone.
    Absent,
}

/// Reads a form or a query string, with or without its `?`.
///
/// Each value is read as the type of its member, so `age=25` is a number.
pub fn from_str<T: DeserializeOwned>(form: &str) -> Result<T> {
    from_str_with(form, Empty::Value)
}

/// Like [`from_str`], and says what every empty value means. For single members, there is
/// `#[unsaid(empty = "…")]`.
pub fn from_str_with<T: DeserializeOwned>(form: &str, empty: Empty) -> Result<T> {
    tree::read(read::parse(form, empty)?, Dialect::Form)
}

/// Writes a record or a map as a form. Absent members and `None` are left out.
///
/// Null is an error. So is an empty list or nested record, which would read back as absent.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    write::form(&tree::build(value)?.0)
}
