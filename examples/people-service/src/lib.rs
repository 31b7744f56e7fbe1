//! A small service that keeps people in a table, and is there to be copied.

pub mod database;
mod person;
mod routes;

pub use person::{Address, Person};
pub use routes::router;
