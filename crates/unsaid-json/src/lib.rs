//! Read, write, patch and compare JSON without confusing a missing key with `null`.
//!
//! This crate is the JSON part of `unsaid`, which re-exports all of it under its default feature
//! `json`. Depend on `unsaid`, as the examples here do.
//!
//! A *member* is a key of an object together with its value. It is *absent* if the key is not
//! there, *null* if the key holds `null`, and a *value* otherwise. In a partial update, those three
//! states mean "leave it", "clear it" and "set it".
//!
//! # Read and write your own types
//!
//! [`from_str`] and [`to_string`] work with any serde type. A `Field` keeps all three states, and
//! the writer leaves an absent one out, with no serde attribute needed.
//!
//! ```
//! use unsaid::Field;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Contact {
//!     email: Field<String>,
//!     phone: Field<String>,
//! }
//!
//! let contact: Contact = unsaid::from_str(r#"{"email":null}"#)?;
//! assert_eq!(contact.email, Field::Null);
//! assert_eq!(contact.phone, Field::Absent);
//! assert_eq!(unsaid::to_string(&contact)?, r#"{"email":null}"#);
//! # Ok::<(), unsaid::Error>(())
//! ```
//!
//! # Look into JSON that has no Rust type
//!
//! A [`Value`] holds any document. Parse one from text, or write one with [`json!`]. Reading with
//! `[]` never panics, and returns [`Value::Absent`] where there is nothing.
//!
//! ```
//! use unsaid::Value;
//!
//! let user = Value::parse(r#"{"name":"Ada","email":null,"tags":["admin"]}"#)?;
//! assert!(user["email"].is_null());
//! assert!(user["address"]["city"].is_absent());
//! assert_eq!(user["name"].get::<String>()?, "Ada");
//! assert_eq!(user.pointer("/tags/0")?.as_str(), Some("admin"));
//! # Ok::<(), unsaid::Error>(())
//! ```
//!
//! `/tags/0` is a *pointer*: a path into a document, as JSON Pointer (RFC 6901) defines it. The
//! empty pointer means the whole document. Errors use pointers to say where the problem is.
//!
//! # Apply and compute patches
//!
//! A *merge patch* (RFC 7396) looks like the document that it changes. Null removes a member, an
//! object is merged into the old object, and anything else replaces the old value. [`Value::merge`]
//! applies one, [`Value::diff`] computes one, and [`Value::compose`] joins two.
//!
//! ```
//! use unsaid::json;
//!
//! let old = json!({"name": "Ada", "email": "ada@example.com"});
//! let mut new = old.clone();
//! new.merge(json!({"email": null, "age": 36}));
//! assert_eq!(new, json!({"name": "Ada", "age": 36}));
//! assert_eq!(old.diff(&new)?, json!({"email": null, "age": 36}));
//! # Ok::<(), unsaid::Error>(())
//! ```
//!
//! A merge patch cannot change one element of an array, or set a member to null. A *JSON Patch*
//! (RFC 6902), which is a list of operations, can do both.
//!
//! ```
//! use unsaid::json;
//!
//! let mut post = json!({"tags": ["a", "c"]});
//! post.apply_json_patch(&json!([{"op": "add", "path": "/tags/1", "value": "b"}]))?;
//! assert_eq!(post, json!({"tags": ["a", "b", "c"]}));
//! # Ok::<(), unsaid::Error>(())
//! ```
//!
//! # Make the same change in memory or in a file
//!
//! An [`Edit`] holds either kind of patch, or sets or deletes the value at a pointer. You can apply
//! it to a `Value`, or use the module [`stream`] to apply it to text of any size. A stream keeps
//! the layout of whatever the edit does not touch.
//!
//! ```
//! use unsaid::stream::Job;
//! use unsaid::{Edit, json};
//!
//! let edit = Edit::set("/port", 8080)?;
//!
//! let mut config = json!({"port": 80});
//! config.edit(&edit)?;
//! assert_eq!(config["port"], 8080);
//!
//! let mut output = Vec::new();
//! Job::edit(edit).run(r#"{ "port": 80, "ratio": 1.10 }"#.as_bytes(), &mut output)?;
//! assert_eq!(output, br#"{ "port": 8080, "ratio": 1.10 }"#);
//! # Ok::<(), unsaid::Error>(())
//! ```
//!
//! # Where to go next
//!
//! | To | See |
//! | --- | --- |
//! | merge a list by the keys of its elements | [`KeyedLists`] |
//! | list what a patch changed, or undo it | [`Audit`], [`Value::changes`] |
//! | patch an enum that has data | [`EnumPatch`] |
//! | keep every digit of a number | [`Number`] |
//! | work on large files or JSON Lines | [`stream`] |
//! | support models that are generated from OpenAPI | [`model`] |
//!
//! # Features
//!
//! Every item here is available with no feature of this crate. The features `garde`, `validator`,
//! `validator_0_20`, `schemars`, `schemars_0_8` and `ts-rs` implement the traits of those crates
//! for the types of this one. `unsaid` turns each on with its own feature of the same name.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod bytes;
mod de;
mod edit;
mod interop;
mod json_patch;
mod merge;
pub mod model;
mod read;
mod ser;
pub mod stream;
mod typed;
mod value;

pub use de::{from_reader, from_slice, from_str};
pub use edit::{Edit, KeyedLists, Warning};
pub use merge::Nulls;
pub use ser::{to_string, to_string_pretty, to_value, to_vec, to_writer, to_writer_pretty};
pub use typed::{Applied, Audit, Change, EnumPatch};
pub use value::{Map, Number, Value, ValueKind};

/// What the other unsaid crates need of this one. They pin its exact version, so it may change in
/// any release.
#[doc(hidden)]
pub mod __internal {
    pub use crate::edit::{Trace, Traced};
    pub use crate::json_patch::diff::origins;
    pub use crate::read::encoding::{decode_text, encode_like};
}

/// What macro expansions need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::typed::enums::{ByVariant, Tagging, Variant, Variants};

    /// What `#[derive(Model)]` needs.
    pub mod wire {
        pub use crate::model::member::Branch;
        pub use crate::model::wire::*;
    }

    /// The traits by which an expansion has the compiler choose what to do for a type.
    pub mod probes {
        pub use crate::typed::reread::{
            ByCloneAndSerialize as _, ByCloneAndView as _, ByTrip as _, ByView as _,
        };
    }
}

use unsaid_core::{Error, ErrorKind};

/// How deeply arrays and objects may be nested.
///
/// Reading or writing JSON that is nested more deeply fails with [`ErrorKind::Limit`].
///
/// ```
/// use unsaid::{ErrorKind, MAX_DEPTH, Value};
///
/// let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
/// assert!(Value::parse(nested(MAX_DEPTH)).is_ok());
/// assert_eq!(Value::parse(nested(MAX_DEPTH + 1)).unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[doc(alias("recursion_limit"))]
pub const MAX_DEPTH: usize = 512;

type Result<T, E = Error> = std::result::Result<T, E>;

#[cold]
fn too_deep() -> Error {
    let message =
        format!("arrays and objects nest more than {MAX_DEPTH} deep; flatten the document");
    Error::new(ErrorKind::Limit, message)
}
