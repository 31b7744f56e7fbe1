//! How the three states travel through serde's data model, which has room for only two.
//!
//! A kind is a newtype struct with a reserved name around an option. Formats pass through newtypes,
//! so they see an option, while unsaid's own serializers and deserializers see the name.

#[macro_use]
mod forward;
#[macro_use]
mod replay;

pub(crate) mod empty;
mod flatten;
pub(crate) mod keyed;
pub(crate) mod missing;
mod read;
pub(crate) mod with;
pub(crate) mod write;

/// The reserved names of structs.
pub mod names {
    /// Wraps a kind that is null or a value.
    pub const KIND: &str = "__unsaid_Kind";
    /// Announces absence. Its content refuses to be written.
    pub const ABSENT: &str = "__unsaid_Absent";
    /// Asks for a kind whose `""` has a meaning. A format that cannot tell a number from a string
    /// without being asked answers with `""`, or else like an option.
    pub const EMPTY: &str = "__unsaid_Empty";
    /// Wraps a number whose spelling unsaid's own writers keep.
    pub const NUMBER: &str = "__unsaid_Number";
    /// Asks for a dynamic value.
    pub const VALUE: &str = "__unsaid_Value";
    /// How serde_json passes numbers when the user's build has `arbitrary_precision` on.
    pub const SERDE_JSON_NUMBER: &str = "$serde_json::private::Number";
    /// How serde_json passes a `RawValue`.
    pub const SERDE_JSON_RAW: &str = "$serde_json::private::RawValue";
}

/// Whether `T` is the type at `path`. Both strings are constants, so the optimiser folds this away.
#[inline(always)]
pub fn is_type<T: ?Sized>(path: &str) -> bool {
    core::any::type_name::<T>().as_bytes().starts_with(path.as_bytes())
}
