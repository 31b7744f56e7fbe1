//! Patches and reads JSON of any size in constant memory.
//!
//! A [`Job`] turns JSON into JSON: it applies patches, gets one value or selects members, on one
//! document or on each record of JSON Lines. [`elements`] and [`records`] read typed values, one at
//! a time. All of them validate the input to its end, the parts they skip too.

mod apply;
mod compact;
mod encode;
mod get;
mod job;
mod lines;
mod names;
mod out;
mod pass;
mod seek;
mod select;
mod task;
mod typed;

pub use self::job::{Job, OnInvalid, Summary};
pub use self::typed::{Elements, Records, elements, records};
