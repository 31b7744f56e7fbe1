//! The core types and traits of [`unsaid`](https://docs.rs/unsaid), a library for partial updates
//! that keep absent, null and value apart.
//!
//! Depend on `unsaid` and not on this crate. It re-exports everything here and adds the macros, and
//! its front page is a tour of the library. The examples in these docs import from it too.
//!
//! - [`Field`], [`Omittable`] and [`Nullable`] tell a missing key from `null`. These docs call them
//!   the *kinds*.
//! - [`Patchable`] and [`Patch`] apply, compare and combine typed patches.
//! - [`Check`] validates a patch by the rules of the struct that it patches.
//! - [`Error`] says what is wrong, and where.
//!
//! ```
//! use unsaid::Field;
//!
//! let mut email = Some("ada@example.com");
//! Field::Absent.assign_to(&mut email); // "Leave it."
//! assert!(email.is_some());
//! Field::Null.assign_to(&mut email); // "Clear it."
//! assert!(email.is_none());
//! ```
//!
//! Without the `std` feature, this crate needs only `core` and `alloc`.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod check;
mod error;
mod interop;
mod kinds;
mod omit;
mod patch;
mod pointer;
mod precondition;
#[allow(dead_code, reason = "only macro expansions and optional features use it")]
mod schema;
mod wire;

pub use check::Check;
pub use error::{Error, ErrorKind, Position, Problem};
#[cfg(feature = "diesel")]
pub use interop::diesel::Changeset;
#[cfg(feature = "async-graphql")]
pub use interop::graphql_variables as graphql;
pub use kinds::{Field, Nullable, Omittable};
pub use omit::Omit;
pub use patch::{Compare, ElementPatch, ListPatch, MapPatch, Patch, Patchable, Upsert, Upserted};
pub use precondition::Precondition;

/// Extra validation rules for the crates garde and validator, and functions that report violations
/// as an [`Error`].
///
/// Each module in here needs the feature of the same name: `garde`, `validator` or
/// `validator_0_20`. To validate a patch, start at [`Check`].
pub mod rules {
    #[cfg(feature = "garde")]
    pub use crate::interop::garde;
    #[cfg(feature = "validator")]
    pub use crate::interop::validator::validator;
    #[cfg(feature = "validator_0_20")]
    pub use crate::interop::validator_0_20::validator as validator_0_20;
}

/// The interface for the other unsaid crates. They depend on the exact version of this one, so it
/// may change in any release.
///
/// A crate that implements a trait which macro expansions implement too finds it in `__private`.
#[doc(hidden)]
pub mod __internal {
    // Merge patches on any dynamic document, and the strategies of documents and maps.
    pub use crate::patch::document::{Document, OnNull, compose, diff_members, merge};
    pub use crate::patch::dynamic::Dynamic;
    pub use crate::patch::guard::Unseen;
    pub use crate::patch::list::wire::{DIRECTIVE, REPLACE};
    pub use crate::patch::map::{AnyMap, Entries};
    pub use crate::patch::reread::unchecked;

    // How a reader or a writer of unsaid's own is told of absent and null.
    pub use crate::check::quoting::is_quoting;
    pub use crate::wire::foreign::{DropsNone, write_null};
    pub use crate::wire::missing::{MissingKey, is_missing_key};
    pub use crate::wire::write::write_absent;
    pub use crate::wire::{is_type, names};

    // What HTTP and SQL share with typed patches.
    #[cfg(feature = "std")]
    pub use crate::patch::nested::read_vetted;
    pub use crate::precondition::stale;

    /// Builds and parses JSON Pointers (RFC 6901), such as `/address/city`.
    pub mod pointer {
        pub use crate::pointer::*;
    }
}

/// What macro expansions need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde_core as serde;

    pub use alloc::borrow::Cow;

    pub use crate::check::locate::{ByRustNames, ByWireNames, Locate, Subject, Violations};
    pub use crate::check::nan::{ByEquality, Incomparable, NOT_A_NUMBER, Ranged};
    #[cfg(any(feature = "validator", feature = "validator_0_20"))]
    pub use crate::check::quoting::Quoting;
    pub use crate::check::quoting::RunRules;
    pub use crate::error::Problems;
    #[cfg(feature = "diesel")]
    pub use crate::interop::diesel::{PrimaryKey, is_in_key};
    #[cfg(feature = "schemars")]
    pub use crate::interop::schemars::Schemars;
    #[cfg(feature = "schemars_0_8")]
    pub use crate::interop::schemars_0_8::Schemars08;
    #[cfg(feature = "ts-rs")]
    pub use crate::interop::ts_rs::{Clears, Sent};
    #[cfg(feature = "utoipa")]
    pub use crate::interop::utoipa::utoipa::Utoipa;
    #[cfg(feature = "utoipa_5")]
    pub use crate::interop::utoipa_5::utoipa::Utoipa as Utoipa5;
    pub use crate::kinds::wrapper::{HoldsAbsent, HoldsNull, Kind, Wrapper, lacks_state};
    pub use crate::omit::survey::is_absent;
    pub use crate::patch::hidden::*;
    pub use crate::schema::{
        Describe, DescribeRecord, Object, SchemaCrate, describe_record, keep_description,
    };
    pub use crate::wire::empty::{Empty, read_with_empty};
    pub use crate::wire::foreign::refuse_gap;
    pub use crate::wire::keyed::Keyed;
    pub use crate::wire::optional::{MaybeOptional, is_left_out};
    pub use crate::wire::with::{Adapted, AsKind, AsPlain, Probe};
}
