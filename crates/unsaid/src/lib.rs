//! Partial updates that keep absent, null and value apart.

#![no_std]

pub use unsaid_core::{
    Check, Compare, Error, ErrorKind, Field, MapPatch, Nullable, Omit, Omittable, Patch, Patchable,
    Position, Problem, Upsert, Upserted, rules,
};
#[cfg(feature = "derive")]
pub use unsaid_derive::{Patchable, fields};
#[cfg(feature = "positional")]
pub use unsaid_formats::Positional;
#[cfg(feature = "form")]
pub use unsaid_formats::form;
#[cfg(feature = "xml")]
pub use unsaid_formats::xml;
#[cfg(feature = "json")]
pub use unsaid_json::{
    Applied, Audit, Change, EnumPatch, MAX_DEPTH, Map, Nulls, Number, Value, ValueKind,
    from_reader, from_slice, from_str, json, model, stream, to_string, to_string_pretty, to_value,
    to_vec, to_writer, to_writer_pretty,
};

/// What macro expansions need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use unsaid_core::__private::*;
    #[cfg(feature = "derive")]
    pub use unsaid_derive::UnsaidFields;
    #[cfg(feature = "json")]
    pub use unsaid_json::__private::*;
}
